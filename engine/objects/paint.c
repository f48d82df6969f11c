#include "engine/objects/paint.h"

const Material paints[PAINT_COUNT] = {
    [PAINT_CONCRETE] = {"concrete", {168, 168, 164}, 20}, [PAINT_CARPET] = {"carpet", {150, 163, 180}, 0},
    [PAINT_TILE] = {"tile", {200, 214, 210}, 140},        [PAINT_PARQUET] = {"parquet", {205, 178, 140}, 90},
    [PAINT_DUST] = {"dust", {134, 124, 112}, 0},          [PAINT_WATER] = {"water", {84, 132, 160}, 240},
    [PAINT_HALLWAY] = {"hallway", {226, 222, 210}, 110},  [PAINT_WALL] = {"wall", {236, 232, 224}, 20},
    [PAINT_WALL_TOP] = {"wall_top", {58, 62, 70}, 0},     [PAINT_CEILING] = {"ceiling", {244, 244, 242}, 0},
    [PAINT_WOOD] = {"wood", {156, 110, 66}, 70},          [PAINT_CARDBOARD] = {"cardboard", {196, 158, 104}, 0},
    [PAINT_STEEL] = {"steel", {116, 124, 134}, 150},      [PAINT_WHITE] = {"white", {240, 242, 244}, 120},
    [PAINT_BLACK] = {"black", {40, 42, 46}, 100},         [PAINT_RUBBLE] = {"rubble", {186, 182, 174}, 0},
    [PAINT_BRICK] = {"brick", {156, 88, 66}, 0},          [PAINT_LEAF] = {"leaf", {66, 128, 62}, 40},
    [PAINT_SKIN] = {"skin", {198, 146, 112}, 50},         [PAINT_VEST] = {"vest", {255, 96, 24}, 30},
    [PAINT_WARNING] = {"warning", {248, 204, 24}, 110},   [PAINT_BLUE] = {"blue", {58, 92, 150}, 50},
    [PAINT_TEAL] = {"teal", {48, 128, 128}, 50},          [PAINT_RED] = {"red", {150, 54, 56}, 50},
    [PAINT_OLIVE] = {"olive", {122, 128, 70}, 50},        [PAINT_LAMP] = {"lamp", {255, 244, 214}, 120},
    [PAINT_RUST] = {"rust", {122, 74, 48}, 30},           [PAINT_SCARLET] = {"scarlet", {214, 32, 36}, 90},
    [PAINT_STONE] = {"stone", {146, 137, 126}, 10},       [PAINT_COAL] = {"loose_coal", {54, 53, 56}, 90},
    [PAINT_CALCITE] = {"calcite", {164, 150, 128}, 30},   [PAINT_SCORIA] = {"scoria", {88, 80, 80}, 10},
};
