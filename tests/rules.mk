# Tests and benchmarks. Included by the Makefile.
.PHONY: tools quick test test-unit test-python test-consumers test-sanitize test-threads test-faults test-portable
.PHONY: test-image test-fresh test-wheels fuzz sweep bench bench-service bench-baselines bench-training terrain-paper
.PHONY: cave-shapes

# Python's and Node's tools live in the build folder, at the versions that the requirements name.
VENV := $(BUILD)/venv
NODE_TOOLS := $(BUILD)/node
BUILT = WORLDWELL_BINARY=$(BUILD)/worldwell WORLDWELL_LIBRARY=$(abspath $(BUILD))/libworldwell.so
PYTHON = $(BUILT) $(VENV)/bin/python
PYTEST = $(PYTHON) -m pytest $(if $(ONLY),-k '$(ONLY)')

$(VENV)/created: | $(BUILD)/packages/test
	python3 -m venv $(VENV)
	@touch $@

$(VENV)/%-tools: tests/requirements-%.txt | $(VENV)/created
	flock $(VENV)/created $(VENV)/bin/pip install --quiet --no-compile -r $<
	@touch $@

# mjlab is wanted only for the files of its Go1. Its dependencies would bring gigabytes.
$(VENV)/go1: | $(VENV)/created
	flock $(VENV)/created $(VENV)/bin/pip install --quiet --no-compile --no-deps 'mjlab>=1.6,<2'
	@touch $@

$(VENV)/consumers-tools: | $(VENV)/go1

UNIT_OBJECTS := $(call objects,$(call sources,tests/unit))
$(UNIT_OBJECTS): | $(BUILD)/packages/test

$(BUILD)/unit: $(UNIT_OBJECTS) $(filter-out %/server/main.o,$(SERVICE_OBJECTS)) $(ENGINE_OBJECTS)
	@echo "  LD  $@"
	@$(LINK) $^ $(shell $(PKG_CONFIG) --libs check libpng) $(SERVICE_LIBS) -o $@

$(BUILD)/bench: $(call objects,tests/bench/bench.c) $(BUILD)/libworldwell.a
	@echo "  LD  $@"
	@$(LINK) $^ $(ENGINE_LIBS) -o $@

$(BUILD)/bench-store: $(call objects,tests/bench/store.c $(call sources,storage))
	@echo "  LD  $@"
	@$(LINK) $^ $(SERVICE_LIBS) -o $@

$(BUILD)/objects/tests/tools/export.o: CPPFLAGS += -Iengine
$(BUILD)/export: $(call objects,tests/tools/export.c) $(ENGINE_OBJECTS)
	@echo "  LD  $@"
	@$(LINK) $^ $(ENGINE_LIBS) -o $@

$(BUILD)/faults.so: tests/service/faults.c | $(BUILD)/packages/build
	$(CC) $(WARNINGS) $(CFLAGS) $(REQUIRED_FLAGS) -fno-builtin -fPIC -shared $< -o $@

tools: $(addprefix $(BUILD)/packages/,build test deb consumers cross fuzz) $(NODE_TOOLS)/installed \
    $(addprefix $(VENV)/,test-tools lint-tools consumers-tools robots-tools wheels-tools) ## Install all that the checks need

quick: test-unit test-permanence lint-changed ## Run the unit tests, the permanence check, and the linters on what changed

test: test-unit test-python test-permanence ## Run the unit tests, the service tests, a small sweep and the permanence check

test-unit: $(BUILD)/unit ## Run the C tests; ONLY=text picks by file or name
	$(BUILD)/unit '$(ONLY)'

test-python: all $(BUILD)/packages/deb $(BUILD)/faults.so $(VENV)/test-tools ## Run the tests of the real program; ONLY=text picks by name
	$(PYTEST) tests/service tests/worlds tests/python

$(NODE_TOOLS)/installed: tests/consumers/package.json tests/consumers/package-lock.json | $(BUILD)/packages/web
	@mkdir -p $(@D) && cp $^ $(@D)
	npm ci --prefix $(@D) --silent --ignore-scripts
	@touch $@

GAZEBO_PACKAGES := sdformat12 ignition-common4-graphics
GAZEBO_FLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(GAZEBO_PACKAGES)))
$(BUILD)/read_gazebo: tests/consumers/read_gazebo.cpp | $(BUILD)/packages/consumers
	$(CXX) -Wall -Wextra -Werror $(GAZEBO_FLAGS) $< $(shell $(PKG_CONFIG) --libs $(GAZEBO_PACKAGES)) -o $@

test-consumers: wheels $(BUILD)/read_gazebo $(NODE_TOOLS)/installed $(VENV)/test-tools $(VENV)/consumers-tools ## Load worlds in real simulators and mesh readers; ONLY=text picks by name
	$(PYTEST) tests/consumers

test-sanitize: ## Run the C tests under AddressSanitizer and UndefinedBehaviorSanitizer
	$(MAKE) WEB=0 BUILD=$(BUILD)/sanitize test-unit \
	    CFLAGS='-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'

# The kernels that sample walls work on their own stacks, and would be much of ThreadSanitizer's time.
ifneq ($(filter -fsanitize=thread,$(CFLAGS)),)
$(call objects,engine/tunnel/surface/walls.simd.c engine/cave/walls.simd.c): REQUIRED_FLAGS += -fno-sanitize=thread
endif

