/* The areal Gaussian filter where there are holes: a weighted fit of 1, x, y and xy at each point.
 * Its sums are separable, so they are taken along the rows and then along the columns. */
#include "core/parallel.h"
#include "texture/gaussian.h"
#include <string.h>

typedef enum { WEIGHT, HEIGHT, FIELDS } field;

typedef struct {
    size_t nx, ny;
    bool narrow;
    double
        *rows[FIELDS][ASP_WEIGHTS]; /* sums along x, stored column by column; NULL if not needed */
} row_sums;

/* Sums over both axes for one column: [field][weight along x][weight along y]. */
typedef struct {
    double *of[FIELDS][ASP_WEIGHTS][ASP_WEIGHTS];
} column_sums;

static bool is_needed(field f, size_t weight, bool narrow)
{
    if (weight >= ASP_EXACT_0)
        return narrow && (f == WEIGHT || weight == ASP_EXACT_0);
    return f == WEIGHT || weight <= ASP_BELL_1;
}

static bool is_pair_needed(field f, size_t along_x, size_t along_y, bool narrow)
{
    return is_needed(f, along_x, narrow) && is_needed(f, along_y, narrow) &&
           (along_x >= ASP_EXACT_0) == (along_y >= ASP_EXACT_0);
}

static void sum_row(const asp_convolver *c, const double *z, size_t j, const row_sums *sums)
{
    for (field f = WEIGHT; f < FIELDS; f++) {
        for (size_t i = 0; i < sums->nx; i++)
            c->line[i] = isnan(z[i]) ? 0 : f == WEIGHT ? 1 : z[i];
        asp_convolver_load(c, sums->nx);
        for (size_t p = 0; p < ASP_WEIGHTS; p++) {
            const double *sum = sums->rows[f][p] ? asp_convolve(c, (asp_weight)p) : NULL;
            for (size_t i = 0; sum && i < sums->nx; i++)
                sums->rows[f][p][i * sums->ny + j] = sum[i];
        }
    }
}

/* Gaussian elimination of the normal equations; term t is x^(t & 1) * y^(t >> 1). */
static void fit_point(const column_sums *s, size_t j, double terms[4])
{
    double m[4][4];
    const double ridge = ASP_SLOPE_RIDGE * s->of[WEIGHT][0][0][j] + 1e-15;
    for (size_t a = 0; a < 4; a++) {
        for (size_t b = a; b < 4; b++)
            m[a][b] = s->of[WEIGHT][(a & 1) + (b & 1)][(a >> 1) + (b >> 1)][j];
        m[a][a] += a ? ridge : 0;
        terms[a] = s->of[HEIGHT][a & 1][a >> 1][j];
    }
    for (size_t a = 0; a < 4; a++) {
        m[a][a] = 1 / m[a][a];
        for (size_t b = a + 1; b < 4; b++) {
            const double factor = m[a][b] * m[a][a];
            for (size_t k = b; k < 4; k++)
                m[b][k] -= factor * m[a][k];
            terms[b] -= factor * terms[a];
        }
    }
    for (size_t a = 4; a-- > 0;) {
        for (size_t b = a + 1; b < 4; b++)
            terms[a] -= m[a][b] * terms[b];
        terms[a] *= m[a][a];
    }
}

static double filtered_point(const column_sums *s, size_t j, bool narrow)
{
    double terms[4];
    fit_point(s, j, terms);
    double value = terms[0];
    if (!narrow)
        return value;
    /* The fit, plus the exact filter of what the measured points leave of it. */
    value += s->of[HEIGHT][ASP_EXACT_0][ASP_EXACT_0][j];
    for (size_t t = 0; t < 4; t++)
        value -= terms[t] * s->of[WEIGHT][ASP_EXACT_0 + (t & 1)][ASP_EXACT_0 + (t >> 1)][j];
    return value;
}

static void finish_column(const asp_convolver *c, const row_sums *rows, size_t i, const double *z,
                          double *memory, double *out)
{
    column_sums sums = {0};
    const size_t ny = rows->ny;
    for (field f = WEIGHT; f < FIELDS; f++) {
        for (size_t p = 0; p < ASP_WEIGHTS; p++) {
            if (!rows->rows[f][p])
                continue;
            memcpy(c->line, rows->rows[f][p] + i * ny, ny * sizeof(double));
            asp_convolver_load(c, ny);
            for (size_t q = 0; q < ASP_WEIGHTS; q++) {
                sums.of[f][p][q] = memory;
                if (is_pair_needed(f, p, q, rows->narrow)) {
                    memcpy(memory, asp_convolve(c, (asp_weight)q), ny * sizeof(double));
                    memory += ny;
                }
            }
        }
    }
    for (size_t j = 0; j < ny; j++)
        out[j * rows->nx + i] =
            isnan(z[j * rows->nx + i]) ? NAN : filtered_point(&sums, j, rows->narrow);
}

bool asp_gaussian_with_holes(asp_context *ctx, const asp_surface *map, const asp_kernel *along_x,
                             const asp_kernel *along_y, double *out)
{
    enum { MOST_PAIRS = 18 };
    const size_t nx = map->nx, ny = map->ny, threads = (size_t)asp_threads(ctx, nx * ny);
    row_sums sums = {nx, ny, .narrow = along_x->narrow || along_y->narrow};
    asp_convolver *convolvers = asp_scratch(ctx, 2 * threads, sizeof *convolvers);
    double *columns = asp_scratch(ctx, threads * MOST_PAIRS * ny, sizeof *columns);
    double *const memory = asp_scratch(ctx, nx * ny, (sums.narrow ? 8 : 5) * sizeof(double));
    if (!convolvers || !columns || !memory)
        return false;
    for (size_t t = 0; t < 2 * threads; t++)
        if (!asp_convolver_open(ctx, t < threads ? along_x : along_y, &convolvers[t]))
            return false;
    size_t used = 0;
    for (field f = WEIGHT; f < FIELDS; f++)
        for (size_t p = 0; p < ASP_WEIGHTS; p++)
            sums.rows[f][p] = is_needed(f, p, sums.narrow) ? memory + nx * ny * used++ : NULL;
#pragma omp parallel for num_threads((int)threads)
    for (size_t j = 0; j < ny; j++)
        sum_row(&convolvers[asp_thread_index()], map->z + j * nx, j, &sums);
    if (!asp_progress(ctx, "filtering", 0.3))
        return false;
#pragma omp parallel for num_threads((int)threads)
    for (size_t i = 0; i < nx; i++)
        finish_column(&convolvers[threads + asp_thread_index()], &sums, i, map->z,
                      columns + asp_thread_index() * MOST_PAIRS * ny, out);
    asp_scratch_release(ctx, memory);
    return true;
}
