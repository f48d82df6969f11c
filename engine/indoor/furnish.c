#include "engine/indoor/furnish.h"

#include "engine/indoor/access.h"

#define WALL_GAP 0.02     /* m behind furniture that stands against a wall */
#define AISLE_MARGIN 0.07 /* m from an aisle to the nodes that carry it */
#define DOORWAY_DEPTH 0.9 /* m */

enum {
    TRIES_AT_RANDOM = 24,
    TRIES_IN_PLACE = 7,
};

/* One copy of an item, on its way into the room. */
typedef struct Placing {
    const Furnisher *furnisher;
    const Item *item;
    Footprint frame; /* of the design, whose origin is its own south-west corner */
    Random random;
} Placing;

Furnisher furnisher_for(Room *room, const Plan *plan, const IndoorSpec *spec, Run *run)
{
    Furnisher furnisher = {room, .clearance = access_clearance(&spec->robot), .headroom = spec->wall_height - WALL_GAP,
                           .run = run};
    double depth = WALL_THICKNESS / 2 + greater(DOORWAY_DEPTH, 2 * access_clearance(&spec->robot));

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

static Object make_object(const Furnisher *furnisher, Furniture furniture, Vec3 size, double wreckage, Random *random)
{
    const FurnitureClass *class = &furniture_classes[furniture];
    Object object = {furniture, .look = (uint32_t)random_bits(random)};

    if (isnan(size.x))
        size = class->size;
    if (class->flags & FURNITURE_VARIES)
        size = vec_scale(size, random_between(random, 0.7, 1.25));
    object.toppled = class->flags & FURNITURE_TOPPLES && random_unit(random) < 0.5 * wreckage;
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

bool furnish_one(const Furnisher *furnisher, Furniture furniture, Random *random)
{
    Object object = make_object(furnisher, furniture, (Vec3){NAN, NAN, NAN}, 0, random);
    Vec3 centre = random_place(furnisher->room, random);

    /* Square to the walls half of the time, which is how long things fit in small rooms. */
    double yaw = random_between(random, -180, 180);
    return try_pose(furnisher, object, centre, random_below(random, 2) ? yaw : 90 * round(yaw / 90));
}

/* The same after wreckage has shoved and turned it; a chair is never quite in place. */
static bool try_disturbed(Placing *placing, Object object, Vec3 centre, double yaw)
{
    double force =
        furniture_classes[object.furniture].flags & FURNITURE_FIXED ? 0 : placing->furnisher->room->design->wreckage;

    if (object.furniture == FURNITURE_chair)
        force = greater(force, 0.15);
    if (force > 0) {
        centre.x += force * random_between(&placing->random, -0.6, 0.6);
        centre.y += force * random_between(&placing->random, -0.6, 0.6);
        yaw += force * random_between(&placing->random, -70, 70);
    }
    return try_pose(placing->furnisher, object, centre, yaw);
}

static bool place_at_wall(Placing *placing, Object object)
{
    Box bounds = room_bounds(placing->furnisher->room);
    Side side = (Side)random_below(&placing->random, SIDE_COUNT);
    Vec3 centre = random_place(placing->furnisher->room, &placing->random);
    double back = WALL_THICKNESS / 2 + WALL_GAP + object.footprint.half_depth;
    double end = WALL_THICKNESS / 2 + WALL_GAP + object.footprint.half_width;

    /* Clamping sends a fair share to the corners, which doors leave free. */
    if (side == SIDE_EAST || side == SIDE_WEST)
        centre = (Vec3){side == SIDE_EAST ? bounds.max.x - back : bounds.min.x + back,
                        clamp(centre.y, bounds.min.y + end, bounds.max.y - end), 0};
    else
        centre = (Vec3){clamp(centre.x, bounds.min.x + end, bounds.max.x - end),
                        side == SIDE_NORTH ? bounds.max.y - back : bounds.min.y + back, 0};
    return try_disturbed(placing, object, centre, 90.0 * side - 90);
}

static bool place_at_random(Placing *placing, Object object)
{
    const Item *item = placing->item;

    if (item->place == PLACE_WALL)
        return place_at_wall(placing, object);

    Vec3 centre = random_place(placing->furnisher->room, &placing->random);
    Box inner = box_around(room_bounds(placing->furnisher->room).min, room_bounds(placing->furnisher->room).max,
                           -WALL_THICKNESS / 2 - hypotenuse(object.footprint.half_width, object.footprint.half_depth));

    /* What would stick into a wall lies along it instead, as debris does. */
    centre = (Vec3){clamp(centre.x, inner.min.x, inner.max.x), clamp(centre.y, inner.min.y, inner.max.y), 0};

    double yaw = isnan(item->yaw) ? random_between(&placing->random, -180, 180)
                                  : item->yaw + 90 * placing->furnisher->room->turns;
    return try_disturbed(placing, object, centre, yaw);
}

/* Each further try slides it farther along its own width, to one side and then the other. */
static bool place_as_drawn(Placing *placing, Object object, int copy, int attempt)
{
    const Item *item = placing->item;
    int columns = isnan(item->repeat[0]) ? 1 : (int)item->repeat[0], row = copy / columns, slides = (attempt + 1) / 2;
    double yaw = (isnan(item->yaw) ? 0 : item->yaw) + 90 * placing->furnisher->room->turns;
    Vec3 centre = {item->at[0], item->at[1], 0};

    if (copy > 0)
        centre = vec_add(centre, (Vec3){(copy % columns) * item->step[0], row * item->step[1], 0});
    centre =
        vec_step(footprint_to_world(&placing->frame, centre), heading_of(yaw), (attempt % 2 ? 0.2 : -0.2) * slides);
    return try_disturbed(placing, object, centre, yaw);
}

static void draw_up_chairs(Placing *placing, Object table)
{
    const Furnisher *furnisher = placing->furnisher;
    int count = placing->item->chairs == SPEC_ABSENT ? 0 : (int)placing->item->chairs;

    for (int i = 0; i < count; i++) {
        Object chair = make_object(furnisher, FURNITURE_chair, (Vec3){NAN, NAN, NAN}, furnisher->room->design->wreckage,
                                   &placing->random);
        int behind = i % 2, seat = i / 2, seats = (count + !behind) / 2;
        double away = table.footprint.half_depth + chair.footprint.half_depth + 0.1;
        Vec3 local = {table.footprint.half_width * ((2.0 * seat + 1) / seats - 1), behind ? away : -away, 0};

        chair.look = table.look;
        for (int attempt = 0; attempt < TRIES_IN_PLACE; attempt++)
            if (try_disturbed(placing, chair, footprint_to_world(&table.footprint, local),
                              table.yaw + (behind ? 0 : 180)))
                break;
    }
}

static void place_copy(Placing *placing, int copy)
{
    const Item *item = placing->item;
    const Room *room = placing->furnisher->room;
    Object object =
        make_object(placing->furnisher, (Furniture)item->type, item->size, room->design->wreckage, &placing->random);
    bool drawn = !isnan(item->at[0]);

    if (random_unit(&placing->random) >= (isnan(item->chance) ? 1 : item->chance))
        return;
    for (int attempt = 0; attempt < (drawn ? TRIES_IN_PLACE : TRIES_AT_RANDOM); attempt++) {
        if (drawn ? place_as_drawn(placing, object, copy, attempt) : place_at_random(placing, object)) {
            draw_up_chairs(placing, room->objects.items[room->objects.count - 1]);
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
    Placing placing = {furnisher, .frame = {origin, .along = heading_of(90.0 * room->turns)}};

    for (size_t i = 0; i < room->design->items.count; i++) {
        placing.item = &room->design->items.items[i];
        for (int copy = 0; copy < item_copies(placing.item); copy++) {
            if (pass_of(placing.item, copy) != pass)
                continue;
            placing.random = random_stream(seed, "item", i << 16 | (size_t)copy);
            place_copy(&placing, copy);
        }
    }
    return !furnisher->run->failed;
}
