# The robots that test the difficulty score; see docs/difficulty.md.
.PHONY: robots robots-fit test-robots

ROBOT_TOOLS := $(BUILD)/worldwell $(VENV)/test-tools $(VENV)/robots-tools
ROBOT_PYTHON = PYTHONPATH=tests/bench:tests/worlds OMP_NUM_THREADS=1 $(PYTHON)

# What the robots did is kept until they change.
$(BUILD)/robots/current: $(patsubst %,tests/bench/robots/%.py,explorer husky odometry roadmap) tests/worlds/vehicle.py
	rm -rf $(@D)/trials
	@mkdir -p $(@D) && touch $@

robots: $(ROBOT_TOOLS) $(BUILD)/robots/current ## Test the difficulty score with robots, in about a CPU hour; ONLY=kind picks one
	$(ROBOT_PYTHON) -m robots.experiment judge $(ONLY) --plot $(BUILD)/robots/difficulty.png

robots-fit: $(ROBOT_TOOLS) $(BUILD)/robots/current ## Fit the score's weights to the robots, on other seeds; ONLY=kind picks one
	$(ROBOT_PYTHON) -m robots.experiment fit $(ONLY)

test-robots: $(ROBOT_TOOLS) ## Send the robots through a few small worlds
	$(ROBOT_PYTHON) -m pytest tests/bench/robots

# mypy reads the types of what the robots import.
lint-python: $(VENV)/robots-tools
