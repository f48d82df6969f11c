#include "engine/terrain/spec.h"

#include <assert.h>

#define DIMENSION_LIMITS .min = 2.01, .max = 2.99
#define DEFAULT_SIDE 51.2         /* m: the side of the map that the defaults were tuned on */
#define LOG_HEIGHT_PER_POINT 0.17 /* the logarithm of the height factor that adds one point of difficulty */

const SpecField terrain_band_fields[] = {
    {SPEC_FIELD(Band, ridges, SPEC_INTEGER), .min = 1, .max = 256, .fallback = "64",
     .help = "How many directions the waves run in (the paper's M). Fewer than about 12 show as a pattern."},
    {SPEC_FIELD(Band, dimension, SPEC_NUMBER), DIMENSION_LIMITS,
     .help = "Fractal dimension (D); higher is rougher. Equal to `fractal_dimension` if absent."},
    {SPEC_FIELD(Band, smoothing, SPEC_NUMBER), .unit = "m", .min = 0, .max = 1000, .fallback = "0.05",
     .help = "Deviation of the Gaussian filter that smooths the band."},
    {0},
};

static const SpecField band = {
    .type = SPEC_OBJECT, .fields = terrain_band_fields, .help = "A Weierstrass-Mandelbrot surface."};

static const SpecField missions_fields[] = {
    {SPEC_FIELD(struct TerrainMissions, count, SPEC_INTEGER), .min = 1, .max = 1000, .fallback = "20",
     .help = "How many missions to draw."},
    {SPEC_FIELD(struct TerrainMissions, length, SPEC_NUMBER), .unit = "m", .min = 0.1, .max = 20000,
     .help = "Straight distance from start to goal, seen from above. 0.7 of the side inside the border if absent."},
    {0},
};

static const SpecField robot_fields[] = ROBOT_FIELDS("0.6");

const SpecField terrain_fields[] = {
    {SPEC_FIELD(TerrainSpec, samples, SPEC_INTEGER), .min = 33, .max = 8193, .fallback = "1025",
     .help = "Heights along each side of the square map."},
    {SPEC_FIELD(TerrainSpec, spacing, SPEC_NUMBER), .unit = "m", .min = 0.01, .max = 10, .fallback = "0.05",
     .help = "Distance between samples."},
    {SPEC_FIELD(TerrainSpec, fractal_dimension, SPEC_NUMBER), DIMENSION_LIMITS,
     .help = "Dimension of the high band. 2.15 + 0.06 difficulty if absent."},
    {SPEC_FIELD(TerrainSpec, bands, SPEC_LIST), .item = &band, .item_size = sizeof(Band), .min = 0, .max = MAX_BANDS,
     .help = "The surfaces whose product is the terrain; one gives a monofractal. Low, mid and high bands if absent."},
    {SPEC_FIELD(TerrainSpec, frequency_ratio, SPEC_NUMBER), .min = 1.1, .max = 5, .fallback = "1.5",
     .help = "Ratio between the frequencies of neighbouring octaves (the paper's gamma)."},
    {SPEC_FIELD(TerrainSpec, longest_wavelength, SPEC_NUMBER), .unit = "m", .min = 0.1, .max = 100e3,
     .help = "Wavelength of the first octave (the paper's L). The map's side if absent."},
    {SPEC_FIELD(TerrainSpec, band_offset, SPEC_NUMBER), .min = 0, .max = 10, .fallback = "0",
     .help = "Added to each band, of mean 0 and range 1, before multiplying. Higher spreads roughness more evenly."},
    {SPEC_FIELD(TerrainSpec, height_rms, SPEC_NUMBER), .unit = "m", .min = 0, .max = 500,
     .help = "Root mean square of the heights, whose mean is 0. Set by difficulty and the map's size."},
    {SPEC_FIELD(TerrainSpec, thresholds, SPEC_VECTOR), .length = 2, .min = 0, .max = 100, .fallback = "[0.3, 1]",
     .help = "The gradients, as rise over run, that part low from semi and semi from high roughness."},
    {SPEC_FIELD(TerrainSpec, closing_radius, SPEC_NUMBER), .unit = "m", .min = 0, .max = 100,
     .help = "Radius of the disk that closes the gaps between rough places. Five samples if absent."},
    {SPEC_FIELD(TerrainSpec, border, SPEC_NUMBER), .unit = "m", .min = 0, .max = 20000,
     .help = "Margin that missions and area shares leave out. 5 m, or a tenth of the side if that is less."},
    {SPEC_FIELD(TerrainSpec, mesh_error, SPEC_NUMBER), .unit = "m", .min = 0, .max = 100, .fallback = "0.02",
     .help = "The farthest that a mesh may lie above or below the heightmap. Along routes it keeps within 0.02."},
    {SPEC_FIELD(TerrainSpec, missions, SPEC_OBJECT), .fields = missions_fields, .help = "Trips for the robot."},
    {SPEC_FIELD(TerrainSpec, robot, SPEC_OBJECT), .fields = robot_fields, .help = "The vehicle that must fit."},
    {0},
};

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

TerrainSpec terrain_resolve(const TerrainSpec *given, Band bands[MAX_BANDS])
{
    static const Band usual[] = {{16, 2.2, 1.0}, {32, 2.45, 0.5}, {64, NAN, 0.05}};
    TerrainSpec spec = *given;
    double side = terrain_side(&spec);

    choose_number(&spec.fractal_dimension, 2.15 + 0.06 * spec.common.difficulty);
    choose_number(&spec.longest_wavelength, side);
    choose_number(&spec.height_rms, height_for(&spec) * exponential(spec.common.trim * LOG_HEIGHT_PER_POINT));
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
