#include "engine/indoor/layout/layout.h"

#include <stdio.h>
#include <string.h>

#include "engine/core/nearest.h"

#define MAX_DRAWN_CELLS 1e6 /* summed over all pieces; limits the time spent on one drawing */

typedef struct Pointer {
    char text[64];
} Pointer;

static Pointer pointer_to(size_t piece, const char *field)
{
    Pointer pointer;

    snprintf(pointer.text, sizeof pointer.text, "/pieces/%zu%s", piece, field);
    return pointer;
}

static const RoomDesign *find_design(const Library *library, size_t index, const char *name, Run *run)
{
    Nearest nearest = nearest_to(name);

    for (size_t i = 0; i < library->count; i++) {
        if (strcmp(library->items[i].name, name) == 0)
            return &library->items[i];
        nearest_offer(&nearest, library->items[i].name);
    }
    if (nearest.name)
        run_fail(run, WW_BAD_SPEC, pointer_to(index, "/room").text, "no room is named \"%s\"; did you mean \"%s\"?",
                 name, nearest.name);
    else
        run_fail(run, WW_BAD_SPEC, pointer_to(index, "/room").text,
                 "no room is named \"%s\"; name one of `rooms` or a built-in one such as \"office\", or leave this out "
                 "for a hallway",
                 name);
    return NULL;
}

/* Returns the cells that a piece covers, as a Room. For a hallway, the Room has no design. */
static Room outline_of(const Piece *piece, size_t index, const Library *library, Run *run)
{
    Tile corner = {(int)piece->at[0], (int)piece->at[1]};
    int rotation = piece->rotation == SPEC_ABSENT ? 0 : (int)piece->rotation;
    const RoomDesign *design = piece->room ? find_design(library, index, piece->room, run) : NULL;

    if (rotation % 90)
        run_fail(run, WW_BAD_SPEC, pointer_to(index, "/rotation").text, "must be 0, 90, 180 or 270");
    if (piece->room && !isnan(piece->size[0]))
        run_fail(run, WW_BAD_SPEC, pointer_to(index, "/size").text, "a room has the size of its design; drop this");
    if (!piece->room && (rotation || piece->doors.count))
        run_fail(run, WW_BAD_SPEC, pointer_to(index, rotation ? "/rotation" : "/doors").text,
                 "is for rooms, and a piece without `room` is hallway; name a room, or drop this");
    if (design)
        return room_at(design, corner, rotation / 90);
    return (Room){.corner = corner,
                  .size = isnan(piece->size[0]) ? (Tile){1, 1} : (Tile){(int)piece->size[0], (int)piece->size[1]}};
}

static bool outline_pieces(IndoorSpec *spec, const Library *library, Room *outlines, Run *run)
{
    Tile limit = isnan(spec->size[0]) ? (Tile){MAX_GRID, MAX_GRID} : (Tile){(int)spec->size[0], (int)spec->size[1]},
         used = {1, 1};
    double cells = 0;

    for (size_t i = 0; i < spec->pieces.count; i++) {
        outlines[i] = outline_of(&spec->pieces.items[i], i, library, run);
        Tile end = {outlines[i].corner.x + outlines[i].size.x, outlines[i].corner.y + outlines[i].size.y};
        if (end.x > limit.x || end.y > limit.y)
            run_fail(run, WW_BAD_SPEC, pointer_to(i, "/at").text,
                     "the piece needs %d columns and %d rows, and the map has at most %d by %d; move it, or raise size",
                     end.x, end.y, limit.x, limit.y);
        used = (Tile){(int)greater(used.x, end.x), (int)greater(used.y, end.y)};
        cells += outlines[i].size.x * outlines[i].size.y;
    }
    if (cells > MAX_DRAWN_CELLS)
        run_fail(run, WW_BAD_SPEC, "/pieces", "they cover the map many times over; drop those that repeat others");
    choose_number(&spec->size[0], used.x);
    choose_number(&spec->size[1], used.y);
    return !run->failed;
}

/* Returns the first piece that covers a cell. There must be one. */
static size_t piece_on(const Room *outlines, Tile cell)
{
    const Room *piece = outlines;

    while (cell.x < piece->corner.x || cell.y < piece->corner.y || cell.x >= piece->corner.x + piece->size.x
           || cell.y >= piece->corner.y + piece->size.y)
        piece++;
    return (size_t)(piece - outlines);
}

/* Hallways may overlap each other, but a room may overlap nothing. */
static bool lay_piece(Plan *plan, const Room *outlines, size_t index, Run *run)
{
    const Room *piece = &outlines[index];

    for (Tile cell = piece->corner; cell.y < piece->corner.y + piece->size.y; cell.y++) {
        for (cell.x = piece->corner.x; cell.x < piece->corner.x + piece->size.x; cell.x++) {
            int32_t *occupant = &plan->cells[plan_index(plan, cell)].occupant;
            if (*occupant != CELL_FREE && (piece->design || *occupant != CELL_HALLWAY))
                return run_fail(run, WW_BAD_SPEC, pointer_to(index, "/at").text,
                                "overlaps piece %zu at cell [%d, %d]; move one of them", piece_on(outlines, cell),
                                cell.x, cell.y);
            *occupant = CELL_HALLWAY;
        }
    }
    return !piece->design || plan_add_room(plan, *piece, run);
}

static void open_doors(Plan *plan, const Piece *piece, const Room *room, size_t index, Run *run)
{
    for (size_t i = 0; i < piece->doors.count; i++) {
        Side side = (Side)piece->doors.items[i].side;
        int length = room_side_length(room, side);
        int offset = piece->doors.items[i].offset == SPEC_ABSENT ? length / 2 : (int)piece->doors.items[i].offset;
        Tile cell = room_side_cell(room, side, offset);
        char field[32];

        snprintf(field, sizeof field, "/doors/%zu", i);
        if (offset >= length)
            run_fail(run, WW_BAD_SPEC, pointer_to(index, field).text,
                     "the %s wall is %d cells long; use an offset from 0 to %d", side_names[side], length, length - 1);
        else if (!plan_can_have_door(plan, cell, side))
            run_fail(run, WW_BAD_SPEC, pointer_to(index, field).text,
                     "no room or hallway lies %s of cell [%d, %d]; move the door, or put a piece there",
                     side_names[side], cell.x, cell.y);
        else
            plan_add_door(plan, (Door){cell, side, false}, run);
    }
}

bool pieces_lay(IndoorSpec *spec, const Library *library, Run *run, Plan *plan)
{
    Room *outlines = run_alloc(run, spec->pieces.count, sizeof *outlines);
    Tile cut_off;

    if (!outlines || !outline_pieces(spec, library, outlines, run)
        || !plan_create((Tile){(int)spec->size[0], (int)spec->size[1]}, run, plan))
        return false;
    for (size_t i = 0; i < spec->pieces.count; i++)
        if (!lay_piece(plan, outlines, i, run))
            return false;
    if (!plan->rooms.count)
        return run_fail(run, WW_BAD_SPEC, "/pieces",
                        "a map needs at least one room; give a piece a `room`, such as \"office\"");
    for (size_t i = 0; i < spec->pieces.count; i++)
        open_doors(plan, &spec->pieces.items[i], &outlines[i], i, run);
    if (run->failed || !doors_connect(plan, run, &cut_off))
        return false;
    return cut_off.x < 0
        || run_fail(run, WW_BAD_SPEC, pointer_to(piece_on(outlines, cut_off), "/at").text,
                    "solid cells cut the piece at [%d, %d] off from the rest; join them with a hallway", cut_off.x,
                    cut_off.y);
}
