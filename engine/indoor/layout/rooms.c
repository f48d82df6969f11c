#include "engine/indoor/layout/layout.h"

/* The cells between four hallways, including the hallways on the west and south, and the rooms that start in those
 * cells. */
typedef struct Block {
    Tile corner, size;
    size_t first_room, end_room;
} Block;

typedef struct RoomFiller {
    Plan *plan;
    const IndoorSpec *spec;
    const Library *library;
    Random random;
    Run *run;
    ARRAY(Block) blocks;
} RoomFiller;

/* The paper's equation 2. */
static double weight_of(const IndoorSpec *spec, const RoomDesign *design)
{
    return spec->rules == RULES_CLASSIC ? 1 : 1 / (square(spec->common.difficulty - design->difficulty) + 1);
}

/* A room with no room or hallway beside it could never be entered. That happens only among cells where nothing
 * fitted. */
static bool can_be_entered(const Plan *plan, const Room *room)
{
    for (Side side = 0; side < SIDE_COUNT; side++)
        for (int i = 0; i < room_side_length(room, side); i++)
            if (plan_is_open(plan, tile_beside(room_side_cell(room, side, i), side)))
                return true;
    return false;
}

/* The paper picks a random room and rotation until they fit. One weighted pick among those that fit gives the same
 * probabilities. */
static bool fill_cell(RoomFiller *filler, Tile cell)
{
    Room chosen = {0};
    double total = 0;

    for (size_t i = 0; i < 2 * filler->library->count; i++) {
        Room room = room_at(&filler->library->items[i / 2], cell, (int)(i % 2));
        if (!plan_fits(filler->plan, &room) || !can_be_entered(filler->plan, &room))
            continue;
        if (random_weighted_pick(&filler->random, weight_of(filler->spec, room.design), &total))
            chosen = room;
    }
    chosen.turns += 2 * (int)random_below(&filler->random, 2);
    return !chosen.design || plan_add_room(filler->plan, chosen, filler->run);
}

/* Picks an earlier block of the same size. If there is none, returns the first block, which is the largest. */
static const Block *pick_block_to_copy(RoomFiller *filler, const Block *block)
{
    const Block *model = filler->blocks.items;
    size_t equals = 0;

    for (const Block *other = model; other < filler->blocks.items + filler->blocks.count; other++)
        if (other->size.x == block->size.x && other->size.y == block->size.y
            && random_below(&filler->random, ++equals) == 0)
            model = other;
    return model;
}

static bool copy_block(RoomFiller *filler, const Block *block)
{
    const Block *model = pick_block_to_copy(filler, block);

    for (size_t i = model->first_room; i < model->end_room; i++) {
        Room room = filler->plan->rooms.items[i];
        room.corner = (Tile){room.corner.x - model->corner.x + block->corner.x,
                             room.corner.y - model->corner.y + block->corner.y};
        if (plan_fits(filler->plan, &room) && can_be_entered(filler->plan, &room)
            && !plan_add_room(filler->plan, room, filler->run))
            return false;
    }
    return true;
}

static bool fill_block(RoomFiller *filler, Block block)
{
    bool may_copy = filler->spec->hallways == HALLWAYS_IRREGULAR && filler->blocks.count;

    block.first_room = filler->plan->rooms.count;
    if (may_copy && random_unit(&filler->random) < filler->spec->irregular.look_alikes && !copy_block(filler, &block))
        return false;
    for (Tile cell = block.corner; cell.y < block.corner.y + block.size.y; cell.y++)
        for (cell.x = block.corner.x; cell.x < block.corner.x + block.size.x; cell.x++)
            if (plan_occupant(filler->plan, cell) == CELL_FREE && !fill_cell(filler, cell))
                return false;
    block.end_room = filler->plan->rooms.count;
    return array_push(filler->run, &filler->blocks, block) && run_poll(filler->run, 0);
}

bool rooms_place(Plan *plan, const IndoorSpec *spec, const Library *library, Run *run)
{
    RoomFiller filler = {plan, spec, library, random_stream((uint64_t)spec->common.seed, "rooms", 0), .run = run};
    Tile spacing = hallway_spacing(spec);

    for (int y = 0; y < plan->size.y; y += spacing.y) {
        for (int x = 0; x < plan->size.x; x += spacing.x) {
            Tile size = {(int)lesser(spacing.x, plan->size.x - x), (int)lesser(spacing.y, plan->size.y - y)};
            if (!fill_block(&filler, (Block){{x, y}, .size = size}))
                return false;
        }
    }
    return plan->rooms.count
        || run_fail(run, WW_INFEASIBLE, "/rooms",
                    "none fits between hallways %d by %d cells apart; add a smaller room, or raise hallway_spacing",
                    spacing.x, spacing.y);
}
