PYTHON ?= python3
BIN := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
RUN := .venv/$(BIN)/python -m
PAPERS := burr12_fuzzy lomax_fuzzy exppareto_fuzzy lomax_order_statistics lomax_fuzzy_reliability
STUDIES ?= 10
SEED ?= 1
SIDE_BY_SIDE := --numprocesses auto --dist loadfile --no-loadscope-reorder

.PHONY: reproduce sync test check lint lab site bench calibrate faults wheel-check lowest-check

reproduce: .venv/ready
	$(RUN) fuzzylib reproduce

sync: .venv/ready
	.venv/$(BIN)/python tools/sync.py

test: .venv/ready
	$(RUN) pytest --nbval --nbval-current-env $(SIDE_BY_SIDE)

check: lint
	$(RUN) pytest tests -m "not slow" $(SIDE_BY_SIDE)

lint: .venv/ready
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

lab: .venv/ready
	$(RUN) jupyterlab --ip=127.0.0.1 --LabApp.news_url=None \
		--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate \
		--LabApp.extension_manager=readonly \
		--LabApp.default_url=/lab/tree/notebooks/primer.ipynb $(LAB_OPTIONS)

site: .venv/ready
	.venv/$(BIN)/python docs/site/build.py build/site

bench: .venv-bench/ready .venv/ready
	.venv-bench/$(BIN)/python tests/benchmarks/fits.py
	.venv/$(BIN)/python tests/benchmarks/scale.py
	.venv/$(BIN)/python tests/benchmarks/survreg.py
	.venv/$(BIN)/python tests/benchmarks/long_jobs.py

calibrate: .venv/ready
	$(RUN) fuzzylib reproduce $(PAPERS) -p honest_studies $(STUDIES) --out build/calibration
	.venv/$(BIN)/python tests/benchmarks/error_rates.py build/calibration
	.venv/$(BIN)/python tests/benchmarks/tables.py
	.venv/$(BIN)/python tests/benchmarks/decoys.py

faults: .venv/ready
	.venv/$(BIN)/python tools/faults.py --seed $(SEED)

wheel-check: .venv/ready
	.venv/$(BIN)/python tests/installed.py wheel

lowest-check: .venv-lowest/ready
	.venv-lowest/$(BIN)/python -m fuzzylib reproduce --check

# $(1) is the environment, and $(2) its lock file.
define install
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Python 3.11 or later is needed')"
	$(PYTHON) -m venv $(1)
	$(1)/$(BIN)/python -m pip install --quiet --requirement $(2)
	$(1)/$(BIN)/python -m pip install --quiet --no-deps --editable .
endef

.venv/ready: requirements.lock pyproject.toml
	$(call install,.venv,requirements.lock)
	@# jupytext serves `make sync`. It should add nothing to the JupyterLab that a student sees.
	.venv/$(BIN)/jupyter-labextension disable --level sys_prefix jupyterlab-jupytext
	rm -f .venv/etc/jupyter/*.d/jupytext.json
	touch $@

.venv-bench/ready: tests/benchmarks/requirements.lock pyproject.toml
	$(call install,.venv-bench,tests/benchmarks/requirements.lock)
	touch $@

.venv-lowest/ready: tests/lowest.lock pyproject.toml
	$(call install,.venv-lowest,tests/lowest.lock)
	touch $@
