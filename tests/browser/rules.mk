# The dashboard's tests and linters.
.PHONY: test-browser lint-web format-web

# Debian's Node builds the dashboard but is too old for these tools, so they run on one that pip installs.
BROWSER_TOOLS := $(VENV)/bin/node tests/browser/node_modules/.bin
WEB_PACKAGES := server/web/$(NPM_INSTALLED) tests/browser/$(NPM_INSTALLED) $(VENV)/browser-tools
PRETTIER := $(BROWSER_TOOLS)/prettier --print-width 120 --log-level warn \
    'server/web/**/*.{ts,tsx,js,css,html}' 'tests/browser/*.js'

tools: $(WEB_PACKAGES) $(BUILD)/packages/browser
lint: lint-web
format: format-web

test-browser: $(BUILD)/worldwell $(WEB_PACKAGES) $(BUILD)/packages/browser $(VENV)/test-tools ## Use the dashboard in Chromium; ONLY=text picks by name
	WORLDWELL_BINARY=$(abspath $<) WORLDWELL_PYTHON=$(abspath $(VENV))/bin/python \
	    $(BROWSER_TOOLS)/playwright test --config tests/browser --output $(BUILD)/browser $(if $(ONLY),--grep '$(ONLY)')

lint-web: $(WEB_PACKAGES)
	server/web/node_modules/.bin/tsc --project server/web
	$(BROWSER_TOOLS)/eslint --max-warnings 0 server/web tests/browser
	$(PRETTIER) --check

format-web: $(WEB_PACKAGES)
	$(PRETTIER) --write
