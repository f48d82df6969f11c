#include "engine/geometry/mesh/simplify.h"

#include "engine/geometry/mesh/validation.h"
#include "engine/geometry/shapes/triangle.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

/* A ball of air with a pillar one cell thick, which a careless collapse would pinch off. */
static double pillared(Vec3 at)
{
    return greater(vec_length(at) - 12.3, 0.6 - hypotenuse(at.x, at.y));
}

static double distance_to(const Mesh *mesh, Vec3 point)
{
    double least = INFINITY;

    for (size_t i = 0; i < mesh->triangle_count; i++)
        least = lesser(least, triangle_distance(MESH_CORNERS(mesh, i), point));
    return least;
}

TEST(every_vertex_stays_within_its_error_and_floors_within_theirs)
{
    Run run;
    Mesh coarse;
    double worst[2] = {0, 0};

    run_begin(&run, NULL);
    Mesh mesh = make_mesh(ring_of_air, &run);
    ck_assert(mesh_simplify(&mesh, (SimplifyLimits){.error = {0.1, 0.5}}, &run, &coarse));
    ck_assert_uint_lt(coarse.triangle_count, mesh.triangle_count / 6);
    for (size_t i = 0; i < mesh.vertex_count; i += 3) {
        bool floor = mesh.normals[i].z >= 0.8;
        worst[floor] = greater(worst[floor], distance_to(&coarse, vec_widen(mesh.positions[i])));
    }
    ck_assert(worst[0] > 0.25 && worst[0] <= 0.5 && worst[1] > 0.05 && worst[1] <= 0.1);
    run_end(&run, NULL, NULL);
}

TEST(a_thin_pillar_survives_an_error_wider_than_itself)
{
    Run run;
    Mesh coarse;
    MeshReport topology;

    run_begin(&run, NULL);
    Mesh mesh = make_mesh(pillared, &run);
    ck_assert(mesh_simplify(&mesh, (SimplifyLimits){.error = {2, 2}}, &run, &coarse));
    ck_assert(mesh_validate(&coarse, true, &run, &topology));
    ck_assert(topology.irregular_vertices == 0 && topology.components == 1 && mesh_genus(&coarse) == 1);
    ck_assert_uint_lt(coarse.triangle_count, mesh.triangle_count / 6);
    run_end(&run, NULL, NULL);
}

/* Air between two wavy balls, so thin that a coarse outer ball would cut through the inner one. */
static double shell(Vec3 at)
{
    return fabs(vec_length(at) - 12.1 - 1.5 * sin(0.7 * at.x) * sin(0.6 * at.y)) - 1;
}

static bool fits_in_a_cell(const Vec3 corners[3])
{
    Box box = triangle_box(corners);

    return vec_largest(vec_sub(box.max, box.min)) <= 1;
}

/* Pairs of small faces are left out, because the isosurface has a few sharp blades of its own. */
static size_t count_crossings(const Mesh *mesh)
{
    size_t count = 0;

    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (size_t j = 0; j < i; j++)
            count += triangles_cross(MESH_CORNERS(mesh, i), MESH_CORNERS(mesh, j))
                  && !(fits_in_a_cell(MESH_CORNERS(mesh, i)) && fits_in_a_cell(MESH_CORNERS(mesh, j)));
    return count;
}

TEST(faces_do_not_cross_where_the_error_is_wider_than_the_gap)
{
    const CollapseError error = {4, 4};
    Run run;
    Mesh coarse;
    Collapses collapses;

    run_begin(&run, NULL);
    Mesh mesh = make_mesh(shell, &run);
    ck_assert(mesh_simplify(&mesh, (SimplifyLimits){.error = error}, &run, &coarse));
    ck_assert_uint_lt(coarse.triangle_count, mesh.triangle_count / 2);
    ck_assert_uint_eq(count_crossings(&coarse), 0);

    /* The collapses alone do make faces cross. */
    ck_assert(collapses_find(&mesh, error, &run, &collapses));
    coarse = mesh;
    coarse.triangle_count = 0;
    for (size_t i = 0; i < mesh.triangle_count; i++) {
        Triangle *kept = &coarse.triangles[coarse.triangle_count];

        for (int corner = 0; corner < 3; corner++)
            kept->corners[corner] = collapses_follow(&collapses, mesh.triangles[i].corners[corner]);
        coarse.triangle_count += vec_length(mesh_triangle_normal(&coarse, kept)) > 0;
    }
    ck_assert_uint_gt(count_crossings(&coarse), 0);
    run_end(&run, NULL, NULL);
}

TEST(triangles_cross_only_away_from_what_they_share)
{
    const Vec3 flat[] = {{0, 0, 0}, {4, 0, 0}, {0, 4, 0}};

    ck_assert(triangles_cross(flat, (Vec3[]){{1, 1, -1}, {1, 1, 1}, {9, 9, 1}}));
    ck_assert(triangles_cross((Vec3[]){{1, 1, -1}, {1, 1, 1}, {1, 2, 1}}, flat));
    ck_assert(!triangles_cross(flat, (Vec3[]){{3, 3, -1}, {3, 3, 1}, {9, 9, 1}}));
    ck_assert(triangles_cross(flat, (Vec3[]){{0, 0, 0}, {1, 1, 1}, {1, 1, -1}}));
    ck_assert(!triangles_cross(flat, (Vec3[]){{0, 0, 0}, {-1, -1, 1}, {-1, -1, -1}}));
    ck_assert(triangles_cross(flat, (Vec3[]){{4, 0, 0}, {0, 0, 0}, {1, 1, 0.1}}));
    ck_assert(!triangles_cross(flat, (Vec3[]){{4, 0, 0}, {0, 0, 0}, {1, 1, 1}}));
}

static bool is_short(void *context, const Vec3 corners[3])
{
    Box box = triangle_box(corners);

    (void)context;
    return box.max.z - box.min.z <= 2;
}

TEST(a_triangle_that_the_caller_forbids_is_never_made)
{
    Run run;
    Mesh coarse;

    run_begin(&run, NULL);
    Mesh mesh = make_mesh(ring_of_air, &run);
    ck_assert(mesh_simplify(&mesh, (SimplifyLimits){{0.3, 0.3}, .allows = is_short}, &run, &coarse));
    ck_assert_uint_lt(coarse.triangle_count, mesh.triangle_count);
    for (size_t i = 0; i < coarse.triangle_count; i++)
        ck_assert(is_short(NULL, MESH_CORNERS(&coarse, i)));
    run_end(&run, NULL, NULL);
}
