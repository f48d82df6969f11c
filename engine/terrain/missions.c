#include "engine/terrain/steps.h"

#include "engine/core/parallel.h"
#include "engine/terrain/planner.h"
#include "engine/terrain/vehicle.h"
#include "engine/world/route.h"

/* Metres. */
#define LEAST_FAIR_THRESHOLD 0.05 /* the ground is not flattened to suit a lower gradient */
#define FLIGHT_CLEARANCE 1.0      /* below the robot */
#define FLIGHT_STEP 0.45          /* between the points of a flight, as seen from above */
#define FLIGHT_RISE 0.15          /* the most from one of those points to the next */

enum {
    TRIES_PER_MISSION = 2000,
    SPARE_TRIES = 100000,
    SEARCHES_PER_MISSION = 3,
    SPARE_SEARCHES = 20,
    ATTEMPTS_ON_BASE = 4, /* after these, little of the generated detail is left to blame */
};

/* The tests that a proposed mission must pass, in order. */
typedef enum Filter {
    FILTER_GOAL_INSIDE,
    FILTER_ROUGHNESS,
    FILTER_ROBOT,
    FILTER_ROUTE, /* only if missions must be routed */
    FILTER_COUNT,
} Filter;

static Roughness roughness_at(const Ground *ground, Vec3 point)
{
    return ground_roughness(ground, (size_t)(heightfield_index(&ground->field, point.x) + 0.5),
                            (size_t)(heightfield_index(&ground->field, point.y) + 0.5));
}

static Vec3 on_ground(const Ground *ground, Vec3 point)
{
    point = vec_thousandths(vec_flat(point));
    return vec_raise(point, thousandths(heightfield_height(&ground->field, point)));
}

static bool robot_stands(const Planner *planner, Vec3 point, Vec3 heading)
{
    return planner_is_safe(planner, point) && route_fits_on_ground(planner->robot, planner->ground, point)
        && ride_is_safe(vehicle_ride(&planner->ground->field, planner->robot, point, vec_step(point, heading, 0.001)),
                        planner->robot);
}

/* Picks a random start and heading. Returns the first filter that the mission fails, or FILTER_COUNT if it passes
 * all. */
static Filter propose_mission(const TerrainSpec *spec, const Planner *planner, Random *random, Mission *mission)
{
    const Ground *ground = planner->ground;
    size_t first = ground_border_samples(ground), inner = ground->field.samples - 2 * first;
    size_t column = first + random_below(random, inner), row = first + random_below(random, inner);
    double yaw = thousandths(random_between(random, -180, 180));
    Vec3 heading = {cosine(radians(yaw)), sine(radians(yaw)), 0};
    Vec3 start = on_ground(ground, heightfield_point(&ground->field, column, row));
    Vec3 goal = on_ground(ground, vec_step(start, heading, spec->missions.length));

    *mission = (Mission){TRAVEL_DRIVE, start, goal, .yaw = yaw};
    if (greater(fabs(goal.x), fabs(goal.y)) > terrain_side(spec) / 2 - ground->border)
        return FILTER_GOAL_INSIDE;
    if (robot_flies(planner->robot))
        return FILTER_COUNT;

    /* The paper starts on smooth ground, but a real hillside may have none. */
    Roughness roughest = spec->base.heights.count && spec->common.attempt > 0 ? ROUGHNESS_SEMI : ROUGHNESS_LOW;
    if (ground_roughness(ground, column, row) > roughest || roughness_at(ground, goal) == ROUGHNESS_HIGH)
        return FILTER_ROUGHNESS;
    if (!robot_stands(planner, start, heading) || !robot_stands(planner, goal, heading))
        return FILTER_ROBOT;
    return spec->missions.routed == true && !planner_may_join(planner, start, goal) ? FILTER_ROUTE : FILTER_COUNT;
}

