bin_PROGRAMS = asperity
asperity_SOURCES = \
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
	tools/cmd_section.c \
	tools/cmd_servo.c \
	tools/cmd_setting.c \
	tools/cmd_shear.c \
	tools/cmd_shift.c \
	tools/cmd_spectrum.c \
	tools/cmd_synth.c \
	tools/cmd_wavy.c \
	tools/command.h \
	tools/help.c \
	tools/main.c \
	tools/messages.c tools/messages.h
# The program uses only the public interface, and its own copy of the text helpers.
asperity_LDADD = lib/core/span.lo libasperity-plot.la libasperity.la
