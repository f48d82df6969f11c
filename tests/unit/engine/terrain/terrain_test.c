#include <stdlib.h>

#include "engine/kinds.h"
#include "engine/terrain/band.h"
#include "engine/terrain/resolve.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

/* The paper's equation 1, term by term and with the C library's functions, down to a wavelength of two samples. */
static double direct_height(const TerrainSpec *spec, size_t index, double x, double y)
{
    const Band *band = &spec->bands.items[index];
    double gamma = spec->frequency_ratio, radius = hypot(x, y), angle = atan2(y, x), height = 0;

    for (size_t n = 0; spec->longest_wavelength / pow(gamma, (double)n) >= 2 * spec->spacing; n++) {
        double k = 2 * M_PI * pow(gamma, (double)n) / spec->longest_wavelength;
        double size = pow(gamma, (band->dimension - 3) * (double)n) * exp(-square(k * band->smoothing) / 2);
        for (size_t m = 1; m <= (size_t)band->ridges; m++) {
            double phase = band_phase(spec, index, m, n);
            height +=
                size * (cos(phase) - cos(k * radius * cos(angle - M_PI * (double)m / (double)band->ridges) + phase));
        }
    }
    return height;
}

static Range normalise(double *values, size_t count, double *deviation)
{
    Range range = {INFINITY, -INFINITY};
    double mean = 0, squares = 0;

    for (size_t i = 0; i < count; i++)
        mean += values[i] / (double)count;
    for (size_t i = 0; i < count; i++) {
        values[i] -= mean;
        squares += square(values[i]);
        range = range_join(range, (Range){values[i], values[i]});
    }
    *deviation = sqrt(squares / (double)count);
    return range;
}

static void expect_direct_formula(const char *text)
{
    WwSpec *parsed = parse_spec(text);
    World *world = make_world("%s", text);
    Band bands[MAX_BANDS];
    TerrainSpec spec = terrain_resolve((const TerrainSpec *)parsed->values, bands);
    const Heightfield *field = &world->ground.field;
    size_t count = (size_t)field->samples * field->samples;
    double *product = calloc(2 * count, sizeof *product), *band = product + count, deviation;

    ck_assert_ptr_nonnull(product);
    for (size_t b = 0; b < spec.bands.count; b++) {
        for (size_t i = 0; i < count; i++) {
            Vec3 at = heightfield_point(field, i % field->samples, i / field->samples);
            band[i] = direct_height(&spec, b, at.x, at.y);
        }
        Range range = normalise(band, count, &deviation);
        for (size_t i = 0; i < count; i++)
            product[i] = (b ? product[i] : 1) * (band[i] / (range.max - range.min) + spec.band_offset);
    }

    Range range = normalise(product, count, &deviation);
    for (size_t i = 0; i < count; i++)
        if (fabs(field->heights[i] * deviation / spec.height_rms - product[i]) > (range.max - range.min) / 65535)
            ck_abort_msg("sample %zu is off by more than a 16-bit step in %s", i, text);
    free(product);
    ww_world_free(world);
    ww_spec_free(parsed);
}

TEST(the_fast_synthesis_is_within_one_16_bit_step_of_the_direct_formula)
{
    expect_direct_formula("{'kind': 'terrain', 'samples': 129, 'spacing': 0.2}");
    expect_direct_formula(
        "{'kind': 'terrain', 'samples': 100, 'difficulty': 9, 'band_offset': 0.5, 'height_rms': 0.02}");
    expect_direct_formula(
        "{'kind': 'terrain', 'samples': 33, 'height_rms': 0.01, 'bands': [{'ridges': 7, 'smoothing': 0}]}");
    expect_direct_formula(
        "{'kind': 'terrain', 'samples': 1024, 'height_rms': 0.1, 'frequency_ratio': 5, 'bands': [{'ridges': 2}]}");
}

TEST(the_papers_dimensions_lie_on_the_scale_of_difficulty_and_share_one_height)
{
    for (int step = 0; step <= 4; step++) {
        char text[64];
        Band bands[MAX_BANDS];
        snprintf(text, sizeof text, "{'kind': 'terrain', 'difficulty': %g}", 2.5 * step);

        WwSpec *parsed = parse_spec(text);
        TerrainSpec spec = terrain_resolve((const TerrainSpec *)parsed->values, bands);
        ck_assert_double_eq_tol(bands[2].dimension, 2.15 + 0.15 * step, 1e-9);
        ck_assert(step == 0 ? spec.height_rms < 0.35 : step == 4 ? spec.height_rms > 0.35 : spec.height_rms == 0.35);
        ww_spec_free(parsed);
    }
}

TEST(level_ground_has_straight_routes_and_rough_ground_lacks_some)
{
    World *level = make_world("{'kind': 'terrain', 'samples': 200, 'height_rms': 0}");
    World *rough = make_world("{'kind': 'terrain', 'difficulty': 10, 'seed': 2}");
    size_t unrouted = 0;

    for (size_t i = 0; i < 20; i++) {
        const Mission *mission = &level->missions.items[i];
        ck_assert_uint_gt(mission->route.count, 0);
        for (size_t j = 0; j < mission->route.count; j++)
            ck_assert_double_lt(segment_distance(mission->start, mission->goal, mission->route.items[j]), 0.6);
        unrouted += !rough->missions.items[i].route.count;
    }
    ck_assert_uint_gt(unrouted, 0);
    ck_assert_ptr_null(rough->mesh.triangles);
    ww_world_free(level);
    ww_world_free(rough);
}

TEST(what_cannot_be_had_names_the_field_to_relax)
{
#define SMALL "{'kind': 'terrain', 'samples': 129, "
    expect_refusal(SMALL "'thresholds': [0, 0]}", WW_INFEASIBLE, "/thresholds", "only 0 of 20 missions");
    expect_refusal(SMALL "'robot': {'max_step': 0.01, 'max_slope': 1}, 'height_rms': 0.3, 'thresholds': [90, 99]}",
                   WW_INFEASIBLE, "/height_rms", "too rough for the robot");
    expect_refusal(SMALL "'missions': {'length': 7.2}}", WW_INFEASIBLE, "/missions/length", "few lines");
    expect_refusal(SMALL "'missions': {'length': 8}}", WW_BAD_SPEC, "/missions/length", "no line longer than 7.24");
    expect_refusal(SMALL "'thresholds': [1, 0.5]}", WW_BAD_SPEC, "/thresholds", "lower first");
    expect_refusal(SMALL "'border': 3}", WW_BAD_SPEC, "/border", "at most 2.88");
    expect_refusal(SMALL "'bands': [{'dimension': 2.2}], 'fractal_dimension': 2.5}", WW_BAD_SPEC, "/fractal_dimension",
                   "no effect");
    expect_refusal("{'kind': 'terrain', 'samples': 8194}", WW_BAD_SPEC, "/samples", "33 to 8193");
    expect_refusal("{'kind': 'terrain', 'samples': 8193, 'frequency_ratio': 1.1, 'bands': [{'ridges': 256}]}",
                   WW_BAD_SPEC, "/bands", "limit");
}
