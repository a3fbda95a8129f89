# Linters, sanitizers, fuzzers and the other builds that CI checks.

files_named = $(shell find externals tests tools -name '$1' | sort)
only = $(if $(ONLY),$(foreach file,$1,$(if $(findstring $(ONLY),$(file)),$(file))),$1)
c_files = $(call only,$(call files_named,*.[ch]))
typed_python = $(filter tools/%,$(call files_named,*.py))

.PHONY: format lint
## format       apply clang-format
format:
	@clang-format -i $(c_files)

## lint         clang-format, clang-tidy, shellcheck, flake8 and mypy
lint:
	$(call need,build test lint)
	@clang-format --dry-run --Werror $(c_files)
	@printf '%s\n' $(filter %.c,$(c_files)) | xargs -P 2 -I FILE clang-tidy --quiet FILE -- \
	    $(include_flags) $(pd_include_flags) $(language_flags) $(warning_flags) \
	    -fno-caret-diagnostics
	shellcheck -x $(wildcard .ci/run) $(call files_named,*.sh)
	flake8 tests tools
	$(if $(typed_python),mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy $(typed_python))

.PHONY: test-sanitized
## test-sanitized  the tests under AddressSanitizer and UBSan
test-sanitized:
	@$(MAKE) test BUILD=$(BUILD)/sanitized CFLAGS='-O2 -g' \
	    SANITIZE=address,undefined,float-cast-overflow

FUZZ_SECONDS ?= 30
fuzz_names := $(call only,$(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c)))

$(BUILD)/fuzzers/%: $(BUILD)/objects/tests/fuzz/%.o $(CORE)
	$(call say,LD) $(link) -fsanitize=fuzzer

.PHONY: fuzz
## fuzz         run libFuzzer on each file parser for FUZZ_SECONDS
fuzz:
	$(call need,build fuzz)
	@$(MAKE) $(fuzz_names:%=$(BUILD)/fuzz/fuzzers/%) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -g' \
	    SANITIZE=fuzzer-no-link,address,undefined
	@for name in $(fuzz_names); do \
	    found=$(BUILD)/fuzz/corpus/$$name; mkdir -p $$found; echo "fuzzing $$name"; \
	    $(BUILD)/fuzz/fuzzers/$$name -max_total_time=$(FUZZ_SECONDS) -timeout=20 -verbosity=0 \
	        -print_funcs=0 -print_final_stats=1 -artifact_prefix=$(BUILD)/fuzz/$$name- \
	        $$found $$(ls -d tests/fuzz/$$name/ 2>/dev/null) || exit; done

arm64_root := $(BUILD)/arm64/libraries
arm64_libraries := $(arm64_root)/usr/lib/aarch64-linux-gnu

$(arm64_root)/complete:
	@sh tools/fetch-arm64-libraries.sh $(arm64_root)

.PHONY: test-arm64
## test-arm64   cross-build the core and run its tests under qemu
test-arm64:
	$(call need,build arm64)
	@$(MAKE) $(arm64_root)/complete
	@$(MAKE) test-core BUILD=$(BUILD)/arm64 PLATFORM=aarch64-linux-gnu CC=aarch64-linux-gnu-gcc \
	    CPPFLAGS='-isystem $(arm64_root)/usr/include' LDFLAGS=-L$(arm64_libraries) \
	    EMULATOR='qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=$(arm64_libraries)'

.PHONY: check-double
## check-double  build for a double-precision Pd, with warnings as errors
check-double:
	@$(MAKE) all BUILD=$(BUILD)/double floatsize=64 WERROR=1 CFLAGS=-O2
