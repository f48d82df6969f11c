# Several nodes on a real PostgreSQL, behind a real nginx. Included by the Makefile.
.PHONY: test-cluster

CLUSTER_TOOLS := $(BUILD)/packages/cluster $(VENV)/test-tools $(VENV)/cluster-tools
tools: $(CLUSTER_TOOLS)

test-cluster: $(BUILD)/worldwell $(BUILD)/unit $(CLUSTER_TOOLS) ## Run three nodes on PostgreSQL through outages; ONLY=text picks by name
	$(PYTEST) tests/cluster
