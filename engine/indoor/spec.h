/* An indoor spec, as parsed. */
#ifndef ENGINE_INDOOR_SPEC_H
#define ENGINE_INDOOR_SPEC_H

#include "engine/world/robot.h"

#define CELL_SIZE 3.0      /* m */
#define WALL_THICKNESS 0.2 /* m; walls are centred on the grid's lines */

/* The usual sizes, in metres. */
#define DOOR_WIDTH 0.94
#define DOOR_HEIGHT 2.18
#define WALL_HEIGHT 3.6

#define MAX_DOOR_WIDTH 2.6  /* m */
#define MAX_DOOR_HEIGHT 9.0 /* m */

enum {
    MAX_GRID = 128,    /* cells along each side */
    MAX_ROOM_SIDE = 6, /* cells */
};

/* Counter-clockwise from +X. */
typedef enum Side {
    SIDE_EAST,
    SIDE_NORTH,
    SIDE_WEST,
    SIDE_SOUTH,
    SIDE_COUNT,
} Side;

enum {
    RULES_ADAPTIVE,
    RULES_CLASSIC
};
enum {
    HALLWAYS_GRID,
    HALLWAYS_IRREGULAR
};
enum {
    PLACE_ANYWHERE,
    PLACE_WALL
};

/* One entry of a room design's `items`: a class of furniture, and where its copies go. */
typedef struct Item {
    int64_t type;
    double at[2], yaw;
    double repeat[2], step[2];
    int64_t count, place;
    Vec3 size;
    int64_t chairs;
    double chance;
} Item;

typedef struct RoomDesign {
    const char *name;
    double size[2];
    double difficulty;
    int64_t floor;
    double wreckage;
    ARRAY(Item) items;
} RoomDesign;

typedef ARRAY(RoomDesign) Library;

typedef struct DrawnDoor {
    int64_t side, offset;
} DrawnDoor;

typedef struct Piece {
    const char *room; /* NULL for a hallway */
    double at[2], size[2];
    int64_t rotation;
    ARRAY(DrawnDoor) doors;
} Piece;

typedef struct IndoorSpec {
    CommonSpec common;
    double extent[2], size[2];
    int64_t rules, hallways;
    double hallway_spacing[2];
    double doorway_probability;
    int64_t prevent_cycles;
    struct IrregularSpec {
        double jogs, widths, look_alikes;
    } irregular;
    Library rooms;
    ARRAY(Piece) pieces;
    int64_t victims, hazards;
    double door_width, door_height, wall_height;
    int64_t ceiling;
    struct IndoorMissions {
        int64_t count;
    } missions;
    Robot robot;
} IndoorSpec;

static inline int item_copies(const Item *item)
{
    if (!isnan(item->repeat[0]))
        return (int)(item->repeat[0] * item->repeat[1]);
    return item->count == SPEC_ABSENT ? 1 : (int)item->count;
}

extern const SpecField indoor_fields[];
extern const SpecGuess indoor_guesses[];
extern const SpecField indoor_room_field; /* one entry of `rooms` */
extern const char *const side_names[];

#endif
