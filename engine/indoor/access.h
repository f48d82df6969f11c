/* Where in a room the robot can go. */
#ifndef ENGINE_INDOOR_ACCESS_H
#define ENGINE_INDOOR_ACCESS_H

#include "engine/geometry/lattice.h"
#include "engine/indoor/plan.h"

/* m that the robot keeps from everything. It covers the lattice's coarseness, and that of map.pgm. */
#define ACCESS_MARGIN 0.1

/* m from the robot's centre to any obstacle. */
static inline double access_clearance(const Robot *robot)
{
    return greater(robot->radius, 0.2) + ACCESS_MARGIN;
}

/* The map of one room at a time. */
typedef struct Access {
    const Plan *plan;
    double clearance;
    Run *run;
    const Room *room;
    Lattice lattice;
    Points path;
} Access;

bool access_begin(Access *access, const Plan *plan, const Robot *robot, Run *run);
void access_end(Access *access);

/* Maps a room as it now stands. */
bool access_map(Access *access, const Room *room);

/* In the mapped room: the open place nearest to the middle, well clear of things if it can be. */
Vec3 access_choose_inside(const Access *access);

/* In the mapped room: removes what keeps it from being whole (see below). It must be whole with only its first `kept`
 * objects, which stay, and with `fallback` as its inside. */
bool access_clear_paths(Access *access, Room *room, size_t kept, Vec3 fallback);

/* In the mapped room: whether its doors and the places beside its victims can all be reached from its `inside`. */
bool access_all_reachable(const Access *access);

/* In the mapped room: finds a place beside an object that can be reached, or returns false. */
bool access_find_approach(const Access *access, const Object *object, Vec3 *approach);

/* In the mapped room: the south-westernmost place that can be reached. */
Vec3 access_first_place(const Access *access);

/* In the mapped room: appends the way between two places that can be reached. */
bool access_trace(Access *access, Vec3 from, Vec3 to, Points *line);

/* In the mapped room, if it is whole: replaces `aisles` with the ways that make it so. */
bool access_trace_aisles(Access *access, Points *aisles);

#endif
