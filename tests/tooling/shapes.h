/* Meshes of known shape, computed apart from the library's designs. */
#ifndef ASPERITY_TESTS_SHAPES_H
#define ASPERITY_TESTS_SHAPES_H

#include "tests/support.h"

/* A patch over u and v from 0 to 1, which faces along du x dv. `jitter` moves the inner vertices by
 * up to that share of a cell, and flips diagonals at random. */
asp_surface *mesh_of(size_t nu, size_t nv, asp_vec (*point)(double u, double v), double jitter);

/* z = -0.5 cos(2 pi x / 2.5) mm, over two periods. */
asp_vec papers_sine(double u, double v);

/* By trying every triangle. */
double distance_to_mesh(const asp_mesh *mesh, asp_vec p);
double distance_to_segment(asp_vec a, asp_vec b, asp_vec p);

#endif
