# Builds the OpenAPI outline, the example specs, the built-in rooms and the dashboard into the binary.
EMBEDDED_FILES := api/openapi.json engine/indoor/rooms.json $(sort $(wildcard docs/examples/*.json))
GENERATED_SOURCES += $(BUILD)/generated/embedded.c
WITH_DASHBOARD := $(filter-out 0,$(WEB))

# The folder is a prerequisite so that removing an example is noticed too.
$(BUILD)/generated/embedded.c: api/embed.sh docs/examples $(EMBEDDED_FILES) \
    $(if $(WITH_DASHBOARD),$(BUILD)/generated/with-dashboard $(DASHBOARD)/index.html,$(BUILD)/generated/without-dashboard)
	@echo "  GEN $@"
	@sh api/embed.sh $(BUILD) $(EMBEDDED_FILES) $(if $(WITH_DASHBOARD),$(DASHBOARD)/*) >$@.tmp
	@mv $@.tmp $@

# Only one of these exists at a time, so a change of WEB is noticed.
$(BUILD)/generated/with-dashboard $(BUILD)/generated/without-dashboard:
	@mkdir -p $(@D) && rm -f $(@D)/with*-dashboard && touch $@
