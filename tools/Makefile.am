bin_PROGRAMS = asperity
noinst_PROGRAMS = asperity-manual
noinst_LTLIBRARIES += libcommands.la

libcommands_la_SOURCES = \
	tools/arguments.c tools/arguments.h \
	tools/cmd_curvature.c \
	tools/cmd_cutter.c \
	tools/cmd_dimple.c \
	tools/cmd_form.c \
	tools/cmd_groove.c \
	tools/cmd_info.c \
	tools/cmd_locate.c \
	tools/cmd_path.c \
	tools/cmd_rough.c \
	tools/cmd_run.c \
	tools/cmd_section.c \
	tools/cmd_servo.c \
	tools/cmd_setting.c \
	tools/cmd_shear.c \
	tools/cmd_shift.c \
	tools/cmd_spectrum.c \
	tools/cmd_synth.c \
	tools/cmd_wavy.c \
	tools/command.h \
	tools/drawing.c tools/drawing.h \
	tools/help.c \
	tools/invocation.c \
	tools/messages.c tools/messages.h \
	tools/batch/freshness.c tools/batch/freshness.h \
	tools/batch/ini.c tools/batch/ini.h \
	tools/batch/part.c tools/batch/part.h \
	tools/batch/part_list.c tools/batch/part_list.h \
	tools/batch/recipe.c tools/batch/recipe.h \
	tools/batch/run.c tools/batch/run.h \
	tools/batch/shards.c tools/batch/shards.h \
	tools/batch/workers.c tools/batch/workers.h
libcommands_la_LIBADD = librecord.la libanalysis.la libcore.la $(IO_LIBS) $(CORE_LIBS)

# The program holds its own copy of the library: it starts sooner, and runs wherever it is put.
asperity_SOURCES = tools/main.c
asperity_LDADD = libcommands.la
asperity_manual_SOURCES = tools/manual.c
asperity_manual_LDADD = $(asperity_LDADD)

moduledir = $(exec_prefix)/lib/asperity

if MODULES
module_LTLIBRARIES = drawing.la
drawing_la_SOURCES =
drawing_la_LIBADD = lib/version.lo libreport.la librecord.la libfigures.la libcore.la \
	$(REPORT_LIBS) $(PLOT_LIBS) $(CORE_LIBS)
drawing_la_LDFLAGS = -module -shared -shrext .so -avoid-version $(OPENMP_CFLAGS) \
	-export-symbols-regex '^asp_drawing_module$$'
else
asperity_LDADD += libreport.la libfigures.la $(REPORT_LIBS) $(PLOT_LIBS)
endif

dist_pkgdata_SCRIPTS = tools/slurm-run

completiondir = $(datadir)/bash-completion/completions

man/asperity.1: asperity-manual$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) man && ./asperity-manual man

all-local: man/asperity.1

install-manual-pages: man/asperity.1
	$(MKDIR_P) "$(DESTDIR)$(mandir)/man1" "$(DESTDIR)$(completiondir)"
	$(INSTALL_DATA) man/*.1 "$(DESTDIR)$(mandir)/man1"
	$(INSTALL_DATA) man/asperity.bash "$(DESTDIR)$(completiondir)/asperity"

uninstall-manual-pages: man/asperity.1
	cd man && for page in *.1; do rm -f "$(DESTDIR)$(mandir)/man1/$$page"; done
	rm -f "$(DESTDIR)$(completiondir)/asperity"

CLEANFILES += man/*

.PHONY: install-manual-pages uninstall-manual-pages
