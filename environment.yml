# For conda, mamba and Binder: conda env create --file environment.yml, in this folder.
# The bounds are those of pyproject.toml, and a test holds the two lists together.
name: netcure
channels:
  - conda-forge
  - nodefaults
dependencies:
  # Binder finds the version only after "=". It ignores a range.
  - python=3.12
  - cvxpy>=1.6
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jsonschema>=4.18
  - jupyterlab>=4.2
  - matplotlib-base>=3.9
  - nbformat>=5.10
  - networkx>=3.4
  - numba>=0.61
  - numpy>=2.0.1
  - openpyxl>=3.1
  - pandas>=2.2.2
  - papermill>=2.6
  - pyyaml>=6.0
  - scipy>=1.15
  - seaborn>=0.13
  - tqdm>=4.66
  - urllib3>=2.2
  - pip
  - pip:
      # conda-forge has no Snakemake.
      - snakemake>=9.20,<9.28
      - -e .
