/* Placing a room's furniture. */
#ifndef ENGINE_INDOOR_FURNISH_H
#define ENGINE_INDOOR_FURNISH_H

#include "engine/indoor/plan.h"

typedef struct Furnisher {
    Room *room;
    Footprint doorways[SIDE_COUNT * MAX_ROOM_SIDE]; /* the floor that is kept clear inside each door */
    size_t doorway_count;
    const Points *aisles;       /* places that objects keep `clearance` from, or NULL */
    double clearance, headroom; /* m */
    Run *run;
} Furnisher;

Furnisher furnisher_for(Room *room, const Plan *plan, const IndoorSpec *spec, Run *run);

/* Furniture is placed in two passes. Of the objects that may go anywhere, up to three in four are clutter. Clutter is
 * placed second, when the aisles are known, so it lines the aisles and need not be cleared from them. Everything else
 * is placed first, which makes the aisles wind. */
typedef enum Pass {
    PASS_LAYOUT,
    PASS_CLUTTER,
} Pass;

bool design_has_clutter(const RoomDesign *design);

/* Adds the design's items of one pass. Each copy has its own random stream from `seed`. An object that would touch a
 * wall, a doorway or another object is tried elsewhere a few times, and then left out. */
bool furnish_room(const Furnisher *furnisher, uint64_t seed, Pass pass);

/* Tries once to add one object at a random place. Returns whether it did. */
bool furnish_one(const Furnisher *furnisher, ObjectClass furniture, Random *random);

#endif
