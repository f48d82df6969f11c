/* A driving robot is an upright cylinder. Its underside is a cone that rises outward from the centre, so that it clears
 * the steps and slopes that it can climb. Faces that are too steep to climb are walls, and must not enter this body. A
 * flying robot is a ball. */
#include "engine/world/route.h"

#include <assert.h>

#include "engine/core/parallel.h"
#include "engine/geometry/shapes/triangle.h"

#define FLOOR_TOLERANCE 0.05 /* m: the largest distance between a route point and the floor */

bool route_extend(Points *route, Vec3 point, Run *run)
{
    const double longest = ROUTE_SPACING - 0.002; /* leaves room for rounding */
    Vec3 last = route->count ? route->items[route->count - 1] : point;
    size_t steps = (size_t)ceil(vec_distance(last, point) / longest);

    for (size_t i = 1; i < steps; i++)
        if (!array_push(run, route, vec_thousandths(vec_mix(last, point, (double)i / (double)steps))))
            return false;
    return array_push(run, route, vec_thousandths(point));
}

Vec3 route_floor_under(const MeshIndex *index, Vec3 point, double depth)
{
    Hit floor = mesh_index_cast(index, point, vec_raise(point, -depth - 1));

    return vec_raise(point, floor.from_air ? -floor.distance : -depth);
}

void mission_set_ends(Mission *mission)
{
    const Points *route = &mission->route;
    size_t ahead = 1;

    assert(route->count >= 2);
    mission->start = route->items[0];
    mission->goal = route->items[route->count - 1];
    while (ahead + 1 < route->count && vec_length(vec_flat(vec_sub(route->items[ahead], mission->start))) < 0.75)
        ahead++;

    Vec3 heading = vec_sub(route->items[ahead], mission->start);
    mission->yaw = thousandths(degrees(arc_tangent(heading.y, heading.x)));
}

double route_length(const Points *route)
{
    double length = 0;

    for (size_t i = 1; i < route->count; i++)
        length += vec_distance(route->items[i - 1], route->items[i]);
    return length;
}

bool mission_add_between(World *world, Mission mission, uint32_t start, uint32_t goal, Run *run)
{
    Output facts = output_to_memory(run);
    Emitter json = {.output = &facts};

    emit_integer(&json, "start_node", start);
    emit_integer(&json, "goal_node", goal);
    emit_decimal(&json, "length", route_length(&mission.route), 3);
    return output_keep(&facts, &mission.facts) && array_push(run, &world->missions, mission);
}

typedef struct RouteCheck {
    const Mission *mission;
    const Robot *robot;
    const MeshIndex *index; /* the surface is either this mesh or `ground`; the other is NULL */
    const Ground *ground;
    double margin;             /* m: how much higher or lower the real surface may lie */
    double grade;              /* the steepest grade that the robot climbs */
    atomic_size_t first_fault; /* the lowest route point with a fault so far */

    /* Only for a meshed world, which has both `ground` and `index`. */
    size_t first_object; /* the first triangle of its objects, or 0 if it has none */
    bool flies;
} RouteCheck;

/* The robot on its way from one route point to the next. */
typedef struct Move {
    const RouteCheck *check;
    Vec3 from, to;
    int poses;
} Move;

/* Poses are at most half a radius apart, so a wall between two poses can reach at most 3% of the radius into the robot
 * unnoticed. */
static Vec3 pose_of(const Move *move, int pose)
{
    return vec_mix(move->to, move->from, (double)pose / move->poses);
}

/* The height of the robot's underside at a distance from its centre. */
static double underside(const RouteCheck *check, double distance)
{
    return lesser(check->robot->height, check->robot->max_step + distance * check->grade) - check->margin;
}

static bool clears_ball(void *context, const Vec3 corners[3])
{
    const Move *move = context;

    for (int pose = 0; pose < move->poses; pose++)
        if (triangle_distance(corners, pose_of(move, pose)) < move->check->robot->radius + move->check->margin)
            return false;
    return true;
}

