#include "engine/export/pictures/depth_buffer.h"
#include "tests/unit/unit.h"

static const View view = {.width = 40, .height = 40, .left = 0, .top = 40, .scale = 1};
static Vec3f up[] = {{0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}};

/* A square ramp that rises 1 m in 10 along x, and a level triangle 9 m up over its south-west corner. */
static Vec3f positions[] = {{5, 5, 0.5F}, {35, 5, 3.5F}, {35, 35, 3.5F}, {5, 35, 0.5F},
                            {5, 5, 9},    {15, 5, 9},    {5, 15, 9}};

static DepthBuffer render(Triangle third, const View *from, Run *run)
{
    Triangle triangles[] = {third, {{0, 1, 2}}, {{0, 2, 3}}};
    Mesh mesh = {positions, up, .triangles = triangles, .vertex_count = COUNT_OF(positions),
                 .triangle_count = COUNT_OF(triangles)};
    DepthBuffer depth;

    run_begin(run, NULL);
    ck_assert(depth_buffer_render(&mesh, mesh_bounds(&mesh), from, run, &depth));
    return depth;
}

static double height_at(const DepthBuffer *depth, double x, double y)
{
    return depth_buffer_height(depth, view_to_canvas(&view, (Vec3){x, y, 0}));
}

TEST(a_depth_buffer_shows_the_highest_face_that_points_up)
{
    Run run;
    DepthBuffer depth = render((Triangle){{4, 5, 6}}, &view, &run);

    ck_assert_double_eq_tol(height_at(&depth, 7.25, 7.25), 9, 1e-3);
    ck_assert_double_eq_tol(height_at(&depth, 7.25, 32.25), 0.725, 1e-3);
    ck_assert(height_at(&depth, 2, 2) == -INFINITY);
    ck_assert_double_eq_tol(depth.lowest, 0.5, 1e-3);
    ck_assert_double_eq_tol(depth.highest, 9, 1e-3);
    ck_assert(run_end(&run, NULL, NULL));
}

TEST(a_depth_buffer_sees_through_a_roof_and_has_no_cracks)
{
    Run run;
    DepthBuffer depth = render((Triangle){{4, 6, 5}}, &view, &run);
    int covered = 0;

    for (int i = 0; i < depth.width * depth.height; i++)
        for (int sample = 0; sample < 4; sample++)
            covered += depth.pixels[i].samples[sample] > 0;
    ck_assert_int_eq(covered, 3600);
    ck_assert_double_eq_tol(height_at(&depth, 7.25, 7.25), 0.725, 1e-3);
    ck_assert(run_end(&run, NULL, NULL));
}

TEST(a_surface_that_falls_between_samples_still_shows)
{
    const View distant = {.width = 40, .height = 40, .left = -4080, .top = 4110, .scale = 0.005};
    Run run;
    DepthBuffer depth = render((Triangle){{4, 5, 6}}, &distant, &run);

    ck_assert_double_eq_tol(depth_buffer_height(&depth, view_to_canvas(&distant, (Vec3){5, 5, 0})), 9, 1e-3);
    ck_assert(run_end(&run, NULL, NULL));
}
