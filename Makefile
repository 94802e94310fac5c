# Each target makes .venv first where it is missing. For example: make paper STUDIES=classification
PYTHON ?= python3
CORES ?= all
# Names from `studies` in config.yaml, between commas or spaces. Empty means the config's own.
STUDIES ?=
# More arguments for Snakemake, such as ARGS=--dry-run.
ARGS ?=
# Names of modules in tests/benchmarks, for `make bench`. Empty means all.
TOPICS ?=
# Empty shows all that Snakemake says, in place of the progress.
PROGRESS ?= 1

BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

comma := ,
space := $(subst ,, )
studies := $(subst $(space),$(comma),$(strip $(subst $(comma), ,$(STUDIES))))
SNAKEMAKE := SISNET_PROGRESS=$(PROGRESS) $(BIN)/snakemake $(ARGS) --cores $(CORES) $(if $(studies),--config 'studies=[$(studies)]')

.PHONY: run paper ship ship-allowances publish test verify kills lint bench docs cluster envs
# Two pips in one environment would trip over each other.
.NOTPARALLEL:

run: .venv/installed
	$(SNAKEMAKE)

paper: .venv/installed
	$(SNAKEMAKE) --configfile resources/paper.yaml

# After `make paper`: its priors and atlas become the ones that sisnet ships.
ship: results/classification/priors/per_gamma.npz results/atlas/rebuilt.npz
	cp results/classification/priors/per_gamma.npz resources/priors.npz
	cp results/atlas/rebuilt.npz resources/atlas.npz

# After `make paper STUDIES=link_checks`. It ships the amounts by which the intervals of `exact`
# are widened. It is apart from `ship`, as `make run` leaves rough ones.
ship-allowances:
	cp results/link_checks/allowances.toml workflow/src/sisnet/reconstruction/exact/

# After `make paper`: its tables become those behind docs/results.md and the README.
publish: results/atlas/rebuilt.npz .venv/installed
	$(BIN)/python docs/make_results.py results

results/%.npz:
	$(error $@ is missing: run `make paper` first)

test: .venv/installed-test
	$(BIN)/pytest --numprocesses auto --dist worksteal -m 'not study'

# The tests that are small studies: hundreds of scenarios each, or a run of the docs' examples.
verify: .venv/installed-test .venv/installed-hub
	$(BIN)/pytest --numprocesses auto --dist worksteal -m study

kills: .venv/installed-test
	SISNET_KILL_WHOLE_RUN=1 $(BIN)/pytest --capture=no tests/workflow/test_faults.py -k killed

lint: .venv/installed-test .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint

bench: .venv/installed-particles .venv/installed-test
	$(BIN)/python tests/benchmarks/run.py $(TOPICS)
	$(BIN)/python docs/make_results.py

# After a change to a public docstring, to what a command prints, or to a file in docs/published.
docs: .venv/installed
	$(BIN)/python docs/make_api.py
	$(BIN)/python docs/make_results.py
	$(BIN)/python docs/make_examples.py

# Installs the plugins that the cluster profiles need.
cluster: .venv/installed-cluster

# After a change to the dependencies in pyproject.toml.
envs: .venv/installed-cluster
	$(BIN)/python envs/update.py

.venv/created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
	  echo "sisnet needs Python 3.11 or later, but '$(PYTHON) --version' says: $$($(PYTHON) --version 2>&1)"; \
	  echo "Name another, as in: make PYTHON=python3.12 $(MAKECMDGOALS)"; exit 1; } >&2
	@$(BIN)/python -m pip --version >/dev/null 2>&1 || $(PYTHON) -m venv .venv || { \
	  echo "Could not make .venv. On Debian and Ubuntu: apt install python3-venv"; exit 1; } >&2
	@touch $@

PIP_INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable

# pip leaves an editable package without bytecode, and where Python may not write it, every job
# would compile the source again.
.venv/installed: pyproject.toml | .venv/created
	@echo "Installing sisnet into .venv, which takes a minute or two."
	$(PIP_INSTALL) .
	@$(BIN)/python -m compileall -q workflow/src
	@touch $@

# particles declares numpy < 2, but the parts that are measured run on numpy 2.
.venv/installed-particles: .venv/installed-bench
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps particles==0.4
	@touch $@

.venv/installed-%: .venv/installed
	$(PIP_INSTALL) '.[$*]'
	@touch $@
