# Linters, formatters and generated docs. Included by the Makefile.
.PHONY: lint lint-changed lint-c lint-python lint-javascript lint-warnings format docs

C_FILES := $(sort $(shell find engine storage api server tests docs -name node_modules -prune -o \( -name '*.[ch]' -o -name '*.cpp' \) -print))
PYTHON_SOURCES := $(filter-out %/conftest.py,$(shell find api/python docs/examples tests/cluster tests/released tests/tools tests/bench tests/worlds -name '*.py' ! -name 'test_*'))
FIELD_REFERENCE = PYTHONPATH=tests/worlds $(PYTHON) tests/tools/field_reference.py

lint: lint-c lint-python lint-javascript lint-warnings ## Run every linter, and check that the generated docs are current

# What differs from BASE, which by default is the last commit that the upstream branch has too.
BASE ?= $(shell git merge-base HEAD '@{upstream}' 2>/dev/null || echo HEAD)

lint-changed: ## Lint what differs from BASE, and the C files that include it
	@mkdir -p $(BUILD)
	@git diff --name-only $(BASE) >$(BUILD)/changed && git ls-files --others --exclude-standard >>$(BUILD)/changed
	@$(MAKE) CHANGED=$(BUILD)/changed lint-c \
	    $$(grep -qE '\.(py|toml|ini)$$|^engine/|^docs/fields' $(BUILD)/changed && echo lint-python) \
	    $$(grep -qE '^tests/consumers/.*\.js$$' $(BUILD)/changed && echo lint-javascript) \
	    $$(grep -qE '^(server/web|tests/browser)/' $(BUILD)/changed && echo lint-web)

# This needs the headers of Gazebo Classic, so test-gazebo runs clang-tidy on it.
GAZEBO_DRIVER := tests/simulators/driver.cpp

lint-c: $(VENV)/lint-tools $(patsubst %,$(BUILD)/tidy/%,$(filter-out $(GAZEBO_DRIVER),$(filter %.c %.cpp,$(C_FILES))))
	@$(VENV)/bin/clang-format --dry-run --Werror $(C_FILES)

TIDY_FLAGS = $(REQUIRED_FLAGS) $(PACKAGE_FLAGS) -Iengine
$(BUILD)/tidy/tests/consumers/read_gazebo.cpp: TIDY_FLAGS = $(GAZEBO_FLAGS)
$(BUILD)/tidy/tests/consumers/read_gazebo.cpp: | $(BUILD)/packages/consumers

# The .d file lists the headers that a file includes, so only an edit to one of those makes it stale.
# CHANGED names a list of files. A file is then left for later unless it, or one of its headers, is on that list.
$(BUILD)/tidy/%: % .clang-tidy $(VENV)/lint-tools | $(BUILD)/packages/build $(BUILD)/packages/test
	@mkdir -p $(@D)
	@$(CC) $(TIDY_FLAGS) -MM -MP -MT $@ -MF $@.d $<
	@$(if $(CHANGED),echo .clang-tidy | grep -qwFf $(CHANGED) - $@.d || exit 0;) echo "  TIDY $<"; \
	    $(VENV)/bin/clang-tidy --quiet $< -- $(TIDY_FLAGS) >$@.log 2>&1 && touch $@ || { cat $@.log; false; }

lint-python: $(VENV)/lint-tools $(VENV)/wheels-tools $(VENV)/test-tools $(BUILD)/libworldwell.so
	$(VENV)/bin/ruff check --no-cache
	$(VENV)/bin/ruff format --no-cache --check
	$(VENV)/bin/mypy --cache-dir $(BUILD)/mypy $(PYTHON_SOURCES)
	$(FIELD_REFERENCE) | diff docs/fields.md - \
	    || { echo 'docs/fields.md is stale; run make docs'; false; }

lint-javascript: $(NODE_TOOLS)/installed
	cd tests/consumers && NODE_PATH=$(abspath $(NODE_TOOLS))/node_modules $(abspath $(NODE_TOOLS))/node_modules/.bin/eslint --max-warnings 0 .

# A build that has -Werror already, as CI's does, need not be repeated.
ifeq ($(filter -Werror,$(CFLAGS)),)
lint-warnings:
	$(MAKE) WEB=0 BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror' lint-warnings
else
lint-warnings: all $(BUILD)/unit $(BUILD)/bench $(BUILD)/bench-store
endif

format: $(VENV)/lint-tools ## Format the C and the Python
	@$(VENV)/bin/clang-format -i $(C_FILES)
	$(VENV)/bin/ruff format --no-cache

docs: $(VENV)/created $(BUILD)/libworldwell.so ## Write docs/fields.md from the field tables
	$(FIELD_REFERENCE) >docs/fields.md
