"""Where things lie in a compendium, relative to its root."""

from pathlib import Path

NOTEBOOKS = Path("notebooks")
FIGURES = Path("figures")
RESULTS = Path("results")
PUBLISHED = Path("data/published")
DOWNLOADS = Path("data/downloads")

#: The workflow names a scratch folder in this variable, and moves the outputs in place itself.
STAGE_VARIABLE = "NETCURE_STAGE"


def find_root() -> Path:
    """The nearest folder with a Snakefile at or above the working folder, or else that folder."""
    here = Path.cwd()
    return next((path for path in (here, *here.parents) if (path / "Snakefile").is_file()), here)
