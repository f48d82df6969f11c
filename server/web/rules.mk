# Bundles the dashboard, for api/rules.mk to put into the binary.
DASHBOARD := $(BUILD)/dashboard

# Packages go beside their package.json, where editors look for them, and all build folders share them.
# npm writes this file last.
NPM_INSTALLED := node_modules/.package-lock.json
%/$(NPM_INSTALLED): %/package.json %/package-lock.json | $(BUILD)/packages/web
	@echo "  NPM $*"
	@npm ci --prefix $* --ignore-scripts --no-audit --no-fund --loglevel error >/dev/null
	@touch $@

# Folders are prerequisites too, so that removing a file is noticed.
$(DASHBOARD)/index.html: server/web/bundle.js server/web/tsconfig.json $(shell find server/web/source) server/web/$(NPM_INSTALLED)
	@echo "  WEB $(@D)"
	@node server/web/bundle.js $(@D)
