# The deken package. FFTW is linked in, so that the machine it is unpacked on needs none.

ifneq ($(findstring linux,$(machine)),)
STATIC_FFTW_LIBS ?= -l:libfftw3f_threads.a -l:libfftw3f.a -lpthread
else
fftw_folder = $(shell pkg-config --variable=libdir fftw3f)
STATIC_FFTW_LIBS ?= $(fftw_folder)/libfftw3f_threads.a $(fftw_folder)/libfftw3f.a -lpthread
endif

.PHONY: dist test-dist
## dist         build the deken package, its sources and its object list into build/dist/
dist:
	$(call need,build dist)
	@rm -rf $(BUILD)/dist $(BUILD)/static/package
	@$(MAKE) install BUILD=$(BUILD)/static PDLIBDIR=$(BUILD)/static/package DESTDIR= CFLAGS=-O3 \
	    FFTW_LIBS=$(call quoted,$(STATIC_FFTW_LIBS)) >/dev/null
	@sh tools/dist/package.sh $(BUILD)/static/package $(BUILD)/dist $(machine) $(or $(floatsize),32)

## test-dist    unpack the package elsewhere and use it; build from its sources and from a clone
test-dist: dist
	$(call need,test)
	@$(MAKE) $(test_externals)
	@$(run_tests) slow/package
