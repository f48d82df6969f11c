/* The scene's public calls with odd input, which the sanitizers then see too. tests/python checks their results. */
#include <string.h>

#include "engine/core/random.h"
#include "engine/objects/catalogue.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

#define BUILDING "{'kind': 'indoor', 'seed': 1, 'size': [6, 6]}"

TEST(each_class_of_furniture_has_a_label)
{
    for (const char *const *name = furniture_names; *name; name++) {
        size_t label = 0;

        while (ww_label(label) && strcmp(ww_label(label), *name) != 0)
            label++;
        ck_assert_msg(ww_label(label), "%s has no label", *name);
    }
}

TEST(a_ray_or_a_point_that_is_not_finite_hits_nothing)
{
    World *world = make_world(BUILDING);
    WwScene *scene = ww_scene_create(world, NULL, NULL);
    const float origins[][3] = {{1.5f, 1.5f, 1}, {NAN, 1.5f, 1}, {1.5f, 1.5f, 3e30f}, {1.5f, 1.5f, 1}};
    const float directions[][3] = {{0, 0, -2}, {0, 0, -1}, {0, 0, -1}, {0, 0, -INFINITY}};
    float distances[4];
    uint8_t labels[4];
    const WwHits hits = {distances, .labels = labels};

    ck_assert(ww_scene_cast(scene, origins[0], directions[0], 4, INFINITY, &hits, NULL, NULL));
    ck_assert_float_eq_tol(distances[0], 0.5, 1e-6);
    ck_assert_str_eq(ww_label(labels[0]), "floor");
    for (int i = 1; i < 4; i++)
        ck_assert(isinf(distances[i]) && !labels[i]);
    ck_assert(ww_scene_nearest(scene, origins[0], 3, &hits, NULL, NULL));
    ck_assert(distances[0] == 1 && isinf(distances[1]) && isinf(distances[2]));
    ww_scene_free(scene);
    ww_world_free(world);
}

TEST(a_scene_heeds_a_cancel_and_every_memory_limit)
{
    World *world = make_world(BUILDING);
    WwOptions options = {.progress = ww_continue_unless, .user = &(bool){true}};
    WwError *error = NULL;
    WwScene *scene = ww_scene_create(world, &options, &error);

    ck_assert(!scene && error->status == WW_CANCELLED);
    for (options = (WwOptions){.memory_limit = 100}; !scene; options.memory_limit += options.memory_limit / 2) {
        ww_error_free(error);
        error = NULL;
        scene = ww_scene_create(world, &options, &error);
        ck_assert(scene || error->status == WW_NO_MEMORY);
    }
    ww_scene_free(scene);
    ww_world_free(world);
}

TEST(wild_actions_never_take_a_robot_through_a_wall)
{
    World *world = make_world(BUILDING);
    WwScene *scene = ww_scene_create(world, NULL, NULL);
    const WwNavigation task = {{(float[]){1, 0, 0}, 1, 10}, 0.5, 180, 3, 0.5};
    WwRobot robot = {scene, {1.5, 1.5, 0}, .goal = {-9, -9, 0}};
    Random random = random_stream(1, "actions", 0);
    int blocked = 0;

    for (int step = 0; step < 2000; step++) {
        float seen[5], distance;

        ck_assert(ww_navigation_move(&task, &robot, 1, (double[]){random_between(&random, -1, 1), INFINITY, 1}));
        ww_navigation_observe(&task, &robot, 1, seen);
        float top[] = {(float)robot.position[0], (float)robot.position[1], (float)robot.position[2] + 0.55f};
        ck_assert(ww_scene_nearest(scene, top, 1, &(WwHits){.distances = &distance}, NULL, NULL));
        ck_assert(distance > 0 && seen[0] > 0 && seen[0] <= 1 && box_holds(&world->bounds, (Vec3){top[0], top[1], 1}));
        blocked += robot.blocked;
    }
    ck_assert(blocked > 500 && blocked < 1950);
    ww_scene_free(scene);
    ww_world_free(world);
}

TEST(an_archive_in_memory_is_one_file_unless_it_is_unpacked)
{
    World *world = make_world(BUILDING);
    WwEntry *packed = ww_export_to_memory(world, "mujoco.zip", "{\"visual\": false}", false, NULL, NULL);
    WwEntry *unpacked = ww_export_to_memory(world, "mujoco.zip", "{\"visual\": false}", true, NULL, NULL);

    ck_assert(strcmp(packed[0].name, "mujoco.zip") == 0 && memcmp(packed[0].bytes, "PK", 2) == 0 && !packed[1].name);
    ck_assert(strcmp(unpacked[1].name, "world.xml") == 0 && memcmp(unpacked[1].bytes, "<mujoco", 7) == 0);
    ck_assert(unpacked[2].size && !unpacked[3].name && !ww_export_to_memory(world, "none", NULL, true, NULL, NULL));
    ww_entries_free(packed);
    ww_entries_free(unpacked);
    ww_world_free(world);
}
