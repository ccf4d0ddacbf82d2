# Bootstrap only: the workflow lives in the Snakefile.
PYTHON ?= python3
EXTRAS ?= dev
BIN := .venv/bin
READY := .venv/.ready

.PHONY: all install test lint lab report refresh bench

all: $(READY)
	$(BIN)/python -m snakemake --cores all

install: $(READY)

test: $(READY)
	$(BIN)/python -m pytest --numprocesses auto

lint: $(READY)
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy

lab: $(READY)
	JUPYTER_PREFER_ENV_PATH=1 $(BIN)/python -m jupyterlab --notebook-dir . notebooks/start_here.ipynb

report: all
	$(BIN)/python -m snakemake --report results/report.html

refresh: $(READY)
	$(BIN)/python -m snakemake --cores all refresh

bench: $(READY)
	$(BIN)/python -m pip install --quiet --constraint requirements.txt --editable '.[bench,mpi]'
	$(BIN)/python -m benchmarks

# The stamp comes last, so an interrupted install starts again from a clean folder.
$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "netcure needs Python 3.11 or later: try make PYTHON=python3.11")'
	test -e $@ || $(PYTHON) -m venv --clear .venv
	rm -f $@
	$(BIN)/python -m pip install --quiet --constraint requirements.txt --editable '.[$(EXTRAS)]'
	touch $@
