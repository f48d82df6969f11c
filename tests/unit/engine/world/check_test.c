/* Each guarantee's check must be able to fail. */
#include "engine/world/check.h"

#include <string.h>

#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static World *make_gallery(const char *more)
{
    return make_world("{'nodes': [[0,0,0], [30,0,0]], 'tunnels': [{'nodes': [0,1]}], 'radius': 3, 'roughness': 0%s}",
                      more);
}

static void expect_fault(World *world, const char *words)
{
    WwError *error = NULL;
    Run run;

    run_begin(&run, NULL);
    ck_assert(!world_check(world, &run));
    ck_assert(!run_end(&run, NULL, &error));
    ck_assert_msg(error->status == WW_INTERNAL && strstr(error->message, words), "%s", error->message);
    ww_error_free(error);
    ww_world_free(world);
}

TEST(a_hole_is_found)
{
    World *world = make_gallery("");

    world->mesh.triangle_count--;
    expect_fault(world, "hole");
}

TEST(a_vertex_that_is_not_finite_is_found)
{
    World *world = make_gallery("");

    world->mesh.positions[500].y = NAN;
    expect_fault(world, "not finite");
}

TEST(a_triangle_without_area_is_found)
{
    World *world = make_gallery("");
    const uint32_t *corners = world->mesh.triangles[500].corners;

    world->mesh.positions[corners[0]] = world->mesh.positions[corners[1]];
    expect_fault(world, "no area");
}

TEST(a_normal_into_the_rock_is_found)
{
    World *world = make_gallery("");

    world->mesh.normals[500] = vec_narrow(vec_scale(vec_widen(world->mesh.normals[500]), -1));
    expect_fault(world, "normals point away");
}

TEST(an_inside_out_mesh_is_found)
{
    World *world = make_gallery("");

    for (size_t i = 0; i < world->mesh.vertex_count; i++) {
        world->mesh.positions[i].y *= -1;
        world->mesh.normals[i] =
            (Vec3f){-world->mesh.normals[i].x, world->mesh.normals[i].y, -world->mesh.normals[i].z};
    }
    expect_fault(world, "into the rock");
}

TEST(a_loop_that_the_surface_lacks_is_found)
{
    World *world = make_gallery("");

    world->graph.edges.items[world->graph.edges.count++] = (Edge){1, 0, 30};
    expect_fault(world, "genus 0");
}

TEST(a_robot_that_is_too_wide_or_too_tall_is_found)
{
    World *wide = make_gallery(""), *tall = make_gallery(""), *flying = make_gallery(", 'floor': false");

    wide->robot = (Robot){.radius = 2.9, .height = 0.6, .max_slope = 1, .max_step = 0.01};
    expect_fault(wide, "a wall is in the way");
    tall->robot.height = 4.6;
    expect_fault(tall, "headroom");
    flying->robot.radius = 3.05;
    expect_fault(flying, "a wall is in the way");
}

TEST(a_route_that_floats_or_skips_or_misses_its_goal_is_found)
{
    World *floating = make_gallery(""), *skipping = make_gallery(""), *lost = make_gallery("");

    floating->missions.items[0].route.items[9].z += 0.1;
    expect_fault(floating, "no floor");
    skipping->missions.items[0].route.items[9].x += 0.2;
    expect_fault(skipping, "too far apart");
    lost->missions.items[0].goal.x += 1;
    expect_fault(lost, "does not join");
}

TEST(a_ramp_too_steep_for_the_robot_is_found)
{
    World *world = make_world("{'nodes': [[0,0,0], [30,0,12]], 'tunnels': [{'nodes': [0,1]}], 'radius': 3}");

    world->robot.max_slope = 12;
    expect_fault(world, "mission 0");
}
