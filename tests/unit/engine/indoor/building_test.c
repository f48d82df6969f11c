#include <string.h>

#include "engine/indoor/plan.h"
#include "engine/indoor/resolve.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

TEST(the_library_has_many_rooms_of_all_sizes_and_covers_the_scale)
{
    bool sides[MAX_ROOM_SIDE + 1] = {false};
    Library library;
    Run run;

    run_begin(&run, NULL);
    ck_assert(library_load(&(IndoorSpec){0}, &run, &library) && library_check(&library, &run)
              && library_rate(&library, &run));
    ck_assert_uint_ge(library.count, 24);
    for (int difficulty = 0; difficulty <= 10; difficulty++) {
        double nearest = INFINITY;
        for (size_t i = 0; i < library.count; i++) {
            nearest = lesser(nearest, fabs(library.items[i].difficulty - difficulty));
            sides[(int)library.items[i].size[0]] = true;
        }
        ck_assert_msg(nearest <= 0.6, "no room is near difficulty %d", difficulty);
    }
    ck_assert(!memchr(&sides[1], false, MAX_ROOM_SIDE));
    run_end(&run, NULL, NULL);
}

static void expect_sound_parts(const Object *object)
{
    Solid solids[OBJECT_MAX_PARTS];
    size_t count = object_solids(object, solids);
    double lowest = INFINITY;

    for (size_t i = 0; i < count; i++) {
        double bottom = solids[i].footprint.centre.z, top = bottom + solids[i].height;
        Box box = footprint_bounds(&solids[i].footprint, -1e-9);
        lowest = lesser(lowest, bottom);
        ck_assert(vec_largest(vec_flat(box.min)) <= 1 && vec_largest(vec_flat(box.max)) <= 1 && top <= 1 + 1e-9);
        for (size_t j = 0; j < i; j++)
            ck_assert_msg(!footprints_overlap(&solids[i].footprint, &solids[j].footprint)
                              || top <= solids[j].footprint.centre.z + 1e-9
                              || bottom >= solids[j].footprint.centre.z + solids[j].height - 1e-9,
                          "parts of a %s overlap", furniture_names[object->class]);
    }
    ck_assert_msg(lowest == 0, "a %s floats", furniture_names[object->class]);
}

TEST(furniture_stands_on_the_floor_within_its_box_and_its_parts_never_overlap)
{
    for (ObjectClass furniture = 0; furniture_names[furniture]; furniture++)
        for (uint32_t appearance = 0; appearance < 40; appearance++)
            expect_sound_parts(&(Object){furniture,
                                         {{0, 0, 0}, {1, 0, 0}, 1, 1},
                                         0,
                                         1,
                                         appearance % 2 && models[furniture].flags & OBJECT_TOPPLES,
                                         .appearance = appearance});
}

static json_t *at(json_t *json, const char *key, size_t index)
{
    return json_array_get(json_object_get(json, key), index);
}

static double number(json_t *json, const char *key)
{
    return json_number_value(json_object_get(json, key));
}

TEST(a_drawn_layout_keeps_its_pieces_turns_and_doors_and_gains_only_the_doors_that_it_needs)
{
    World *world =
        make_world("{'kind': 'indoor', 'victims': 0, 'hazards': 0, 'rooms': [{'name': '<a \\'b\\'>', 'size': [2, 1], "
                   "'difficulty': 7.25, "
                   "'items': [{'type': 'cabinet', 'at': [5, 0.5]}]}], 'pieces': [{'at': [0, 0], 'size': [4, 1]}, "
                   "{'room': '<a \\'b\\'>', "
                   "'at': [0, 1], 'rotation': 90, 'doors': ['south']}, {'room': 'vestibule', 'at': [3, 1]}]}");
    json_t *document = world_document(world), *room = at(document, "rooms", 0), *cabinet = at(document, "objects", 0);

    ck_assert_str_eq(json_string_value(at(document, "cells", 1)), "r##r");
    ck_assert_str_eq(json_string_value(at(document, "cells", 2)), "r###");
    ck_assert_str_eq(json_string_value(json_object_get(room, "name")), "<a \"b\">");
    ck_assert(number(room, "difficulty") == 7.25 && number(json_object_get(document, "metrics"), "doors_added") == 1);
    ck_assert(json_is_false(json_object_get(at(room, "doors", 0), "added")) && !at(room, "doors", 1));
    ck_assert(json_number_value(at(cabinet, "position", 0)) == 2.5
              && json_number_value(at(cabinet, "position", 1)) == 8);
    ck_assert(number(cabinet, "yaw") == 90);
    json_decref(document);
    ww_world_free(world);
}

