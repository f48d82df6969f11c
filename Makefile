# `make help` lists the targets. Any of the variables below can be set on the command line.
BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
# 0 leaves the dashboard out, and then the build needs no Node.
WEB ?= 1
# Where the libraries are, if not in the system's own folders. By default, an active conda environment that has them.
LIBRARY_PREFIX ?= $(if $(wildcard $(CONDA_PREFIX:%=%/include/meshoptimizer.h)),$(CONDA_PREFIX))
# 0 never installs a system package.
APT ?= $(if $(LIBRARY_PREFIX),0,1)

MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN)
endif
.DELETE_ON_ERROR:
.PHONY: all run install deb wheels clean help

VERSION := $(shell sed -n 's/.*define WW_VERSION "\(.*\)"/\1/p' engine/worldwell.h)
SONAME := libworldwell.so.0
ENGINE_PACKAGES := jansson uuid zlib libdeflate
SERVICE_PACKAGES := libmicrohttpd sqlite3 libpq

ifneq ($(LIBRARY_PREFIX),)
PREFIX_FLAGS := -isystem $(LIBRARY_PREFIX)/include
PREFIX_LIBS := -L$(LIBRARY_PREFIX)/lib -Wl,-rpath,$(LIBRARY_PREFIX)/lib
override PKG_CONFIG := PKG_CONFIG_PATH="$(LIBRARY_PREFIX)/lib/pkgconfig:$$PKG_CONFIG_PATH" $(PKG_CONFIG)
endif

# Embree and meshoptimizer have no pkg-config file. The compiler tells which of Embree's headers it finds.
EMBREE = $(shell $(CC) $(CPPFLAGS) $(PREFIX_FLAGS) -E -include embree4/rtcore.h -x c /dev/null >/dev/null 2>&1 \
    && echo embree4 || echo embree3)
UNLISTED_LIBS = -l$(EMBREE) -lmeshoptimizer -lm -pthread

# Worlds are reproducible only with these flags, so they follow the user's.
REQUIRED_FLAGS := -std=gnu11 -I. -D_GNU_SOURCE -pthread -ffp-contract=off -fno-fast-math -fno-math-errno
WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes -Wvla

# These run when they are first needed, which is after the packages have been installed. The library builds without
# the service's packages.
PACKAGE_FLAGS = $(eval PACKAGE_FLAGS := $$(PREFIX_FLAGS) $$(patsubst -I%,-isystem %,$$(shell \
    $$(PKG_CONFIG) --cflags $(ENGINE_PACKAGES); $$(PKG_CONFIG) --silence-errors --cflags $(SERVICE_PACKAGES))))$(PACKAGE_FLAGS)
ENGINE_LIBS = $(PREFIX_LIBS) $(shell $(PKG_CONFIG) --libs $(ENGINE_PACKAGES)) $(UNLISTED_LIBS)
SERVICE_LIBS = $(shell $(PKG_CONFIG) --libs $(SERVICE_PACKAGES)) $(ENGINE_LIBS)

COMPILE = $(CC) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(REQUIRED_FLAGS) $(PACKAGE_FLAGS) -fPIC -fvisibility=hidden -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

# A kernel, named *.simd.c, is built once for each instruction set; see engine/core/isa.h.
ISAS := baseline $(if $(filter x86_64-%,$(shell $(CC) -dumpmachine 2>/dev/null || echo $$(uname -m)-)),avx2 avx512)
ISA_FLAGS_avx2 := -mavx2 -mbmi -mpopcnt
ISA_FLAGS_avx512 := $(ISA_FLAGS_avx2) -mavx512f -mavx512vl -mavx512dq -mavx512bw

all: $(BUILD)/worldwell $(BUILD)/libworldwell.a $(BUILD)/libworldwell.so ## Build the program and the library

include server/web/rules.mk api/rules.mk

sources = $(sort $(shell find $(1) -name node_modules -prune -o -name '*.c' -print))
objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(filter-out %.simd.c,$(1))) \
    $(foreach isa,$(ISAS),$(patsubst %.simd.c,$(BUILD)/objects/%.$(isa).o,$(filter %.simd.c,$(1))))
