# One make for the whole tree: each folder's rules are in its Makefile.am, included here.

AM_CPPFLAGS = -include config.h -I$(srcdir)/lib -I$(srcdir) $(CORE_CFLAGS) $(IO_CFLAGS) $(PLOT_CFLAGS)
# Without contraction, results are the same with and without fused multiply-add.
BASE_CFLAGS = -std=c11 -ffp-contract=off -fno-math-errno $(OPENMP_CFLAGS)
AM_CFLAGS = $(BASE_CFLAGS) -fvisibility=hidden $(WARNINGS)

EXTRA_DIST = bootstrap README.md datasets doc

include lib/Makefile.am
include tools/Makefile.am
include tests/Makefile.am

C_FILES = $$(git ls-files -co --exclude-standard '*.c')
SHELL_FILES = bootstrap .ci/run datasets/make tests/run tests/fuzz/run $$(git ls-files -co --exclude-standard '*.sh')

lint: config.h
	cd $(srcdir) && clang-format --dry-run --Werror $(C_FILES) $$(git ls-files '*.h')
	cd $(srcdir) && shellcheck -x $(SHELL_FILES)
	cd $(srcdir) && printf '%s\n' $(C_FILES) | xargs -n 1 -P "$$(getconf _NPROCESSORS_ONLN)" sh -c \
	    'clang-tidy --quiet "$$0" -- -std=c11 -fopenmp -include $(abs_builddir)/config.h -Ilib -I. \
	    $(CORE_CFLAGS) $(IO_CFLAGS) $(PLOT_CFLAGS) $(CMOCKA_CFLAGS) 2>/dev/null'

.PHONY: lint
