# Simulators that need gigabytes, and so stay out of CI. Included by the Makefile.
.PHONY: test-gazebo test-warp test-newton test-trainers

GAZEBO_ROOT := $(BUILD)/gazebo
IN_GAZEBO_ROOT := tests/simulators/in-root $(GAZEBO_ROOT)

# Debian 11 is the last release with Gazebo Classic.
$(GAZEBO_ROOT)/installed: | $(BUILD)/packages/image
	tests/tools/minimal-root $(GAZEBO_ROOT) bullseye
	cp -L /etc/hosts /etc/resolv.conf $(GAZEBO_ROOT)/etc
	DEBIAN_FRONTEND=noninteractive unshare --mount --pid --fork --mount-proc=$(GAZEBO_ROOT)/proc chroot $(GAZEBO_ROOT) \
	    apt-get install -y -qq --no-install-recommends gazebo libgazebo-dev g++ clang-tidy pkg-config \
	    xvfb xauth libgl1-mesa-dri iproute2
	@touch $@

# Today's clang-tidy cannot parse Gazebo's headers, so the root's own is used.
$(GAZEBO_ROOT)/libdriver.so: $(GAZEBO_DRIVER) .clang-tidy $(GAZEBO_ROOT)/installed
	cp $< .clang-tidy $(GAZEBO_ROOT)
	$(IN_GAZEBO_ROOT) 'flags="-std=c++17 $$(pkg-config --cflags gazebo | sed "s/-I/-isystem /g")"; \
	    clang-tidy --quiet driver.cpp -- $$flags; \
	    g++ -Wall -Wextra -Werror $$flags -shared -fPIC driver.cpp $$(pkg-config --libs gazebo) -o libdriver.so'

test-gazebo: $(BUILD)/worldwell $(GAZEBO_ROOT)/libdriver.so $(VENV)/test-tools ## Drive a robot in Gazebo Classic, in a Debian 11 root; needs root
	$(PYTEST) tests/simulators/test_gazebo.py

# These choose their own version of MuJoCo, so they have their own Python environment.
WARP_VENV := $(BUILD)/warp
WARP_PYTEST = WORLDWELL_BINARY=$(BUILD)/worldwell $(WARP_VENV)/bin/python -m pytest $(if $(ONLY),-k '$(ONLY)')

$(WARP_VENV)/installed: tests/requirements-test.txt tests/requirements-warp.txt | $(BUILD)/packages/test
	python3 -m venv $(WARP_VENV)
	$(WARP_VENV)/bin/pip install --quiet --no-compile $(addprefix -r ,$^)
	@touch $@

test-warp: $(BUILD)/worldwell $(WARP_VENV)/installed ## Load each default kind in mujoco-warp, on the CPU
	$(WARP_PYTEST) -s tests/simulators/test_warp.py

test-newton: $(BUILD)/worldwell $(WARP_VENV)/installed ## Load each default kind in Newton, on the CPU
	$(WARP_PYTEST) tests/simulators/test_newton.py

# mjlab brings PyTorch, and a MuJoCo of its own. Isaac Lab's terrain generator runs without its simulator, so that
# package comes without its dependencies.
TRAINERS_VENV := $(BUILD)/trainers

$(TRAINERS_VENV)/installed: tests/requirements-trainers.txt | $(BUILD)/packages/test
	python3 -m venv $(TRAINERS_VENV)
	$(TRAINERS_VENV)/bin/pip install --quiet --no-compile -r $<
	$(TRAINERS_VENV)/bin/pip install --quiet --no-compile --no-deps --ignore-requires-python 'isaaclab>=3,<4'
	@touch $@

test-trainers: all $(TRAINERS_VENV)/installed ## Run PyTorch's loader, Stable-Baselines3, mjlab and Isaac Lab's terrain generator, on the CPU
	$(BUILT) $(TRAINERS_VENV)/bin/python -m pytest tests/simulators/trainers $(if $(ONLY),-k '$(ONLY)')
