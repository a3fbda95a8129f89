# neiro-render, and the bridge that it loads into Pd. They need libsndfile and a Unix.

SNDFILE_LIBS ?= $(shell pkg-config --libs sndfile 2>/dev/null)
SNDFILE_CFLAGS ?= $(shell pkg-config --cflags sndfile 2>/dev/null)
is_macos := $(findstring darwin,$(machine))
bridge_name := render/bridge.$(or $(extension),$(if $(is_macos),pd_darwin,pd_linux))

$(BUILD)/objects/tools/render/%.o: extra_flags = $(SNDFILE_CFLAGS)
$(BUILD)/objects/tools/render/bridge/%.o: extra_flags = $(pd_include_flags) \
    $(if $(floatsize),-DPD_FLOATSIZE=$(floatsize))

$(LIBRARY)/neiro-render: override FFTW_LIBS =
$(LIBRARY)/neiro-render: $(call objects,$(wildcard tools/render/*.c)) $(CORE)
	$(call say,LD) $(link) $(SNDFILE_LIBS)

$(LIBRARY)/$(bridge_name): override FFTW_LIBS =
$(LIBRARY)/$(bridge_name): $(call objects,$(wildcard tools/render/bridge/*.c))
	$(call say,LD) $(link) $(if $(is_macos),-bundle -undefined dynamic_lookup,-shared)

.PHONY: renderer
all: renderer
ifneq ($(and $(SNDFILE_LIBS),$(if $(findstring mingw,$(machine)),,unix)),)
renderer: $(LIBRARY)/neiro-render $(LIBRARY)/$(bridge_name)
programs += neiro-render $(bridge_name)
else
renderer:
	@echo 'Leaving out neiro-render, which needs libsndfile (found by pkg-config) and a Unix.'
endif

$(BUILD)/objects/tests/render/%.o: extra_flags = $(SNDFILE_CFLAGS)
$(BUILD)/tests/sounds: $(call objects,tests/render/sounds.c) $(support_objects)
	$(call say,LD) $(link) $(SNDFILE_LIBS)
test-programs: $(BUILD)/tests/sounds
