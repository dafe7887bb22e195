PYTHON ?= $(shell command -v python3.11 || echo python3)
VENV ?= .venv
WORKERS ?= 2
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable
# An editable install compiles nothing, and Python may be told not to keep what it compiles.
COMPILE := $(BIN)/python -m compileall -q shaftopt

.PHONY: demo test lint docs bench browser cad-libraries peers fe notch-fits

demo: $(VENV)/.has-shaftopt
	$(BIN)/shaftopt optimize studies/gearbox-input.toml

test: $(VENV)/.extra-test browser cad-libraries
	$(BIN)/python -m pytest -n $(WORKERS) --dist loadfile -ra

lint: $(VENV)/.extra-test $(VENV)/.extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# About an hour. Each script's own options run more of it.
BENCH := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks
bench: $(VENV)/.extra-bench
	$(BENCH).against_release
	$(BENCH).speed
	$(BENCH).search_quality --count 15
	$(BENCH).report_size
	$(BENCH).layout
	$(BENCH).pareto --study countershaft
	$(BENCH).sweep --quick
	$(BENCH).service --quick
	$(BENCH).commands --studies 20

docs: $(VENV)/.extra-docs
	$(BIN)/mkdocs build --strict

# The notch fits and whole shafts against the finite-element model.
fe: $(VENV)/.extra-fe
	$(BIN)/python -m fe.validate
	$(BIN)/python -m fe.whole_shafts

# Writes shaftopt/mechanics/data/notch_model.json again, in about half an hour.
notch-fits: $(VENV)/.extra-fe
	$(BIN)/python -m fe.generate

# ROSS needs an older plotly, so the peers get an environment of their own.
peers: .venv-peers/.has-peers
	OPENBLAS_NUM_THREADS=1 .venv-peers/bin/python -m tests.validation.peers.compare $(ARGS)

.venv-peers/.has-peers: tests/validation/peers/requirements.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet --requirement $<
	@touch $@

# The report and service tests open their pages in Chromium.
browser:
	@command -v chromium >/dev/null || command -v chromium-browser >/dev/null \
		|| command -v google-chrome >/dev/null \
		|| { [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null && apt-get update -qq \
			&& DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
				chromium fonts-dejavu-core >/dev/null; } \
		|| echo "No Chromium on the PATH, and it could not be installed."

# Open CASCADE, which writes the STEP solid, links to these even without a display.
cad-libraries: $(VENV)/.extra-test
	@$(BIN)/python -c "import OCP" 2>/dev/null \
		|| { [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null && apt-get update -qq \
			&& DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
				libgl1 libx11-6 libexpat1 >/dev/null; } \
		|| echo "Open CASCADE cannot be loaded, and its libraries could not be installed."

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-shaftopt: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) .
	$(COMPILE)
	@touch $@

$(VENV)/.extra-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) ".[$*]"
	$(COMPILE)
	@touch $@ $(VENV)/.has-shaftopt
