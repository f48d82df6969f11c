/* Plans routes on a lattice whose nodes are about a third of the robot's radius apart. A node is open if the robot
 * could stand on it facing any direction, and it costs more as the slope and the steps get nearer to the robot's
 * limits. The lattice is only an approximation, so each path is then tested on the real ground. Where the test fails,
 * the nearest node is blocked and the search is repeated. */
#include "engine/terrain/planner.h"

#include <assert.h>

#include "engine/core/parallel.h"
#include "engine/core/simd.h"
#include "engine/geometry/shapes/spline.h"
#include "engine/terrain/vehicle.h"
#include "engine/world/route.h"

#define HEURISTIC_WEIGHT 1.4 /* see Lattice; accepting a slightly costlier path saves most of the search */
#define FITTED_HEURISTIC_WEIGHT 2.0
#define ROUTE_STEP 0.4 /* m, horizontally; less if a slope could stretch it beyond ROUTE_SPACING */

enum {
    MAX_NODES_PER_SIDE = 2049,
    MAX_REPAIRS = 40,
    MAX_ROUTERS = 4,
    PLANNER_BYTES_PER_NODE = 9, /* in the worst case */
    ROUTER_BYTES_PER_NODE = 9,
};

typedef struct Rating {
    Planner *planner;
    Bitmap high_steps;   /* the nodes beside a step that is too high; later grown by the robot's radius */
    uint8_t *step_ratio; /* the highest step beside each node, where 255 is the robot's limit */
} Rating;

/* The lattice has a border of blocked nodes around the map, so node (1, 1) is the map's corner. */
static Vec3 node_to_world(const Planner *planner, Vec3 node)
{
    const Heightfield *field = &planner->ground->field;

    return (Vec3){heightfield_coordinate(field, (node.x - 1) * (double)planner->stride),
                  heightfield_coordinate(field, (node.y - 1) * (double)planner->stride), 0};
}

static uint32_t node_near(const Planner *planner, Vec3 point)
{
    const Heightfield *field = &planner->ground->field;
    double stride = (double)planner->stride;

    return lattice_node(&planner->lattice, (Vec3){heightfield_index(field, point.x) / stride + 1,
                                                  heightfield_index(field, point.y) / stride + 1, 0});
}

/* For each column of a row, measures the slope across `gap` samples centred on it, in metres per sample. Stores that
 * slope in `steepest` if it is larger than the value there. */
static void add_slopes(const Heightfield *field, size_t row, size_t gap, float *steepest)
{
    size_t last = field->samples - 1, behind = gap / 2, ahead = gap - behind;
    size_t low = (size_t)clamp((double)row - (double)behind, 0, (double)(last - gap));
    const float *level = &field->heights[row * field->samples], *below = &field->heights[low * field->samples];
    const float *above = below + gap * field->samples;

    /* The last vector overlaps the one before it, so that none reads past the row. */
    for (size_t next = behind; next + ahead <= last; next += LANES) {
        size_t x = next + ahead + LANES <= field->samples ? next : field->samples - ahead - LANES;
        Floats east = lanes_load(&level[x + ahead]) - lanes_load(&level[x - behind]);
        Floats north = lanes_load(&above[x]) - lanes_load(&below[x]);
        Floats slope = lanes_sqrt(east * east + north * north) / (float)gap;
        lanes_store(&steepest[x], lanes_max(slope, lanes_load(&steepest[x])));
    }
}

static void rate_steps(void *context, size_t begin, size_t end)
{
    Rating *rating = context;
    const Planner *planner = rating->planner;
    const Heightfield *field = &planner->ground->field;
    double length = vehicle_step_length(planner->robot) / field->spacing; /* in samples */
    size_t gap = (size_t)clamp(round(length), 1, field->samples - 1 - MAX_LANES), stride = planner->stride;
    double max_step =
        planner->robot->max_step
        - (planner->ground->fitted ? lesser(ground_route_margin(planner->ground), planner->robot->max_step / 2) : 0);
    float *steepest = run_alloc_raw(planner->run, field->samples, sizeof(float));

    for (size_t y = begin; steepest && y < end; y++) {
        memset(steepest, 0, field->samples * sizeof(float));
        for (size_t row = y ? y * stride - stride / 2 : 0; row + stride / 2 < (y + 1) * stride && row < field->samples;
             row++)
            add_slopes(field, row, gap, steepest);
        for (size_t x = 0, column = 0; x + 2 < planner->lattice.width; x++) {
            double slope = 0;
            for (; column + stride / 2 < (x + 1) * stride && column < field->samples; column++)
                slope = greater(slope, steepest[column]);

            double step_ratio = slope * length / max_step;
            rating->step_ratio[(y + 1) * planner->lattice.width + x + 1] = (uint8_t)(255 * lesser(step_ratio, 1));
            if (step_ratio > 1)
                bitmap_set(&rating->high_steps, x + 1, y + 1);
        }
    }
    run_free(planner->run, steepest);
}

