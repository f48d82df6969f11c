#include "engine/terrain/resolve.h"

#include <assert.h>
#include <stdio.h>

#define DEFAULT_SIDE 51.2             /* m: the side of the map that the defaults were tuned on */
#define LOG_HEIGHT_PER_POINT 0.17     /* the logarithm of the height factor that adds one point of difficulty */
#define LOG_HEIGHT_PER_ATTEMPT (-0.2) /* the logarithm of the height factor after one failed attempt */
#define MAX_ROUTE_LENGTH 500e3        /* m, over all missions */
#define MAX_DISK_SAMPLES 100          /* the most samples in the radius of the closing disk, or of the robot */

/* Returns the default `height_rms`. The paper's three fractal dimensions, at difficulties 2.5, 5 and 7.5, share one
 * height. Easier maps are lower, and harder maps are higher. */
static double height_for(const TerrainSpec *spec)
{
    double difficulty = spec->common.difficulty;
    double factor = difficulty < 2.5 ? mix(0.4, 1, difficulty / 2.5) : mix(1, 1.1, greater(0, difficulty / 2.5 - 3));

    /* The height of a fractal of dimension D grows as its size to the power 3 - D. Following that law keeps slopes
     * similar on large maps. A small map has no room to drive around obstacles, so its height is proportional to its
     * size. */
    double size = spec->longest_wavelength / DEFAULT_SIDE;
    return 0.35 * factor * lesser(exponential(0.55 * logarithm(size)), 1.3 * size);
}

/* Returns the factor on the heights that makes the ground about as hard for this robot as for the default one. A larger
 * robot spans more of the bumps, so it tilts less but meets higher steps. The powers were fitted to the presets'
 * measured difficulties. */
static double ability_of(const Robot *robot)
{
    double log_size = logarithm(robot->radius / 0.6);
    double by_slope = grade_of(robot->max_slope) / grade_of(30) * exponential(0.2 * log_size);
    double by_step = robot->max_step / 0.15 * exponential(-0.75 * log_size);

    return robot_flies(robot) ? 1 : M_SQRT2 / hypotenuse(1 / by_slope, 1 / by_step);
}

/* Returns the side of the largest square that the spec's `base` covers, in metres. Without one, that is infinite. */
static double base_side(const BaseSpec *base)
{
    return base->heights.count
             ? (lesser((double)base->heights.count, (double)base->heights.items->count) - 1) * base->spacing
             : INFINITY;
}

/* Some simulators need a power of two of cells, so an extent gets the nearest one. */
static void choose_grid(TerrainSpec *spec)
{
    if (spec->base.heights.count && isnan(spec->extent) && (spec->samples == SPEC_ABSENT || isnan(spec->spacing)))
        spec->extent = lesser(base_side(&spec->base), MAX_EXTENT);
    if (!isnan(spec->extent)) {
        double wanted = spec->extent / greater(SPACING, spec->robot.radius / 50), cells = 128;

        while (cells < 2048 && cells * M_SQRT2 < wanted)
            cells *= 2;
        choose_integer(&spec->samples,
                       1 + (int64_t)(isnan(spec->spacing) ? cells : round(spec->extent / spec->spacing)));
        if (isnan(spec->spacing))
            spec->spacing = spec->extent / (double)(spec->samples - 1);
    }
    choose_integer(&spec->samples, SAMPLES);
    choose_number(&spec->spacing, SPACING);
}

TerrainSpec terrain_resolve(const TerrainSpec *given, Band bands[MAX_BANDS])
{
    static const Band usual[] = {{16, 2.2, 1.0}, {32, 2.45, 0.5}, {64, NAN, 0.05}};
    TerrainSpec spec = *given;

    choose_grid(&spec);

    double side = terrain_side(&spec), lift = exponential(spec.common.trim * LOG_HEIGHT_PER_POINT);
    if (spec.common.fitted) {
        lift *= ability_of(&spec.robot)
              * exponential(LOG_HEIGHT_PER_ATTEMPT * spec.common.attempt * (1 + spec.common.attempt / 4.0));
        choose_number(&spec.mesh_error, lesser(MESH_ERROR, spec.robot.max_step / 3));
    }
    if (spec.robot.preset != SPEC_ABSENT)
        choose_integer(&spec.missions.routed, true);
    choose_number(&spec.mesh_error, MESH_ERROR);
    choose_number(&spec.fractal_dimension, 2.15 + 0.06 * spec.common.difficulty);
    choose_number(&spec.longest_wavelength,
                  lesser(spec.base.heights.count ? greater(4 * spec.base.spacing, 16 * spec.spacing) : side, side));
    choose_number(&spec.height_rms, height_for(&spec) * lift);
    spec.safe_height = lesser(height_for(&spec) * ability_of(&spec.robot), spec.height_rms) / 4;
    choose_number(&spec.closing_radius, 5 * spec.spacing);
    choose_number(&spec.border, lesser(5, side / 10));
    choose_number(&spec.missions.length, 0.7 * (side - 2 * spec.border));

    assert(given->bands.count <= MAX_BANDS);
    spec.bands.items = bands;
    spec.bands.count = given->bands.count ? given->bands.count : COUNT_OF(usual);
    for (size_t i = 0; i < spec.bands.count; i++) {
        bands[i] = given->bands.count ? given->bands.items[i] : usual[i];
        if (isnan(bands[i].dimension))
            bands[i].dimension = spec.fractal_dimension;
    }
    return spec;
}

