"""What the Snakefile needs: the notebooks, the settings, running a job, and the gallery."""
