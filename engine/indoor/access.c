/* A room is mapped on a lattice that has a node in the middle of every doorway. Each object blocks its whole footprint,
 * so no guaranteed path leads under a table or over a ramp. */
#include "engine/indoor/access.h"

#include <assert.h>
#include <string.h>

#define NODE_SPACING 0.1   /* m */
#define COMFORT_MARGIN 0.2 /* m beyond the clearance in which nodes cost more, so that routes avoid objects */
#define APPROACH_REACH 0.3 /* m beyond the clearance that still counts as beside an object */

enum {
    NODES_PER_CELL = 30,
    COST_TIGHT = 2 * LATTICE_EASY,
    COST_FURNITURE = 5 * LATTICE_EASY, /* used to find the path that removes the least furniture */
};

/* A range of nodes, both ends included. */
typedef struct NodeRange {
    int left, right, bottom, top;
} NodeRange;

bool access_begin(Access *access, const Plan *plan, const Robot *robot, Run *run)
{
    size_t side = MAX_ROOM_SIDE * NODES_PER_CELL + 3;

    *access = (Access){plan, access_clearance(robot), .run = run};
    return lattice_create(side, side, run, &access->lattice);
}

void access_end(Access *access)
{
    lattice_free(&access->lattice, access->run);
    run_free(access->run, access->path.items);
}

/* Node (1, 1) is the room's south-west corner. Row 0 and column 0 are the lattice's blocked border. */
static Vec3 to_lattice(const Access *access, Vec3 point)
{
    return vec_add(vec_scale(vec_sub(point, room_bounds(access->room).min), 1 / NODE_SPACING), (Vec3){1, 1, 0});
}

static Vec3 to_world(const Access *access, double x, double y)
{
    return vec_step(room_bounds(access->room).min, (Vec3){x - 1, y - 1, 0}, NODE_SPACING);
}

static uint32_t node_at(const Access *access, Vec3 point)
{
    return lattice_node(&access->lattice, to_lattice(access, point));
}

static NodeRange nodes_within(const Access *access, Box box)
{
    Vec3 low = to_lattice(access, box.min), high = to_lattice(access, box.max);

    return (NodeRange){
        (int)greater(1, ceil(low.x - 1e-6)), (int)lesser((double)access->lattice.width - 2, floor(high.x + 1e-6)),
        (int)greater(1, ceil(low.y - 1e-6)), (int)lesser((double)access->lattice.height - 2, floor(high.y + 1e-6))};
}

static void fill(const Access *access, Box box, uint8_t cost)
{
    NodeRange range = nodes_within(access, box);

    for (int y = range.bottom; y <= range.top && range.left <= range.right; y++)
        memset(&access->lattice.costs[(size_t)y * access->lattice.width + (size_t)range.left], cost,
               (size_t)(range.right - range.left) + 1);
}

static Box shrunk(Box box, double margin)
{
    return (Box){vec_add(box.min, (Vec3){margin, margin, 0}), vec_sub(box.max, (Vec3){margin, margin, 0})};
}

static void mark_object(const Access *access, const Footprint *footprint, uint8_t cost)
{
    NodeRange range = nodes_within(access, footprint_bounds(footprint, access->clearance + COMFORT_MARGIN));
    double blocked = square(access->clearance) - 1e-9, tight = square(access->clearance + COMFORT_MARGIN);
    Vec3 first = to_world(access, 0, 0);

    for (int y = range.bottom; y <= range.top; y++) {
        uint8_t *costs = &access->lattice.costs[(size_t)y * access->lattice.width];
        for (int x = range.left; x <= range.right; x++) {
            if (costs[x] == LATTICE_BLOCKED || costs[x] == cost)
                continue;
            double distance = footprint_distance_squared(footprint, vec_step(first, (Vec3){x, y, 0}, NODE_SPACING));
            if (distance < blocked)
                costs[x] = cost;
            else if (distance < tight && costs[x] == LATTICE_EASY)
                costs[x] = COST_TIGHT;
        }
    }
}

