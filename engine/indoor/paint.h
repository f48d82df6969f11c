/* The materials of a building. */
#ifndef ENGINE_INDOOR_PAINT_H
#define ENGINE_INDOOR_PAINT_H

#include "engine/geometry/mesh/mesh.h"

typedef enum Paint {
    /* Floors, in the order of a room's `floor` choices. */
    PAINT_CONCRETE,
    PAINT_CARPET,
    PAINT_TILE,
    PAINT_PARQUET,
    PAINT_DUST,
    PAINT_WATER,

    PAINT_HALLWAY,
    PAINT_WALL,
    PAINT_WALL_TOP,
    PAINT_CEILING,

    PAINT_WOOD,
    PAINT_CARDBOARD,
    PAINT_STEEL,
    PAINT_WHITE,
    PAINT_BLACK,
    PAINT_RUBBLE,
    PAINT_BRICK,
    PAINT_LEAF,
    PAINT_SKIN,
    PAINT_VEST,
    PAINT_WARNING,

    /* Accent colours. Each object picks one for its cloth or its casing. */
    PAINT_BLUE,
    PAINT_TEAL,
    PAINT_RED,
    PAINT_OLIVE,
    PAINT_COUNT,

    PAINT_ACCENT, /* in the furniture catalogue, stands for the accent that the object picked */
} Paint;

extern const Material paints[PAINT_COUNT];

#endif
