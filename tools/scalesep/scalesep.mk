# The trainer of scalesep~'s network, and builds of the object that each leave one family out.

scalesep_work := $(BUILD)/scalesep
scalesep_trainer_objects := $(call objects,$(wildcard tools/scalesep/*.c))

# Python calls these, so they are visible; they only ever run on the machine that built them.
$(scalesep_trainer_objects): extra_flags = -fvisibility=default -fno-trapping-math \
    -ffp-contract=fast $(if $(with_avx2),-march=native -mprefer-vector-width=512)

$(scalesep_work)/trainer.so: $(scalesep_trainer_objects) $(CORE)
	$(call say,LD) $(link) -shared

scalesep_families := piano guitar bowed
scalesep_wrapper_objects := $(patsubst %.c,$(scalesep_work)/%.o, \
    externals/scalesep~.c $(wildcard externals/host/*.c))

$(scalesep_wrapper_objects): extra_flags = $(pd_include_flags)
$(scalesep_wrapper_objects): $(scalesep_work)/%.o: %.c $(wildcard externals/host/*.h) $(CORE)
	$(call say,CC) $(compile)

# Weights that come ahead of the archive take the place of the built-in ones.
$(scalesep_work)/%/neiro/scalesep~.pd_linux: $(BUILD)/objects/tools/scalesep/left-out/%.o \
    $(scalesep_wrapper_objects) $(CORE)
	$(call say,LD) $(link) -shared

.PHONY: scalesep-weights
## scalesep-weights  train scalesep~'s network again on DATA=<folder>; half an hour and 4 GB of disk
scalesep-weights: $(scalesep_work)/trainer.so
	$(call need,build measure)
	PYTHON=$(call quoted,$(PYTHON)) sh tools/scalesep/train.sh $(call quoted,$(DATA)) $(scalesep_work)
	cp $(scalesep_work)/all.c externals/core/scalesep/weights.c
	cp $(scalesep_families:%=$(scalesep_work)/without-%.c) tools/scalesep/left-out/

measuring-programs: $(if $(DATA),$(scalesep_families:%=$(scalesep_work)/without-%/neiro/scalesep~.pd_linux))
