#include "core/hills.h"
#include "tests/support.h"

/* The definition: no way to higher ground stays within `least` of the peak. */
static bool is_prominent(const asp_surface *s, size_t peak, double least, size_t *queue, bool *seen)
{
    size_t count = 1;
    memset(seen, 0, asp_point_count(s));
    seen[queue[0] = peak] = true;
    for (size_t q = 0; q < count; q++) {
        for (size_t k = 0; k < 9; k++) {
            const size_t i = queue[q] % s->nx + k % 3 - 1, j = queue[q] / s->nx + k / 3 - 1,
                         at = j * s->nx + i;
            if (i >= s->nx || j >= s->ny || seen[at] || !(s->z[peak] - s->z[at] < least))
                continue;
            if (s->z[at] > s->z[peak])
                return false;
            seen[queue[count++] = at] = true;
        }
    }
    return true;
}

TEST(the_peaks_of_the_hills_are_the_points_of_enough_prominence)
{
    for (uint64_t seed = 0; seed < 12; seed++) {
        asp_surface *map = noise_map(31, seed % 4 ? 23 : 1, UM, 1, seed);
        punch_holes(map, seed % 4 == 1 ? 0.3 : 0, seed);
        const size_t count = asp_point_count(map);
        const double least = 0.3 * (double)(seed + 1);
        size_t *queue = temporary(count, sizeof *queue);
        bool *seen = temporary(count, sizeof *seen);
        const uint32_t *hills = asp_find_hills(ctx, map, 1, least);
        assert_non_null(hills);
        for (size_t p = 0; p < count; p++)
            check(isnan(map->z[p]) ? hills[p] == ASP_NO_HILL
                                   : (hills[p] == p) == is_prominent(map, p, least, queue, seen),
                  "seed %d, point %zu", (int)seed, p);
    }
}
