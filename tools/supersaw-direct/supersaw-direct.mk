# The reference that tests/bench/supersaw.py compares with.
measuring-programs: $(BUILD)/tests/supersaw-direct

$(BUILD)/tests/supersaw-direct: $(call objects,tools/supersaw-direct/direct.c) $(CORE)
	$(call say,LD) $(link)
