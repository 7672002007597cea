PYTHON ?= $(if $(filter Windows_NT,$(OS)),python,python3)
BIN := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
RUN := .venv/$(BIN)/python -m
PAPERS := burr12_fuzzy lomax_fuzzy exppareto_fuzzy lomax_order_statistics lomax_fuzzy_reliability
STUDIES ?= 10
SEED ?= 1
FROM_SOURCE := $(if $(filter 1,$(COMPILE)),--only-binary :none:)
SIDE_BY_SIDE := --numprocesses auto --dist loadfile --no-loadscope-reorder

.PHONY: reproduce sync test check lint lab site bench calibrate faults
.PHONY: wheel-check lowest-check arithmetic-check noise-check windows-check arm-check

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

arithmetic-check: .venv/ready
	.venv/$(BIN)/python tools/arithmetic.py second $(NOTEBOOKS)

noise-check: .venv/ready
	.venv/$(BIN)/python tools/arithmetic.py nudged $(NOTEBOOKS) --bit $(SEED)

windows-check arm-check: %-check:
	$(PYTHON) tools/platforms.py $* $(NOTEBOOKS)

.venv/ready: requirements.lock pyproject.toml
	$(PYTHON) tools/environment.py .venv $< $(FROM_SOURCE)

.venv-bench/ready: tests/benchmarks/requirements.lock pyproject.toml
	$(PYTHON) tools/environment.py .venv-bench $< --no-binary autograd-gamma $(FROM_SOURCE)

.venv-lowest/ready: tests/lowest.lock pyproject.toml
	$(PYTHON) tools/environment.py .venv-lowest $< $(FROM_SOURCE)
