/* z = -amplitude * cos(2 pi x / period), times cos(2 pi y / period-y) if that is given. */
#include "design/design.h"

enum { AMPLITUDE, PERIOD, PERIOD_Y };

static const asp_design_key keys[] = {
    [AMPLITUDE] = {"amplitude", ASP_LENGTH, ASP_KEY_NEEDED, ASP_POSITIVE, false},
    [PERIOD] = {"period", ASP_LENGTH, ASP_KEY_NEEDED, ASP_POSITIVE, true},
    [PERIOD_Y] = {"period-y", ASP_LENGTH, ASP_KEY_OPTIONAL, ASP_POSITIVE, true},
};

static asp_height height(const asp_design *design, double x, double y)
{
    const double a = design->value[AMPLITUDE];
    const double kx = 2 * M_PI * design->value[PERIOD], ky = 2 * M_PI * design->value[PERIOD_Y];
    const double cos_x = cos(kx * x), cos_y = cos(ky * y);
    return (asp_height){-a * cos_x * cos_y, a * kx * sin(kx * x) * cos_y,
                        a * ky * cos_x * sin(ky * y)};
}

static asp_symmetry symmetry(const asp_design *design)
{
    return design->given[PERIOD_Y] ? ASP_ASYMMETRIC : ASP_EXTRUDED;
}

const asp_design_kind asp_design_sine = {"sine",
                                         "sine:amplitude=0.5mm,period=2.5mm",
                                         keys,
                                         ASP_COUNT(keys),
                                         symmetry,
                                         height,
                                         asp_field_distance};
