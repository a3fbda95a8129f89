# neiro. `make help` lists the targets; docs/building.md has the variables.

BUILD ?= build
LIBRARY := $(BUILD)/neiro

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules --no-print-directory

include make/flags.mk make/core.mk make/library.mk make/tests.mk make/checks.mk
include $(wildcard tools/*.mk tools/*/*.mk)

.PHONY: help clean
help:
	@sed -n 's/^## /make /p' $(filter-out %.d,$(MAKEFILE_LIST))

## clean        remove everything that was built
clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
