PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --constraint constraints.txt
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: demo test lint bench chaos image-check alerts protos baseline constraints

demo: .venv/installed
	$(BIN)/epiplan demo overdose --out out/demo

test: lint
	@# Tests start hundreds of processes, and where Python may not write bytecode each would compile epiplan again.
	$(BIN)/python -m compileall -q shared services
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint
	$(BIN)/buf breaking --against proto/baseline.binpb
	$(BIN)/python -m scripts.generate_protos --check

# `make bench ONLY="forecast vaccine"` runs just those files of bench/.
bench: .venv/installed-dev $(if $(filter model_plan,$(or $(ONLY),model_plan)),.venv/atomica/installed)
	$(BIN)/python -m bench $(ONLY)

chaos: .venv/installed-dev
	EPIPLAN_CHAOS_RUNS=200 $(BIN)/pytest --timeout 3600 -rP tests/chaos

# `make image-check EXTRAS=gurobi` checks the image with Gurobi in it.
image-check: | $(BIN)/uv
	EXTRAS=$(EXTRAS) docker/check-image

alerts:
	{ printf '%s\n' '# Generated from alerts.yaml by `make alerts`. Do not edit.' \
		'apiVersion: monitoring.coreos.com/v1' 'kind: PrometheusRule' 'metadata:' '  name: epiplan' 'spec:'; \
		sed 's/^./  &/' deploy/monitoring/alerts.yaml; } > deploy/monitoring/prometheus-rule.yaml

protos: .venv/installed-dev
	$(BIN)/python -m scripts.generate_protos

baseline: .venv/installed-dev
	$(BIN)/buf build --exclude-source-info --output proto/baseline.binpb
	$(BIN)/python -m scripts.public_surface

constraints: $(BIN)/uv
	$(BIN)/uv pip compile --quiet --universal --all-extras --no-header --no-annotate \
		--python-version 3.11 pyproject.toml --output-file constraints.txt

$(BIN)/uv:
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "epiplan needs Python 3.11 or newer")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet uv

# Only bench/model_plan.py uses Atomica, so it stays out of epiplan's own environment.
.venv/atomica/installed: | $(BIN)/uv
	$(BIN)/uv venv --quiet --allow-existing --python $(BIN)/python .venv/atomica
	$(BIN)/uv pip install --quiet --python .venv/atomica/bin/python atomica==1.32.5
	touch $@

.venv/installed: pyproject.toml constraints.txt | $(BIN)/uv
	$(INSTALL) --editable .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/uv
	$(INSTALL) --editable '.[dev]'
	touch $@ .venv/installed
