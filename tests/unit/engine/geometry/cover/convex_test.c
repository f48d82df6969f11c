#include "engine/geometry/cover/convex.h"

#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static void check_piece(void *faces, const Vec3 *points, size_t count)
{
    for (size_t i = 0; i < count / 2; i++)
        ck_assert(fabs(ring_of_air(points[i])) < 0.05
                  && fabs(ring_of_air(points[count / 2 + i]) - COVER_THICKNESS) < 0.05);
    *(size_t *)faces += count / 2 - 2;
}

TEST(convex_pieces_line_every_face_from_behind)
{
    Run run;
    size_t faces = 0;

    run_begin(&run, NULL);
    Mesh mesh = make_mesh(ring_of_air, &run);
    ck_assert(mesh_convex_cover(&mesh, check_piece, &faces, &run));
    ck_assert_uint_eq(faces, mesh.triangle_count);
    run_end(&run, NULL, NULL);
}
