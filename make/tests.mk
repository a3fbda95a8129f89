# cmocka programs, the externals that test patches use, and the targets that run them.

support_objects := $(call objects,$(wildcard tests/support/*.c))
core_tests := $(patsubst tests/core/%.c,$(BUILD)/tests/%,$(wildcard tests/core/test_*.c))
# Other C files beside the tests are their shared fixtures.
fixture_objects := $(call objects,$(filter-out tests/core/test_%,$(wildcard tests/core/*.c)))

$(BUILD)/tests/libsupport.a: $(support_objects) $(fixture_objects)
	$(call say,AR) rm -f $@; $(AR) qcs $@ $^

$(core_tests): $(BUILD)/tests/%: $(BUILD)/objects/tests/core/%.o $(BUILD)/tests/libsupport.a $(CORE)
	$(call say,LD) $(link) -lcmocka

# A test external is a folder of C files, named after its class.
test_classes := $(notdir $(wildcard tests/externals/*))
test_externals := $(test_classes:%=$(BUILD)/tests/%.pd_linux)
$(BUILD)/objects/tests/externals/%.o: extra_flags = $(pd_include_flags)
define test_external_rule
$(BUILD)/tests/$1.pd_linux: $(call objects,$(wildcard tests/externals/$1/*.c)) $(support_objects)
	$$(call say,LD) $$(link) -shared
endef
$(foreach class,$(test_classes),$(eval $(call test_external_rule,$(class))))

run_tests = BUILD=$(BUILD) PD=$(call quoted,$(PD)) CC=$(call quoted,$(CC)) SANITIZE=$(SANITIZE) \
    ONLY=$(call quoted,$(ONLY)) bash tests/run.sh
selected_core_tests = $(if $(ONLY),$(foreach test,$(core_tests),\
    $(if $(findstring $(ONLY),$(notdir $(test))),$(test))),$(core_tests))

.PHONY: test test-programs test-core test-stage
test-programs: all $(test_externals) $(selected_core_tests)

## test         run the tests; ONLY=grain runs those whose name contains `grain`
test:
	$(call need,build test)
	@$(MAKE) test-programs
	@$(run_tests)

## test-stage   only the reliability trials and the help patches; TRIAL=storm picks a trial
test-stage: all $(test_externals)
	@$(run_tests) stage

test-core: $(selected_core_tests)
	@EMULATOR=$(call quoted,$(EMULATOR)) $(run_tests) core

# Each script in the folder that can be run by itself.
python_scripts = $(filter $(if $(ONLY),%/$(ONLY).py,%),$(shell grep -l __main__ tests/$1/*.py))
run_python = @failed=0; for script in $(call python_scripts,$1); do \
    BUILD=$(BUILD) PD=$(call quoted,$(PD)) DATA=$(call quoted,$(DATA)) PYTHONPATH=tests \
    PYTHONDONTWRITEBYTECODE=1 $(PYTHON) $$script || failed=1; done; exit $$failed

# A tools makefile may add prerequisites.
.PHONY: eval bench measuring-programs
measuring-programs: all $(test_externals)

## eval         measure quality beside the peers; DATA=<folder> adds real recordings
## bench        measure speed beside the peers, block cost and memory
eval bench:
	$(call need,build measure)
	@$(MAKE) measuring-programs
	$(call run_python,$@)
