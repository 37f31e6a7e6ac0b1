lib_LTLIBRARIES = libasperity.la libasperity-plot.la
# The parts, which the tests link to reach what is not exported.
noinst_LTLIBRARIES = libcore.la libanalysis.la libfigures.la librecord.la libreport.la
pkgconfig_DATA = lib/asperity.pc lib/asperity-plot.pc

libasperity_la_SOURCES =
libasperity_la_LIBADD = libanalysis.la libcore.la $(IO_LIBS) $(CORE_LIBS)
libasperity_la_LDFLAGS = -version-info 0:0:0 -no-undefined $(OPENMP_CFLAGS)

# The plot library has a private copy of core, so that core's helpers need not be exported.
libasperity_plot_la_SOURCES =
libasperity_plot_la_LIBADD = libfigures.la libcore.la libasperity.la $(PLOT_LIBS) $(CORE_LIBS)
libasperity_plot_la_LDFLAGS = $(libasperity_la_LDFLAGS) -export-symbols-regex '^asp_plot(_options_new)?$$'

pkginclude_HEADERS = \
	lib/asperity/asperity.h \
	lib/asperity/context.h \
	lib/asperity/cutting.h \
	lib/asperity/design.h \
	lib/asperity/form.h \
	lib/asperity/io.h \
	lib/asperity/options.h \
	lib/asperity/path.h \
	lib/asperity/plot.h \
	lib/asperity/result.h \
	lib/asperity/surface.h \
	lib/asperity/texture.h \
	lib/asperity/tooling.h

libcore_la_SOURCES = \
	lib/core/context.c lib/core/context.h \
	lib/core/feed.c lib/core/feed.h \
	lib/core/fft.c lib/core/fft.h \
	lib/core/hills.c lib/core/hills.h \
	lib/core/limit.c lib/core/limit.h \
	lib/core/linear.c lib/core/linear.h \
	lib/core/memory.c lib/core/memory.h \
	lib/core/mesh.c lib/core/mesh.h \
	lib/core/mesh_edges.c \
	lib/core/mesh_mend.c \
	lib/core/mesh_tree.c lib/core/mesh_tree.h \
	lib/core/mesh_weld.c \
	lib/core/moments.c lib/core/moments.h \
	lib/core/notes.c lib/core/notes.h \
	lib/core/number.c lib/core/number.h \
	lib/core/options.c lib/core/options.h \
	lib/core/output.c lib/core/output.h \
	lib/core/parallel.h \
	lib/core/pose.c lib/core/pose.h \
	lib/core/random.h \
	lib/core/render.c lib/core/render.h \
	lib/core/render_csv.c \
	lib/core/render_json.c \
	lib/core/render_text.c \
	lib/core/result.c lib/core/result.h \
	lib/core/simd.h \
	lib/core/sort.c \
	lib/core/span.c lib/core/span.h \
	lib/core/surface.c lib/core/surface.h \
	lib/core/units.c lib/core/units.h \
	lib/core/vector.h \
	lib/core/view_options.c lib/core/view_options.h