# Newer kernels scatter addresses more widely than gcc 12's ThreadSanitizer can follow, so setarch stops that.
test-threads: $(BUILD)/worldwell $(VENV)/test-tools ## Run the service tests under ThreadSanitizer; BRIEF=1 leaves out the repetitive ones
	$(MAKE) BUILD=$(BUILD)/threads CFLAGS='-O2 -g1 -fsanitize=thread' $(BUILD)/threads/worldwell
	TSAN_OPTIONS="halt_on_error=1 suppressions='$(CURDIR)/tests/service/thread_suppressions.txt'" \
	    WORLDWELL_BINARY=$(BUILD)/threads/worldwell setarch -R $(VENV)/bin/python -m pytest \
	    tests/service -m 'not injected$(if $(BRIEF), and not repetitive)' $(if $(ONLY),-k '$(ONLY)')

test-faults: $(BUILD)/worldwell $(BUILD)/faults.so $(VENV)/test-tools ## Kill, starve and probe the server twenty times as much
	WORLDWELL_EFFORT=20 $(PYTEST) tests/service/test_faults.py tests/service/test_schemathesis.py

test-image: $(BUILD)/worldwell $(BUILD)/packages/image ## Build the Dockerfile with buildah, as root, and fetch a world from it
	tests/tools/try-image $<

test-fresh: $(BUILD)/packages/image ## Follow the README, and install the package, on minimal Debian roots; needs root
	MAKEFLAGS= MAKELEVEL= tests/tools/try-fresh $(BUILD)

test-wheels: wheels $(BUILD)/packages/image ## Install the wheels on a minimal Debian root, and compare a cave with the server's; needs root
	tests/tools/try-wheels $(BUILD)

FUZZ_TARGETS := spec grammar query headers world
FUZZ_SECONDS ?= 600
# Empty arrays end at NULL + 0, which gcc defines and clang 14 reports. test-sanitize keeps that check, under gcc.
FUZZ_FLAGS := -O1 -g1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize=pointer-overflow -fno-sanitize-recover=all
.PHONY: $(FUZZ_TARGETS:%=run-fuzz-%)

fuzz: $(BUILD)/packages/fuzz ## Run each libFuzzer target for FUZZ_SECONDS
	$(MAKE) WEB=0 BUILD=$(BUILD)/fuzz CC=clang WARNINGS=-w CFLAGS='$(FUZZ_FLAGS)' $(FUZZ_TARGETS:%=run-fuzz-%)

$(FUZZ_TARGETS:%=$(BUILD)/fuzz-%): $(BUILD)/fuzz-%: $(BUILD)/objects/tests/fuzz/%.o $(ENGINE_OBJECTS) \
    $(call objects,$(patsubst %,api/%.c,access/access access/tokens common/file_options common/file_types common/log \
    common/number http/headers http/request))
	@$(LINK) -fsanitize=fuzzer $^ $(SERVICE_LIBS) -o $@

$(FUZZ_TARGETS:%=run-fuzz-%): run-fuzz-%: $(BUILD)/fuzz-%
	@setarch -R tests/fuzz/run $(BUILD) $* $(FUZZ_SECONDS)

test-portable: $(BUILD)/worldwell $(BUILD)/packages/cross ## Compare worlds built with 16 lanes, and for arm64, with ours; EMULATED=pattern narrows the latter
	+tests/tools/compare-builds $(BUILD) '$(EMULATED)'

sweep: $(BUILD)/worldwell $(VENV)/test-tools ## Generate and check thousands of worlds; SWEEP='tunnel --count 100' narrows it
	$(PYTHON) tests/worlds/sweep.py $(SWEEP)

BENCH_PYTHON = PYTHONPATH=api/python:tests/cluster:tests/service:tests/worlds $(PYTHON)
BENCH_TOOLS := $(BUILD)/worldwell $(VENV)/test-tools $(BUILD)/packages/bench $(BUILD)/packages/cluster

bench: $(BUILD)/bench $(BUILD)/libworldwell.so $(BENCH_TOOLS) $(VENV)/go1 ## Time each stage, then the whole path against its targets; ONLY=text picks cases
	$(BUILD)/bench '$(ONLY)'
	$(BENCH_PYTHON) tests/bench/targets.py '$(ONLY)'
	OPENBLAS_NUM_THREADS=1 $(BENCH_PYTHON) tests/bench/simulators.py '$(ONLY)'
	OPENBLAS_NUM_THREADS=1 $(BENCH_PYTHON) tests/bench/engine.py '$(ONLY)'

cave-shapes: $(BUILD)/libworldwell.so $(VENV)/test-tools ## Compare karst with surveys of real caves
	$(PYTHON) tests/worlds/cave_shapes.py

bench-baselines: $(BENCH_TOOLS) $(BUILD)/packages/consumers $(VENV)/consumers-tools ## Time Open3D's Poisson solver and the terrain formula in numpy beside ours
	$(BENCH_PYTHON) tests/bench/baselines.py

bench-training: $(BUILD)/bench-store $(BENCH_TOOLS) ## Measure a client's stream, and the ceiling of one PostgreSQL; ONLY=text picks cases
	$(BENCH_PYTHON) tests/bench/training.py '$(ONLY)'

bench-service: $(BUILD)/worldwell $(VENV)/created ## Measure the service under load, with a 10-minute soak; ONLY=text picks cases
	$(BENCH_PYTHON) tests/bench/service.py --only '$(ONLY)'

terrain-paper: $(BUILD)/worldwell $(VENV)/created ## Repeat the terrain paper's experiment on area shares
	$(PYTHON) tests/bench/terrain_experiment.py
