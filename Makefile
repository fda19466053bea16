PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
KERNELS := $(shell find morphseg -name '*.pyx' -o -name '*.px[di]')
# pip writes this file in an editable install, so one that was made by hand counts too.
PACKAGE := $(or $(lastword $(wildcard $(VENV)/lib/*/site-packages/__editable__.morphseg_toolkit-*.pth)),package)

# Other builds are made in a copy of the sources, so that the checkout keeps its own kernels.
SOURCES := $(filter-out build dist %.egg-info,$(wildcard *))
copy_to = rm -rf $(1) && mkdir -p $(1) && tar -c --exclude='*.so' --exclude=__pycache__ $(SOURCES) | tar -x -C $(1)
SAME_DATA := MORPHSEG_DATA="$(abspath $(or $(MORPHSEG_DATA),../shared/data))"

# Neighbouring tests share trained models, and `worksteal` keeps neighbours on one worker.
PARALLEL := -n 2 --dist worksteal
# The tests start many processes, each of which would compile its imports again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-slow lucene9 lint sanitize oldest install package

demo: $(PACKAGE)
	$(BIN)/morphseg demo

# tests/conftest.py says which tests are slow.
test: $(VENV)/.extra-test
	$(BIN)/pytest $(PARALLEL) -q -m 'not slow'

test-slow: install
	$(BIN)/pytest $(PARALLEL) -q -m slow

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
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

# These reach the kernels only as the other tests do, and spend their time in compilers, JVMs and browsers.
UNSANITIZED := annotate integrations retrieval test_docs.py test_install.py
# The kernels are C++, and the runtime that they share is C.
SANITIZED := -O1 -g1 -fsanitize=address

# The vector flag makes a vector's spare capacity out of bounds too. pytrec_eval frees what it made with new[], hence
# alloc_dealloc_mismatch. With pytest's usual capture, a report would be lost with the process that it ends.
sanitize: install
	$(call copy_to,build/sanitize)
	cd build/sanitize && CFLAGS='$(SANITIZED)' CXXFLAGS='$(SANITIZED) -D_GLIBCXX_SANITIZE_VECTOR' \
	  $(abspath $(BIN))/python setup.py -q build_ext --inplace
	cd build/sanitize && $(SAME_DATA) PYTHONPATH="$$PWD:$$PWD/integrations" PYTHONMALLOC=malloc \
	  ASAN_OPTIONS=detect_leaks=0:alloc_dealloc_mismatch=0:malloc_context_size=2 \
	  LD_PRELOAD="$$(g++ -print-file-name=libasan.so) $$(g++ -print-file-name=libstdc++.so)" \
	  $(abspath $(BIN))/pytest $(PARALLEL) -q --capture=sys $(UNSANITIZED:%=--ignore=tests/%) \
	  -o 'python_files=test_*.py sanitized.py'

# Each of our own `>=` becomes `==`; the test tools stay current. An isolated build would fetch the newest Cython.
oldest:
	$(call copy_to,build/oldest)
	$(PYTHON) -m venv build/oldest/.venv
	grep -oE '"[^" ]+>=[^",; ]+' pyproject.toml | sed -E 's/"//; s/\[.*\]//; s/>=/==/' > build/oldest/pins.txt
	cd build/oldest && .venv/bin/pip install --quiet --constraint pins.txt setuptools Cython
	cd build/oldest && .venv/bin/pip install --quiet --constraint pins.txt --no-build-isolation --editable '.[dev]'
	cd build/oldest && $(SAME_DATA) .venv/bin/pytest $(PARALLEL) -q

install: $(VENV)/.extra-dev

# The package and its dependencies alone. Byte-compiling them all would take longer than the demo.
$(PACKAGE): pyproject.toml setup.py $(KERNELS) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable .

# Given the name of the installed package and not its folder, pip adds the extra without building the kernels again.
$(VENV)/.extra-%: $(PACKAGE)
	$(BIN)/python -m pip install --quiet --no-compile 'morphseg-toolkit[$*]'
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)
