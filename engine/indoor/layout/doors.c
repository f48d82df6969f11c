#include "engine/indoor/layout/layout.h"

#include "engine/core/sets.h"

bool doors_add_random(Plan *plan, const IndoorSpec *spec, Run *run)
{
    for (const Room *room = plan->rooms.items; room < plan->rooms.items + plan->rooms.count; room++) {
        Random random = random_stream((uint64_t)spec->common.seed, "doors", room->original);

        for (Side side = 0; side < SIDE_COUNT; side++) {
            /* A side of even length has two middle cells. */
            int offset = (room_side_length(room, side) - (int)random_below(&random, 2)) / 2;
            Tile cell = room_side_cell(room, side, offset);
            if (random_unit(&random) < spec->doorway_probability && plan_can_have_door(plan, cell, side)
                && !plan_add_door(plan, (Door){cell, side, false}, run))
                return false;
        }
    }
    return true;
}

static void join_open_floor(const Plan *plan, uint32_t *sets)
{
    for (uint32_t i = 0; i < plan_area(plan); i++) {
        for (Side side = SIDE_EAST; side <= SIDE_NORTH; side++) {
            Tile beyond = tile_beside(plan_tile(plan, i), side);
            if (plan_is_open(plan, beyond)
                && (plan_occupant(plan, beyond) == plan->cells[i].occupant || plan->cells[i].doors >> side & 1))
                sets_join(sets, i, plan_index(plan, beyond));
        }
    }
}

/* Adds a door wherever it joins two unconnected parts of the floor. Each wall is tried from its middle outward. */
static bool join_rooms(Plan *plan, uint32_t *sets, bool hallways_only, Run *run)
{
    for (const Room *room = plan->rooms.items; room < plan->rooms.items + plan->rooms.count; room++) {
        for (Side side = 0; side < SIDE_COUNT; side++) {
            for (int length = room_side_length(room, side), i = 0; i < length; i++) {
                Tile cell = room_side_cell(room, side, length / 2 + (i % 2 ? -(i + 1) / 2 : i / 2)),
                     beyond = tile_beside(cell, side);
                if (plan_can_have_door(plan, cell, side)
                    && (!hallways_only || plan_occupant(plan, beyond) == CELL_HALLWAY)
                    && sets_join(sets, plan_index(plan, cell), plan_index(plan, beyond))
                    && !plan_add_door(plan, (Door){cell, side, true}, run))
                    return false;
            }
        }
    }
    return true;
}

/* Each added door joins two parts into one, so no smaller set of doors would do. Doors to a hallway are tried first. */
bool doors_connect(Plan *plan, Run *run, Tile *cut_off)
{
    uint32_t *sets = sets_create(run, plan_area(plan)), first = NO_INDEX;

    if (!sets)
        return false;
    join_open_floor(plan, sets);
    if (!join_rooms(plan, sets, true, run) || !join_rooms(plan, sets, false, run))
        return false;

    *cut_off = (Tile){-1, -1};
    for (uint32_t i = 0; i < plan_area(plan) && cut_off->x < 0; i++) {
        if (!plan_is_open(plan, plan_tile(plan, i)))
            continue;
        if (first == NO_INDEX)
            first = i;
        if (sets_root(sets, i) != first)
            *cut_off = plan_tile(plan, i);
    }
    run_free(run, sets);
    return true;
}