libanalysis_la_SOURCES = \
	lib/version.c \
	lib/cutting/chip.c lib/cutting/chip.h \
	lib/cutting/dimples.c \
	lib/cutting/flank.c lib/cutting/flank.h \
	lib/cutting/servo.c \
	lib/cutting/servo_log.c lib/cutting/servo_log.h \
	lib/cutting/shear.c \
	lib/cutting/wavy_cut.c \
	lib/design/asphere.c \
	lib/design/cone.c \
	lib/design/design.h \
	lib/design/dimple.c lib/design/dimple.h \
	lib/design/distance.c \
	lib/design/flat.c \
	lib/design/freeform.c \
	lib/design/round.c \
	lib/design/sampled.c \
	lib/design/sine.c \
	lib/design/spec.c \
	lib/design/synth.c \
	lib/design/wavy.c lib/design/wavy.h \
	lib/form/course.c lib/form/course.h \
	lib/form/cut_through.c \
	lib/form/fit.h \
	lib/form/form.c \
	lib/form/groove.c \
	lib/form/hollows.c lib/form/hollows.h \
	lib/form/lands.c lib/form/lands.h \
	lib/form/locate.c \
	lib/form/miscut.c lib/form/miscut.h \
	lib/form/pattern.c \
	lib/form/polynomial.c lib/form/polynomial.h \
	lib/form/probed.c lib/form/probed.h \
	lib/form/refine.c \
	lib/form/remove.c \
	lib/form/report.c \
	lib/form/sample.c lib/form/sample.h \
	lib/form/scan.c lib/form/scan.h \
	lib/form/setting.c \
	lib/form/space.c lib/form/space.h \
	lib/form/start.c \
	lib/form/views.c lib/form/views.h \
	lib/form/zernike.c lib/form/zernike.h \
	lib/form/zone.c \
	lib/io/alicona.c \
	lib/io/archive.c lib/io/archive.h \
	lib/io/bytes.c lib/io/bytes.h \
	lib/io/cells.c lib/io/cells.h \
	lib/io/decode.c lib/io/decode.h \
	lib/io/despike.c \
	lib/io/edit.c lib/io/edit.h \
	lib/io/fill.c \
	lib/io/formats.h \
	lib/io/frt.c \
	lib/io/gsf.c \
	lib/io/gwy.c \
	lib/io/hdf5_library.c lib/io/hdf5_library.h \
	lib/io/info.c lib/io/info.h \
	lib/io/keyence.c \
	lib/io/lext.c \
	lib/io/mesh_file.c lib/io/mesh_file.h \
	lib/io/microscope_csv.c \
	lib/io/nanofocus.c \
	lib/io/nested.c lib/io/nested.h \
	lib/io/obj.c \
	lib/io/oir.c \
	lib/io/ply.c \
	lib/io/ply_write.c \
	lib/io/points.c lib/io/points.h \
	lib/io/read.c \
	lib/io/reader.c lib/io/reader.h \
	lib/io/sdf.c \
	lib/io/section.c \
	lib/io/sensofar.c \
	lib/io/stl.c \
	lib/io/stylus_text.c \
	lib/io/sur.c lib/io/sur.h \
	lib/io/sur_write.c \
	lib/io/table.c lib/io/table.h \
	lib/io/table_header.c \
	lib/io/table_survey.c \
	lib/io/text.c lib/io/text.h \
	lib/io/text_matrix.c \
	lib/io/text_numbers.c \
	lib/io/text_write.c \
	lib/io/tiff.c \
	lib/io/tiff_file.c lib/io/tiff_file.h \
	lib/io/write.c \
	lib/io/wyko.c \
	lib/io/x3p.c \
	lib/io/x3p_write.c \
	lib/io/xml.c lib/io/xml.h \
	lib/io/zygo.h \
	lib/io/zygo_dat.c \
	lib/io/zygo_datx.c \
	lib/io/zygo_text.c \
	lib/path/block.c lib/path/block.h \
	lib/path/groove_path.c \
	lib/path/hill_spirals.c \
	lib/path/nc.c lib/path/nc.h \
	lib/path/placing.c lib/path/placing.h \
	lib/path/shift.c \
	lib/path/spiral.c \
	lib/path/touch_up.c \
	lib/path/track.c lib/path/track.h \
	lib/path/write.c \
	lib/path/xzb.c \
	lib/texture/areal.c lib/texture/areal.h \
	lib/texture/coarse.c lib/texture/coarse.h \
	lib/texture/features.c lib/texture/features.h \
	lib/texture/filter.c lib/texture/filter.h \
	lib/texture/fourier.c lib/texture/fourier.h \
	lib/texture/gaussian.c lib/texture/gaussian.h \
	lib/texture/kernel.c lib/texture/kernel.h \
	lib/texture/level.c \
	lib/texture/material.c lib/texture/material.h \
	lib/texture/peaks.c lib/texture/peaks.h \
	lib/texture/profile_heights.c lib/texture/profile_heights.h \
	lib/texture/profile_parameters.c \
	lib/texture/profile_shape.c lib/texture/profile_shape.h \
	lib/texture/regression.c lib/texture/regression.h \
	lib/texture/robust.c \
	lib/texture/rough.c lib/texture/rough.h \
	lib/texture/rough_along.c \
	lib/texture/rough_map.c \
	lib/texture/rough_profile.c \
	lib/texture/smoothing.c lib/texture/smoothing.h \
	lib/texture/spectrum.c \
	lib/texture/spline.c \
	lib/tooling/advice.c lib/tooling/advice.h \
	lib/tooling/ball.h \
	lib/tooling/closing.c \
	lib/tooling/cluster.c lib/tooling/cluster.h \
	lib/tooling/cluster_tensor.c lib/tooling/cluster_tensor.h \
	lib/tooling/creases.c \
	lib/tooling/curvature.c \
	lib/tooling/cutter.c \
	lib/tooling/drop.c \
	lib/tooling/field.c lib/tooling/field.h \
	lib/tooling/part.c lib/tooling/part.h \
	lib/tooling/patches.c lib/tooling/patches.h \
	lib/tooling/plan.c lib/tooling/plan.h \
	lib/tooling/reach.c \
	lib/tooling/stamp.c \
	lib/tooling/tensor.c lib/tooling/tensor.h \
	lib/tooling/tool_list.c \
	lib/tooling/top_view.c lib/tooling/top_view.h

libfigures_la_SOURCES = \
	lib/plot/axes.c lib/plot/axes.h \
	lib/plot/colours.c lib/plot/colours.h \
	lib/plot/figure_charts.c \
	lib/plot/figure_curvature.c \
	lib/plot/figure_cutter.c \
	lib/plot/figure_form.c \
	lib/plot/figure_groove.c \
	lib/plot/figure_measured.c \
	lib/plot/figure_rough.c \
	lib/plot/figure_setting.c \
	lib/plot/figure_shear.c \
	lib/plot/figure_spectrum.c \
	lib/plot/figures.h \
	lib/plot/page.c lib/plot/page.h \
	lib/plot/plot.c \
	lib/plot/solid.c lib/plot/solid.h \
	lib/plot/surface_panel.c lib/plot/surface_panel.h \
	lib/plot/trends.c lib/plot/trends.h

# Reports are the program's own; neither library holds them.
librecord_la_SOURCES = lib/report/record.c lib/report/record.h
libreport_la_SOURCES = \
	lib/report/compose.c lib/report/compose.h \
	lib/report/compose_part.c \
	lib/report/document.h \
	lib/report/html.c \
	lib/report/paper.c lib/report/paper.h \
	lib/report/pdf.c \
	lib/report/summary.c lib/report/summary.h \
	lib/report/report.c lib/report/report.h
