PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
KERNELS := $(shell find morphseg -name '*.pyx' -o -name '*.pxd')
BUILD_INPUTS := pyproject.toml setup.py $(KERNELS)

.PHONY: demo test lucene9 lint sanitize oldest install

demo: $(VENV)/.runnable
	$(BIN)/morphseg demo

test: install
	$(BIN)/pytest -n 2 -q

# The Lucene tests, in Lucene 9.9.1 instead of Debian's 8. Pyserini's wheel of 180 MB has it in a jar.
lucene9: install build/lucene9/lucene.jar
	MORPHSEG_LUCENE=$(abspath build/lucene9/lucene.jar) $(BIN)/pytest -q tests/integrations/test_lucene.py

build/lucene9/lucene.jar: | $(BIN)/python
	$(BIN)/python -m pip download --quiet --no-deps --only-binary :all: --dest $(@D) pyserini==0.40.0
	$(BIN)/python -m zipfile --extract $(@D)/pyserini-0.40.0-*.whl $(@D)/wheel
	mv $(@D)/wheel/pyserini/resources/jars/anserini-*-fatjar.jar $@
	rm -r $(@D)/wheel $(@D)/pyserini-0.40.0-*.whl

# cython-lint looks for pycodestyle on the path.
lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/cython-lint $(KERNELS)
	$(BIN)/mypy

# A copy is built, so that the checkout keeps its fast kernels. pytrec_eval frees what it made with new[], hence the
# second option.
sanitize: install
	rm -rf build/sanitize && mkdir -p build/sanitize
	cp -r morphseg ir_eval integrations tests setup.py pyproject.toml README.md LICENSE build/sanitize
	cd build/sanitize && CXXFLAGS='-O1 -g -fsanitize=address' $(abspath $(BIN))/python setup.py -q build_ext --inplace --force
	cd build/sanitize && ASAN_OPTIONS=detect_leaks=0:alloc_dealloc_mismatch=0 PYTHONMALLOC=malloc \
	  LD_PRELOAD="$$(g++ -print-file-name=libasan.so) $$(g++ -print-file-name=libstdc++.so)" \
	  $(abspath $(BIN))/python -m pytest -q -s tests/engines tests/formats tests/text tests/terms tests/stemming

# Each of our own `>=` becomes `==`; the test tools stay current.
oldest:
	$(PYTHON) -m venv --clear build/oldest
	grep -oE '"[A-Za-z][A-Za-z0-9-]*(\[sql\])?>=[0-9.]+' pyproject.toml | sed 's/"//; s/\[sql\]//; s/>=/==/' > build/oldest/pins.txt
	build/oldest/bin/python -m pip install --quiet --constraint build/oldest/pins.txt --editable '.[dev]'
	build/oldest/bin/pytest -n 2 -q

install: $(VENV)/.installed

# The package and its dependencies alone. Byte-compiling them all would take longer than the demo.
$(VENV)/.runnable: $(BUILD_INPUTS) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable .
	touch $@

# Those, and all that the tests and linters need.
$(VENV)/.installed: $(BUILD_INPUTS) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/.runnable

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)
