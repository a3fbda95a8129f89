# Runs pd-lib-builder inside the build folder, since it leaves its products where it runs.

empty :=
space := $(empty) $(empty)
externals_folder := $(BUILD)/externals
way_back := $(subst $(space),/,$(patsubst %,..,$(subst /, ,$(externals_folder))))

# A folder that the user named, as seen from anywhere. It may contain spaces.
home_expanded = $(if $(filter ~/%,$(firstword $1)),$(HOME)/$(subst ^~/,,^$1),$1)
is_absolute = $(filter /%,$(firstword $1))$(findstring :,$(firstword $1))
absolute = $(if $(call is_absolute,$(home_expanded)),,$(CURDIR)/)$(home_expanded)
quoted = '$(subst ','\'',$1)'
pass_folder = $(if $($1),$1=$(call quoted,$(call absolute,$($1))))

lib_builder = $(MAKE) $(if $(V),,-s) -C $(externals_folder) -f $(way_back)/make/externals.mk \
    root=$(way_back) CC=$(call quoted,$(CC)) FFTW_LIBS=$(call quoted,$(FFTW_LIBS)) \
    neiro_flags=$(call quoted,$(common_flags)) neiro_link_flags=$(call quoted,$(sanitizer_flags)) \
    $(foreach name,PDLIBBUILDER_DIR PDDIR PDINCLUDEDIR PDBINDIR,$(call pass_folder,$(name)))

.PHONY: all install
## all          build the library into build/neiro/
all: $(CORE)
	@mkdir -p $(externals_folder)
	+@$(lib_builder) install DESTDIR= PDLIBDIR=.. $(if $(V),,>/dev/null)

## install      copy it to PDLIBDIR/neiro/
install: all
	+@$(lib_builder) install programs='$(programs)' \
	    $(foreach name,PDLIBDIR DESTDIR objectsdir,$(call pass_folder,$(name)))
