#include "engine/indoor/ground_truth.h"

#include "engine/indoor/layout/layout.h"

static void emit_tile(Emitter *json, const char *key, Tile tile)
{
    emit_array(json, key);
    emit_integer(json, NULL, tile.x);
    emit_integer(json, NULL, tile.y);
    emit_array_end(json);
}

/* Writes a room's number, or null for a hallway. */
static void emit_space(Emitter *json, const char *key, int32_t occupant)
{
    if (occupant < 0)
        emit_null(json, key);
    else
        emit_integer(json, key, occupant);
}

static void emit_door(Emitter *json, const Plan *plan, int32_t room, uint32_t index)
{
    Door door = plan->doors.items[index];
    bool ours = plan_occupant(plan, door.cell) == room;

    emit_object(json, NULL);
    emit_point(json, "position", door_centre(door));
    emit_string(json, "side", side_names[(door.side + (ours ? 0 : 2)) % SIDE_COUNT]);
    emit_space(json, "to", plan_occupant(plan, ours ? tile_beside(door.cell, door.side) : door.cell));
    emit_integer(json, "node", (int64_t)(plan->rooms.count + index));
    emit_boolean(json, "added", door.added);
    emit_object_end(json);
}

static void emit_rooms(Emitter *json, const Plan *plan)
{
    emit_array(json, "rooms");
    for (uint32_t i = 0; i < plan->rooms.count; i++) {
        const Room *room = &plan->rooms.items[i];
        emit_object(json, NULL);
        emit_string(json, "name", room->design->name);
        emit_exact(json, "difficulty", room->design->difficulty);
        emit_tile(json, "at", room->corner);
        emit_tile(json, "size", room->size);
        emit_integer(json, "rotation", 90 * (int64_t)room->turns);
        emit_point(json, "inside", room->inside);
        if (room->original != i)
            emit_integer(json, "copy_of", room->original);
        emit_array(json, "doors");
        for (size_t j = 0; j < room->doors.count; j++)
            emit_door(json, plan, (int32_t)i, room->doors.items[j]);
        emit_array_end(json);
        emit_object_end(json);
    }
    emit_array_end(json);
}

static void emit_room_object(Emitter *json, const char *class, size_t room, const Object *object)
{
    emit_object(json, NULL);
    emit_string(json, "class", class);
    emit_integer(json, "room", (int64_t)room);
    object_emit_members(json, object);
    emit_object_end(json);
}

/* Lists the objects whose class has all of `flags`. A flooded floor is a hazard as large as its room. */
static void emit_objects(Emitter *json, const char *key, const Plan *plan, unsigned flags)
{
    emit_array(json, key);
    for (size_t i = 0; i < plan->rooms.count; i++) {
        const Room *room = &plan->rooms.items[i];
        Box bounds = room_bounds(room);
        Vec3 half = vec_scale(vec_sub(bounds.max, bounds.min), 0.5);
        if (flags == OBJECT_HAZARD && room->design->floor == PAINT_WATER)
            emit_room_object(json, "flood", i,
                             &(Object){.footprint = {vec_add(bounds.min, half), {1, 0, 0}, half.x, half.y}});
        for (const Object *object = room->objects.items; object < room->objects.items + room->objects.count; object++)
            if ((models[object->class].flags & flags) == flags)
                emit_room_object(json, class_names[object->class], i, object);
    }
    emit_array_end(json);
}

/* Writes a string for each row, from the south: "." for hallway, "r" for a room, "#" for solid. */
static void emit_cells(Emitter *json, const Plan *plan)
{
    emit_array(json, "cells");
    for (int y = 0; y < plan->size.y; y++) {
        char row[MAX_GRID + 1] = "";
        for (int x = 0; x < plan->size.x; x++)
            row[x] = "#.r"[plan_is_open(plan, (Tile){x, y}) + (plan_occupant(plan, (Tile){x, y}) >= 0)];
        emit_string(json, NULL, row);
    }
    emit_array_end(json);
}

static void emit_metrics(Emitter *json, const Plan *plan, const World *world)
{
    double difficulty = 0, cells = 0;
    size_t added = 0, objects = 0, loops = 0;

    for (const Room *room = plan->rooms.items; room < plan->rooms.items + plan->rooms.count; room++) {
        difficulty += room->design->difficulty * room->size.x * room->size.y;
        cells += room->size.x * room->size.y;
        objects += room->objects.count;
    }
    for (size_t i = 0; i < plan->doors.count; i++)
        added += plan->doors.items[i].added;
    hallways_count_loops(plan, json->output->run, &loops);

    emit_integer(json, "rooms", (int64_t)plan->rooms.count);
    emit_decimal(json, "room_difficulty", difficulty / cells, 2);
    emit_integer(json, "doors", (int64_t)plan->doors.count);
    emit_integer(json, "doors_added", (int64_t)added);
    emit_integer(json, "hallway_loops", (int64_t)loops);
    emit_integer(json, "objects", (int64_t)objects);
    emit_integer(json, "vertices", (int64_t)world->mesh.vertex_count);
    emit_integer(json, "triangles", (int64_t)world->mesh.triangle_count);
}

bool indoor_describe(const Plan *plan, const IndoorSpec *spec, Run *run, World *world)
{
    Output resolved = output_to_memory(run), metrics = output_to_memory(run), truth = output_to_memory(run);
    Emitter json = {.output = &truth};

    spec_emit_resolved(&(Emitter){.output = &resolved}, indoor_fields, spec);
    emit_metrics(&(Emitter){.output = &metrics}, plan, world);
    emit_cells(&json, plan);
    emit_rooms(&json, plan);
    emit_objects(&json, "objects", plan, 0);
    emit_objects(&json, "victims", plan, OBJECT_VICTIM);
    emit_objects(&json, "hazards", plan, OBJECT_HAZARD);
    return output_keep(&resolved, &world->resolved) && output_keep(&metrics, &world->metrics)
        && output_keep(&truth, &world->ground_truth);
}
