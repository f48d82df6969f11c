#include <stdlib.h>
#include <string.h>

#include "engine/world/graph.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static double metric(const World *world, const char *name)
{
    json_t *document = world_document(world), *value = json_object_get(json_object_get(document, "metrics"), name);
    double number = json_number_value(value);

    ck_assert(json_is_number(value));
    json_decref(document);
    return number;
}

TEST(a_grown_tunnel_follows_the_papers_seven_parameters)
{
    World *world = make_world("{'kind': 'tunnel', 'grown': {'count': 1, 'length': 600, 'horizontal_tendency': 5, "
                              "'horizontal_noise': 3, 'vertical_tendency': -10, 'vertical_noise': 4, "
                              "'segment_length': 15, 'segment_length_noise': 5}}");
    const Vec3 *nodes = world->graph.nodes.items;
    Box found = box_empty(); /* of turn, climb and stride */
    double length = 0, yaw = 0;

    for (size_t i = 1; i < world->graph.nodes.count; i++) {
        Vec3 step = vec_sub(nodes[i], nodes[i - 1]);
        double turn = remainder(degrees(atan2(step.y, step.x)) - yaw, 360);
        if (i + 1 < world->graph.nodes.count)
            found = box_include(found, (Vec3){turn, degrees(asin(vec_unit(step).z)), vec_length(step)});
        yaw += turn;
        length += vec_length(step);
    }
    ck_assert_double_eq_tol(length, 600, 0.02);
    ck_assert(found.min.x > 1.99 && found.min.x < 3 && found.max.x > 7 && found.max.x < 8.01);
    ck_assert(found.min.y > -14.01 && found.min.y < -13 && found.max.y > -7 && found.max.y < -5.99);
    ck_assert(found.min.z > 9.99 && found.min.z < 11.5 && found.max.z > 18.5 && found.max.z < 20.01);
    ww_world_free(world);
}

TEST(a_connector_has_its_segment_length_and_node_noise)
{
    for (int noise = 0; noise <= 3; noise += 3) {
        World *world = make_world("{'nodes': [[0,0,0], [50,70,0], [100,0,0]], 'tunnels': [{'nodes': [0,1]}, {'nodes': "
                                  "[1,2]}], 'connectors': {'span': [95, 105], 'segment_length': 20, 'node_noise': %d}}",
                                  noise);
        double farthest = 0;
        ck_assert_uint_eq(world->graph.nodes.count, 3 + 4);
        for (size_t i = 3; i < 7; i++) {
            ck_assert_double_eq_tol(remainder(world->graph.nodes.items[i].x, 20), 0, 1e-9);
            farthest = greater(farthest, fabs(world->graph.nodes.items[i].y));
        }
        ck_assert(farthest <= noise && farthest >= noise / 4.0);
        ww_world_free(world);
    }
}

TEST(a_request_gets_exactly_its_tunnels_and_keeps_the_rules)
{
    for (int seed = 0; seed < 8; seed++) {
        World *world =
            make_world("{'kind': 'tunnel', 'seed': %d, 'difficulty': 9, 'resolution': 0.8, 'radius': 2, 'grown': "
                       "{'count': 10}, 'connectors': {'count': 5}, 'rules': {'max_slope': 12, 'spacing': 14}}",
                       seed);
        ck_assert(metric(world, "tunnels") == 15 && metric(world, "loops") == 5 && metric(world, "max_slope") <= 12);

        /* Axes come within the spacing only near a node that both tunnels pass. */
        for (size_t i = 0; i < world->axes.count; i += 7) {
            for (size_t j = 0; j < i; j += 7) {
                const AxisPoint *a = &world->axes.items[i], *b = &world->axes.items[j];
                if (a->tunnel == b->tunnel || vec_distance(a->position, b->position) > 13.9)
                    continue;
                size_t first = i, last = i;
                while (world->axes.items[first].distance > 0)
                    first--;
                while (last + 1 < world->axes.count && world->axes.items[last + 1].tunnel == a->tunnel)
                    last++;
                ck_assert_double_lt(AXIS_SPACING * lesser((double)(i - first), (double)(last - i)), 14 / 0.45 + 1);
            }
        }
        ww_world_free(world);
    }
}

TEST(difficulty_runs_from_one_gallery_to_a_maze_of_some_kilometres)
{
    World *easy = make_world("{'kind': 'tunnel', 'difficulty': 0}"),
          *hard = make_world("{'kind': 'tunnel', 'difficulty': 10}");

    ck_assert(metric(easy, "tunnels") == 1 && metric(easy, "max_slope") == 0 && easy->axes.items[0].radius > 4);
    ck_assert(metric(hard, "length") > 2500 && metric(hard, "loops") >= 5 && hard->axes.items[0].radius < 2.5);
    ww_world_free(easy);
    ww_world_free(hard);
}

TEST(what_cannot_be_grown_fails_with_the_field_to_relax)
{
    expect_refusal("{'kind': 'tunnel', 'grown': {'count': 1, 'length': 20}, 'connectors': {'count': 3}}", WW_INFEASIBLE,
                   "/connectors/count", "only 0 of 3 connectors fit");
    expect_refusal("{'kind': 'tunnel', 'difficulty': 0, 'grown': {'length': 900, 'horizontal_tendency': 45}}",
                   WW_INFEASIBLE, "/grown", "ran into a tunnel");
    expect_refusal("{'kind': 'tunnel', 'grown': {'vertical_tendency': 40}}", WW_BAD_SPEC, "/grown/vertical_tendency",
                   "steeper");
    expect_refusal("{'kind': 'tunnel', 'grown': {'count': 2000}}", WW_BAD_SPEC, "/grown/count", "limit is 100 km");
    expect_refusal("{'kind': 'tunnel', 'difficulty': 0, 'start': 999}", WW_INFEASIBLE, "/start", "numbered from 0");
}

TEST(the_surface_seed_changes_the_walls_and_not_the_network)
{
    World *a = make_world("{'kind': 'tunnel', 'difficulty': 3}");
    World *b = make_world("{'kind': 'tunnel', 'difficulty': 3, 'surface_seed': 99}");

    ck_assert_str_eq(a->ground_truth, b->ground_truth);
    ck_assert_mem_eq(a->graph.nodes.items, b->graph.nodes.items, a->graph.nodes.count * sizeof(Vec3));
    ck_assert_uint_ne(file_hash(a, "mesh.glb"), file_hash(b, "mesh.glb"));
    ww_world_free(a);
    ww_world_free(b);
}

TEST(a_generated_network_drawn_back_gives_the_same_mesh)
{
    for (int seed = 0; seed < 6; seed++) {
        World *grown = make_world("{'kind': 'tunnel', 'seed': %d, 'difficulty': %d}", seed, 3 + seed);
        json_t *document = world_document(grown), *spec = json_object_get(document, "resolved"), *tunnel;
        size_t i;

        json_object_del(spec, "grown");
        json_object_del(spec, "connectors");
        json_object_set(spec, "nodes", json_object_get(json_object_get(document, "graph"), "nodes"));
        json_object_set(spec, "tunnels", json_object_get(document, "tunnels"));
        json_array_foreach (json_object_get(spec, "tunnels"), i, tunnel) {
            json_object_del(tunnel, "origin");
            json_object_del(tunnel, "length");
        }

        char *text = json_dumps(spec, JSON_COMPACT);
        World *drawn = make_world("%s", text);
        ck_assert_uint_eq(file_hash(drawn, "mesh.ply"), file_hash(grown, "mesh.ply"));
        free(text);
        json_decref(document);
        ww_world_free(grown);
        ww_world_free(drawn);
    }
}
