/* Adds objects to a world that has its shell and its missions, and keeps them out of the robot's way.
 *
 * That way is a set of lanes: the missions' routes, and whatever else the kind wants to keep open. An object that would
 * enter a lane is left out, so a pipe gets a gap where it would cross the mouth of another passage. */
#ifndef ENGINE_DRESSING_SITE_H
#define ENGINE_DRESSING_SITE_H

#include "engine/geometry/point_grid.h"
#include "engine/objects/catalogue.h"
#include "engine/world/world.h"

#define BYTES_PER_SOLID 2500 /* at the peak, with its faces and their index */

/* The robot's body at one point of a lane. */
typedef struct LanePoint {
    Vec3 position; /* as in a route */
    double top;    /* m: the height up to which the lane is kept clear */
    Travel travel;
} LanePoint;

typedef struct Site {
    World *world;
    Run *run;
    uint64_t seed;
    double clearance; /* m kept free on each side of a lane */
    Objects objects;
    size_t meshed; /* how many of them are in the world's index */
    Mesh faces;    /* on open ground, the mesh of that index */
    ARRAY(LanePoint) lanes;
    Indices reachable;        /* the points of lanes that the robot can get to from the first mission's start */
    PointGrid grid, standing; /* of the lanes, and of the first `listed` objects */
    size_t listed;
    Indices near;
} Site;

/* An enclosed world must have its index. */
Site site_begin(World *world, int64_t seed, Run *run);

/* Adds a point to the lanes. Neighbouring points must be at most ROUTE_SPACING apart. */
void site_keep_clear(Site *site, LanePoint point, bool reachable);

/* Adds an object, unless it would enter a lane or leave the map. `floor` is the height of the floor below it. */
bool site_add(Site *site, Object object, double floor);

/* Whether an object's box would overlap that of one which is already there, and is not flush. */
bool site_is_taken(Site *site, const Object *object);

/* Returns the distance in metres to the first surface in a direction, or infinity if there is none within `reach`. It
 * sees the shell, and the objects as of the last site_update. */
double site_cast(const Site *site, Vec3 from, Vec3 direction, double reach);

/* Returns the height of the floor under a point in the air, or NAN if there is none within `reach` metres. */
double site_floor(const Site *site, Vec3 point, double reach);

/* Puts the objects so far into the world's solids, mesh, bounds and index. */
bool site_update(Site *site);

/* Hides `artifacts` things to find, which may be SPEC_ABSENT, and completes the world's geometry. Sets its
 * `ground_truth` to the list of objects, if there are any. Fails with WW_INFEASIBLE if the artifacts do not fit. */
bool site_finish(Site *site, int64_t artifacts);

/* The first part of site_finish. */
bool artifacts_hide(Site *site, size_t count);

#endif
