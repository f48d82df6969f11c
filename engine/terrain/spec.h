/* A terrain spec, as parsed. */
#ifndef ENGINE_TERRAIN_SPEC_H
#define ENGINE_TERRAIN_SPEC_H

#include "engine/world/robot.h"

enum {
    MAX_BANDS = 6
};

/* One Weierstrass-Mandelbrot surface. */
typedef struct Band {
    int64_t ridges;
    double dimension;
    double smoothing;
} Band;

typedef struct TerrainSpec {
    CommonSpec common;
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
    } missions;
    Robot robot;
} TerrainSpec;

extern const SpecField terrain_fields[], terrain_band_fields[];

/* Gives every field a value. The result points into the caller's `bands`, which must outlive it. */
TerrainSpec terrain_resolve(const TerrainSpec *given, Band bands[MAX_BANDS]);

/* Returns the length of the map's side, in metres. */
static inline double terrain_side(const TerrainSpec *spec)
{
    return (double)(spec->samples - 1) * spec->spacing;
}

#endif
