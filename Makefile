# Bootstrap only: the workflow lives in the Snakefile.
PYTHON ?= python3
# The versions of Python for which every compiled package in requirements.txt has a wheel.
PYTHONS ?= 3.11 3.12 3.13
EXTRAS ?= dev
BIN := .venv/bin
READY := .venv/.ready
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.txt

define CHECK_PYTHON
import platform, sys
ours, known = "%d.%d" % sys.version_info[:2], "$(PYTHONS)".split()
if ours not in known:
    sys.exit(
        "This is Python %s, but the pinned packages have wheels for Python %s only.\n"
        "Name one of those, as in: make PYTHON=python%s\n"
        "docs/install.md has other ways, such as conda." % (ours, ", ".join(known), known[-1])
    )
if (platform.system(), platform.machine()) == ("Darwin", "x86_64"):
    sys.exit(
        "This Python is for an Intel Mac, and the pinned llvmlite and numba have no wheels for it.\n"
        "Install with conda instead, as docs/install.md shows.\n"
        "On Apple silicon, name a Python for arm64, as in: make PYTHON=/opt/homebrew/bin/python3.13"
    )
endef
export CHECK_PYTHON

.PHONY: all install test lint lab site report refresh bench

all: $(READY)
	@$(BIN)/python -m netcure.workflow run

install: $(READY)

test: $(READY)
	$(BIN)/python -m pytest --numprocesses auto

lint: $(READY)
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy

lab: $(READY)
	JUPYTER_PREFER_ENV_PATH=1 $(BIN)/python -m jupyterlab --notebook-dir . notebooks/start_here.ipynb

site: .venv/.site
	@$(BIN)/python -m book

report: all
	$(BIN)/python -m snakemake --report results/report.html

refresh: $(READY)
	@$(BIN)/python -m netcure.workflow run refresh

bench: $(READY)
	$(INSTALL) --editable '.[bench,mpi]'
	$(BIN)/python -m benchmarks

# The stamp comes last, so an interrupted install starts again from a clean folder.
$(READY): requirements.txt pyproject.toml
	@test -e $@ || { $(PYTHON) -c "$$CHECK_PYTHON" && $(PYTHON) -m venv --clear .venv; }
	@rm -f $@
	@echo "Installing the pinned packages into .venv. The first time, this takes a minute or two."
	@$(INSTALL) --editable '.[$(EXTRAS)]'
	@touch $@

.venv/.site: $(READY)
	@echo "Installing the tools that build the book."
	@$(INSTALL) --editable '.[site]'
	@touch $@
