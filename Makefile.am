# One make for the whole tree: each folder's rules are in its Makefile.am, included here.

AM_CPPFLAGS = -include config.h -I$(srcdir)/lib -I$(srcdir) $(CORE_CFLAGS) $(IO_CFLAGS) $(PLOT_CFLAGS)
# Without contraction, results are the same with and without fused multiply-add.
BASE_CFLAGS = -std=c11 -ffp-contract=off -fno-math-errno $(OPENMP_CFLAGS)
AM_CFLAGS = $(BASE_CFLAGS) -fvisibility=hidden $(WARNINGS)

EXTRA_DIST = bootstrap

include lib/Makefile.am
include tools/Makefile.am
