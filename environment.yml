# For conda: conda env create --file environment.yml, in this folder.
# pip installs the same pins as make does; a test compares this list with requirements.txt.
name: netcure
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --constraint requirements.txt
      - --editable .
      - cvxpy==1.9.4
      - ipykernel==7.4.0
      - jsonschema==4.26.0
      - jupyterlab==4.7.0
      - matplotlib==3.11.2
      - mypy==2.5.0
      - nbformat==5.11.1
      - networkx==3.6.1 ; python_full_version < '3.12'
      - networkx==3.7 ; python_full_version >= '3.12'
      - numba==0.68.1
      - numpy==2.4.6 ; python_full_version < '3.12'
      - numpy==2.5.5 ; python_full_version >= '3.12'
      - openpyxl==3.1.5
      - pandas==3.1.2
      - papermill==2.7.0
      - pytest==9.2.0
      - pytest-xdist==3.9.0
      - pyyaml==6.0.5
      - ruff==0.17.8
      - scipy==1.17.1 ; python_full_version < '3.12'
      - scipy==1.18.1 ; python_full_version >= '3.12'
      - seaborn==0.13.2
      - snakemake==9.27.2
      - tqdm==4.70.2
