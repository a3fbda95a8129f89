# Compiler flags that the core, the wrappers, the tools and the tests share.

ifdef PLATFORM
CC := $(PLATFORM)-gcc
AR := $(PLATFORM)-ar
endif
machine := $(shell $(CC) -dumpmachine 2>/dev/null)

CFLAGS ?= -O3 -g
FFTW_LIBS ?= -lfftw3f_threads -lfftw3f -lpthread
PD ?= pd
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

warning_flags := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wvla $(if $(WERROR),-Werror)
# Hidden symbols, because Pd loads every external into one global namespace.
language_flags := -std=c11 -D_XOPEN_SOURCE=700 -fPIC -fvisibility=hidden -fno-math-errno
sanitizer_flags := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all \
                                    -fno-omit-frame-pointer)

# MinGW's gcc cannot align AVX registers on the stack.
ifneq ($(filter x86_64%,$(machine)),)
ifeq ($(findstring mingw,$(machine)),)
with_avx2 := yes
language_flags += -DNEIRO_WITH_AVX2
endif
endif

# gcc 12 for arm64 crashes when it vectorises a loop that takes fmin or fmax over floats.
ifneq ($(filter aarch64%,$(machine)),)
language_flags += -fno-builtin-fmin -fno-builtin-fmax
endif

common_flags = $(language_flags) $(warning_flags) $(sanitizer_flags) $(CFLAGS) -fno-fast-math
pd_include_flags = -isystem "$(or $(PDINCLUDEDIR),$(if $(PDDIR),$(PDDIR)/src,/usr/include/pd))"
include_flags = -Iexternals -Itests -Itools $(CPPFLAGS)
compile = $(CC) $(include_flags) $(common_flags) $(extra_flags) -MMD -MP -c -o $@ $<
link = $(CC) $(sanitizer_flags) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(FFTW_LIBS) -lm

# `make V=1` shows whole commands.
say = $(if $(V),,@echo '  $1 $@';) mkdir -p $(@D);
objects = $(patsubst %.c,$(BUILD)/objects/%.o,$1)

$(BUILD)/objects/%.o: %.c
	$(call say,CC) $(compile)

# Installs the packages of the named groups where it can, and lists them elsewhere.
need = @sh tools/install-dependencies.sh $1
