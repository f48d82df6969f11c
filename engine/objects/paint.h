/* The materials of buildings and objects. Their numbers are stored in files, so add new ones only at the end. */
#ifndef ENGINE_OBJECTS_PAINT_H
#define ENGINE_OBJECTS_PAINT_H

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

    PAINT_LAMP,
    PAINT_RUST,
    PAINT_SCARLET,
    PAINT_STONE,
    PAINT_COAL,
    PAINT_CALCITE,
    PAINT_SCORIA,
    PAINT_COUNT,

    PAINT_ACCENT, /* in the catalogue, stands for the object's own paint */
} Paint;

extern const Material paints[PAINT_COUNT];

#endif