/* Returns the height from which the robot is FLIGHT_CLEARANCE above all the ground within `reach` metres. */
static double safe_altitude(const Planner *planner, Vec3 point, double reach)
{
    const Heightfield *field = &planner->ground->field;
    size_t right = (size_t)ceil(heightfield_index(field, point.x + reach)),
           top = (size_t)ceil(heightfield_index(field, point.y + reach));
    double highest = -INFINITY;

    for (size_t row = (size_t)heightfield_index(field, point.y - reach); row <= top; row++)
        for (size_t column = (size_t)heightfield_index(field, point.x - reach); column <= right; column++)
            highest = greater(highest, field->heights[row * field->samples + column]);
    return highest + planner->robot->radius + FLIGHT_CLEARANCE;
}

/* A flight is straight as seen from above. It follows the ground, and starts to climb in time for each hill. */
static bool lay_flight(const Planner *planner, Mission *mission)
{
    size_t steps = (size_t)ceil(vec_distance(mission->start, mission->goal) / FLIGHT_STEP);
    Vec3 *points = run_alloc(planner->run, steps + 1, sizeof *points);

    for (size_t i = 0; points && i <= steps; i++) {
        points[i] = vec_mix(mission->start, mission->goal, (double)i / (double)steps);
        points[i].z = greater(safe_altitude(planner, points[i], planner->robot->radius + FLIGHT_STEP),
                              i ? points[i - 1].z - FLIGHT_RISE : -INFINITY);
    }
    for (size_t i = steps; points && i > 0; i--)
        points[i - 1].z = greater(points[i - 1].z, points[i].z - FLIGHT_RISE);
    for (size_t i = 0; points && i <= steps; i++)
        route_extend(&mission->route, points[i], planner->run);
    run_free(planner->run, points);
    if (planner->run->failed)
        return false;
    mission->travel = TRAVEL_FLY;
    mission_set_ends(mission);
    return true;
}

static bool describe(const Planner *planner, Mission *mission)
{
    Ride ride = vehicle_ride(&planner->ground->field, planner->robot, mission->start, mission->goal);
    Output facts = output_to_memory(planner->run);
    Emitter json = {.output = &facts};

    emit_decimal(&json, "length", mission->route.count ? route_length(&mission->route) : NAN, 3);
    emit_object(&json, "straight");
    emit_decimal(&json, "max_pitch", degrees(arc_tangent(ride.pitch, 1)), 2);
    emit_decimal(&json, "max_roll", degrees(arc_tangent(ride.roll, 1)), 2);
    emit_decimal(&json, "max_step", ride.step, 3);
    emit_boolean(&json, "safe", ride_is_safe(ride, planner->robot));
    emit_object_end(&json);
    return output_keep(&facts, &mission->facts);
}

typedef struct Describing {
    const Planner *planner;
    Mission *missions;
} Describing;

static void describe_missions(void *context, size_t begin, size_t end)
{
    const Describing *describing = context;

    for (size_t i = begin; i < end; i++)
        describe(describing->planner, &describing->missions[i]);
}