static Door door_of(const Access *access, size_t index)
{
    return access->plan->doors.items[access->room->doors.items[index]];
}

/* Sets the cost of each node. The first `fixed` objects block their nodes, and the others only make them expensive. */
static void mark_room(Access *access, const Room *room, size_t fixed)
{
    Lattice *lattice = &access->lattice;
    double inset = WALL_THICKNESS / 2 + access->clearance;

    assert(room->size.x <= MAX_ROOM_SIDE && room->size.y <= MAX_ROOM_SIDE);
    assert(fixed <= room->objects.count);
    access->room = room;
    lattice->heuristic_weight = fixed < room->objects.count ? 3.5 : 1.8; /* costly furniture slows a careful search */
    lattice_reshape(lattice, (size_t)room->size.x * NODES_PER_CELL + 3, (size_t)room->size.y * NODES_PER_CELL + 3,
                    access->run);
    for (size_t i = 0; i < room->doors.count; i++) {
        Footprint centre_line = {door_centre(door_of(access, i)), heading_of(90.0 * door_of(access, i).side),
                                 inset + NODE_SPACING, 0};
        fill(access, footprint_bounds(&centre_line, 0), COST_TIGHT);
    }
    fill(access, shrunk(room_bounds(room), inset), COST_TIGHT);
    fill(access, shrunk(room_bounds(room), inset + COMFORT_MARGIN), LATTICE_EASY);
    for (size_t i = 0; i < room->objects.count; i++)
        if (!object_is_flat(&room->objects.items[i]))
            mark_object(access, &room->objects.items[i].footprint, i < fixed ? LATTICE_BLOCKED : COST_FURNITURE);
}

bool access_map(Access *access, const Room *room)
{
    mark_room(access, room, room->objects.count);
    return lattice_find_regions(&access->lattice, access->run);
}

static bool reaches(const Access *access, uint32_t node)
{
    return lattice_connected(&access->lattice, node, node_at(access, access->room->inside));
}

Vec3 access_choose_inside(const Access *access)
{
    const Lattice *lattice = &access->lattice;
    Box bounds = room_bounds(access->room);
    NodeRange range = nodes_within(access, shrunk(bounds, WALL_THICKNESS / 2 + access->clearance));
    Vec3 middle = to_lattice(access, vec_mix(bounds.min, bounds.max, 0.5)), best = middle;
    double least = INFINITY;

    for (int y = range.bottom; y <= range.top; y++) {
        for (int x = range.left; x <= range.right && square(y - middle.y) < least; x++) {
            uint8_t cost = lattice->costs[(size_t)y * lattice->width + (size_t)x];
            double distance = square(x - middle.x) + square(y - middle.y) + (cost == LATTICE_EASY ? 0 : 100);
            if (cost && distance < least) {
                least = distance;
                best = (Vec3){x, y, 0};
            }
        }
    }
    return vec_thousandths(to_world(access, best.x, best.y));
}

/* The targets are the places that must be reachable. There is one for each door, then one for each object. The target
 * of an object that is not sought is the room's `inside`, which adds no new target. */
static size_t count_targets(const Access *access)
{
    return access->room->doors.count + access->room->objects.count;
}

static Vec3 target_at(const Access *access, size_t index)
{
    const Room *room = access->room;

    if (index < room->doors.count)
        return door_centre(door_of(access, index));

    const Object *object = &room->objects.items[index - room->doors.count];
    return object_is_sought(object) ? object->approach : room->inside;
}

/* Returns the node of a target that cannot be reached, or NO_INDEX. */
static uint32_t find_unreached(const Access *access)
{
    for (size_t i = 0; i < count_targets(access); i++)
        if (!reaches(access, node_at(access, target_at(access, i))))
            return node_at(access, target_at(access, i));
    return NO_INDEX;
}

bool access_all_reachable(const Access *access)
{
    return find_unreached(access) == NO_INDEX;
}

