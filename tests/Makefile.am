check_PROGRAMS = tests/unit
tests_unit_SOURCES = \
	tests/main.c \
	tests/support.c tests/support.h \
	tests/core/interface_test.c \
	tests/core/number_test.c \
	tests/core/result_test.c \
	tests/cutting/shear_test.c \
	tests/cutting/wavy_test.c \
	tests/design/design_test.c \
	tests/form/criteria_test.c \
	tests/form/form_test.c \
	tests/form/groove_test.c \
	tests/form/locate_test.c \
	tests/form/nist_test.c \
	tests/form/pattern_test.c \
	tests/form/roll.c tests/form/roll.h \
	tests/form/setting_test.c \
	tests/form/short_cuts_test.c \
	tests/io/corpus_test.c \
	tests/io/edit_test.c \
	tests/io/formats_test.c \
	tests/io/locale_test.c \
	tests/io/samples.c tests/io/samples.h \
	tests/io/samples_binary.c \
	tests/io/samples_datx.c \
	tests/io/samples_text.c \
	tests/io/samples_tiff.c \
	tests/io/samples_vendors.c \
	tests/io/table_test.c \
	tests/path/shift_test.c \
	tests/path/spiral_test.c \
	tests/path/turning_test.c \
	tests/plot/plot_test.c \
	tests/texture/areal_test.c \
	tests/texture/filter_test.c \
	tests/texture/gaussian_test.c \
	tests/texture/reference.h \
	tests/texture/reference_test.c \
	tests/texture/rough_test.c \
	tests/texture/smoothing_test.c \
	tests/texture/spectrum_test.c \
	tests/tooling/curvature_test.c \
	tests/tooling/cutter_test.c \
	tests/tooling/shapes.c tests/tooling/shapes.h \
	tests/tooling/short_cuts_test.c
tests_unit_CFLAGS = $(BASE_CFLAGS) -Wall -Wextra $(CMOCKA_CFLAGS)
tests_unit_LDADD = libfigures.la libanalysis.la libcore.la $(CMOCKA_LIBS) $(HDF5_LIBS) $(PLOT_LIBS) $(IO_LIBS) $(CORE_LIBS)

EXTRA_DIST += tests/run tests/leaks.supp tests/cli tests/contract tests/install tests/slurm

check-local: all-am $(check_PROGRAMS)
	@$(srcdir)/tests/run

check-install: deb
	$(srcdir)/tests/install/run $(distdir).tar.gz packages

check-slurm: all
	$(srcdir)/tests/slurm/run $(abs_builddir)/asperity

# The library is compiled again, by Clang, with the fuzzer's instruments.
FUZZ_FILES = $(libcore_la_SOURCES) $(libanalysis_la_SOURCES) tests/fuzz/fuzz_read.c
EXTRA_DIST += tests/fuzz tests/bench
CLEANFILES += tests/fuzz_read

tests/fuzz_read: $(FUZZ_FILES)
	clang -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all $(BASE_CFLAGS) \
	    $(AM_CPPFLAGS) -o $@ $$(printf '$(srcdir)/%s\n' $(FUZZ_FILES) | grep '\.c$$') $(IO_LIBS) $(CORE_LIBS)

fuzz: tests/fuzz_read tests/unit
	$(srcdir)/tests/fuzz/run

# BENCH picks parts, as in BENCH='peers scale'.
bench: all
	$(srcdir)/bootstrap bench-peers
	$(srcdir)/tests/bench/run $(abs_builddir)/asperity $(BENCH)

# Needs ASPERITY_CORPUS. Rewrites what follows the table's heading.
reference: tests/unit
	{ sed '/^| --- /q' $(srcdir)/doc/reference.md && tests/unit --reference-table; } >reference.tmp
	mv reference.tmp $(srcdir)/doc/reference.md

.PHONY: bench check-install check-slurm fuzz reference
