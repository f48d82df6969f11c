/* Hallways are laid one stretch at a time, from one crossing to the next. An irregular stretch uses only the extra
 * cells just east or north of it. To break a cycle, the last cell before a crossing is made solid. Hallways are at
 * least three cells apart, so an irregular stretch can never reconnect what the paper's algorithm 4 has separated. */
#include "engine/indoor/layout/layout.h"

#include <assert.h>

#include "engine/core/sets.h"

typedef struct Stretch {
    Plan *plan;
    Tile start; /* a crossing */
    bool north; /* whether it runs north; otherwise it runs east */
    int length; /* cells to the next crossing, or to the last cell of the map */
} Stretch;

static PlanCell *cell_of(const Stretch *stretch, int along, int aside)
{
    Tile cell = {stretch->start.x + (stretch->north ? aside : along),
                 stretch->start.y + (stretch->north ? along : aside)};

    return plan_has(stretch->plan, cell) ? &stretch->plan->cells[plan_index(stretch->plan, cell)] : NULL;
}

static void pave(const Stretch *stretch, int first, int last, int aside)
{
    for (int along = first; along <= last; along++)
        cell_of(stretch, along, aside)->occupant = CELL_HALLWAY;
}

/* Lays a stretch with a jog. A long stretch moves one cell sideways for part of its length. A short stretch that runs
 * north moves sideways as a whole, which staggers its crossings. Returns false if neither is possible. */
static bool lay_jog(const Stretch *stretch, Random *random)
{
    if (stretch->length >= 6) {
        int out = 2 + (int)random_below(random, (size_t)stretch->length - 5);
        int back = out + 2 + (int)random_below(random, (size_t)(stretch->length - 3 - out));
        pave(stretch, 0, out, 0);
        pave(stretch, out, back, 1);
        pave(stretch, back, stretch->length, 0);
    } else if (stretch->north) {
        pave(stretch, 0, stretch->length, 1);
    }
    return stretch->length >= 6 || stretch->north;
}

static void lay_stretch(const Stretch *stretch, const IndoorSpec *spec, Random *random)
{
    bool irregular = spec->hallways == HALLWAYS_IRREGULAR, has_room = cell_of(stretch, 0, 1);

    if (irregular && has_room && random_unit(random) < spec->irregular.jogs && lay_jog(stretch, random))
        return;
    pave(stretch, 0, stretch->length, 0);
    if (!irregular || random_unit(random) >= spec->irregular.widths)
        return;
    if (has_room && random_below(random, 2)) {
        pave(stretch, 0, stretch->length, 1);
        return;
    }

    Side side = (Side)((stretch->north ? SIDE_EAST : SIDE_NORTH) + 2 * random_below(random, 2));
    for (int along = 1; along < stretch->length; along++)
        cell_of(stretch, along, 0)->narrowed |= (uint8_t)(1U << side);
}

/* A hallway is narrowed by thickening a wall, so undo that on the sides that are open to more hallway. */
static void unnarrow_openings(Plan *plan)
{
    for (uint32_t i = 0; i < plan_area(plan); i++)
        for (Side side = 0; side < SIDE_COUNT; side++)
            if (plan_occupant(plan, tile_beside(plan_tile(plan, i), side)) == CELL_HALLWAY)
                plan->cells[i].narrowed &= (uint8_t)~(1U << side);
}

void hallways_lay(Plan *plan, const IndoorSpec *spec)
{
    Random random = random_stream((uint64_t)spec->common.seed, "hallways", 0);
    Tile spacing = hallway_spacing(spec), last = {plan->size.x - 1, plan->size.y - 1};

    assert(spacing.x >= 3 && spacing.y >= 3);
    for (int x = 0; x <= last.x; x += spacing.x) {
        bool blocks = spec->prevent_cycles && x + spacing.x <= last.x;
        int kept_row = spacing.y * (int)random_below(&random, (size_t)(last.y / spacing.y) + 1);

        for (int y = 0; y <= last.y; y += spacing.y) {
            Stretch east = {plan, {x, y}, false, (int)lesser(spacing.x, last.x - x)};
            Stretch north = {plan, {x, y}, true, (int)lesser(spacing.y, last.y - y)};
            if (blocks && y != kept_row) {
                pave(&east, 0, east.length, 0);
                cell_of(&east, east.length - 1, 0)->occupant = CELL_SOLID;
            } else if (east.length) {
                lay_stretch(&east, spec, &random);
            }
            if (north.length)
                lay_stretch(&north, spec, &random);
        }
    }
    unnarrow_openings(plan);
}

/* Joining two cells that are already connected closes a loop, unless it only completes a square of hallway. */
bool hallways_count_loops(const Plan *plan, Run *run, size_t *loops)
{
    uint32_t *sets = sets_create(run, plan_area(plan));

    *loops = 0;
    for (uint32_t i = 0; sets && i < plan_area(plan); i++) {
        Tile cell = plan_tile(plan, i), west = tile_beside(cell, SIDE_WEST), south = tile_beside(cell, SIDE_SOUTH);
        bool joins_west = plan_occupant(plan, west) == CELL_HALLWAY,
             joins_south = plan_occupant(plan, south) == CELL_HALLWAY;
        if (plan->cells[i].occupant != CELL_HALLWAY)
            continue;
        if (joins_west)
            sets_join(sets, i, plan_index(plan, west));
        if (joins_south && !sets_join(sets, i, plan_index(plan, south)))
            *loops += plan_occupant(plan, tile_beside(west, SIDE_SOUTH)) != CELL_HALLWAY;
    }
    run_free(run, sets);
    return !run->failed;
}

size_t hallways_count_squares(const Plan *plan)
{
    size_t squares = 0;

    for (uint32_t i = 0; i < plan_area(plan); i++) {
        Tile cell = plan_tile(plan, i), west = tile_beside(cell, SIDE_WEST);
        squares += plan_occupant(plan, cell) == CELL_HALLWAY && plan_occupant(plan, west) == CELL_HALLWAY
                && plan_occupant(plan, tile_beside(cell, SIDE_SOUTH)) == CELL_HALLWAY
                && plan_occupant(plan, tile_beside(west, SIDE_SOUTH)) == CELL_HALLWAY;
    }
    return squares;
}
