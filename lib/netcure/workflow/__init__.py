"""What the Snakefile needs: the notebooks, the settings, running a job, and the gallery."""

import sys

# jsonschema, which nbformat loads, would spend two seconds of every job on building this optional
# checker of web addresses. None marks it as absent.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
