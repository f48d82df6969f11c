#include "engine/terrain/spec.h"

#define DIMENSION_LIMITS .min = 2.01, .max = 2.99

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

static const SpecField base_height = {
    .type = SPEC_NUMBER, .unit = "m", .min = -20000, .max = 20000, .help = "A height."};

static const SpecField base_row = {.type = SPEC_LIST,
                                   .item = &base_height,
                                   .item_size = sizeof(double),
                                   .min = 2,
                                   .max = MAX_BASE_SIDE,
                                   .help = "A row of heights, from the lowest x."};

static const SpecField base_fields[] = {
    {SPEC_FIELD(BaseSpec, heights, SPEC_LIST), .item = &base_row, .item_size = sizeof(HeightRow), .min = 2,
     .max = MAX_BASE_SIDE, .required = true,
     .help = "Rows of heights in metres, from the lowest y. Their middle is the map's middle."},
    {SPEC_FIELD(BaseSpec, spacing, SPEC_NUMBER), .unit = "m", .min = 0.01, .max = 10000, .required = true,
     .help = "Distance between those heights."},
    {0},
};

static const SpecField missions_fields[] = {
    {SPEC_FIELD(struct TerrainMissions, count, SPEC_INTEGER), .min = 1, .max = 1000, .fallback = "20",
     .help = "How many missions to draw."},
    {SPEC_FIELD(struct TerrainMissions, length, SPEC_NUMBER), .unit = "m", .min = 0.1, .max = 20000,
     .help = "Straight distance from start to goal, seen from above. 0.7 of the side inside the border if absent."},
    {SPEC_FIELD(struct TerrainMissions, routed, SPEC_BOOLEAN), .added = true,
     .help = "Whether every mission must have a safe route. On by default under a robot preset."},
    {0},
};

static const SpecField robot_fields[] = ROBOT_FIELDS("0.6");

#define USE_EXTENT "give extent, which is the side of the square map in metres"

const SpecGuess terrain_guesses[] = {
    {"size", USE_EXTENT},
    {"side", USE_EXTENT},
    {"width", USE_EXTENT},
    {"length", USE_EXTENT ", or missions.length"},
    {"resolution", "give spacing"},
    {"height", "give height_rms, or robot.height"},
    {0},
};

const SpecField terrain_fields[] = {
    {SPEC_FIELD(TerrainSpec, extent, SPEC_NUMBER), .added = true, .tailors = true, .unit = "m", .min = 2,
     .max = MAX_EXTENT,
     .help = "The side of the square map. It sets `spacing` and `samples`, or the one of them that is absent."},
    {SPEC_FIELD(TerrainSpec, base, SPEC_OBJECT), .added = true, .tailors = true, .fields = base_fields,
     .help = "Real ground, to which the generated detail is added. The map covers its largest square, unless `extent` "
             "is given."},
    {SPEC_FIELD(TerrainSpec, samples, SPEC_INTEGER), .min = MIN_SAMPLES, .max = MAX_SAMPLES,
     .fallback = SPEC_DEFAULT(SAMPLES), .adapts = true, .help = "Heights along each side of the square map."},
    {SPEC_FIELD(TerrainSpec, spacing, SPEC_NUMBER), .unit = "m", .min = MIN_SPACING, .max = MAX_SPACING,
     .fallback = SPEC_DEFAULT(SPACING), .adapts = true, .help = "Distance between samples."},
    {SPEC_FIELD(TerrainSpec, fractal_dimension, SPEC_NUMBER), DIMENSION_LIMITS,
     .help = "Dimension of the high band. 2.15 + 0.06 difficulty if absent."},
    {SPEC_FIELD(TerrainSpec, bands, SPEC_LIST), .item = &band, .item_size = sizeof(Band), .min = 0, .max = MAX_BANDS,
     .help = "The surfaces whose product is the terrain; one gives a monofractal. Low, mid and high bands if absent."},
    {SPEC_FIELD(TerrainSpec, frequency_ratio, SPEC_NUMBER), .min = 1.1, .max = 5, .fallback = "1.5",
     .help = "Ratio between the frequencies of neighbouring octaves (the paper's gamma)."},
    {SPEC_FIELD(TerrainSpec, longest_wavelength, SPEC_NUMBER), .unit = "m", .min = 0.1, .max = 100e3,
     .help = "Wavelength of the first octave (the paper's L). If absent, the map's side, or four cells of `base`."},
    {SPEC_FIELD(TerrainSpec, band_offset, SPEC_NUMBER), .min = 0, .max = 10, .fallback = "0",
     .help = "Added to each band, of mean 0 and range 1, before multiplying. Higher spreads roughness more evenly."},
    {SPEC_FIELD(TerrainSpec, height_rms, SPEC_NUMBER), .unit = "m", .min = 0, .max = 500,
     .help = "Root mean square of the generated heights, whose mean is 0. Set by difficulty, the map's size and the "
             "robot."},
    {SPEC_FIELD(TerrainSpec, thresholds, SPEC_VECTOR), .length = 2, .min = 0, .max = 100, .fallback = "[0.3, 1]",
     .help = "The gradients, as rise over run, that part low from semi and semi from high roughness."},
    {SPEC_FIELD(TerrainSpec, closing_radius, SPEC_NUMBER), .unit = "m", .min = 0, .max = 100,
     .help = "Radius of the disk that closes the gaps between rough places. Five samples if absent."},
    {SPEC_FIELD(TerrainSpec, border, SPEC_NUMBER), .unit = "m", .min = 0, .max = 20000,
     .help = "Margin that missions and area shares leave out. 5 m, or a tenth of the side if that is less."},
    {SPEC_FIELD(TerrainSpec, mesh_error, SPEC_NUMBER), .unit = "m", .min = 0, .max = 100,
     .fallback = SPEC_DEFAULT(MESH_ERROR), .adapts = true,
     .help = "The farthest that a mesh may lie above or below the heightmap. Along routes it keeps within 0.02. The "
             "default shrinks for a robot that climbs only tiny steps."},
    {SPEC_FIELD(TerrainSpec, missions, SPEC_OBJECT), .fields = missions_fields, .help = "Trips for the robot."},
    {SPEC_FIELD(TerrainSpec, robot, SPEC_OBJECT), .fields = robot_fields, .shorthand = true,
     .help = "The vehicle that must fit."},
    {0},
};
