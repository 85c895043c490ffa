PYTHON ?= python3
VENV := .venv

# An active conda environment is used if it was made from environment.yml. Nothing is ever installed into one.
CONDA_HAS_EPFLIB := $(and $(CONDA_PREFIX),$(wildcard $(CONDA_PREFIX)/lib/python3*/site-packages/epflib-*.dist-info))
CONDA_FITS := $(and $(CONDA_HAS_EPFLIB),$(shell "$(CONDA_PREFIX)/bin/python" scripts/conda_fits.py))
BIN := $(if $(CONDA_FITS),$(CONDA_PREFIX),$(VENV))/bin
READY := $(if $(CONDA_FITS),requirements.lock,$(VENV)/.installed)
BOOK := $(BIN)/python -m epflib.book
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps

GOALS := $(or $(MAKECMDGOALS),all)

# The goals that are sure to reach LightGBM first check that it can be loaded.
OPENMP := $(if $(filter $(if $(NB),,all figures test reproduce refresh),$(GOALS)),openmp)

# The slowest first, so that both cores finish together.
NAMES := $(basename $(notdir $(shell ls -r notebooks/*.ipynb)))
EXECUTED := $(NAMES:%=build/%.ipynb)
LIBRARY := $(shell find epflib -name '*.py' -o -name '*.css' -o -name '*.tsv') $(wildcard data/bundled/*)

# NB= narrows a goal to some notebooks, each given by its name, its number or the words after that.
named = $(or $(filter $(1) $(1)_% 0$(1)_% %_$(1),$(NAMES)),$(error NB=$(1) is no notebook. Choose from $(sort $(NAMES))))
CHOSEN := $(if $(filter all figures test handouts,$(GOALS)),$(foreach name,$(basename $(notdir $(NB))),$(call named,$(name))))

# Two notebooks at a time; a -j on the command line overrides this.
MAKEFLAGS += -j2 --no-print-directory
.PHONY: all figures setup test reproduce refresh html handouts lab lint bench clean help openmp
.SECONDEXPANSION:

all: $(patsubst %,build/%.ipynb,$(or $(CHOSEN),$(NAMES))) ## run every notebook on the bundled data, into build/ and figures/; NB=01 narrows it

figures: all ## draw the figures on the bundled data afresh, into figures/; NB=01 narrows it
	@echo "The pictures on Dutch prices are in $(if $(CHOSEN),$(CHOSEN:%=figures/%/),the folders of figures/)."
	@echo "figures/README.md has those on the papers' markets, which make reproduce draws."

setup: $(READY) ## create the environment, and nothing else

$(VENV)/.installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 15) else "Python 3.11 to 3.14 is needed: make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
ifdef OPENMP
	$(INSTALL) -c requirements.lock lightgbm
	@$(BIN)/python -m epflib.openmp
endif
	$(INSTALL) -r requirements.lock
	$(INSTALL) --no-build-isolation -e .
	@$(BIN)/python -m compileall -q epflib
	@touch $@

openmp: $(READY)
	@$(BIN)/python -m epflib.openmp

$(EXECUTED) test reproduce refresh: | $(OPENMP)

# A notebook is also redone when its figures are asked for, and when one of them or its page has been deleted.
missing = $(filter-out $(wildcard $(1)),$(1))
$(EXECUTED): build/%.ipynb: notebooks/%.ipynb $(LIBRARY) $(READY) \
		$$(wildcard notebooks/params/defaults/$$*.yaml data/printed/$$*/* data/results/$$*/*/*) \
		$$(if $$(filter figures,$$(GOALS))$$(call missing,build/$$*.html $$(shell cat build/$$*.figures 2>/dev/null)),FORCE)
	$(BOOK) build $*
	@ls figures/$*/*.png > build/$*.figures

FORCE:

# Three workers keep two cores busy while kernels start and stop. The notebooks, which take longest, go first.
EVERY_TEST := -n 3 --dist loadscope --no-loadscope-reorder $(if $(SLOW),,-m "not slow") notebooks tests epflib
CHOSEN_TESTS := $(CHOSEN:%=notebooks/%.ipynb) tests/book/test_notebooks.py tests/book/test_editions.py \
	-k "($(firstword $(CHOSEN))$(patsubst %, or %,$(wordlist 2,99,$(CHOSEN)))) and not price_only"

test: $(READY) ## run pytest, and nbval on the notebooks' stored outputs; NB=01 checks that notebook alone, and SLOW=1 adds the slow tests
	$(BIN)/python -m pytest --nbval --nbval-current-env $(if $(CHOSEN),$(CHOSEN_TESTS),$(EVERY_TEST))

handouts: $(READY) ## write the notebooks without their solutions to build/handouts/, and one zip for a class; NB= narrows it
	$(BIN)/python scripts/make_handouts.py $(CHOSEN)

reproduce: $(READY) ## run at full size on the papers' markets; NB=03_dudek2018 and DATA=poland-balancing narrow it; DASK=ADDRESS uses a cluster
	$(BOOK) reproduce $(NB) $(if $(DATA),--data $(DATA)) $(if $(DASK),--dask $(DASK))

refresh: $(READY) ## rewrite the notebooks' stored outputs and the figures quoted in the docs; NB= narrows it
	$(BOOK) refresh $(NB)

html: $(READY) ## build a static site in build/site/
	$(BIN)/python scripts/build_site.py

lab: $(READY) ## open the notebooks in JupyterLab; ARGS= passes options on
	PATH="$(abspath $(BIN)):$$PATH" jupyter lab $(ARGS)

lint: $(READY) ## run ruff and mypy
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

bench: $(READY) ## time the library against its peers; ARGS=--store updates docs/speed.md
	$(BIN)/python -m benchmarks $(ARGS)

clean: ## remove what make wrote, but not the environment or the resumable pieces
	rm -rf build/*.ipynb build/*.html build/*.figures build/site build/handouts* figures/*/*.png

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "%-11s%s\n", $$1, $$2 }' Makefile
