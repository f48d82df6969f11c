#include "engine/indoor/plan.h"

#include <assert.h>

bool plan_create(Tile size, Run *run, Plan *plan)
{
    assert(size.x >= 1 && size.x <= MAX_GRID && size.y >= 1 && size.y <= MAX_GRID);
    *plan = (Plan){.size = size};
    plan->cells = run_alloc(run, plan_area(plan), sizeof(PlanCell));
    for (uint32_t i = 0; plan->cells && i < plan_area(plan); i++)
        plan->cells[i].occupant = CELL_FREE;
    return plan->cells;
}

Room room_at(const RoomDesign *design, Tile corner, int turns)
{
    assert(turns >= 0 && turns < 4);

    Tile size = {(int)design->size[turns % 2], (int)design->size[1 - turns % 2]};

    return (Room){design, corner, size, turns, .original = NO_INDEX};
}

int room_side_length(const Room *room, Side side)
{
    return side == SIDE_EAST || side == SIDE_WEST ? room->size.y : room->size.x;
}

Tile room_side_cell(const Room *room, Side side, int offset)
{
    if (side == SIDE_EAST || side == SIDE_WEST)
        return (Tile){room->corner.x + (side == SIDE_EAST ? room->size.x - 1 : 0), room->corner.y + offset};
    return (Tile){room->corner.x + offset, room->corner.y + (side == SIDE_NORTH ? room->size.y - 1 : 0)};
}

bool plan_fits(const Plan *plan, const Room *room)
{
    for (int y = 0; y < room->size.y; y++)
        for (int x = 0; x < room->size.x; x++)
            if (plan_occupant(plan, (Tile){room->corner.x + x, room->corner.y + y}) != CELL_FREE)
                return false;
    return true;
}

bool plan_add_room(Plan *plan, Room room, Run *run)
{
    assert(plan_has(plan, room.corner));
    assert(room.corner.x + room.size.x <= plan->size.x && room.corner.y + room.size.y <= plan->size.y);
    for (int y = 0; y < room.size.y; y++)
        for (int x = 0; x < room.size.x; x++)
            plan->cells[plan_index(plan, (Tile){room.corner.x + x, room.corner.y + y})].occupant =
                (int32_t)plan->rooms.count;
    room.inside = vec_mix(room_bounds(&room).min, room_bounds(&room).max, 0.5);
    if (room.original == NO_INDEX)
        room.original = (uint32_t)plan->rooms.count;
    return array_push(run, &plan->rooms, room);
}

bool plan_can_have_door(const Plan *plan, Tile cell, Side side)
{
    Tile beyond = tile_beside(cell, side);

    return plan_is_open(plan, beyond) && plan_occupant(plan, beyond) != plan_occupant(plan, cell);
}

bool plan_add_door(Plan *plan, Door door, Run *run)
{
    assert(plan_can_have_door(plan, door.cell, door.side));

    PlanCell *cells[2] = {&plan->cells[plan_index(plan, door.cell)],
                          &plan->cells[plan_index(plan, tile_beside(door.cell, door.side))]};

    if (cells[0]->doors >> door.side & 1)
        return true;
    for (unsigned i = 0; i < 2; i++) {
        unsigned side = 1U << (door.side + 2 * i) % SIDE_COUNT;
        cells[i]->doors |= side;
        cells[i]->narrowed &= ~side;
        if (cells[i]->occupant >= 0
            && !array_push(run, &plan->rooms.items[cells[i]->occupant].doors, (uint32_t)plan->doors.count))
            return false;
    }
    return array_push(run, &plan->doors, door);
}
