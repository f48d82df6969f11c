# The checks that nothing released has changed. Included by the Makefile.
.PHONY: test-permanence test-released record

test-permanence: $(BUILD)/libworldwell.so $(VENV)/test-tools ## Compare worlds and files with their records; ONLY=text picks by name
	$(PYTEST) tests/released/test_recorded_worlds.py tests/released/test_recorded_files.py

test-released: all $(VENV)/test-tools $(BUILD)/packages/consumers ## Run each release's Python client and C example against this build
	$(PYTEST) tests/released/test_released_programs.py

record: $(BUILD)/libworldwell.so $(VENV)/test-tools ## Record new files and revisions; SPECS=NAME.jsonl also records those worlds
	PYTHONPATH=tests/worlds:api/python $(PYTHON) tests/released/record.py $(SPECS)