/* Returns the least spacing that suits the robot, with room for the rounding of `samples`. */
static double finest_spacing(const TerrainSpec *spec)
{
    return greater(MIN_SPACING, ceil(1020 * spec->robot.radius / MAX_DISK_SAMPLES) / 1000);
}

static bool check_extent(const TerrainSpec *given, const TerrainSpec *spec, Run *run)
{
    double cells = (double)(spec->samples - 1);

    if (isnan(spec->extent))
        return true;
    if (spec->extent < 4 * spec->robot.radius)
        return run_fail(run, WW_BAD_SPEC, "/extent", "is too small for the robot; use at least %g",
                        ceil(5 * spec->robot.radius));
    if (!isnan(given->spacing) && given->samples != SPEC_ABSENT)
        return fabs(terrain_side(spec) - spec->extent) <= spec->spacing / 2
            || run_fail(run, WW_BAD_SPEC, "/extent",
                        "samples and spacing make a side of %g m; use that, or drop one of the three",
                        terrain_side(spec));
    if (spec->samples < MIN_SAMPLES || spec->samples > MAX_SAMPLES)
        return run_fail(
            run, WW_BAD_SPEC, "/spacing", "gives too %s samples for this extent; use %g, or leave it out",
            spec->samples < MIN_SAMPLES ? "few" : "many",
            clamp(spec->extent / 1024, lesser(finest_spacing(spec), spec->extent / MIN_SAMPLES), MAX_SPACING));
    return (spec->spacing >= MIN_SPACING && spec->spacing <= MAX_SPACING)
        || run_fail(run, WW_BAD_SPEC, "/extent",
                    "with this many samples it must be from %g to %g m; change either, or leave samples out",
                    cells * MIN_SPACING, cells * MAX_SPACING);
}

static bool check_base(const TerrainSpec *given, const TerrainSpec *spec, Run *run)
{
    const BaseSpec *base = &spec->base;
    char pointer[48];

    for (size_t i = 1; i < base->heights.count; i++) {
        snprintf(pointer, sizeof pointer, "/base/heights/%zu", i);
        if (base->heights.items[i].count != base->heights.items->count)
            return run_fail(run, WW_BAD_SPEC, pointer,
                            "has %zu heights, but the first row has %zu; make all rows as long",
                            base->heights.items[i].count, base->heights.items->count);
    }
    if (base_side(base) < greater(2, 4 * spec->robot.radius))
        return run_fail(run, WW_BAD_SPEC, "/base/spacing",
                        "makes a side of only %g m, which is too small for the robot; check its unit", base_side(base));
    return terrain_side(spec) <= base_side(base) + spec->spacing
        || run_fail(run, WW_BAD_SPEC, isnan(given->extent) ? "/samples" : "/extent",
                    "makes a side of %g m, but base covers only %g m; lower this, or leave it out", terrain_side(spec),
                    base_side(base));
}

bool terrain_check_fields(const TerrainSpec *given, const TerrainSpec *spec, Run *run)
{
    double side = terrain_side(spec), diagonal = M_SQRT2 * (side - 2 * spec->border);
    bool dimension_used = !given->bands.count;

    if (!check_base(given, spec, run) || !check_extent(given, spec, run))
        return false;
    for (size_t i = 0; i < given->bands.count; i++)
        dimension_used |= isnan(given->bands.items[i].dimension);
    if (!dimension_used && !isnan(given->fractal_dimension))
        run_fail(run, WW_BAD_SPEC, "/fractal_dimension",
                 "has no effect, as every band names its own dimension; drop one of them");
    if (spec->thresholds[0] > spec->thresholds[1])
        run_fail(run, WW_BAD_SPEC, "/thresholds", "must be [low, high], with the lower first");
    if (spec->longest_wavelength < 4 * spec->spacing || spec->longest_wavelength > 10 * side)
        run_fail(run, WW_BAD_SPEC, "/longest_wavelength",
                 "must be from %g to %g m: four samples to ten times the map's side", 4 * spec->spacing, 10 * side);
    if (spec->border > 0.45 * side)
        run_fail(run, WW_BAD_SPEC, "/border", "leaves too little of a map %g m wide; use at most %g", side,
                 0.45 * side);
    else if (spec->missions.length > diagonal)
        run_fail(run, WW_BAD_SPEC, "/missions/length",
                 "no line longer than %.2f m fits inside the border; use about %.2g, or a larger extent", diagonal,
                 diagonal / 2);
    if (spec->closing_radius > MAX_DISK_SAMPLES * spec->spacing)
        run_fail(run, WW_BAD_SPEC, "/closing_radius", "must be at most %d samples, which is %g m", MAX_DISK_SAMPLES,
                 MAX_DISK_SAMPLES * spec->spacing);
    if (spec->robot.radius > MAX_DISK_SAMPLES * spec->spacing && isnan(given->spacing) && !isnan(spec->extent))
        run_fail(run, WW_BAD_SPEC, "/samples", "is too many for a robot of this radius; use at most %.0f",
                 floor(side / finest_spacing(spec)));
    else if (spec->robot.radius > MAX_DISK_SAMPLES * spec->spacing)
        run_fail(run, WW_BAD_SPEC, "/spacing", "is too fine for a robot of this radius; use at least %g",
                 finest_spacing(spec));
    if (spec->missions.length * (double)spec->missions.count > MAX_ROUTE_LENGTH)
        run_fail(run, WW_BAD_SPEC, "/missions/count",
                 "the routes would pass %g km in all; ask for fewer or shorter missions", MAX_ROUTE_LENGTH / 1e3);
    return !run->failed;
}
