/* Occupancy grids, which show from above where the robot can be. */
#ifndef ENGINE_WORLD_OCCUPANCY_H
#define ENGINE_WORLD_OCCUPANCY_H

#include "engine/world/world.h"

typedef struct MapFrame {
    Vec3 origin;  /* the lower left corner of pixel (0, 0) */
    double pixel; /* m: the side of a pixel */
    size_t width, height;
} MapFrame;

/* The world must have TRAIT_MAPPED. */
MapFrame occupancy_frame(const World *world);

/* A pixel is free if it is known and not blocked. Unknown pixels lie deep in the rock. */
typedef struct Occupancy {
    MapFrame frame;
    Bitmap blocked, known;
} Occupancy;

bool world_occupancy(const World *world, Run *run, Occupancy *map);

/* Makes only the `blocked` bitmap, with pixels of `pixel` metres. The world must have TRAIT_SOLIDS. */
bool occupancy_of_building(const World *world, double pixel, Run *run, Occupancy *map);

#endif
