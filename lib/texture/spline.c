/* The mean line w makes  sum (z - w)^2 + a^4 sum (second difference of w)^2  least, over the
 * measured points, with a = 1 / (2 sin(pi dx / lc)). Its normal equations lose all digits when lc
 * is many thousand points, so the band is reduced by rotations instead. */
#include "core/parallel.h"
#include "texture/filter.h"
#include <string.h>

/* A row of the triangular factor, from its diagonal on, and its right-hand side. */
typedef struct {
    double a[3], b;
} band_row;

static void absorb(band_row *rows, size_t first, size_t end, band_row row)
{
    for (band_row *r = rows + first; r < rows + end && r < rows + first + 3; r++) {
        const double length = sqrt(r->a[0] * r->a[0] + row.a[0] * row.a[0]);
        const double c = length > 0 ? r->a[0] / length : 1, s = length > 0 ? row.a[0] / length : 0;
        const band_row old = *r;
        *r = (band_row){{length, c * old.a[1] + s * row.a[1], c * old.a[2] + s * row.a[2]},
                        c * old.b + s * row.b};
        row = (band_row){{c * row.a[1] - s * old.a[1], c * row.a[2] - s * old.a[2], 0},
                         c * row.b - s * old.b};
    }
}

/* `cutoff` is in points. `out` may be `z`. */
static void smooth_line(const double *z, size_t n, size_t stride, double cutoff, band_row *rows,
                        double *out)
{
    const double sine = sin(M_PI / fmax(cutoff, 2)),
                 stiffness = cutoff > 2 ? 1 / (4 * sine * sine) : 0;
    size_t measured = 0;
    for (size_t i = 0; i < n; i++)
        measured += asp_is_known(z[i * stride]);
    if (measured < 3 || stiffness == 0) {
        for (size_t i = 0; i < n; i++)
            out[i * stride] = z[i * stride];
        return;
    }
    memset(rows, 0, n * sizeof *rows);
    for (size_t i = 0; i < n; i++) {
        if (!isnan(z[i * stride]))
            absorb(rows, i, n, (band_row){{1, 0, 0}, z[i * stride]});
        if (i + 2 < n)
            absorb(rows, i, n, (band_row){{stiffness, -2 * stiffness, stiffness}, 0});
    }
    double next = 0, after_next = 0;
    for (size_t i = n; i-- > 0;) {
        const double w =
            (rows[i].b - rows[i].a[1] * next - rows[i].a[2] * after_next) / rows[i].a[0];
        after_next = next;
        next = w;
        out[i * stride] = isnan(z[i * stride]) ? NAN : w;
    }
}

static void smooth_axis(const asp_surface *s, bool along_y, double cutoff, int threads,
                        band_row *rows, const double *z, double *out)
{
    const size_t n = along_y ? s->ny : s->nx, lines = along_y ? s->nx : s->ny,
                 gap = along_y ? 1 : s->nx;
#pragma omp parallel for num_threads(threads)
    for (size_t l = 0; l < lines; l++)
        smooth_line(z + l * gap, n, along_y ? s->nx : 1, cutoff / (along_y ? s->dy : s->dx),
                    rows + asp_thread_index() * n, out + l * gap);
}

bool asp_spline_filter(asp_context *ctx, const asp_surface *s, double cutoff, double *out)
{
    const size_t count = asp_point_count(s);
    const int threads = s->ny > 1 ? asp_threads(ctx, count) : 1;
    band_row *rows =
        asp_scratch(ctx, (size_t)threads * (s->nx > s->ny ? s->nx : s->ny), sizeof *rows);
    if (!rows)
        return false;
    smooth_axis(s, false, cutoff, threads, rows, s->z, out);
    if (s->ny == 1)
        return true;
    smooth_axis(s, true, cutoff, threads, rows, out, out);
    if (!asp_has_holes(s))
        return true;
    /* With holes the order of the axes matters, so the mean of both orders is taken. */
    double *other = asp_scratch(ctx, count, sizeof *other);
    if (!other)
        return false;
    smooth_axis(s, true, cutoff, threads, rows, s->z, other);
    smooth_axis(s, false, cutoff, threads, rows, other, other);
    for (size_t i = 0; i < count; i++)
        out[i] = (out[i] + other[i]) / 2;
    return true;
}
