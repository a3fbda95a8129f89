# The pd-lib-builder makefile. library.mk runs it in the build folder, with `root` leading back.

lib.name = neiro
# The file name of `make demo` is not to be expanded here either.
unexport IN
vpath %.c $(root)/externals $(root)/externals/host
class.sources = $(notdir $(wildcard $(root)/externals/*.c))
common.sources = $(notdir $(wildcard $(root)/externals/host/*.c))
datafiles = $(wildcard $(root)/help/*.pd $(root)/abstractions/*.pd) \
    $(wildcard $(addprefix $(root)/,neiro-meta.pd README.md LICENSE))

core = ../libneiro.a
cflags = -I$(root)/externals -MMD -MP $(if $(floatsize),-DPD_FLOATSIZE=$(floatsize))
ldflags = $(neiro_link_flags)
ldlibs = $(core) $(FFTW_LIBS) -lm

# Hides what static libraries export too, so that the setup function is all that Pd sees.
define forLinux
ldflags += -Wl,--exclude-libs,ALL
endef
# aligned_alloc needs macOS 10.15.
define forDarwin
cflags += -mmacosx-version-min=10.15
endef

# In place of the defaults, whose -ffast-math would make NaN undetectable.
override CFLAGS = $(neiro_flags)
# The compiler's own dependency files are used, as they follow the vpath.
override disable-dependency-tracking = yes

PDLIBBUILDER_DIR ?= /usr/share/pd-lib-builder
space := $(subst ,, )
include $(subst $(space),\ ,$(PDLIBBUILDER_DIR))/Makefile.pdlibbuilder

$(classes.executables): $(core)
-include $(wildcard *.d)

# Files of build/neiro/ that pd-lib-builder did not make, and that must stay executable.
.PHONY: install-programs
install: install-programs
install-programs:
	$(foreach program,$(programs),$(INSTALL_DIR) "$(installpath)/$(dir $(program))" && \
	    $(INSTALL) -p -m 755 ../neiro/$(program) "$(installpath)/$(program)" &&) true
