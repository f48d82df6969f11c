#include "engine/indoor/furnish.h"

#include <assert.h>

#include "engine/indoor/access.h"

#define WALL_GAP 0.02     /* m behind furniture that stands against a wall */
#define AISLE_MARGIN 0.07 /* m added to the clearance, because an aisle can lie between lattice nodes */
#define DOORWAY_DEPTH 0.9 /* m */

enum {
    TRIES_AT_RANDOM = 24,
    TRIES_IN_PLACE = 7,
};

/* The state for placing one copy of an item. */
typedef struct Placement {
    const Furnisher *furnisher;
    const Item *item;
    Footprint frame; /* the design's coordinate frame, with its origin at the design's south-west corner */
    Random random;
} Placement;

Furnisher furnisher_for(Room *room, const Plan *plan, const IndoorSpec *spec, Run *run)
{
    Furnisher furnisher = {room, .clearance = access_clearance(&spec->robot), .headroom = spec->wall_height - WALL_GAP,
                           .run = run};
    double depth = WALL_THICKNESS / 2 + greater(DOORWAY_DEPTH, 2 * access_clearance(&spec->robot));

    assert(room->doors.count <= COUNT_OF(furnisher.doorways));
    for (size_t i = 0; i < room->doors.count; i++) {
        Door door = plan->doors.items[room->doors.items[i]];
        furnisher.doorways[furnisher.doorway_count++] =
            (Footprint){door_centre(door), heading_of(90.0 * door.side), depth, spec->door_width / 2};
    }
    return furnisher;
}

static bool fits(const Furnisher *furnisher, const Footprint *footprint)
{
    const Objects *objects = &furnisher->room->objects;
    Box room = room_bounds(furnisher->room), taken = footprint_bounds(footprint, (WALL_THICKNESS + WALL_GAP) / 2);
    double reach = footprint->half_width + footprint->half_depth;

    if (taken.min.x < room.min.x || taken.min.y < room.min.y || taken.max.x > room.max.x || taken.max.y > room.max.y)
        return false;
    for (size_t i = 0; i < furnisher->doorway_count; i++)
        if (footprints_overlap(footprint, &furnisher->doorways[i]))
            return false;
    for (size_t i = 0; i < objects->count; i++) {
        const Footprint *other = &objects->items[i].footprint;
        Vec3 offset = vec_sub(other->centre, footprint->centre);
        if (vec_dot(offset, offset) < square(reach + other->half_width + other->half_depth)
            && footprints_overlap(footprint, other))
            return false;
    }
    for (size_t i = 0; furnisher->aisles && i < furnisher->aisles->count; i++)
        if (footprint_distance_squared(footprint, furnisher->aisles->items[i])
            < square(furnisher->clearance + AISLE_MARGIN))
            return false;
    return true;
}

static Object make_object(const Furnisher *furnisher, ObjectClass furniture, Vec3 size, double wreckage, Random *random)
{
    const Model *class = &models[furniture];
    Object object = {furniture, .appearance = (uint32_t)random_bits(random)};

    if (isnan(size.x))
        size = class->size;
    if (class->flags & OBJECT_VARIES)
        size = vec_scale(size, random_between(random, 0.7, 1.25));
    object.toppled = class->flags & OBJECT_TOPPLES && random_unit(random) < 0.5 * wreckage;
    object.footprint.half_width = size.x / 2;
    object.footprint.half_depth = (object.toppled ? size.z : size.y) / 2;
    object.height = lesser(object.toppled ? size.y : size.z, furnisher->headroom);
    return object;
}

/* Adds the object at a pose, if it fits there. */
static bool try_pose(const Furnisher *furnisher, Object object, Vec3 centre, double yaw)
{
    object.yaw = thousandths(yaw - 360 * ceil((yaw - 180) / 360));
    object.footprint.centre = vec_thousandths(centre);
    object.footprint.along = heading_of(object.yaw);
    return fits(furnisher, &object.footprint) && array_push(furnisher->run, &furnisher->room->objects, object);
}

static Vec3 random_place(const Room *room, Random *random)
{
    Box bounds = room_bounds(room);
    double x = random_between(random, bounds.min.x, bounds.max.x);

    return (Vec3){x, random_between(random, bounds.min.y, bounds.max.y), 0};
}

bool furnish_one(const Furnisher *furnisher, ObjectClass furniture, Random *random)
{
    Object object = make_object(furnisher, furniture, (Vec3){NAN, NAN, NAN}, 0, random);
    Vec3 centre = random_place(furnisher->room, random);

    /* Align the object with the walls half of the time, so that long objects fit in small rooms. */
    double yaw = random_between(random, -180, 180);
    return try_pose(furnisher, object, centre, random_below(random, 2) ? yaw : 90 * round(yaw / 90));
}

/* Like try_pose, but first shifts and turns the object by the room's `wreckage`. A chair is always moved a little. */
static bool try_disturbed(Placement *placement, Object object, Vec3 centre, double yaw)
{
    double force = models[object.class].flags & OBJECT_FIXED ? 0 : placement->furnisher->room->design->wreckage;

    if (object.class == CLASS_chair)
        force = greater(force, 0.15);
    if (force > 0) {
        centre.x += force * random_between(&placement->random, -0.6, 0.6);
        centre.y += force * random_between(&placement->random, -0.6, 0.6);
        yaw += force * random_between(&placement->random, -70, 70);
    }
    return try_pose(placement->furnisher, object, centre, yaw);
}

