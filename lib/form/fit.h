/* Aligning a design to measured points. */
#ifndef ASP_FORM_FIT_H
#define ASP_FORM_FIT_H

#include "core/linear.h"
#include "core/pose.h"
#include "core/result.h"
#include "design/design.h"

enum { ASP_MOST_UNKNOWNS = ASP_MOTIONS + ASP_MOST_KEYS };

typedef enum { ASP_ALONG_NORMAL, ASP_VERTICAL } asp_deviation;

typedef struct {
    asp_design design;
    asp_frame frame; /* of the design, in the measurement's coordinates */
    asp_deviation deviation;
    bool in_plane; /* a profile: the design moves only in x and z */
    double size;   /* the diagonal of the data's box */
    /* The unknowns are the motions, in the design's own axes, and then the fitted keys. */
    size_t motions, unknowns;
    uint8_t unknown[ASP_MOST_UNKNOWNS]; /* an asp_motion or a key */
    double nudge[ASP_MOST_UNKNOWNS]; /* a change that moves the surface by a millionth of `size` */
    double cost;                     /* the sum of squared deviations */
    bool converged;
} asp_fit;

/* The normal equations at one state, or just its cost. */
typedef struct {
    double matrix[ASP_MOST_UNKNOWNS * ASP_MOST_UNKNOWNS], gradient[ASP_MOST_UNKNOWNS];
    double cost, facing; /* `facing` sums the z of the design's normals */
    size_t count, lost;  /* `lost`: measured points whose deviation does not exist */
} asp_fit_sums;

/* Finds the alignment without a starting guess. */
bool asp_fit_design(asp_context *ctx, const asp_surface *surface, const asp_design *design,
                    asp_deviation deviation, asp_fit *fit);

/* Levenberg and Marquardt's method, from the present state. */
bool asp_fit_refine(asp_context *ctx, const asp_surface *points, asp_fit *fit, int most_steps);

bool asp_fit_sum(asp_context *ctx, const asp_surface *points, const asp_fit *fit, bool with_slopes,
                 asp_fit_sums *sums);
void asp_fit_choose_unknowns(asp_fit *fit, const asp_surface *points);
asp_fit asp_fit_stepped(const asp_fit *fit, const double *step);
void asp_fit_residual(const asp_context *ctx, const asp_surface *surface, const asp_fit *fit,
                      double *residual);

/* Puts the pose and the fitted keys, with their uncertainties, and says what is undetermined. */
bool asp_fit_report(asp_context *ctx, const asp_surface *surface, const asp_fit *fit,
                    const asp_surface *residual, asp_result *result);

/* What is left of `surface` when the design is aligned and taken off. Planes and polynomials are
 * subtracted vertically if `subtract_flats`. `fit->design.kind` is NULL if there was no alignment.
 */
asp_surface *asp_remove_form(asp_context *ctx, const asp_surface *surface, const asp_design *design,
                             asp_deviation deviation, bool subtract_flats, asp_fit *fit,
                             asp_notes *notes);

#endif
