#include "engine/indoor/building.h"

#include <assert.h>
#include <inttypes.h>

#include "engine/core/parallel.h"
#include "engine/indoor/access.h"
#include "engine/indoor/furnish.h"

enum {
    ROOMS_PER_TASK = 64,
    CELLS_PER_VICTIM = 20,
    PLACES_PER_ROOM = 40, /* how many places are tried before moving to another room */
    ROOMS_PER_OBJECT = 200,
};

typedef struct Contents {
    Plan *plan;
    const IndoorSpec *spec;
    Run *run;
    Indices cell_rooms; /* each room, once for each of its cells */
    Access access;
} Contents;

static bool furnish(const Contents *contents, Room *room, Access *access, Points *aisles)
{
    Furnisher furnisher = furnisher_for(room, contents->plan, contents->spec, contents->run);
    Random random = random_stream((uint64_t)contents->spec->common.seed, "furniture", room->original);
    uint64_t seed = random_bits(&random);
    size_t kept = room->objects.count;

    if (!room->design->items.count)
        return true;

    /* Place the main furniture, then remove whatever blocks the robot. */
    if (!furnish_room(&furnisher, seed, PASS_LAYOUT) || !access_map(access, room))
        return false;

    Vec3 fallback = room->inside;
    room->inside = access_choose_inside(access);
    if (!access_clear_paths(access, room, kept, fallback))
        return false;
    if (!design_has_clutter(room->design))
        return true;

    /* Add the clutter beside the aisles, and clear the paths again. */
    furnisher.aisles = aisles;
    kept = room->objects.count;
    return access_trace_aisles(access, aisles) && furnish_room(&furnisher, seed, PASS_CLUTTER)
        && access_map(access, room) && access_clear_paths(access, room, kept, room->inside);
}

static void furnish_rooms(void *context, size_t begin, size_t end)
{
    const Contents *contents = context;
    Points aisles = {0};
    Access access;
    bool going = access_begin(&access, contents->plan, &contents->spec->robot, contents->run);

    for (size_t i = begin; going && i < end; i++)
        going = furnish(contents, &contents->plan->rooms.items[i], &access, &aisles);
    access_end(&access);
    run_free(contents->run, aisles.items);
}

/* Whether nothing stands between any artifact of a room and its approach. */
static bool artifacts_show(const Room *room)
{
    const Object *first = room->objects.items, *end = first + room->objects.count;

    for (const Object *object = first; object < end; object++) {
        Vec3 sight = vec_sub(object->approach, object->footprint.centre);
        Footprint line = {vec_step(object->footprint.centre, sight, 0.5), vec_unit(sight), vec_length(sight) / 2, 0.01};

        for (const Object *other = first; models[object->class].flags & OBJECT_ARTIFACT && other < end; other++)
            if (other != object && !object_is_flat(other) && footprints_overlap(&line, &other->footprint))
                return false;
    }
    return true;
}

/* Tries to add one object to a room without blocking any path. Returns whether it did. */
static bool add_to_room(Contents *contents, Room *room, ObjectClass furniture, Random *random)
{
    Furnisher furnisher = furnisher_for(room, contents->plan, contents->spec, contents->run);
    int tries = 0;

    while (!furnish_one(&furnisher, furniture, random))
        if (++tries == PLACES_PER_ROOM)
            return false;

    Object *object = &room->objects.items[room->objects.count - 1];
    if (access_map(&contents->access, room)
        && (!object_is_sought(object) || access_find_approach(&contents->access, object, &object->approach))
        && access_all_reachable(&contents->access) && artifacts_show(room))
        return true;
    room->objects.count--;
    return false;
}

/* Places `count` objects, of the classes from `first` to `last`, in random rooms. If `count` is absent, places up to
 * `usual` and stores how many fitted. `pointer` names both the spec field and the random stream. */
static bool scatter(Contents *contents, const char *pointer, ObjectClass first, ObjectClass last, double usual,
                    int64_t *count)
{
    Random random = random_stream((uint64_t)contents->spec->common.seed, pointer, 0);
    int64_t wanted = *count == SPEC_ABSENT ? (int64_t)usual : *count, placed = 0;

    for (int failures = 0; placed < wanted && failures < ROOMS_PER_OBJECT && run_poll(contents->run, 0);) {
        Room *room =
            &contents->plan->rooms.items[contents->cell_rooms.items[random_below(&random, contents->cell_rooms.count)]];
        ObjectClass furniture = (ObjectClass)(first + random_below(&random, last - first + 1));
        if (models[furniture].flags & OBJECT_ARTIFACT)
            furniture = artifact_class((uint64_t)contents->spec->common.seed, (size_t)placed);

        bool added = add_to_room(contents, room, furniture, &random);
        placed += added;
        failures = added ? 0 : failures + 1;
    }
    if (*count != SPEC_ABSENT && placed < wanted)
        return run_fail(contents->run, WW_INFEASIBLE, pointer,
                        "only %" PRId64 " of %" PRId64 " fit without blocking the robot; use at most %" PRId64
                        ", or ask for a larger map",
                        placed, wanted, placed);
    *count = placed;
    return !contents->run->failed;
}

bool contents_place(Plan *plan, IndoorSpec *spec, Run *run)
{
    Contents contents = {plan, spec, .run = run};

    assert(plan->rooms.count > 0);
    if (!access_begin(&contents.access, plan, &spec->robot, run))
        return false;
    for (uint32_t i = 0; i < plan_area(plan); i++)
        if (plan->cells[i].occupant >= 0 && !array_push(run, &contents.cell_rooms, (uint32_t)plan->cells[i].occupant))
            return false;

    double victims = ceil((double)contents.cell_rooms.count / CELLS_PER_VICTIM);
    bool done = scatter(&contents, "/victims", CLASS_victim, CLASS_victim, victims, &spec->victims)
             && scatter(&contents, "/hazards", CLASS_chemical_drum, CLASS_fire,
                        round(victims * spec->common.difficulty / 7), &spec->hazards)
             && parallel_for(run, plan->rooms.count, ROOMS_PER_TASK, furnish_rooms, &contents)
             && scatter(&contents, "/artifacts", CLASS_survivor, CLASS_cube, 0, &spec->common.artifacts);
    access_end(&contents.access);
    return done;
}