static bool place_at_wall(Placement *placement, Object object)
{
    Box bounds = room_bounds(placement->furnisher->room);
    Side side = (Side)random_below(&placement->random, SIDE_COUNT);
    Vec3 centre = random_place(placement->furnisher->room, &placement->random);
    double back = WALL_THICKNESS / 2 + WALL_GAP + object.footprint.half_depth;
    double end = WALL_THICKNESS / 2 + WALL_GAP + object.footprint.half_width;

    /* Clamping puts many objects in the corners, where there are no doors. */
    if (side == SIDE_EAST || side == SIDE_WEST)
        centre = (Vec3){side == SIDE_EAST ? bounds.max.x - back : bounds.min.x + back,
                        clamp(centre.y, bounds.min.y + end, bounds.max.y - end), 0};
    else
        centre = (Vec3){clamp(centre.x, bounds.min.x + end, bounds.max.x - end),
                        side == SIDE_NORTH ? bounds.max.y - back : bounds.min.y + back, 0};
    return try_disturbed(placement, object, centre, 90.0 * side - 90);
}

static bool place_at_random(Placement *placement, Object object)
{
    const Item *item = placement->item;

    if (item->place == PLACE_WALL)
        return place_at_wall(placement, object);

    Vec3 centre = random_place(placement->furnisher->room, &placement->random);
    Box inner = box_around(room_bounds(placement->furnisher->room).min, room_bounds(placement->furnisher->room).max,
                           -WALL_THICKNESS / 2 - hypotenuse(object.footprint.half_width, object.footprint.half_depth));

    /* An object that would stick into a wall lies beside the wall instead, as debris does. */
    centre = (Vec3){clamp(centre.x, inner.min.x, inner.max.x), clamp(centre.y, inner.min.y, inner.max.y), 0};

    double yaw = isnan(item->yaw) ? random_between(&placement->random, -180, 180)
                                  : item->yaw + 90 * placement->furnisher->room->turns;
    return try_disturbed(placement, object, centre, yaw);
}

/* Places an object where the design says. Each later attempt slides it farther sideways, to each side in turn. */
static bool place_as_drawn(Placement *placement, Object object, int copy, int attempt)
{
    const Item *item = placement->item;
    int columns = isnan(item->repeat[0]) ? 1 : (int)item->repeat[0], row = copy / columns, slides = (attempt + 1) / 2;
    double yaw = (isnan(item->yaw) ? 0 : item->yaw) + 90 * placement->furnisher->room->turns;
    Vec3 centre = {item->at[0], item->at[1], 0};

    if (copy > 0)
        centre = vec_add(centre, (Vec3){(copy % columns) * item->step[0], row * item->step[1], 0});
    centre =
        vec_step(footprint_to_world(&placement->frame, centre), heading_of(yaw), (attempt % 2 ? 0.2 : -0.2) * slides);
    return try_disturbed(placement, object, centre, yaw);
}

static void place_chairs(Placement *placement, Object table)
{
    const Furnisher *furnisher = placement->furnisher;
    int count = placement->item->chairs == SPEC_ABSENT ? 0 : (int)placement->item->chairs;

    for (int i = 0; i < count; i++) {
        Object chair = make_object(furnisher, CLASS_chair, (Vec3){NAN, NAN, NAN}, furnisher->room->design->wreckage,
                                   &placement->random);
        int behind = i % 2, seat = i / 2, seats = (count + !behind) / 2;
        double away = table.footprint.half_depth + chair.footprint.half_depth + 0.1;
        Vec3 local = {table.footprint.half_width * ((2.0 * seat + 1) / seats - 1), behind ? away : -away, 0};

        chair.appearance = table.appearance;
        for (int attempt = 0; attempt < TRIES_IN_PLACE; attempt++)
            if (try_disturbed(placement, chair, footprint_to_world(&table.footprint, local),
                              table.yaw + (behind ? 0 : 180)))
                break;
    }
}

static void place_copy(Placement *placement, int copy)
{
    const Item *item = placement->item;
    const Room *room = placement->furnisher->room;
    Object object = make_object(placement->furnisher, (ObjectClass)item->type, item->size, room->design->wreckage,
                                &placement->random);
    bool drawn = !isnan(item->at[0]);

    if (random_unit(&placement->random) >= (isnan(item->chance) ? 1 : item->chance))
        return;
    for (int attempt = 0; attempt < (drawn ? TRIES_IN_PLACE : TRIES_AT_RANDOM); attempt++) {
        if (drawn ? place_as_drawn(placement, object, copy, attempt) : place_at_random(placement, object)) {
            place_chairs(placement, room->objects.items[room->objects.count - 1]);
            return;
        }
    }
}

static Pass pass_of(const Item *item, int copy)
{
    return isnan(item->at[0]) && item->place != PLACE_WALL && copy % 4 ? PASS_CLUTTER : PASS_LAYOUT;
}

bool design_has_clutter(const RoomDesign *design)
{
    for (size_t i = 0; i < design->items.count; i++)
        if (item_copies(&design->items.items[i]) > 1 && pass_of(&design->items.items[i], 1) == PASS_CLUTTER)
            return true;
    return false;
}

bool furnish_room(const Furnisher *furnisher, uint64_t seed, Pass pass)
{
    const Room *room = furnisher->room;
    Box bounds = room_bounds(room);
    Vec3 origin = {room->turns == 1 || room->turns == 2 ? bounds.max.x : bounds.min.x,
                   room->turns >= 2 ? bounds.max.y : bounds.min.y, 0};
    Placement placement = {furnisher, .frame = {origin, .along = heading_of(90.0 * room->turns)}};

    for (size_t i = 0; i < room->design->items.count; i++) {
        placement.item = &room->design->items.items[i];
        for (int copy = 0; copy < item_copies(placement.item); copy++) {
            if (pass_of(placement.item, copy) != pass)
                continue;
            placement.random = random_stream(seed, "item", i << 16 | (size_t)copy);
            place_copy(&placement, copy);
        }
    }
    return !furnisher->run->failed;
}
