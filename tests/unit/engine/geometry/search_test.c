/* Compares the spatial searches with brute force. */
#include "engine/core/random.h"
#include "engine/geometry/field/isosurface.h"
#include "engine/geometry/mesh/index.h"
#include "engine/geometry/point_grid.h"
#include "engine/geometry/shapes/triangle.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static Vec3 random_point(Random *random, double reach)
{
    double x = random_between(random, -reach, reach), y = random_between(random, -reach, reach);

    return (Vec3){x, y, random_between(random, -reach, reach)};
}

static double ball(Vec3 at)
{
    return vec_length(at) - 10;
}

TEST(a_point_grid_finds_exactly_the_near_points_that_remain)
{
    Random random = {1};
    PointGrid grid = {.range = 7};
    Vec3 points[1000];
    Indices found = {0};
    Run run;

    run_begin(&run, NULL);
    for (uint32_t i = 0; i < COUNT_OF(points); i++)
        ck_assert(point_grid_add(&grid, points[i] = random_point(&random, 40), i, &run));
    point_grid_truncate(&grid, 600);
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        size_t expected = 0;
        for (size_t j = 0; j < 600; j++)
            expected += vec_distance(points[i], points[j]) <= 7;
        ck_assert(point_grid_near(&grid, points[i], &found, &run));
        ck_assert_uint_eq(found.count, expected);
    }
    run_end(&run, NULL, NULL);
}

TEST(rays_meet_a_ball_from_the_air_inside_and_from_the_rock_outside)
{
    Random random = {2};
    MeshIndex index;
    Mesh mesh;
    Run run;

    run_begin(&run, NULL);
    Field field = make_field(ball, (Vec3){0, 0, 0}, 10, &run);
    ck_assert(isosurface_extract(&field, &run, &mesh) && mesh_index_build(&mesh, &run, &index));
    for (size_t i = 0; i < 400; i++) {
        /* Half the rays aim exactly at a vertex, where they could slip between triangles. */
        Vec3 direction = vec_unit(i % 2 ? random_point(&random, 1) : vec_widen(mesh.positions[i]));
        Hit out = mesh_index_cast(&index, (Vec3){0, 0, 0}, vec_scale(direction, 12));
        Hit in = mesh_index_cast(&index, vec_scale(direction, 12), (Vec3){0, 0, 0});
        ck_assert(out.from_air && !in.from_air);
        ck_assert_double_eq_tol(out.distance, 10, 0.06);
        ck_assert_double_eq_tol(in.distance, 12 - out.distance, 1e-6);
        ck_assert(isinf(mesh_index_cast(&index, (Vec3){0, 0, 0}, vec_scale(direction, 9)).distance));
    }
    run_end(&run, NULL, NULL);
}

TEST(triangle_distances_agree_with_dense_sampling)
{
    Random random = {3};

    for (int trial = 0; trial < 200; trial++) {
        Vec3 corners[3], point = random_point(&random, 1);
        double nearest = INFINITY, nearest_in_plan = INFINITY;
        for (int i = 0; i < 3; i++)
            corners[i] = random_point(&random, 1);
        for (int i = 0; i <= 200; i++) {
            for (int j = 0; j <= 200; j++) {
                Vec3 at = vec_mix(vec_mix(corners[0], corners[1], i / 200.0), corners[2], j / 200.0);
                nearest = lesser(nearest, vec_distance(at, point));
                if (fabs(at.z) <= 0.3)
                    nearest_in_plan = lesser(nearest_in_plan, vec_length(vec_flat(vec_sub(at, point))));
            }
        }
        ck_assert_double_eq_tol(triangle_distance(corners, point), nearest, 0.01);
        ck_assert_double_eq_tol(lesser(triangle_plan_distance(corners, point, -0.3, 0.3), 9),
                                lesser(nearest_in_plan, 9), 0.03);
    }
}
