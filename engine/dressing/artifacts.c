/* Hides artifacts. Each stands on the floor beside a place that the robot can reach, against a wall if one is near, and
 * in plain sight of the robot's sensors there. Artifacts keep far apart, and move closer only when space runs out.
 * A class that fits nowhere, such as the survivor in a narrow cave, gives its turns to the others. */
#include "engine/dressing/site.h"

/* Metres. */
#define FARTHEST 4.0  /* from the edge of the lane */
#define DEEPEST 8.0   /* from the robot's sensors down to the floor */
#define USUAL_GAP 30  /* between two artifacts */
#define LEAST_GAP 1.5 /* more than the largest artifact's diagonal */

enum {
    MAX_TRIES = 2000, /* for each artifact */
};

static bool is_open(const Site *site, Vec3 from, Vec3 to)
{
    return isinf(site_cast(site, from, vec_unit(vec_sub(to, from)), vec_distance(from, to)));
}

/* Whether the floor under each corner is nearly level with the object's base, and the corner's top is in sight. */
static bool stands_in_sight(const Site *site, const Object *object, Vec3 eye)
{
    const Footprint *footprint = &object->footprint;
    double slack = lesser(0.3 * object->height, 0.1);

    for (int corner = 0; corner < 4; corner++) {
        Vec3 top = footprint_to_world(footprint, (Vec3){corner & 1 ? footprint->half_width : -footprint->half_width,
                                                        corner & 2 ? footprint->half_depth : -footprint->half_depth,
                                                        object->height});

        if (!is_open(site, eye, top)
            || !(fabs(site_floor(site, top, object->height + slack) - footprint->centre.z) <= slack))
            return false;
    }
    return is_open(site, eye, vec_raise(footprint->centre, object->height / 2));
}

/* Whether an object is `gap` metres from the artifacts, which begin at `first`, and hides none of them, nor they it. */
static bool keeps_apart(const Site *site, size_t first, const Object *object, double gap)
{
    for (const Object *other = &site->objects.items[first]; other < site->objects.items + site->objects.count;
         other++) {
        Vec3 mine = object->footprint.centre, theirs = other->footprint.centre;

        if (vec_distance(mine, theirs) < gap || segment_distance(object->approach, mine, theirs) < LEAST_GAP
            || segment_distance(other->approach, theirs, mine) < LEAST_GAP)
            return false;
    }
    return true;
}

static bool try_place(Site *site, ObjectClass class, size_t first, double gap, Random *random)
{
    LanePoint from = site->lanes.items[site->reachable.items[random_below(random, site->reachable.count)]];
    Vec3 size = models[class].size,
         eye = vec_raise(from.position, from.travel == TRAVEL_DRIVE ? site->world->robot.height : 0);
    double yaw = random_between(random, -180, 180), reach = site->clearance + random_between(random, 0.5, FARTHEST);
    double wall = site_cast(site, eye, heading_of(yaw), reach);
    Vec3 place = vec_step(eye, heading_of(yaw), lesser(wall, reach) - size.y / 2 - random_between(random, 0.05, 0.6));

    place.z = site_floor(site, vec_raise(place, 0.3), DEEPEST + site->world->robot.radius);
    if (isnan(place.z))
        return false;

    /* Its front faces the lane. */
    Object object = object_at(class, place, yaw - 90 + random_between(random, -25, 25), size);
    object.approach = vec_thousandths(from.position);
    return keeps_apart(site, first, &object, gap) && stands_in_sight(site, &object, eye)
        && site_add(site, object, place.z);
}

/* Returns whether the artifact found a place. Narrows `*gap` while it does not. */
static bool place(Site *site, ObjectClass class, size_t first, double *gap, Random *random)
{
    for (int tries = 1; tries < MAX_TRIES && run_poll(site->run, 0); tries++) {
        if (try_place(site, class, first, *gap, random))
            return true;
        if (tries % 100 == 0)
            *gap = greater(0.7 * *gap, LEAST_GAP);
    }
    return false;
}

bool artifacts_hide(Site *site, size_t count)
{
    Random random = random_stream(site->seed, "artifacts", 0);
    size_t first = site->objects.count, classes_left = CLASS_cube - CLASS_survivor + 1;
    bool crowded_out[CLASS_COUNT] = {0};
    double gap = USUAL_GAP;

    if (!array_reserve(site->run, &site->objects, count))
        return false;
    for (size_t turn = 0; site->objects.count - first < count && classes_left; turn++) {
        ObjectClass class = artifact_class(site->seed, turn);

        if (!crowded_out[class] && !place(site, class, first, &gap, &random)) {
            crowded_out[class] = true;
            classes_left--;
        }
    }

    size_t hidden = site->objects.count - first;
    return hidden == count
        || run_fail(site->run, WW_INFEASIBLE, "/artifacts",
                    "only %zu of %zu fit beside the robot's way; use at most %zu, or ask for a larger or roomier world",
                    hidden, count, hidden);
}
