/* Where in a room the robot can go. */
#ifndef ENGINE_INDOOR_ACCESS_H
#define ENGINE_INDOOR_ACCESS_H

#include "engine/geometry/lattice.h"
#include "engine/indoor/plan.h"

/* m: extra distance between the robot and any obstacle. It allows for the cell sizes of the lattice and of map.pgm. */
#define ACCESS_MARGIN 0.1

/* Returns the least distance from the robot's centre to any obstacle, in metres. */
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

/* Maps a room with the objects that it has now. The functions below work on the room that was mapped last. */
bool access_map(Access *access, const Room *room);

/* Returns the free place nearest to the room's middle. It prefers places that are well clear of objects. */
Vec3 access_choose_inside(const Access *access);

/* Removes objects until access_all_reachable is true. The first `kept` objects stay. If they are in the way, the room's
 * `inside` moves to `fallback`. Fails with WW_INTERNAL if they block that place too. */
bool access_clear_paths(Access *access, Room *room, size_t kept, Vec3 fallback);

/* Whether every door, and the place beside each victim, can be reached from the room's `inside`. */
bool access_all_reachable(const Access *access);

/* Finds a reachable place beside an object. Returns false if there is none, without failing the run. */
bool access_find_approach(const Access *access, const Object *object, Vec3 *approach);

/* Returns the westernmost of the southernmost places that can be reached. */
Vec3 access_first_place(const Access *access);

/* Appends to `line` the path between two reachable places. */
bool access_trace(Access *access, Vec3 from, Vec3 to, Points *line);

/* Replaces `aisles` with the paths from each door and victim to the room's `inside`. All must be reachable. */
bool access_trace_aisles(Access *access, Points *aisles);

#endif
