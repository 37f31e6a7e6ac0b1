AC_INIT([Asperity], [0.1.0], [], [asperity])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_SRCDIR([lib/asperity/asperity.h])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O2 -g}"
AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT([pic-only])

AC_OPENMP
AS_IF([test "x$ac_cv_prog_c_openmp" = xunsupported || test "x$enable_openmp" = xno],
      [AC_MSG_ERROR([Asperity needs a C compiler with OpenMP])])
AC_SEARCH_LIBS([cos], [m])
AC_SEARCH_LIBS([pthread_mutex_lock], [pthread])
AC_SEARCH_LIBS([iconv_open], [iconv])

m4_ifndef([PKG_CHECK_MODULES], [m4_fatal([pkg-config is missing: install it and run autoreconf again])])
AC_SUBST([CORE_MODULES], ["fftw3 gsl jansson"])
AC_SUBST([IO_MODULES], ["libtiff-4 >= 4.5 libzip zlib expat libmd"])
AC_SUBST([PLOT_MODULES], ["plplot cairo"])
PKG_CHECK_MODULES([CORE], [$CORE_MODULES])
PKG_CHECK_MODULES([IO], [$IO_MODULES])
AC_ARG_WITH([hdf5], [AS_HELP_STRING([--without-hdf5], [do not read Zygo .datx])])
AS_IF([test "x$with_hdf5" != xno],
      [PKG_CHECK_MODULES([HDF5], [hdf5],
                         [AC_DEFINE([HAVE_HDF5], [1], [Zygo .datx is read.])
                          IO_CFLAGS="$IO_CFLAGS $HDF5_CFLAGS" IO_LIBS="$IO_LIBS $HDF5_LIBS"],
                         [AC_MSG_WARN([HDF5 is missing: Zygo .datx will not be read])])])
PKG_CHECK_MODULES([PLOT], [$PLOT_MODULES])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [AC_MSG_WARN([cmocka is missing: "make check" needs it])])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings in lib/ and tools/ errors])])
WARNINGS="-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes"
WARNINGS="$WARNINGS -Wcast-qual -Wwrite-strings -Wformat -Wformat-security -Wundef -Wvla -Wswitch-enum"
AS_IF([test "x$enable_werror" = xyes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