ENGINE_OBJECTS := $(call objects,$(call sources,engine))
SERVICE_OBJECTS := $(call objects,$(call sources,storage api server) $(GENERATED_SOURCES))

# Installs a group of system packages, if any of them is missing.
$(BUILD)/packages/%: deploy/install-packages
	@$(if $(filter 0,$(APT)),,deploy/install-packages $* && mkdir -p $(@D) && touch $@)
.PRECIOUS: $(BUILD)/packages/%

$(BUILD)/objects/%.o: %.c | $(BUILD)/packages/build
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(COMPILE) -c $< -o $@

define KERNEL_RULE
$$(BUILD)/objects/%.$(1).o: %.simd.c | $$(BUILD)/packages/build
	@mkdir -p $$(@D)
	@echo "  CC  $$< ($(1))"
	@$$(COMPILE) -DISA=$(1) $$(ISA_FLAGS_$(1)) -c $$< -o $$@
endef
$(foreach isa,$(ISAS),$(eval $(call KERNEL_RULE,$(isa))))

# The assembler reads this file, so the compiler cannot report the dependency.
$(BUILD)/objects/engine/indoor/library.o: engine/indoor/rooms.json

# One object with its internal names made local, so that they cannot clash with a program's own.
$(BUILD)/libworldwell.a: $(ENGINE_OBJECTS)
	@$(CC) -r -nostdlib $^ -o $(BUILD)/objects/engine.o
	@objcopy --localize-hidden $(BUILD)/objects/engine.o
	@rm -f $@
	$(AR) rcs $@ $(BUILD)/objects/engine.o

$(BUILD)/libworldwell.so: $(ENGINE_OBJECTS)
	@echo "  LD  $@"
	@$(LINK) -shared -Wl,-soname,$(SONAME) $^ $(ENGINE_LIBS) -o $@

$(BUILD)/worldwell: $(SERVICE_OBJECTS) $(BUILD)/libworldwell.a
	@echo "  LD  $@"
	@$(LINK) $^ $(SERVICE_LIBS) -o $@

run: $(BUILD)/worldwell ## Build, then serve on 127.0.0.1:8080
	@exec $(BUILD)/worldwell serve

ROOT = $(DESTDIR)$(PREFIX)
install: all ## Install the program, the library, its header and its pkg-config file under DESTDIR and PREFIX
	install -D -m 755 $(BUILD)/worldwell "$(ROOT)/bin/worldwell"
	install -D -m 644 engine/worldwell.h "$(ROOT)/include/worldwell.h"
	install -D -m 644 $(BUILD)/libworldwell.a "$(ROOT)/lib/libworldwell.a"
	install -m 755 $(BUILD)/libworldwell.so "$(ROOT)/lib/$(SONAME)"
	ln -sf $(SONAME) "$(ROOT)/lib/libworldwell.so"
	install -d "$(ROOT)/lib/pkgconfig"
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' \
	    -e 's|@LIBS@|$(strip $(ENGINE_LIBS))|' deploy/worldwell.pc.in >"$(ROOT)/lib/pkgconfig/worldwell.pc"

deb: all $(BUILD)/packages/deb ## Build a Debian package of all that, in the build folder
	rm -rf $(BUILD)/worldwell_*
	$(MAKE) install PREFIX=/usr DESTDIR=$(BUILD)/worldwell_$(VERSION)
	deploy/make-deb $(BUILD)/worldwell_$(VERSION)

include tests/rules.mk tests/lint.mk $(wildcard tests/*/rules.mk)

wheels: all $(VENV)/wheels-tools ## Build the Python client's and the engine's wheels, in build/wheels
	+PATH="$(abspath $(VENV))/bin:$$PATH" deploy/make-wheels $(BUILD)

clean: ## Remove the build folder and the npm packages
	rm -rf $(BUILD) server/web/node_modules tests/browser/node_modules

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | awk -F'|' '{ printf "%-16s%s\n", $$1, $$2 }'

-include $(shell find $(BUILD)/objects $(BUILD)/tidy -name '*.d' 2>/dev/null)
