/* Measured or designed geometry. A surface never changes, so threads may share one. */
#ifndef ASPERITY_SURFACE_H
#define ASPERITY_SURFACE_H

#include <asperity/context.h>
#include <stddef.h>
#include <stdint.h>

ASP_BEGIN_DECLS

typedef struct asp_surface asp_surface;

/** Later releases may add kinds. */
typedef enum asp_kind {
    ASP_MAP = 0,     /* heights on an even grid */
    ASP_PROFILE = 1, /* heights along x, evenly spaced or not */
    ASP_CLOUD = 2,   /* scattered points */
    ASP_MESH = 3     /* triangles */
} asp_kind;

/** Copies `z`: ny rows of nx heights, from the lowest y up. dx and dy are NaN if unknown. */
ASP_API ASP_MUST_CHECK asp_status asp_map_new(asp_context *ctx, size_t nx, size_t ny, double dx,
                                              double dy, const double *z, asp_surface **out);

/** Copies n positions and heights. */
ASP_API ASP_MUST_CHECK asp_status asp_profile_new(asp_context *ctx, size_t n, const double *x,
                                                  const double *z, asp_surface **out);

/** Copies, welds and mends a mesh: x, y, z for each vertex, and three vertex indices for each
 *  triangle, anticlockwise when seen from outside the material. */
ASP_API ASP_MUST_CHECK asp_status asp_mesh_new(asp_context *ctx, size_t vertices, const double *xyz,
                                               size_t triangles, const uint32_t *corners,
                                               asp_surface **out);

ASP_API void asp_surface_free(asp_surface *surface);

ASP_API asp_kind asp_surface_kind(const asp_surface *surface);

/** Columns and rows of a map. A profile or a cloud is one row; a mesh has none. */
ASP_API size_t asp_surface_nx(const asp_surface *surface);
ASP_API size_t asp_surface_ny(const asp_surface *surface);

/** The nx * ny heights, x fastest, from the lowest y up; owned by the surface.
 *  NULL for a mesh, and for a layer whose values are not lengths. */
ASP_API const double *asp_surface_heights(const asp_surface *surface);

/** Where height `index` lies; NaN if the pitch is unknown or there is no such point. */
ASP_API double asp_surface_x(const asp_surface *surface, size_t index);
ASP_API double asp_surface_y(const asp_surface *surface, size_t index);

ASP_END_DECLS
#endif