TEST(furniture_varies_with_the_seed_and_one_room_alone_has_a_mission)
{
    World *a = make_world("{'kind': 'indoor', 'seed': 1, 'pieces': [{'room': 'workshop', 'at': [0, 0]}]}");
    World *b = make_world("{'kind': 'indoor', 'seed': 2, 'pieces': [{'room': 'workshop', 'at': [0, 0]}]}");

    ck_assert(file_hash(a, "map.pgm") != file_hash(b, "map.pgm") && a->missions.items[0].route.count > 2);
    ww_world_free(a);
    ww_world_free(b);
}

TEST(irregular_hallways_jog_and_wings_look_alike)
{
    World *world =
        make_world("{'kind': 'indoor', 'size': [22, 15], 'hallway_spacing': [7, 7], 'hallways': 'irregular', "
                   "'prevent_cycles': false, 'irregular': {'jogs': 1, 'look_alikes': 1}}");
    json_t *document = world_document(world), *room;
    size_t copies = 0;

    ck_assert(strchr(json_string_value(at(document, "cells", 0)), 'r'));
    for (size_t i = 0; (room = at(document, "rooms", i)); i++) {
        json_t *original =
            json_object_get(room, "copy_of") ? at(document, "rooms", (size_t)number(room, "copy_of")) : NULL;
        copies += original != NULL;
        ck_assert(!original || json_equal(json_object_get(room, "name"), json_object_get(original, "name")));
    }
    ck_assert_uint_gt(copies, 10);
    json_decref(document);
    ww_world_free(world);
}

TEST(bad_indoor_specs_are_refused_with_the_remedy)
{
    static const char *const cases[][3] = {
        {"'robot': {'radius': 1.5}", "/robot/radius", "too wide for any door"},
        {"'robot': {'height': 2.5}, 'door_height': 2.2", "/door_height", "too low for the robot"},
        {"'size': [3, 12]", "/size", "at least 4"},
        {"'size': [129, 12]", "/size", "1 to 128"},
        {"'size': [12.5, 12]", "/size", "whole numbers"},
        {"'irregular': {'jogs': 1}", "/irregular", "no effect"},
        {"'rooms': [{'name': 'a', 'size': [1, 1]}, {'name': 'a', 'size': [2, 1]}]", "/rooms/1", "rename"},
        {"'rooms': [{'name': 'a', 'size': [1, 1], 'items': [{'type': 'dsek'}]}]", "/rooms/0/items/0/type",
         "mean \"desk\""},
        {"'rooms': [{'name': 'a', 'size': [1, 1], 'items': [{'type': 'desk', 'at': [4, 1]}]}]", "/rooms/0/items/0",
         "outside"},
        {"'rooms': [{'name': 'a', 'size': [1, 1], 'items': [{'type': 'desk', 'count': 17}]}]", "/rooms/0",
         "may have 16"},
        {"'pieces': [{'room': 'ofice', 'at': [0, 0]}]", "/pieces/0/room", "mean \"office\""},
        {"'pieces': [{'room': 'office', 'at': [0, 0]}, {'at': [1, 0]}]", "/pieces/1/at",
         "overlaps piece 0 at cell [1, 0]"},
        {"'pieces': [{'room': 'office', 'at': [0, 0]}, {'at': [5, 5]}]", "/pieces/1/at", "off from the rest"},
        {"'pieces': [{'room': 'office', 'at': [0, 0], 'doors': ['east']}]", "/pieces/0/doors/0", "no room or hallway"},
        {"'pieces': [{'room': 'office', 'at': [0, 0], 'rotation': 45}]", "/pieces/0/rotation", "90"},
        {"'pieces': [{'room': 'office', 'at': [127, 0]}]", "/pieces/0/at", "129 columns"},
        {"'pieces': [{'at': [0, 0]}]", "/pieces", "at least one room"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char spec[256];
        snprintf(spec, sizeof spec, "{'kind': 'indoor', %s}", cases[i][0]);
        expect_refusal(spec, WW_BAD_SPEC, cases[i][1], cases[i][2]);
    }
    expect_refusal("{'kind': 'indoor', 'size': [4, 4], 'victims': 50}", WW_INFEASIBLE, "/victims", "of 50 fit");
    expect_refusal("{'kind': 'indoor', 'size': [5, 5], 'rooms': [{'name': 'a', 'size': [6, 6]}]}", WW_INFEASIBLE,
                   "/rooms", "none fits");
}