/* Returns the object that the path enters most deeply, relative to its size. The first `kept` objects do not count. */
static size_t find_worst_obstacle(const Access *access, const Objects *objects, size_t kept)
{
    size_t worst = objects->count - 1;
    double most = 0;

    for (const Vec3 *node = access->path.items; node < access->path.items + access->path.count; node++) {
        Vec3 point = to_world(access, node->x, node->y);
        if (access->lattice.costs[lattice_node(&access->lattice, *node)] != COST_FURNITURE)
            continue;
        for (size_t i = kept; i < objects->count; i++) {
            const Footprint *footprint = &objects->items[i].footprint;
            double depth = access->clearance + NODE_SPACING - sqrt(footprint_distance_squared(footprint, point));
            double blame =
                object_is_flat(&objects->items[i]) ? 0 : depth / (footprint->half_width + footprint->half_depth);
            if (blame > most) {
                most = blame;
                worst = i;
            }
        }
    }
    return worst;
}

bool access_clear_paths(Access *access, Room *room, size_t kept, Vec3 fallback)
{
    assert(access->room == room);

    Objects *objects = &room->objects;

    /* Find a path through the furniture to an unreached target, remove the worst obstacle on it, and repeat. */
    for (uint32_t unreached; (unreached = find_unreached(access)) != NO_INDEX;) {
        mark_room(access, room, kept);
        if (!lattice_find_path(&access->lattice, unreached, node_at(access, room->inside), &access->path, access->run))
            return false;
        if (access->path.count && objects->count > kept) {
            size_t worst = find_worst_obstacle(access, objects, kept);
            assert(worst >= kept && worst < objects->count);
            memmove(&objects->items[worst], &objects->items[worst + 1], (--objects->count - worst) * sizeof(Object));
        } else if (vec_distance(room->inside, fallback) > 0) {
            room->inside = fallback; /* the kept objects enclose the chosen place */
        } else {
            return run_fail(access->run, WW_INTERNAL, NULL,
                            "the robot cannot cross an unfurnished room, which is a bug");
        }
        if (!access_map(access, room))
            return false;
    }
    return true;
}

bool access_find_approach(const Access *access, const Object *object, Vec3 *approach)
{
    double reach = access->clearance + APPROACH_REACH, least = INFINITY;
    NodeRange range = nodes_within(access, footprint_bounds(&object->footprint, reach));

    for (int y = range.bottom; y <= range.top; y++) {
        for (int x = range.left; x <= range.right; x++) {
            Vec3 point = to_world(access, x, y);
            double distance = vec_distance(point, object->footprint.centre);
            if (distance < least && reaches(access, (uint32_t)y * (uint32_t)access->lattice.width + (uint32_t)x)) {
                least = distance;
                *approach = vec_thousandths(point);
            }
        }
    }
    return least <= reach + object->footprint.half_depth;
}

bool access_trace(Access *access, Vec3 from, Vec3 to, Points *line)
{
    if (!lattice_find_path(&access->lattice, node_at(access, from), node_at(access, to), &access->path, access->run))
        return false;
    for (size_t i = 0; i < access->path.count; i++)
        if (!array_push(access->run, line, to_world(access, access->path.items[i].x, access->path.items[i].y)))
            return false;
    return true;
}

Vec3 access_first_place(const Access *access)
{
    size_t node = lattice_region_first(&access->lattice, node_at(access, access->room->inside)),
           row = node / access->lattice.width;

    return vec_thousandths(to_world(access, (double)(node % access->lattice.width), (double)row));
}

bool access_trace_aisles(Access *access, Points *aisles)
{
    aisles->count = 0;
    for (size_t i = 0; i < count_targets(access); i++) {
        Vec3 target = target_at(access, i);
        if ((i == 0 || vec_distance(target, access->room->inside) > 0)
            && !access_trace(access, target, access->room->inside, aisles))
            return false;
    }
    return true;
}
