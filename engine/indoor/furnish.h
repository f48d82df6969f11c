/* Setting out a room's furniture. */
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

/* Clutter is most of what goes anywhere at random. It comes second, when the aisles are known, and so lines them
 * instead of having to be cleared from them. The rest of it comes first, to make them wind. */
typedef enum Pass {
    PASS_LAYOUT,
    PASS_CLUTTER,
} Pass;

bool design_has_clutter(const RoomDesign *design);

/* Adds the design's items, each with a random stream of its own from `seed`. One that would touch a wall, a doorway or
 * another is moved a little, or else left out. */
bool furnish_room(const Furnisher *furnisher, uint64_t seed, Pass pass);

/* Tries once to add one object at a random place. Returns whether it did. */
bool furnish_one(const Furnisher *furnisher, Furniture furniture, Random *random);

#endif
