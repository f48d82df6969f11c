/* A floor plan: a grid of cells, and the rooms and doors on it. Cell (0, 0) has its south-west corner at the origin. */
#ifndef ENGINE_INDOOR_PLAN_H
#define ENGINE_INDOOR_PLAN_H

#include "engine/indoor/spec.h"
#include "engine/objects/catalogue.h"

/* A cell's occupant is the index of a room, or one of these. */
enum {
    CELL_FREE = -1, /* nothing yet; the cell becomes solid if it stays free */
    CELL_SOLID = -2,
    CELL_HALLWAY = -3,
};

typedef struct Tile {
    int x, y;
} Tile;

typedef struct PlanCell {
    int32_t occupant;
    uint8_t doors;    /* a bit for each Side */
    uint8_t narrowed; /* a bit for each Side on which a hallway's wall is thicker */
} PlanCell;

typedef struct Door {
    Tile cell; /* a cell of the room that the door was made for */
    Side side;
    bool added; /* whether doors_connect added it, to reach a closed part of the floor */
} Door;

typedef struct Room {
    const RoomDesign *design;
    Tile corner, size; /* on the map, after turning */
    int turns;         /* quarter turns counter-clockwise */
    uint32_t original; /* the index of the room that this one copies, or its own index */
    Indices doors;
    Objects objects;
    Vec3 inside; /* a place that the robot can reach from each door */
} Room;

typedef struct Plan {
    Tile size;
    PlanCell *cells;
    ARRAY(Room) rooms;
    ARRAY(Door) doors;
} Plan;

bool plan_create(Tile size, Run *run, Plan *plan);

static inline bool plan_has(const Plan *plan, Tile cell)
{
    return cell.x >= 0 && cell.y >= 0 && cell.x < plan->size.x && cell.y < plan->size.y;
}

static inline uint32_t plan_index(const Plan *plan, Tile cell)
{
    return (uint32_t)(cell.y * plan->size.x + cell.x);
}

static inline Tile plan_tile(const Plan *plan, uint32_t index)
{
    return (Tile){(int)index % plan->size.x, (int)index / plan->size.x};
}

static inline uint32_t plan_area(const Plan *plan)
{
    return (uint32_t)(plan->size.x * plan->size.y);
}

/* Returns CELL_SOLID for a cell outside the plan. */
static inline int32_t plan_occupant(const Plan *plan, Tile cell)
{
    return plan_has(plan, cell) ? plan->cells[plan_index(plan, cell)].occupant : CELL_SOLID;
}

static inline bool plan_is_open(const Plan *plan, Tile cell)
{
    return plan_occupant(plan, cell) >= 0 || plan_occupant(plan, cell) == CELL_HALLWAY;
}

static inline Tile tile_beside(Tile cell, Side side)
{
    return (Tile){cell.x + (side == SIDE_EAST) - (side == SIDE_WEST),
                  cell.y + (side == SIDE_NORTH) - (side == SIDE_SOUTH)};
}

static inline Vec3 tile_centre(Tile cell)
{
    return (Vec3){(cell.x + 0.5) * CELL_SIZE, (cell.y + 0.5) * CELL_SIZE, 0};
}

static inline Vec3 door_centre(Door door)
{
    return vec_mix(tile_centre(door.cell), tile_centre(tile_beside(door.cell, door.side)), 0.5);
}

/* Returns a room's box in metres, measured to the middle of its walls. */
static inline Box room_bounds(const Room *room)
{
    Vec3 corner = {room->corner.x * CELL_SIZE, room->corner.y * CELL_SIZE, 0};

    return (Box){corner, vec_add(corner, (Vec3){room->size.x * CELL_SIZE, room->size.y * CELL_SIZE, 0})};
}

Room room_at(const RoomDesign *design, Tile corner, int turns);

/* The length of a room's side in cells, and the room's cell at an offset from that side's south or west end. */
int room_side_length(const Room *room, Side side);
Tile room_side_cell(const Room *room, Side side, int offset);

/* Whether all the cells that a room would take are free. */
bool plan_fits(const Plan *plan, const Room *room);

/* Adds a room, which must lie inside the plan. If its `original` is NO_INDEX, sets that to the room's own index. */
bool plan_add_room(Plan *plan, Room room, Run *run);

/* Whether this side of a cell is a wall with a room or hallway behind it. */
bool plan_can_have_door(const Plan *plan, Tile cell, Side side);

/* Adds a door where plan_can_have_door allows one. Does nothing if the door exists already. */
bool plan_add_door(Plan *plan, Door door, Run *run);

#endif
