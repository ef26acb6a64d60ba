# `make demo` and `make test` do all their own set-up. PYTHON is any Python from 3.10.
PYTHON ?= python3
VENV := .venv
SCRIPTS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := $(VENV)/$(SCRIPTS)

.PHONY: demo test test-python test-r lint test-packages test-oldest test-newest benchmark accuracy docs examples tools

demo: .venv-demo/ready
	@.venv-demo/$(SCRIPTS)/plspb fit inst-data/soils.csv --response ph --out out/soils

test: test-python test-r

test-python: $(VENV)/ready
	$(BIN)/pytest -n 2

test-r: $(VENV)/ready
	RETICULATE_PYTHON="$(abspath $(BIN))/python" sh r-wrapper/check.sh

lint: $(VENV)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	Rscript r-wrapper/lint.R

test-packages: $(VENV)/ready
	sh .ci/packages.sh "$(abspath $(BIN))/python"

# The lowest versions that pyproject.toml declares. They need Python 3.10 or 3.11.
test-oldest: tools
	$(PYTHON) -m venv --clear .venv-oldest
	.venv-oldest/$(SCRIPTS)/pip install --quiet --editable '.[io]' pytest pytest-xdist psutil playwright distributed \
		$$(sed -n '/^dependencies/,/^r = /p' pyproject.toml | grep -o '[a-z0-9-]*>=[0-9.]*' | sed 's/>=/==/')
	.venv-oldest/$(SCRIPTS)/pytest -n 2

# Current R and Python from conda-forge; it needs micromamba. Raise NEWEST_PYTHON when all the
# modules of the tests have wheels for a later version.
NEWEST_PYTHON ?= 3.14
test-newest:
	sh .ci/newest.sh $(NEWEST_PYTHON)

benchmark: .venv-demo/ready
	.venv-demo/$(SCRIPTS)/python benchmarks/speed.py

# TABLES is a folder of NAME.csv.gz; docs/choosing.md has their form. It resumes from out/accuracy.csv.
accuracy: .venv-demo/ready
	$(if $(TABLES),,$(error Name a folder of tables: make accuracy TABLES=FOLDER))
	.venv-demo/$(SCRIPTS)/python benchmarks/accuracy.py "$(TABLES)" --plot out/accuracy.png

# A warning, such as of a broken link, fails the build.
docs: .venv-docs/ready
	.venv-docs/$(SCRIPTS)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs . site
	cp site/README.html site/index.html
	@echo "Open site/index.html"

# Rewrites the outputs and pictures in the manual's pages.
examples: $(VENV)/ready
	$(BIN)/python docs/outputs.py

tools:
	sh .ci/tools.sh

.venv-docs/ready: pyproject.toml
	$(PYTHON) -m venv .venv-docs
	.venv-docs/$(SCRIPTS)/pip install --quiet --editable '.[docs]'
	touch $@

.venv-demo/ready: pyproject.toml
	@echo "Installing plspb into .venv-demo"
	@$(PYTHON) -m venv .venv-demo
	@.venv-demo/$(SCRIPTS)/pip install --quiet --editable .
	@touch $@

$(VENV)/ready: pyproject.toml | tools
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[io,test,dev]'
	$(BIN)/pip install --quiet \
		"$$($(BIN)/python -c 'import plspb._searches.selbal_bridge as b; print(b.fitting_rpy2(b.installed_r()))')"
	touch $@
