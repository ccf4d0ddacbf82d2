"""The search for a multiplier, of which only a guess at its logarithm is known."""

from collections.abc import Callable

#: No logarithm beyond ± this is tried, so that the multiplier and its square stay finite.
_FARTHEST = 100
#: The guess is the last sweep's root, so the first step away from it is short: 1%.
_FIRST_STEP = 0.01
#: Each further step is this many times as long, so eight of them cross the whole range.
_GROWTH = 4
#: SciPy's default is 100, but limits make the function flat in places, which slows Brent's method.
_MOST_STEPS = 500


def rising_root(function: Callable[[float], float], guess: float, tolerance: float) -> float:
    """Where a rising function of a logarithm passes 0, or else the nearer end of the range."""
    from scipy.optimize import brentq

    step = -_FIRST_STEP if function(guess) > 0 else _FIRST_STEP
    while True:
        end = min(max(guess + step, -_FARTHEST), _FARTHEST)
        root_lies_beyond = function(end) * step < 0
        if not root_lies_beyond:
            return float(brentq(function, guess, end, xtol=tolerance, maxiter=_MOST_STEPS))
        if abs(end) == _FARTHEST:
            return end
        guess = end
        step *= _GROWTH
