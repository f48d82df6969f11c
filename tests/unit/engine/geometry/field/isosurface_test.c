#include "engine/geometry/field/isosurface.h"

#include "engine/core/random.h"
#include "engine/geometry/field/handles.h"
#include "engine/geometry/mesh/cleanup.h"
#include "engine/geometry/mesh/validation.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static const Vec3 ORIGIN = {0, 0, 0}, FAR_AWAY = {ISOSURFACE_MAX_CELLS - 20, 20 - ISOSURFACE_MAX_CELLS, 70000};

static double ball(Vec3 at)
{
    return vec_length(at) - 10;
}

static double far_ball(Vec3 at)
{
    return ball(vec_sub(at, FAR_AWAY));
}

static double cube_on_grid_planes(Vec3 at)
{
    return greater(fabs(at.x), greater(fabs(at.y), fabs(at.z))) - 8;
}

/* Every sample is air or rock at random, which meets each of the 256 cases many times. */
static double sponge(Vec3 at)
{
    Random random = random_stream(0, "sponge", (uint64_t)((at.x + 100) + 1000 * (at.y + 100) + 1e6 * (at.z + 100)));

    return ball(at) > 0 ? 1 : random_between(&random, -1, 1);
}

/* A wide ring, with a thin bar across its hole. */
static double barred_ring(Vec3 at)
{
    double ring = hypotenuse(hypotenuse(at.x, at.y) - 12, at.z) - 4;

    return lesser(ring, segment_distance((Vec3){-12, 0, 0}, (Vec3){12, 0, 0}, at) - 0.7);
}

static double ball_with_floating_rock_and_pocket(Vec3 at)
{
    return lesser(greater(ball(at), 2.5 - vec_length(at)), vec_distance(at, (Vec3){15, 0, 0}) - 2.5);
}

/* Extracts the surface, and asserts what isosurface_extract promises for any field. Returns the number of pieces. */
static size_t extract_manifold(const Field *field, Run *run, Mesh *mesh, MeshReport *faces)
{
    ck_assert(isosurface_extract(field, run, mesh) && mesh_validate(mesh, true, run, faces));
    ck_assert_uint_eq(faces->irregular_vertices + faces->repeated_vertices, 0);
    ck_assert_uint_eq(faces->zero_area_triangles + faces->non_finite_vertices, 0);
    return faces->components;
}

TEST(a_ball_has_its_area_its_volume_and_inward_normals)
{
    Run run;
    Mesh mesh;
    MeshReport faces;

    run_begin(&run, NULL);
    Field field = make_field(ball, ORIGIN, 10, &run);
    ck_assert_uint_eq(extract_manifold(&field, &run, &mesh, &faces), 1);
    ck_assert_int_eq(mesh_genus(&mesh), 0);
    double area = 0;
    for (size_t i = 0; i < mesh.triangle_count; i++)
        area += vec_length(mesh_face_normal(&mesh, i)) / 2;
    ck_assert_double_eq_tol(area, 400 * PI, 10);
    ck_assert_double_eq_tol(faces.air_volume, 4000 * PI / 3, 40);
    for (size_t i = 0; i < mesh.vertex_count; i++)
        ck_assert_double_lt(vec_dot(vec_widen(mesh.normals[i]), vec_unit(vec_widen(mesh.positions[i]))), -0.999);
    run_end(&run, NULL, NULL);
}

TEST(walls_on_grid_planes_and_far_from_the_origin_stay_manifold)
{
    Run run;
    Mesh mesh;
    MeshReport faces;

    run_begin(&run, NULL);
    Field cube = make_field(cube_on_grid_planes, ORIGIN, 14, &run), far = make_field(far_ball, FAR_AWAY, 10, &run);
    ck_assert_uint_eq(extract_manifold(&cube, &run, &mesh, &faces), 1);
    ck_assert_double_eq_tol(mesh_bounds(&mesh).max.z, 8, 0.02);
    ck_assert_uint_eq(extract_manifold(&far, &run, &mesh, &faces), 1);
    run_end(&run, NULL, NULL);
}