/* Returns the slope across the robot as rise over run, measured at least one sample to each side. */
static double slope_at(const Planner *planner, size_t column, size_t row)
{
    const Heightfield *field = &planner->ground->field;
    size_t last = field->samples - 1, reach = (size_t)greater(1, round(0.85 * planner->robot->radius / field->spacing));
    size_t west = column > reach ? column - reach : 0, east = column + reach < last ? column + reach : last;
    size_t south = row > reach ? row - reach : 0, north = row + reach < last ? row + reach : last;
    const float *level = &field->heights[row * field->samples];

    return hypotenuse(
               (level[east] - level[west]) / (double)(east - west),
               (field->heights[north * field->samples + column] - field->heights[south * field->samples + column])
                   / (double)(north - south))
         / field->spacing;
}

static void rate_nodes(void *context, size_t begin, size_t end)
{
    const Rating *rating = context;
    const Planner *planner = rating->planner;
    const Heightfield *field = &planner->ground->field;
    double grade = grade_of(planner->robot->max_slope), half = heightfield_side(field) / 2;

    /* Keep the whole robot on the map, if the border is wide enough for that. */
    double limit =
        half - lesser(planner->robot->radius, planner->ground->border - (double)planner->stride * field->spacing);

    for (size_t y = begin + 1; y <= end; y++) {
        for (size_t x = 1; x + 1 < planner->lattice.width; x++) {
            Vec3 at = node_to_world(planner, (Vec3){(double)x, (double)y, 0});
            size_t node = y * planner->lattice.width + x;
            if (greater(fabs(at.x), fabs(at.y)) > limit || bitmap_get(&rating->high_steps, x, y))
                continue;

            double tilt = slope_at(planner, (x - 1) * planner->stride, (y - 1) * planner->stride) / grade;
            if (tilt < 0.95)
                planner->lattice.costs[node] =
                    (uint8_t)(LATTICE_EASY * (1 + 2 * square(tilt) + 2 * square(rating->step_ratio[node] / 255.0)));
        }
    }
}

static double choose_stride(double cells, double spacing, const Robot *robot)
{
    return clamp(round(robot->radius / 3 / spacing), ceil(cells / (MAX_NODES_PER_SIDE - 1)), floor(cells / 16));
}

double planner_memory(double samples, double spacing, const Robot *robot, double missions)
{
    return (PLANNER_BYTES_PER_NODE + lesser(missions, MAX_ROUTERS) * ROUTER_BYTES_PER_NODE)
             * square((samples - 1) / choose_stride(samples - 1, spacing, robot) + 3)
         + lesser(missions, MAX_ROUTERS) * LATTICE_HISTORY_BYTES;
}

bool planner_begin(Planner *planner, const Ground *ground, const Robot *robot, Run *run)
{
    const Heightfield *field = &ground->field;
    double cells = field->samples - 1, stride = choose_stride(cells, field->spacing, robot);
    size_t inner = (size_t)(cells / stride) + 1;
    Rating rating = {planner, .step_ratio = run_alloc(run, inner + 2, inner + 2)};

    *planner = (Planner){ground, robot, run, .stride = (size_t)stride};
    if (!lattice_create(inner + 2, inner + 2, run, &planner->lattice)
        || !bitmap_create(inner + 2, inner + 2, run, &rating.high_steps)
        || !parallel_for(run, inner, 16, rate_steps, &rating)
        || !bitmap_dilate(&rating.high_steps, robot->radius / (stride * field->spacing) + 0.25, run)
        || !parallel_for(run, inner, 32, rate_nodes, &rating))
        return false;
    planner->lattice.heuristic_weight = ground->fitted ? FITTED_HEURISTIC_WEIGHT : HEURISTIC_WEIGHT;
    run_free(run, rating.step_ratio);
    run_free(run, rating.high_steps.words);
    return lattice_find_regions(&planner->lattice, run);
}

void planner_end(Planner *planner)
{
    lattice_free(&planner->lattice, planner->run);
}

bool planner_is_safe(const Planner *planner, Vec3 point)
{
    return planner->lattice.costs[node_near(planner, point)];
}

/* ---- Routing ---- */

/* Routes missions one after another, on its own copy of the lattice. */
typedef struct Router {
    const Planner *planner;
    Lattice lattice;
    Indices blocked; /* the nodes that were found unsafe for the current mission */
    Points path;
} Router;

typedef struct Routing {
    const Planner *planner;
    Mission *missions;
    size_t count;
    atomic_size_t taken;
} Routing;

/* Turns a path of the lattice into a route on the ground. Its ends move to the mission's start and goal. */
static bool lay_route(const Planner *planner, Points *path, Mission *mission)
{
    const Heightfield *field = &planner->ground->field;
    Points points = {0};

    assert(path->count > 0);
    if (path->count == 1 && !array_push(planner->run, path, path->items[0]))
        return false;
    for (size_t i = 0; i < path->count; i++)
        path->items[i] = node_to_world(planner, path->items[i]);
    path->items[0] = vec_flat(mission->start);
    path->items[path->count - 1] = vec_flat(mission->goal);

    double step = lesser(ROUTE_STEP, 0.48 * cosine(radians(planner->robot->max_slope)));
    if (!polyline_resample(path, step, &points, planner->run))
        return false;
    for (size_t i = 0; i < points.count; i++) {
        Vec3 point = vec_thousandths(points.items[i]);
        if (!route_extend(&mission->route, vec_raise(point, heightfield_height(field, point)), planner->run))
            return false;
    }
    run_free(planner->run, points.items);
    return true;
}

