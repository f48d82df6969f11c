#include "engine/indoor/resolve.h"

#include <stdio.h>
#include <string.h>

#include "engine/indoor/furnish.h"

#define RATING_CLEARANCE 0.35 /* m: the default robot's radius, so that a rating depends only on the design */

enum {
    MAX_OBJECTS_PER_CELL = 16, /* keeps the largest map within the limit on triangles */
};

/* The built-in rooms are data, in the form of a spec's `rooms`. */
__asm__(".pushsection .rodata\n"
        "built_in_rooms: .incbin \"engine/indoor/rooms.json\"\n"
        ".byte 0\n"
        ".popsection");
extern const char built_in_rooms[] __attribute__((visibility("hidden")));

static void check_item(const RoomDesign *room, const Item *item, const char *pointer, Run *run)
{
    bool drawn = !isnan(item->at[0]), repeats = !isnan(item->repeat[0]);
    double last[2] = {item->at[0], item->at[1]};

    for (int axis = 0; repeats && axis < 2; axis++)
        last[axis] += (item->repeat[axis] - 1) * item->step[axis];
    if (item->type == CLASS_victim)
        run_fail(run, WW_BAD_SPEC, pointer,
                 "victims are laid where the robot can reach them; set the top-level `victims` instead");
    else if (drawn && (item->count != SPEC_ABSENT || item->place != SPEC_ABSENT))
        run_fail(run, WW_BAD_SPEC, pointer,
                 "`count` and `place` are for random places; drop them or `at`, or use `repeat`");
    else if (repeats != !isnan(item->step[0]) || (repeats && !drawn))
        run_fail(run, WW_BAD_SPEC, pointer, "`repeat` and `step` need each other and `at`; give all three");
    else if (last[0] > room->size[0] * CELL_SIZE || last[1] > room->size[1] * CELL_SIZE)
        run_fail(run, WW_BAD_SPEC, pointer,
                 "(%g, %g) lies outside the room, which is %g by %g m; move it, or raise the room's size", last[0],
                 last[1], room->size[0] * CELL_SIZE, room->size[1] * CELL_SIZE);
}

bool library_check(const Library *rooms, Run *run)
{
    char pointer[64];

    for (size_t i = 0; i < rooms->count; i++) {
        const RoomDesign *room = &rooms->items[i];
        double objects = 0, limit = MAX_OBJECTS_PER_CELL * room->size[0] * room->size[1];

        for (size_t j = 0; j < room->items.count; j++) {
            const Item *item = &room->items.items[j];
            snprintf(pointer, sizeof pointer, "/rooms/%zu/items/%zu", i, j);
            check_item(room, item, pointer, run);
            objects += item_copies(item) * (1 + greater(0, (double)item->chairs));
        }
        snprintf(pointer, sizeof pointer, "/rooms/%zu", i);
        if (objects > limit)
            run_fail(run, WW_BAD_SPEC, pointer, "has %g objects, and a room of its size may have %g; use fewer",
                     objects, limit);
        for (size_t j = 0; j < i; j++)
            if (strcmp(rooms->items[j].name, room->name) == 0)
                run_fail(run, WW_BAD_SPEC, pointer, "room %zu is named \"%s\" too; rename one", j, room->name);
    }
    return !run->failed;
}

bool library_load(const IndoorSpec *spec, Run *run, Library *library)
{
    const SpecField list = {
        .type = SPEC_LIST, .item = &indoor_room_field, .item_size = sizeof(RoomDesign), .max = 1000};
    Library built_in = {0};

    if ((!spec->rooms.count || spec->pieces.count) && !spec_read_text(&list, built_in_rooms, run, &built_in))
        return false;

    *library = (Library){0};
    if (!array_reserve(run, library, spec->rooms.count + built_in.count))
        return false;
    for (size_t i = 0; i < spec->rooms.count + built_in.count; i++)
        library->items[library->count++] =
            i < spec->rooms.count ? spec->rooms.items[i] : built_in.items[i - spec->rooms.count];
    return true;
}

/* Rates a furnished room from 0 to 10. The operators in the paper found that the contents make a room hard to map. Four
 * measures, each from 0 to 1, describe them: clutter, occlusion, disorder and uneven ground. */
static double rate_furnished(const Room *room)
{
    double width = room->size.x * CELL_SIZE - WALL_THICKNESS, depth = room->size.y * CELL_SIZE - WALL_THICKNESS;
    double floor = width * depth, outlines = 0, blocked = 0, askew = 0,
           uneven = room->design->floor == PAINT_WATER ? floor / 3 : 0;

    for (const Object *object = room->objects.items; object < room->objects.items + room->objects.count; object++) {
        const Footprint *footprint = &object->footprint;
        double area = 4 * footprint->half_width * footprint->half_depth,
               outline = 4 * (footprint->half_width + footprint->half_depth);
        if (models[object->class].flags & OBJECT_UNEVEN)
            uneven += area;
        if (object_is_flat(object))
            continue;
        outlines += outline;
        blocked += area + outline * RATING_CLEARANCE + PI * square(RATING_CLEARANCE);
        askew += outline * (object->toppled ? 1 : fabs(2 * footprint->along.x * footprint->along.y));
    }

    /* The share of the floor where the robot's centre cannot be, if the objects lay at random and their margins
     * overlapped. */
    double clutter = 1 - exponential(-blocked / floor);

    /* The share of 2 m rays that hit an object. By Cauchy's formula, a ray travels pi * area / outline on average. */
    double occlusion = 1 - exponential(-2 * outlines / (PI * floor));
    double disorder = 1 - exponential(-2 * askew / (PI * floor));
    double score = 5 * clutter + 5 * occlusion + 4.5 * disorder + 7 * lesser(uneven / floor, 0.4);
    return round(10 * lesser(score, 10)) / 10;
}

bool library_rate(Library *library, Run *run)
{
    Objects objects = {0};

    for (RoomDesign *design = library->items; design < library->items + library->count; design++) {
        if (!isnan(design->difficulty))
            continue;
        Room room = room_at(design, (Tile){0, 0}, 0);
        room.objects = (Objects){objects.items, 0, objects.capacity};
        Furnisher furnisher = {&room, .headroom = INFINITY, .run = run};
        if (!furnish_room(&furnisher, 0, PASS_LAYOUT) || !furnish_room(&furnisher, 0, PASS_CLUTTER))
            return false;
        design->difficulty = rate_furnished(&room);
        objects = room.objects;
    }
    return true;
}
