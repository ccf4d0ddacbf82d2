"""Speed against peers, and at scale. Run ``make bench``, or ``python -m benchmarks curing``."""