bool planner_may_join(const Planner *planner, Vec3 start, Vec3 goal)
{
    return lattice_connected(&planner->lattice, node_near(planner, start), node_near(planner, goal))
        || ride_stays_safe(&planner->ground->field, planner->robot, start, goal);
}

bool planner_route_straight(const Planner *planner, Mission *mission)
{
    Points ends = {(Vec3[]){mission->start, mission->goal}, 2, 2};
    RouteFault fault;

    if (!ride_stays_safe(&planner->ground->field, planner->robot, mission->start, mission->goal))
        return true;
    if (!lay_route(planner, &ends, mission)
        || !route_check_on_ground(mission, planner->robot, planner->ground, planner->run, &fault))
        return false;
    if (fault.what)
        mission->route.count = 0;
    return true;
}

/* Blocks the node at a point of the route. If the mission starts or ends at that node, blocks the neighbouring node on
 * the route instead. */
static void block_near(Router *router, const Mission *mission, size_t point)
{
    const Planner *planner = router->planner;
    const Points *route = &mission->route;
    uint32_t start = node_near(planner, mission->start), goal = node_near(planner, mission->goal);

    while (point + 1 < route->count && node_near(planner, route->items[point]) == start)
        point++;
    while (point > 0 && node_near(planner, route->items[point]) == goal)
        point--;

    uint32_t node = node_near(planner, route->items[point]);
    if (router->lattice.costs[node] != LATTICE_BLOCKED && array_push(planner->run, &router->blocked, node))
        lattice_block(&router->lattice, node, planner->run);
}

/* Tests the robot along the route, and blocks each place where it is not safe. Returns false only if the run has
 * failed. */
static bool test_route(Router *router, const Mission *mission, bool *safe)
{
    const Planner *planner = router->planner;
    const Points *route = &mission->route;
    RouteFault fault;

    *safe = true;
    for (size_t i = 1; i < route->count; i++) {
        if (!ride_is_safe(vehicle_ride(&planner->ground->field, planner->robot, route->items[i - 1], route->items[i]),
                          planner->robot)) {
            block_near(router, mission, i);
            *safe = false;
        }
    }
    if (!*safe)
        return true;
    if (!route_check_on_ground(mission, planner->robot, planner->ground, planner->run, &fault))
        return false;
    if (fault.what)
        block_near(router, mission, fault.point);
    *safe = !fault.what;
    return true;
}

static bool route_mission(Router *router, Mission *mission)
{
    const Planner *planner = router->planner;
    uint32_t start = node_near(planner, mission->start), goal = node_near(planner, mission->goal);
    bool safe = false;

    assert(router->blocked.count == 0);
    if (!lattice_connected(&planner->lattice, start, goal))
        return true;

    /* Search again until a route is safe, no path is left, or the repairs run out. If a test blocks no further node,
     * the same path would be found again. */
    for (size_t repairs = 0, blocked = SIZE_MAX; !safe && repairs <= MAX_REPAIRS && blocked != router->blocked.count;
         repairs++) {
        blocked = router->blocked.count;
        mission->route.count = 0;
        if (!lattice_find_path(&router->lattice, start, goal, &router->path, planner->run))
            return false;
        if (!router->path.count)
            break;
        if (!lay_route(planner, &router->path, mission) || !test_route(router, mission, &safe))
            return false;
    }
    if (!safe)
        mission->route.count = 0;

    /* Unblock the nodes, so that this mission does not affect the next one. */
    for (; router->blocked.count; router->blocked.count--) {
        uint32_t node = router->blocked.items[router->blocked.count - 1];
        lattice_unblock(&router->lattice, node, planner->lattice.costs[node]);
    }
    return true;
}

/* A router takes missions until none is left. It copies the lattice only when it gets its first mission, so a router
 * that starts late allocates nothing. */
static void run_router(void *context, size_t begin, size_t end)
{
    Routing *routing = context;
    Run *run = routing->planner->run;
    Router router = {.planner = routing->planner};

    (void)begin, (void)end;
    for (size_t i; (i = routing->taken++) < routing->count && run_poll(run, (double)i / (double)routing->count);)
        if ((!router.lattice.costs && !lattice_copy(&router.planner->lattice, run, &router.lattice))
            || !route_mission(&router, &routing->missions[i]))
            return;
    lattice_free(&router.lattice, run);
    run_free(run, router.blocked.items);
    run_free(run, router.path.items);
}

bool planner_route(const Planner *planner, Mission *missions, size_t count)
{
    return parallel_for(planner->run, MAX_ROUTERS, 1, run_router, &(Routing){planner, missions, .count = count});
}
