# `make demo`. The file's name travels in the environment, so neither make nor a shell reads it.

unexport IN

$(BUILD)/objects/tools/demo/%.o: extra_flags = $(SNDFILE_CFLAGS)
$(BUILD)/tools/compose: $(call objects,tools/demo/compose.c)
	$(call say,LD) $(link) $(SNDFILE_LIBS)

.PHONY: demo demo-programs
demo-programs: all $(BUILD)/tools/compose
test-programs: $(BUILD)/tools/compose

## demo         render a piece through each object into build/demo/; IN=<file> uses your sound
export DEMO_INPUT := $(value IN)
demo:
	$(call need,build)
	@$(MAKE) demo-programs
	@PD=$(call quoted,$(PD)) sh tools/demo/demo.sh $(BUILD) $(BUILD)/demo
