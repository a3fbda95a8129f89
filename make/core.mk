# libneiro.a. Each *_kernels.c is compiled once per vector path (see core/dsp/simd.h).

CORE := $(BUILD)/libneiro.a
core_sources := $(wildcard externals/core/*/*.c)
kernel_sources := $(filter %_kernels.c,$(core_sources))
vector_paths := plain base $(if $(with_avx2),avx2)

core_objects := $(call objects,$(filter-out $(kernel_sources),$(core_sources))) \
    $(foreach path,$(vector_paths),$(kernel_sources:%.c=$(BUILD)/objects/%.$(path).o))

$(BUILD)/objects/%.plain.o: %.c
	$(call say,CC) $(compile) -DNEIRO_PATH_PLAIN -fno-tree-vectorize -ffp-contract=off
$(BUILD)/objects/%.base.o: %.c
	$(call say,CC) $(compile) -ffp-contract=fast
$(BUILD)/objects/%.avx2.o: %.c
	$(call say,CC) $(compile) -DNEIRO_PATH_AVX2 -mavx2 -mfma -ffp-contract=fast

# Appended to a new archive, since objects in different folders share names.
$(CORE): $(core_objects)
	$(call say,AR) rm -f $@; $(AR) qcs $@ $^