static bool clears_cylinder(void *context, const Vec3 corners[3])
{
    const Move *move = context;
    const RouteCheck *check = move->check;
    Vec3 normal = triangle_normal(corners);

    /* Faces that the robot can climb are not walls. On a height field all faces are tested, because meshing can make
     * any of them too steep. */
    if (!check->ground && hypotenuse(normal.x, normal.y) <= check->grade * normal.z)
        return true;

    /* Approximate the body by two cylinders: a low one of half the radius, and a higher one of the full radius. */
    Box box = triangle_box(corners);
    for (int pose = 0; pose < move->poses; pose++) {
        Vec3 at = pose_of(move, pose), gap = vec_flat(vec_sub(box_clamp(box, at), at));
        for (int tier = 1; tier <= 2; tier++) {
            double radius = check->robot->radius * tier / 2, low = at.z + underside(check, radius);
            if (box.max.z >= low && vec_dot(gap, gap) < square(radius) + 1e-9
                && triangle_plan_distance(corners, at, low, at.z + check->robot->height) < radius)
                return false;
        }
    }
    return true;
}

static bool stands_on_floor(const RouteCheck *check, Vec3 point)
{
    if (check->ground)
        return fabs(heightfield_height(&check->ground->field, point) - point.z) <= FLOOR_TOLERANCE - check->margin;

    double height = greater(check->robot->height, 2 * FLOOR_TOLERANCE);
    Hit floor = mesh_index_cast(check->index, vec_raise(point, height), vec_raise(point, -FLOOR_TOLERANCE));
    return floor.from_air && floor.distance >= height - FLOOR_TOLERANCE;
}

static bool clears_object(void *context, const Mesh *mesh, size_t triangle)
{
    const RouteCheck *check = ((const Move *)context)->check;

    return triangle < check->first_object
        || (check->flies ? clears_ball : clears_cylinder)(context, MESH_CORNERS(mesh, triangle));
}

/* Tests the faces in a box. Objects on open ground are in the index, after any faces of the ground. */
static bool clears_faces(Move *move, Box box, TriangleVisitor *clears)
{
    const RouteCheck *check = move->check;

    if (!check->ground)
        return mesh_index_visit(check->index, box, clears, move);
    return heightfield_visit(&check->ground->field, box, clears, move)
        && (!check->first_object || mesh_index_visit_numbers(check->index, box, clears_object, move));
}

static bool ball_fits(Move *move)
{
    const RouteCheck *check = move->check;
    Box ball = box_around(move->from, move->to, check->robot->radius + check->margin);

    return (!check->ground || move->to.z > heightfield_height(&check->ground->field, move->to))
        && clears_faces(move, ball, clears_ball);
}

static bool cylinder_fits(Move *move)
{
    const RouteCheck *check = move->check;
    const Robot *robot = check->robot;
    Box body = box_around(move->from, move->to, robot->radius);

    body.min.z += robot->radius + underside(check, robot->radius / 2);
    body.max.z += robot->height - robot->radius;
    return clears_faces(move, body, clears_cylinder);
}

static const char *drive_fault(Move *move)
{
    const RouteCheck *check = move->check;
    const Robot *robot = check->robot;
    Vec3 step = vec_sub(move->to, move->from);

    if (!stands_on_floor(check, move->to))
        return "there is no floor, or no headroom";
    if (fabs(step.z) > robot->max_step + check->grade * hypotenuse(step.x, step.y))
        return "a step is too high";
    return cylinder_fits(move) ? NULL : "a wall is in the way";
}

/* A series of low steps could climb any slope, so the total rise over the last few points is checked too. */
static bool is_too_steep(const RouteCheck *check, size_t point)
{
    const Vec3 *route = check->mission->route.items;
    double run = 0;
    size_t back = point;

    for (; back > 0 && run < greater(1.5, 2 * check->robot->radius) && point - back < 64; back--)
        run += vec_length(vec_flat(vec_sub(route[back], route[back - 1])));
    return fabs(route[point].z - route[back].z) > check->robot->max_step + check->grade * run;
}

static Move move_to(const RouteCheck *check, size_t point)
{
    const Vec3 *route = check->mission->route.items;
    Vec3 from = route[point ? point - 1 : 0];
    double length = lesser(vec_distance(from, route[point]), ROUTE_SPACING);

    return (Move){check, from, route[point], (int)greater(1, ceil(length / (check->robot->radius / 2)))};
}

