#include "core/moments.h"

#include "core/parallel.h"
#include <math.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    size_t count;
    double min, max, absolute, first, second, third, fourth;
} sums;

static sums sum_block(const double *z, size_t begin, size_t end, double datum)
{
    sums s = {.min = INFINITY, .max = -INFINITY};
    for (size_t i = begin; i < end; i++) {
        const double h = z[i] - datum, square = h * h;
        if (isnan(h))
            continue;
        s.count++;
        s.min = h < s.min ? h : s.min;
        s.max = h > s.max ? h : s.max;
        s.absolute += fabs(h);
        s.first += h;
        s.second += square;
        s.third += square * h;
        s.fourth += square * square;
    }
    return s;
}

asp_moments asp_moments_about(const asp_context *ctx, const double *z, size_t n, double datum)
{
    sums parts[ASP_BLOCKS];
    const size_t blocks = n < ASP_LEAST_PARALLEL_WORK ? 1 : ASP_BLOCKS;
    if (blocks == 1) {
        parts[0] = sum_block(z, 0, n, datum);
    } else {
#pragma omp parallel for num_threads(asp_threads(ctx, n))
        for (size_t b = 0; b < ASP_BLOCKS; b++)
            parts[b] = sum_block(z, asp_block_start(n, b), asp_block_start(n, b + 1), datum);
    }
    sums s = parts[0];
    for (size_t b = 1; b < blocks; b++) {
        s.count += parts[b].count;
        s.min = fmin(s.min, parts[b].min);
        s.max = fmax(s.max, parts[b].max);
        s.absolute += parts[b].absolute;
        s.first += parts[b].first;
        s.second += parts[b].second;
        s.third += parts[b].third;
        s.fourth += parts[b].fourth;
    }
    if (s.count == 0)
        return (asp_moments){0, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    const double count = (double)s.count, variance = s.second / count, rms = sqrt(variance);
    return (asp_moments){.count = s.count,
                         .min = s.min,
                         .max = s.max,
                         .mean = s.first / count,
                         .mean_abs = s.absolute / count,
                         .rms = rms,
                         .skewness = rms > 0 ? s.third / count / (variance * rms) : NAN,
                         .kurtosis = rms > 0 ? s.fourth / count / (variance * variance) : NAN};
}

asp_moments asp_central_moments(const asp_context *ctx, const double *z, size_t n)
{
    const asp_moments raw = asp_moments_about(ctx, z, n, 0);
    const double mean = raw.min == raw.max ? raw.min : raw.mean;
    asp_moments central = asp_moments_about(ctx, z, n, mean);
    central.min = raw.min;
    central.max = raw.max;
    central.mean += mean;
    return central;
}

enum { DIGIT_BITS = 11, DIGITS = 6, BUCKETS = 1 << DIGIT_BITS };

/* One digit of a whole number that orders as the double does. */
static size_t digit_of(double value, int digit)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits = bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
    return (size_t)(bits >> (digit * DIGIT_BITS)) & (BUCKETS - 1);
}

bool asp_sort(asp_context *ctx, double *values, size_t n)
{
    return asp_sort_with(ctx, values, NULL, n);
}

bool asp_sort_with(asp_context *ctx, double *values, uint32_t *tags, size_t n)
{
    double *spare = asp_scratch(ctx, n, sizeof *spare);
    uint32_t *spare_tags = tags ? asp_scratch(ctx, n, sizeof *spare_tags) : NULL;
    if (!spare || (tags && !spare_tags))
        return false;
    /* A radix sort. The even number of passes ends back in `values`. */
    for (int digit = 0; digit < DIGITS; digit++) {
        const double *from = digit % 2 ? spare : values;
        double *to = digit % 2 ? values : spare;
        size_t next[BUCKETS + 1] = {0};
        for (size_t i = 0; i < n; i++)
            next[digit_of(from[i], digit) + 1]++;
        for (size_t b = 0; b < BUCKETS; b++)
            next[b + 1] += next[b];
        for (size_t i = 0; i < n; i++) {
            const size_t place = next[digit_of(from[i], digit)]++;
            to[place] = from[i];
            if (tags)
                (digit % 2 ? tags : spare_tags)[place] = (digit % 2 ? spare_tags : tags)[i];
        }
    }
    asp_scratch_release(ctx, spare_tags);
    asp_scratch_release(ctx, spare);
    return true;
}

double *asp_sorted_heights(asp_context *ctx, const double *z, size_t n, size_t *count)
{
    double *sorted = asp_scratch(ctx, n, sizeof *sorted);
    *count = 0;
    for (size_t i = 0; sorted && i < n; i++)
        if (!isnan(z[i]))
            sorted[(*count)++] = z[i];
    return sorted && asp_sort(ctx, sorted, *count) ? sorted : NULL;
}

double asp_quantile(const double *sorted, size_t n, double share)
{
    if (n == 0)
        return NAN;
    /* Value i stands for the middle of its 1/n share. */
    const double position = fmin(fmax(share * (double)n - 0.5, 0), (double)(n - 1));
    const size_t below = (size_t)position;
    if (below + 1 >= n)
        return sorted[n - 1];
    return sorted[below] + (position - (double)below) * (sorted[below + 1] - sorted[below]);
}

bool asp_median(asp_context *ctx, const double *values, size_t n, double *median)
{
    double *sorted = asp_sorted_heights(ctx, values, n, &n);
    *median = sorted ? asp_quantile(sorted, n, 0.5) : NAN;
    asp_scratch_release(ctx, sorted);
    return sorted != NULL;
}