/* Fails the run, with advice for the filter that passed the smallest share of the proposals that reached it. */
static bool give_up(const TerrainSpec *spec, const size_t stopped[FILTER_COUNT + 1], Run *run)
{
    static const char *const blame[FILTER_COUNT][2] = {
        {"/missions/length", "few lines this long fit inside the border; shorten them, or narrow the border"},
        {"/thresholds", "too little ground is smooth enough; raise these, or lower height_rms or closing_radius"},
        {"/robot",
         "the robot can stand on too little of the ground; raise max_slope and max_step, or lower height_rms"},
        {"/height_rms", "too few have a safe route; lower this, or shorten missions.length"},
    };
    size_t passed = stopped[FILTER_COUNT];
    double least = INFINITY;
    int worst = 0;

    for (int filter = FILTER_COUNT - 1; filter >= 0; passed += stopped[filter--]) {
        double share = stopped[filter] ? (double)passed / (double)(passed + stopped[filter]) : 1;
        if (share <= least) {
            least = share;
            worst = filter;
        }
    }
    if (spec->base.heights.count && worst != FILTER_GOAL_INSIDE && spec->common.attempt >= ATTEMPTS_ON_BASE)
        return run_fail(
            run, WW_INFEASIBLE, "/base",
            "only %zu of %zu missions were found, because the real ground is too steep for %s, or choose other ground",
            stopped[FILTER_COUNT], (size_t)spec->missions.count,
            worst == FILTER_ROUGHNESS ? "thresholds; raise them" : "the robot; raise robot.max_slope");
    if (spec->common.fitted && worst > FILTER_ROUGHNESS
        && lesser(spec->mesh_error, ROUTE_MESH_ERROR) > spec->robot.max_step)
        return run_fail(run, WW_INFEASIBLE, "/mesh_error",
                        "allows the mesh higher steps than the robot climbs; use at most %.2g, or leave it out",
                        spec->robot.max_step / 3);
    if (spec->common.fitted && worst != FILTER_GOAL_INSIDE && spec->height_rms > 0.002
        && (worst != FILTER_ROUGHNESS || spec->thresholds[0] >= LEAST_FAIR_THRESHOLD))
        return run_fail(run, WW_INFEASIBLE, "/height_rms",
                        "only %zu of %zu missions were found, because the ground is too rough for the robot, or for "
                        "thresholds; use about %.2g",
                        stopped[FILTER_COUNT], (size_t)spec->missions.count, spec->safe_height);
    return run_fail(run, WW_INFEASIBLE, blame[worst][0], "only %zu of %zu missions were found: %s",
                    stopped[FILTER_COUNT], (size_t)spec->missions.count, blame[worst][1]);
}

/* Routes the missions from `first` on. If they must be routed, removes those that got no route. */
static bool route_missions(const TerrainSpec *spec, const Planner *planner, size_t first, World *world)
{
    Mission *missions = world->missions.items;
    size_t kept = first;

    if (!robot_flies(planner->robot) && !planner_route(planner, missions + first, world->missions.count - first))
        return false;
    for (Mission *mission = missions + first; mission < missions + world->missions.count; mission++) {
        if (robot_flies(planner->robot))
            lay_flight(planner, mission);
        else if (spec->missions.routed == true && !mission->route.count)
            planner_route_straight(planner, mission);
        if (spec->missions.routed != true || mission->route.count)
            missions[kept++] = *mission;
    }
    world->missions.count = kept;
    return run_poll(planner->run, 0);
}

static bool warn_of_unrouted(Run *run, World *world)
{
    size_t unrouted = 0;

    for (size_t i = 0; i < world->missions.count; i++)
        unrouted += !world->missions.items[i].route.count;
    return !unrouted
        || world_warn(world, run,
                      "No safe route was found for %zu of the %zu missions. Set missions.routed to get only missions "
                      "that have one.",
                      unrouted, world->missions.count);
}

bool terrain_missions(const TerrainSpec *spec, Run *run, World *world)
{
    Random random = random_stream((uint64_t)spec->common.seed, "missions", 0);
    size_t wanted = (size_t)spec->missions.count, stopped[FILTER_COUNT + 1] = {0}, settled = 0, lost = 0;
    Planner planner;

    if (!planner_begin(&planner, &world->ground, &spec->robot, run))
        return false;
    for (size_t tries = 0; settled < wanted; tries++) {
        Mission mission;
        Filter filter = propose_mission(spec, &planner, &random, &mission);
        if (tries == SPARE_TRIES + TRIES_PER_MISSION * wanted || lost > SPARE_SEARCHES + SEARCHES_PER_MISSION * settled)
            return give_up(spec, stopped, run);
        stopped[filter]++;
        if ((filter == FILTER_COUNT && !array_push(run, &world->missions, mission))
            || (tries % 8192 == 0 && !run_poll(run, 0)))
            return false;
        if (world->missions.count < wanted)
            continue;
        if (!route_missions(spec, &planner, settled, world))
            return false;
        settled = stopped[FILTER_COUNT] = world->missions.count;
        stopped[FILTER_ROUTE] += wanted - settled;
        lost += wanted - settled;
    }
    if (!parallel_for(run, wanted, 1, describe_missions, &(Describing){&planner, world->missions.items}))
        return false;
    planner_end(&planner);
    return warn_of_unrouted(run, world);
}
