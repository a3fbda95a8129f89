# The trainer of scalesep~'s network, and builds of the object that each leave one family out.

scalesep_work := $(BUILD)/scalesep
scalesep_trainer_objects := $(call objects,$(wildcard tools/scalesep/*.c))

# Python calls these, so they are visible; they only ever run on the machine that built them.
$(scalesep_trainer_objects): extra_flags = -fvisibility=default -fno-trapping-math \
    -ffp-contract=fast $(if $(with_avx2),-march=native -mprefer-vector-width=512)

$(scalesep_work)/trainer.so: $(scalesep_trainer_objects) $(CORE)
	$(call say,LD) $(link) -shared

# Weights that come ahead of the archive take the place of the built-in ones.
$(scalesep_work)/%/neiro/scalesep~.pd_linux: $(scalesep_work)/%.c $(CORE)
	$(call say,LD) $(CC) $(include_flags) $(pd_include_flags) $(common_flags) -shared -o $@ \
	    externals/scalesep~.c $(wildcard externals/host/*.c) $^ $(FFTW_LIBS) -lm

.PHONY: scalesep-weights scalesep-left-out
## scalesep-weights  train scalesep~'s network again on DATA=<folder>; about an hour and 8 GB of disk
scalesep-weights: $(scalesep_work)/trainer.so
	$(call need,build measure)
	PYTHON=$(call quoted,$(PYTHON)) sh tools/scalesep/train.sh $(call quoted,$(DATA)) $(scalesep_work)
	cp $(scalesep_work)/all.c externals/core/scalesep/weights.c
	@$(MAKE) scalesep-left-out

scalesep-left-out: $(patsubst %.c,%/neiro/scalesep~.pd_linux,$(wildcard $(scalesep_work)/without-*.c))

measuring-programs: scalesep-left-out