/* Returns what stops the robot on its move to a route point, or NULL if nothing does. */
static const char *fault_at(const RouteCheck *check, size_t point)
{
    Move move = move_to(check, point);

    if (!(vec_distance(move.from, move.to) <= ROUTE_SPACING))
        return "route points are too far apart";
    if (check->mission->travel == TRAVEL_DRIVE)
        return is_too_steep(check, point) ? "the floor is too steep" : drive_fault(&move);

    /* A ball that starts in the air, and touches nothing, stays in the air. */
    if (point == 0 && check->index && !mesh_index_cast(check->index, move.to, vec_raise(move.to, -1e6)).from_air)
        return "the start is inside the rock";
    return ball_fits(&move) ? NULL : "a wall is in the way";
}

static void check_points(void *context, size_t begin, size_t end)
{
    RouteCheck *check = context;

    for (size_t point = begin; point < end && point < check->first_fault; point++) {
        if (!fault_at(check, point))
            continue;
        size_t known = check->first_fault;
        while (point < known && !atomic_compare_exchange_weak(&check->first_fault, &known, point))
            continue;
    }
}

static bool check_route(RouteCheck *check, Run *run, RouteFault *fault)
{
    const Mission *mission = check->mission;
    const Points *route = &mission->route;

    assert((check->index != NULL) != (check->ground != NULL));
    *fault = (RouteFault){NULL, mission->start, 0};
    if (route->count < 2 || vec_distance(route->items[0], mission->start) > 0.001
        || vec_distance(route->items[route->count - 1], mission->goal) > 0.001) {
        fault->what = "the route does not join the start and the goal";
        return true;
    }
    check->first_fault = route->count;
    if (!parallel_for(run, route->count, 256, check_points, check))
        return false;
    if (check->first_fault < route->count)
        *fault =
            (RouteFault){fault_at(check, check->first_fault), route->items[check->first_fault], check->first_fault};
    return true;
}

bool route_check(const Mission *mission, const Robot *robot, const MeshIndex *index, Run *run, RouteFault *fault)
{
    return check_route(&(RouteCheck){mission, robot, index, .grade = grade_of(robot->max_slope)}, run, fault);
}

RouteFault route_check_objects(const Mission *mission, const Robot *robot, const MeshIndex *objects)
{
    const RouteCheck check = {mission, robot, objects, .grade = grade_of(robot->max_slope)};

    for (size_t point = 0; point < mission->route.count; point++) {
        Move move = move_to(&check, point);

        if (!(mission->travel == TRAVEL_FLY ? ball_fits(&move) : cylinder_fits(&move)))
            return (RouteFault){"an object is in the way", move.to, point};
    }
    return (RouteFault){0};
}

static RouteCheck make_ground_check(const Mission *mission, const Robot *robot, const Ground *ground)
{
    return (RouteCheck){mission, robot, .ground = ground, .margin = ground_route_margin(ground),
                        .grade = grade_of(robot->max_slope)};
}

bool route_check_on_ground(const Mission *mission, const Robot *robot, const Ground *ground, Run *run,
                           RouteFault *fault)
{
    RouteCheck check = make_ground_check(mission, robot, ground);

    return check_route(&check, run, fault);
}

bool route_fits_on_ground(const Robot *robot, const Ground *ground, Vec3 point)
{
    RouteCheck check = make_ground_check(NULL, robot, ground);

    return !drive_fault(&(Move){&check, point, point, 1});
}

bool route_body_fits(const World *world, Travel travel, Vec3 point)
{
    const RouteCheck check = {.robot = &world->robot,
                              .index = &world->index,
                              .ground = world->traits & TRAIT_GROUND ? &world->ground : NULL,
                              .grade = grade_of(world->robot.max_slope),
                              .first_object =
                                  world->traits & TRAIT_OBJECTS ? mesh_shell(&world->mesh).triangle_count : 0,
                              .flies = travel == TRAVEL_FLY};
    Move move = {&check, point, point, 1};

    return travel == TRAVEL_FLY ? ball_fits(&move) : cylinder_fits(&move);
}

/* ---- Keeping routes passable on a coarser surface ---- */

