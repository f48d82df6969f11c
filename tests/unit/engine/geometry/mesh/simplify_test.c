#include "engine/geometry/mesh/simplify.h"

#include "engine/geometry/field/isosurface.h"
#include "engine/geometry/mesh/convex_cover.h"
#include "engine/geometry/mesh/validation.h"
#include "engine/geometry/shapes/triangle.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

/* A ring of air, 30 m across. */
static double ring(Vec3 at)
{
    return hypotenuse(hypotenuse(at.x, at.y) - 15, at.z) - 6.3;
}

/* A ball of air with a pillar one cell thick, which a careless collapse would pinch off. */
static double pillared(Vec3 at)
{
    return greater(vec_length(at) - 12.3, 0.6 - hypotenuse(at.x, at.y));
}

static Mesh make_mesh(Distance *distance, Run *run)
{
    Field field = make_field(distance, (Vec3){0, 0, 0}, 26, run);
    Mesh mesh = {0};

    ck_assert(isosurface_extract(&field, run, &mesh));
    return mesh;
}

static double distance_to(const Mesh *mesh, Vec3 point)
{
    double least = INFINITY;

    for (size_t i = 0; i < mesh->triangle_count; i++)
        least = lesser(least,
                       triangle_distance(
                           (Vec3[]){mesh_corner(mesh, i, 0), mesh_corner(mesh, i, 1), mesh_corner(mesh, i, 2)}, point));
    return least;
}

TEST(every_vertex_stays_within_its_error_and_floors_within_theirs)
{
    Run run;
    Mesh coarse;
    double worst[2] = {0, 0};

    run_begin(&run, NULL);
    Mesh mesh = make_mesh(ring, &run);
    ck_assert(mesh_simplify(&mesh, (SimplifyLimits){0.5, .floor_error = 0.1}, &run, &coarse));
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
    ck_assert(mesh_simplify(&mesh, (SimplifyLimits){2, .floor_error = 2}, &run, &coarse));
    ck_assert(mesh_validate(&coarse, true, &run, &topology));
    ck_assert(topology.irregular_vertices == 0 && topology.components == 1 && mesh_genus(&coarse) == 1);
    ck_assert_uint_lt(coarse.triangle_count, mesh.triangle_count / 6);
    run_end(&run, NULL, NULL);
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
    Mesh mesh = make_mesh(ring, &run);
    ck_assert(mesh_simplify(&mesh, (SimplifyLimits){0.3, 0.3, .allows = is_short}, &run, &coarse));
    ck_assert_uint_lt(coarse.triangle_count, mesh.triangle_count);
    for (size_t i = 0; i < coarse.triangle_count; i++)
        ck_assert(is_short(
            NULL, (Vec3[]){mesh_corner(&coarse, i, 0), mesh_corner(&coarse, i, 1), mesh_corner(&coarse, i, 2)}));
    run_end(&run, NULL, NULL);
}

static void check_piece(void *faces, const Vec3 *points, size_t count)
{
    for (size_t i = 0; i < count / 2; i++)
        ck_assert(fabs(ring(points[i])) < 0.05 && fabs(ring(points[count / 2 + i]) - COVER_THICKNESS) < 0.05);
    *(size_t *)faces += count / 2 - 2;
}

TEST(convex_pieces_line_every_face_from_behind)
{
    Run run;
    size_t faces = 0;

    run_begin(&run, NULL);
    Mesh mesh = make_mesh(ring, &run);
    ck_assert(mesh_convex_cover(&mesh, check_piece, &faces, &run));
    ck_assert_uint_eq(faces, mesh.triangle_count);
    run_end(&run, NULL, NULL);
}
