# The trainer of cellofy~'s built-in profile.

$(BUILD)/cellofy-train: $(call objects,tools/cellofy-train/train.c) $(CORE)
	$(call say,LD) $(link) -lsndfile

.PHONY: train-cellofy
## train-cellofy  make cellofy~'s built-in profile again from DATA=<folder>/iowa-arco
train-cellofy: $(BUILD)/cellofy-train
	$(if $(DATA),,$(error name the folder that holds iowa-arco with DATA=<folder>))
	$< $(call quoted,$(call absolute,$(DATA))/iowa-arco) > $(BUILD)/builtin_profile.c
	mv $(BUILD)/builtin_profile.c externals/core/cellofy/builtin_profile.c