TEST(any_pattern_of_air_gives_a_manifold_whose_normals_can_be_mended)
{
    Run run;
    Mesh mesh;
    MeshReport faces;

    run_begin(&run, NULL);
    Field field = make_field(sponge, ORIGIN, 10, &run);
    ck_assert_uint_gt(extract_manifold(&field, &run, &mesh, &faces), 1);
    ck_assert_uint_gt(faces.bad_normals, 0);
    ck_assert(mesh_clean_up(&mesh, &run) && mesh_validate(&mesh, false, &run, &faces));
    ck_assert_uint_eq(faces.bad_normals, 0);
    run_end(&run, NULL, NULL);
}

TEST(floating_rock_and_sealed_pockets_are_dropped)
{
    Run run;
    Mesh mesh;
    MeshReport faces;

    run_begin(&run, NULL);
    Field field = make_field(ball_with_floating_rock_and_pocket, ORIGIN, 18, &run);
    ck_assert_uint_eq(extract_manifold(&field, &run, &mesh, &faces), 3);
    ck_assert(mesh_clean_up(&mesh, &run));
    ck_assert_int_eq(mesh_genus(&mesh), 0);
    for (size_t i = 0; i < mesh.triangle_count; i++)
        ck_assert_double_eq_tol(ball(mesh_corner(&mesh, i, 0)), 0, 0.05);
    run_end(&run, NULL, NULL);
}

TEST(limiting_handles_closes_the_narrow_one_and_keeps_the_wide_one)
{
    Run run;
    Mesh mesh;
    MeshReport before, after;

    run_begin(&run, NULL);
    Field field = make_field(barred_ring, ORIGIN, 16, &run);
    extract_manifold(&field, &run, &mesh, &before);
    ck_assert_int_eq(mesh_genus(&mesh), 2);
    ck_assert(field_limit_handles(&field, 1, &run));
    ck_assert_uint_eq(extract_manifold(&field, &run, &mesh, &after), 1);
    ck_assert_int_eq(mesh_genus(&mesh), 1);
    ck_assert_double_eq_tol(after.air_volume, before.air_volume, 3);
    run_end(&run, NULL, NULL);
}

TEST(even_a_sponge_can_be_given_any_smaller_genus)
{
    for (size_t wanted = 0; wanted < 60; wanted += 7) {
        Run run;
        Mesh mesh;
        MeshReport faces;

        run_begin(&run, NULL);
        Field field = make_field(sponge, ORIGIN, 10, &run);
        ck_assert(field_limit_handles(&field, wanted, &run));
        ck_assert_uint_eq(extract_manifold(&field, &run, &mesh, &faces), 1);
        ck_assert_int_eq(mesh_genus(&mesh), wanted);
        run_end(&run, NULL, NULL);
    }
}

/* A ball with a ring of air attached to it. The ring is one sample thin. */
static double ball_with_thread(Vec3 at)
{
    return lesser(ball(at), at.z == 0 && greater(fabs(at.x - 10), fabs(at.y)) == 3 ? -0.1 : 1);
}

TEST(filling_necks_cuts_a_thread_of_air)
{
    Run run;
    Mesh mesh;
    MeshReport faces;

    run_begin(&run, NULL);
    Field field = make_field(ball_with_thread, ORIGIN, 15, &run);
    extract_manifold(&field, &run, &mesh, &faces);
    ck_assert_int_eq(mesh_genus(&mesh), 1);
    ck_assert(field_fill_necks(&field, &run));
    extract_manifold(&field, &run, &mesh, &faces);
    ck_assert(mesh_clean_up(&mesh, &run));
    ck_assert_int_eq(mesh_genus(&mesh), 0);
    ck_assert_double_eq_tol(faces.air_volume, 4000 * PI / 3, 40);
    run_end(&run, NULL, NULL);
}
