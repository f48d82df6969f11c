#include <string.h>

#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

#define GUIDE "'nodes': [[0,0,0], [40,0,0]], 'passages': [[0,1]], 'radius': 2"

TEST(each_noise_layer_and_the_surface_seed_change_the_walls_and_not_the_graph)
{
    static const char *const layers[] = {"simplex", "scallops", "rocks", "blocks", "curl", "strata"};
    World *usual = make_world("{" GUIDE "}");

    for (size_t i = 0; i <= 2 * COUNT_OF(layers); i++) {
        World *other = i == 2 * COUNT_OF(layers) ? make_world("{" GUIDE ", 'surface_seed': 5}")
                                                 : make_world("{" GUIDE ", 'noise': {'%s': {'%s': 0.07}}}",
                                                              layers[i / 2], i % 2 ? "frequency" : "amplitude");
        ck_assert_uint_ne(other->mesh.vertex_count, usual->mesh.vertex_count);
        ck_assert_mem_eq(other->graph.nodes.items, usual->graph.nodes.items, usual->graph.nodes.count * sizeof(Vec3));
        ww_world_free(other);
    }
    ww_world_free(usual);
}

TEST(speleothems_hang_stand_and_meet_as_densely_as_asked)
{
    size_t counts[3];

    for (int i = 0; i < 3; i++) {
        World *world =
            make_world("{" GUIDE ", 'speleothems': {'density': %g, 'coverage': 1, 'max_length': 4}}", 0.25 * i);
        json_t *document = world_document(world), *list = json_object_get(document, "speleothems");
        counts[i] = json_array_size(list);
        for (size_t j = 0; j < counts[i]; j++) {
            json_t *one = json_array_get(list, j);
            bool hangs = json_number_value(json_array_get(json_object_get(one, "tip"), 2))
                       < json_number_value(json_array_get(json_object_get(one, "base"), 2));
            ck_assert(hangs == (strcmp(json_string_value(json_object_get(one, "type")), "stalactite") == 0));
        }
        ck_assert(i == 0
                  || (strstr(world->ground_truth, "stalactite") && strstr(world->ground_truth, "stalagmite")
                      && strstr(world->ground_truth, "column")));
        json_decref(document);
        ww_world_free(world);
    }
    ck_assert(counts[0] == 0 && counts[1] > 40 && 2 * counts[2] > 3 * counts[1]);
}

TEST(the_tightest_roughest_most_dripping_cave_still_lets_the_robot_through)
{
    for (int seed = 0; seed < 6; seed++) {
        World *world = make_world(
            "{'kind': 'cave', 'seed': %d, 'axiom': 'QHT', 'iterations': 0, 'radius': [0.5, 2], 'resolution': 0.25, "
            "'noise': {'simplex': {'amplitude': 0.8}, 'blocks': {'amplitude': 0.8}, 'strata': {'amplitude': 1}}, "
            "'speleothems': {'density': 1, 'coverage': 1, 'max_length': 20}, 'missions': {'count': 10}}",
            seed);
        ck_assert(strstr(world->checks, "\"routes_fit_robot\":true") && world->missions.items[9].travel == TRAVEL_FLY);
        ww_world_free(world);
    }
}
