# Builds the OpenAPI outline and the example specs into the binary.
EMBEDDED_FILES := api/openapi.json $(sort $(wildcard docs/examples/*.json))
GENERATED_SOURCES += $(BUILD)/generated/embedded.c

# The folder is a prerequisite so that removing an example is noticed too.
$(BUILD)/generated/embedded.c: api/embed.sh docs/examples $(EMBEDDED_FILES)
	@mkdir -p $(@D)
	sh api/embed.sh $(EMBEDDED_FILES) >$@.tmp
	@mv $@.tmp $@
