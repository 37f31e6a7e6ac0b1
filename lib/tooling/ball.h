/* A ball lowered on to a surface: exactly on to triangles, or on to all the cells of a view at
 * once. */
#ifndef ASP_TOOLING_BALL_H
#define ASP_TOOLING_BALL_H

#include "tooling/top_view.h"

/* Makes the two functions below quick on fine, sloping meshes, where boxes alone prune little. */
bool asp_roof_tree(asp_context *ctx, asp_mesh_tree *tree);

/* The height of the centre when the ball first touches, or `floor` if that is higher. */
double asp_drop_ball(const asp_mesh_tree *tree, double x, double y, double radius, double floor);

/* The same, sooner, if that height is likely to be a little above `guess`. A height above `enough`
 * may be given too low, but still above it. */
double asp_drop_ball_near(const asp_mesh_tree *tree, asp_vec guess, double radius, double floor,
                          double enough);

/* Whether it can come down to `centre`. */
bool asp_ball_reaches(const asp_mesh_tree *tree, asp_vec centre, double radius);

/* The heights of the centre over `heights`, which are on the view's grid and may hold NaN. The map
 * is a radius wider on each side, and in scratch memory. Off the part the ball sinks to a radius
 * under its lowest point. */
bool asp_ball_centres(asp_context *ctx, const asp_top_view *view, const double *heights,
                      double radius, asp_surface *centres);

/* The lowest surface that the ball leaves from those centres, on the view's grid. */
bool asp_ball_leaves(asp_context *ctx, const asp_top_view *view, const asp_surface *centres,
                     double radius, double *left);

typedef struct {
    asp_vec at;
    double gain;     /* how much lower it is than the cells beside it show */
    asp_vec across;  /* a short way over the crease */
    double rises[2]; /* over that way, before and after it */
    double bottom;   /* as the cells beside it lead one to expect */
} asp_crease_point;

typedef struct {
    asp_crease_point *items; /* in scratch memory */
    size_t count;
    double missed; /* the largest gain of those that there was no time for */
} asp_crease_points;

/* Centres between the cells of `centres`, from which the ball touches on two sides or more. */
bool asp_find_creases(asp_context *ctx, const asp_top_view *view, const asp_mesh_tree *tree,
                      const asp_surface *centres, double radius, double least_gain,
                      asp_crease_points *found);

typedef struct {
    size_t first, end;
} asp_cell_range;

/* Of `all` the cells along an axis, those within `reach` of `centre`. */
asp_cell_range asp_cells_within(double centre, double reach, double origin, double step,
                                asp_cell_range all);

/* Lowers `cut`, heights on the grid, to the ball's underside, in a band of rows. */
void asp_stamp_ball(const asp_surface *grid, asp_vec centre, double radius, asp_cell_range band,
                    double *cut);

/* At the foot of a wall the grid may lack a centre that covers a cell. A column thinner than a step
 * is cut down to the ball beside it. */
double asp_without_sliver(const asp_surface *g, const double *left, size_t cell, double radius);

#endif
