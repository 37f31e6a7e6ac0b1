/* The formats that are read and written. */
#ifndef ASP_IO_FORMATS_H
#define ASP_IO_FORMATS_H

#include "io/reader.h"

extern const asp_file_format asp_format_sur, asp_format_lext, asp_format_vk4, asp_format_vk6,
    asp_format_zygo_dat, asp_format_x3p, asp_format_gsf, asp_format_stl_binary,
    asp_format_stl_ascii, asp_format_text;

/* A writer is given only surfaces that its row in write.c allows. */
typedef bool asp_writer(asp_context *ctx, const asp_surface *surface, FILE *stream);

asp_writer asp_write_x3p, asp_write_gsf, asp_write_csv, asp_write_stl;

#endif
