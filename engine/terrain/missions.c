#include "engine/terrain/steps.h"

#include "engine/core/parallel.h"
#include "engine/terrain/planner.h"
#include "engine/terrain/vehicle.h"
#include "engine/world/route.h"

enum {
    TRIES_PER_MISSION = 2000,
    SPARE_TRIES = 100000,
};

/* The tests that a proposed mission must pass, in order. */
typedef enum Filter {
    FILTER_GOAL_INSIDE,
    FILTER_ROUGHNESS,
    FILTER_ROBOT,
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
    if (ground_roughness(ground, column, row) != ROUGHNESS_LOW || roughness_at(ground, goal) == ROUGHNESS_HIGH)
        return FILTER_ROUGHNESS;
    return robot_stands(planner, start, heading) && robot_stands(planner, goal, heading) ? FILTER_COUNT : FILTER_ROBOT;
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
    return run_fail(run, WW_INFEASIBLE, blame[worst][0], "only %zu of %zu missions were found: %s",
                    stopped[FILTER_COUNT], (size_t)spec->missions.count, blame[worst][1]);
}

bool terrain_missions(const TerrainSpec *spec, Run *run, World *world)
{
    Random random = random_stream((uint64_t)spec->common.seed, "missions", 0);
    size_t wanted = (size_t)spec->missions.count, stopped[FILTER_COUNT + 1] = {0};
    Planner planner;

    if (!planner_begin(&planner, &world->ground, &spec->robot, run))
        return false;
    for (size_t tries = 0; world->missions.count < wanted; tries++) {
        Mission mission;
        Filter filter = propose_mission(spec, &planner, &random, &mission);
        if (tries == SPARE_TRIES + TRIES_PER_MISSION * wanted)
            return give_up(spec, stopped, run);
        stopped[filter]++;
        if ((filter == FILTER_COUNT && !array_push(run, &world->missions, mission))
            || (tries % 8192 == 0 && !run_poll(run, 0)))
            return false;
    }
    if (!planner_route(&planner, world->missions.items, wanted)
        || !parallel_for(run, wanted, 1, describe_missions, &(Describing){&planner, world->missions.items}))
        return false;
    planner_end(&planner);
    return true;
}
