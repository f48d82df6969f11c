/* A terrain spec, as parsed. */
#ifndef ENGINE_TERRAIN_SPEC_H
#define ENGINE_TERRAIN_SPEC_H

#include "engine/world/robot.h"

/* The usual values of the fields that adapt. */
#define SAMPLES 1025
#define SPACING 0.05
#define MESH_ERROR 0.02

#define MAX_EXTENT 20000 /* m */
#define MIN_SPACING 0.01 /* m */
#define MAX_SPACING 10.0 /* m */

enum {
    MAX_BANDS = 6,
    MIN_SAMPLES = 33,
    MAX_SAMPLES = 8193,
    MAX_BASE_SIDE = 257,
};

/* One Weierstrass-Mandelbrot surface. */
typedef struct Band {
    int64_t ridges;
    double dimension;
    double smoothing;
} Band;

typedef ARRAY(double) HeightRow;

/* Real ground, which lies under the generated detail. */
typedef struct BaseSpec {
    ARRAY(HeightRow) heights;
    double spacing;
} BaseSpec;

typedef struct TerrainSpec {
    CommonSpec common;
    BaseSpec base;
    double extent;
    int64_t samples;
    double spacing;
    double fractal_dimension;
    ARRAY(Band) bands;
    double frequency_ratio, longest_wavelength;
    double band_offset, height_rms;
    double thresholds[2];
    double closing_radius, border;
    double mesh_error;
    struct TerrainMissions {
        int64_t count;
        double length;
        int64_t routed;
    } missions;
    Robot robot;

    double safe_height; /* not a field: a `height_rms` at which the robot can go almost anywhere */
} TerrainSpec;

extern const SpecField terrain_fields[], terrain_band_fields[];
extern const SpecGuess terrain_guesses[];

/* Returns the length of the map's side, in metres. */
static inline double terrain_side(const TerrainSpec *spec)
{
    return (double)(spec->samples - 1) * spec->spacing;
}

#endif