/* Every point of a triangle is within this many metres of a place where the guard searches for routes. */
#define GUARD_SPAN 1.5

struct RoutePlace {
    const Mission *mission;
    size_t point;
};

bool route_guard_create(const World *world, double error, Run *run, RouteGuard *guard)
{
    double reach = hypotenuse(world->robot.radius, greater(world->robot.height, 3 * error)) + ROUTE_SPACING;

    *guard = (RouteGuard){world, error, .grid.range = reach + GUARD_SPAN, .run = run};
    for (const Mission *mission = world->missions.items; mission < world->missions.items + world->missions.count;
         mission++)
        for (size_t i = 0; i < mission->route.count; i++)
            if (!point_grid_add(&guard->grid, mission->route.items[i], (uint32_t)guard->places.count, run)
                || !array_push(run, &guard->places, (struct RoutePlace){mission, i}))
                return false;
    return true;
}

/* Returns how far below a route point a triangle lies, or infinity. It is negative if the triangle is in the robot. */
static double depth_under(const Robot *robot, Vec3 point, const Vec3 corners[3], bool *faces_up)
{
    double height = greater(robot->height, 2 * FLOOR_TOLERANCE);

    return triangle_ray_distance(corners, vec_raise(point, height), (Vec3){0, 0, -1}, faces_up) - height;
}

bool route_clears(const Mission *mission, const Robot *robot, size_t point, const Vec3 corners[3])
{
    const RouteCheck check = {mission, robot, .grade = grade_of(robot->max_slope)};
    Move move = move_to(&check, point);
    bool faces_up;

    if (mission->travel == TRAVEL_FLY)
        return clears_ball(&move, corners);
    return depth_under(robot, move.to, corners, &faces_up) > -0.9 * FLOOR_TOLERANCE && clears_cylinder(&move, corners);
}

static bool allows_move(const RouteGuard *guard, struct RoutePlace place, const Vec3 corners[3])
{
    const Robot *robot = &guard->world->robot;
    bool faces_up;

    /* A triangle that is below the route point, within the distance that the floor could have moved, will be the floor
     * there. It must then face up and be at the right height. */
    if (place.mission->travel == TRAVEL_DRIVE) {
        double depth = depth_under(robot, place.mission->route.items[place.point], corners, &faces_up);
        if (depth <= FLOOR_TOLERANCE + 2 * guard->error && !(faces_up && depth < 0.9 * FLOOR_TOLERANCE))
            return false;
    }
    return route_clears(place.mission, robot, place.point, corners);
}

/* Tests a triangle against the moves that end near `point`: within GUARD_SPAN plus the robot's reach. */
static bool allows_moves_near(const RouteGuard *guard, Vec3 point, const Vec3 corners[3])
{
    Box box = triangle_box(corners);
    Indices near = {0};
    bool allowed = point_grid_near(&guard->grid, point, &near, guard->run);

    for (size_t i = 0; i < near.count && allowed; i++) {
        struct RoutePlace place = guard->places.items[near.items[i]];
        Vec3 end = place.mission->route.items[place.point];

        allowed = vec_distance(box_clamp(box, end), end) > guard->grid.range - GUARD_SPAN
               || allows_move(guard, place, corners);
    }
    run_free(guard->run, near.items);
    return allowed;
}

bool route_guard_allows(const RouteGuard *guard, const Vec3 corners[3])
{
    Box box = triangle_box(corners);
    Vec3 along = vec_sub(corners[1], corners[0]), across = vec_sub(corners[2], corners[0]);
    int steps = (int)ceil(greater(vec_length(along), vec_length(across)) / GUARD_SPAN);

    /* Search once for a small triangle, and at a grid of points for a large one. */
    if (vec_distance(box.min, box.max) <= 2 * GUARD_SPAN)
        return allows_moves_near(guard, vec_mix(box.min, box.max, 0.5), corners);
    for (int i = 0; i <= steps; i++)
        for (int j = 0; i + j <= steps; j++)
            if (!allows_moves_near(guard,
                                   vec_step(vec_step(corners[0], along, (double)i / steps), across, (double)j / steps),
                                   corners))
                return false;
    return true;
}
