#include <string.h>

#include "engine/world/route.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

#define GALLERY "'nodes': [[0,0,0], [200,0,0]], 'tunnels': [{'nodes': [0,1]}]"
#define CROSSING                                                                                                       \
    "'nodes': [[-40,0,-8], [0,0,0], [40,0,8], [0,-40,9], [0,40,-9]], 'tunnels': [{'nodes': [0,1,2]}, {'nodes': "       \
    "[3,1,4]}]"

TEST(bad_drawings_are_refused_with_their_place)
{
    static const char *const cases[][3] = {
        {"'nodes': [[0,0,0], [50,0,0]], 'tunnels': [{'nodes': [0,2]}]", "/tunnels/0/nodes/1", "from 0 to 1"},
        {"'nodes': [[0,0,0], [0,0,0]], 'tunnels': [{'nodes': [0,1]}]", "/tunnels/0/nodes/1", "within 0.1 m"},
        {"'nodes': [[0,0,0], [50,0,0]], 'tunnels': [{'nodes': [0,1,0]}]", "/tunnels/0/nodes/2", "doubles back"},
        {"'nodes': [[0,0,0], [50,0,0], [9,9,9]], 'tunnels': [{'nodes': [0,1]}]", "/nodes/2", "no tunnel passes"},
        {"'kind': 'tunnel', 'nodes': [[0,0,0], [50,0,0]]", "/tunnels", "is needed"},
        {"'kind': 'tunnel', 'tunnels': [{'nodes': [0,1]}]", "/nodes", "is needed"},
        {"'nodes': [[0,0,0], [50,0,0], [0,30,0], [50,30,0]], 'tunnels': [{'nodes': [0,1]}, {'nodes': [2,3]}]",
         "/tunnels/1", "(0, 30, 0), does not connect"},
        {"'nodes': [[0,0,0], [100,0,0], [50,50,0], [50,-50,0]], 'tunnels': [{'nodes': [0,1]}, {'nodes': [1,2]}, "
         "{'nodes': [2,3]}]",
         "/tunnels/2", "tunnel 2 crosses tunnel 0 near (50, 0, 0)"},
        {"'nodes': [[0,0,0], [80,0,0], [40,3,0]], 'tunnels': [{'nodes': [0,1]}, {'nodes': [0,2,1]}]", "/tunnels/1",
         "no rock inside"},
        {"'nodes': [[0,0,0], [80,0,0]], 'tunnels': [{'nodes': [0,1]}, {'nodes': [1,0]}]", "/tunnels/1",
         "repeats the leg"},
        {"'nodes': [[0,0,0], [4,0,0], [2,4,0]], 'tunnels': [{'nodes': [0,1,2,0]}]", "/tunnels/0", "no rock inside"},
        {GALLERY ", 'goal': 2", "/goal", "from 0 to 1"},
        {GALLERY ", 'start': 1, 'goal': 1", "/goal", "same node"},
        {GALLERY ", 'radius': 1, 'resolution': 1", "/resolution", "at most 0.5"},
        {GALLERY ", 'radius': 1, 'robot': {'radius': 1}", "/radius", "the robot needs"},
        {GALLERY ", 'radius': 2, 'floor': {'depth': 2.5}", "/floor/depth", "outside"},
        {GALLERY ", 'noise_wavelength': 1, 'resolution': 0.5", "/noise_wavelength", "at least 2"},
        {GALLERY ", 'radius': 30, 'resolution': 0.05", "/resolution", "million triangles"},
        {"'nodes': [[-9e4,0,0], [9e4,0,0]], 'tunnels': [{'nodes': [0,1]}]", "/tunnels", "limit is 100 km"},
        {"'nodes': [[9e4,0,0], [9e4,9,0]], 'tunnels': [{'nodes': [0,1]}], 'resolution': 0.1", "/resolution", "32-bit"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char spec[512];
        snprintf(spec, sizeof spec, "{%s}", cases[i][0]);
        expect_refusal(spec, WW_BAD_SPEC, cases[i][1], cases[i][2]);
    }
}

TEST(what_only_the_mesh_shows_to_be_wrong_is_refused_with_its_place_too)
{
    expect_refusal("{'nodes': [[-5.9,11.7,0], [10.3,-21.8,0], [48.3,-25.9,0], [-20.5,0.3,0]], 'tunnels': [[0,1,2,3]], "
                   "'radius': 6.173, 'roughness': 0}",
                   WW_INFEASIBLE, "/tunnels/0", "would merge near");
    expect_refusal(
        "{'nodes': [[0,0,0], [10.4,0,0], [5.2,9,0]], 'tunnels': [[0,1], [1,2], [2,0]], 'radius': 3.3, 'roughness': 0}",
        WW_INFEASIBLE, "/tunnels/1", "no rock inside");

    /* The wall that closes this unwanted loop stands across a diagonal, between two samples of the axis. */
    expect_refusal("{'seed': 115, 'difficulty': 2, 'nodes': [[0,0,0], [18,18,0.21], [11,23,1.12], [0,0,0]], "
                   "'tunnels': [[0,1,2], [1,3]], 'radius': 1.4, 'roughness': 0.3, 'resolution': 0.5}",
                   WW_INFEASIBLE, "/tunnels/1", "would merge near (0.0, 0.0, 0.0)");
    expect_refusal("{'seed': 104, 'difficulty': 5.5, 'nodes': [[0,0,0], [12,0,0], [0,0,1.23], [28,5,1]], "
                   "'tunnels': [[0,1,2], [2,3]], 'radius': 1.2, 'roughness': 0.15, 'resolution': 0.6}",
                   WW_INFEASIBLE, "/tunnels/1", "would bury a passage of tunnel 0");
}

TEST(whether_tunnels_collide_counts_radius_and_roughness)
{
#define OVERPASS                                                                                                       \
    "'nodes': [[0,0,0], [100,0,0], [50,50,6.2], [50,-50,6.2]], 'tunnels': [{'nodes': [0,1]}, {'nodes': [1,2]}, "       \
    "{'nodes': "                                                                                                       \
    "[2,3]}]"
    ww_world_free(make_world("{" OVERPASS ", 'radius': 3, 'roughness': 0.1}"));
    expect_refusal("{" OVERPASS ", 'radius': 3, 'roughness': 0.4}", WW_BAD_SPEC, "/tunnels/2", "need 6.7 m");
    expect_refusal("{" OVERPASS ", 'radius': [2, 4], 'roughness': 0.1}", WW_BAD_SPEC, "/tunnels/2", "would merge");
}

TEST(walls_stay_within_their_roughness_and_use_most_of_it)
{
    World *world = make_world("{" GALLERY ", 'radius': 4, 'roughness': 0.25, 'floor': false}");
    Range found = {INFINITY, 0};

    for (size_t i = 0; i < world->mesh.vertex_count; i++) {
        double radius = segment_distance((Vec3){0, 0, 0}, (Vec3){200, 0, 0}, vec_widen(world->mesh.positions[i]));
        found = (Range){lesser(found.min, radius), greater(found.max, radius)};
    }
    ck_assert_double_eq_tol(found.min, 3.05, 0.08);
    ck_assert_double_eq_tol(found.max, 4.95, 0.08);
    ck_assert_int_eq(world->missions.items[0].travel, TRAVEL_FLY);
    ww_world_free(world);
}

static int count_waves(double wavelength)
{
    World *world = make_world("{" GALLERY ", 'radius': 3, 'floor': false, 'noise_wavelength': %g}", wavelength);
    int crossings = 0;

    for (size_t i = 1; i < world->axes.count; i++)
        crossings += (world->axes.items[i].floor_z > -3) != (world->axes.items[i - 1].floor_z > -3);
    ww_world_free(world);
    return crossings / 2;
}

TEST(the_wavelength_sets_how_often_the_wall_bulges)
{
    ck_assert_double_eq_tol(count_waves(3), 200 / 3.0, 20);
    ck_assert_double_eq_tol(count_waves(12), 200 / 12.0, 10);
}

TEST(a_floor_is_flat_or_as_rough_as_asked)
{
    for (int rough = 0; rough <= 1; rough++) {
        World *world = make_world("{" GALLERY ", 'radius': 3, 'floor': {'depth': 1.2, 'roughness': %g}}", 0.1 * rough);
        double worst = 0;
        ck_assert_uint_eq(world->axes.count, 401);
        for (size_t i = 0; i < world->axes.count; i++)
            worst = greater(worst, fabs(world->axes.items[i].floor_z + 1.2));
        ck_assert_double_eq_tol(worst, 0.085 * rough, rough ? 0.02 : 0.001);
        ww_world_free(world);
    }
}

/* For CROSSING, from about the height of the axes. */
static double floor_under(const MeshIndex *index, Vec3 point)
{
    point.z = 0.2 * point.x - 0.15 * point.y;

    Hit hit = mesh_index_cast(index, point, vec_raise(point, -5));
    ck_assert(hit.from_air);
    return point.z - hit.distance;
}

TEST(sloped_tunnels_cross_on_one_floor_without_a_step)
{
    World *world = make_world("{" CROSSING ", 'radius': 3, 'floor': {'roughness': 0}, 'missions': {'count': 20}}");
    MeshIndex index;
    Run run;

    /* All over the crossing, not only along the axes, no quarter metre is steeper than the robot's 30 degrees. */
    run_begin(&run, NULL);
    ck_assert(mesh_index_build(&world->mesh, &run, &index));
    for (int along = -60; along < 60; along++) {
        for (int aside = -4; aside <= 4; aside++) {
            for (int axis = 0; axis < 2; axis++) {
                Vec3 at = axis ? (Vec3){aside / 4.0, along / 4.0, 0} : (Vec3){along / 4.0, aside / 4.0, 0};
                double rise_x = floor_under(&index, vec_add(at, (Vec3){0.25, 0, 0})) - floor_under(&index, at);
                double rise_y = floor_under(&index, vec_add(at, (Vec3){0, 0.25, 0})) - floor_under(&index, at);
                ck_assert_double_lt(hypotenuse(rise_x, rise_y), 0.25 * grade_of(30));
            }
        }
    }
    run_end(&run, NULL, NULL);
    for (size_t i = 1; i < world->axes.count; i++) {
        const AxisPoint *point = &world->axes.items[i];
        ck_assert(point->junction == (vec_length(point->position) < 6) || fabs(vec_length(point->position) - 6) < 0.1);
    }
    for (size_t i = 0; i < world->missions.count; i++)
        ck_assert_int_eq(world->missions.items[i].travel, TRAVEL_DRIVE);
    ck_assert_str_eq(world->warnings, "");
    ww_world_free(world);
}

TEST(a_shaft_is_flown_with_a_warning_and_the_gallery_under_it_is_still_driven)
{
#define SHAFT "'nodes': [[0,0,0], [30,0,0], [60,0,0], [30,0,40]], 'tunnels': [{'nodes': [0,1,2]}, {'nodes': [1,3]}]"
    World *up = make_world("{" SHAFT ", 'goal': 3}"), *along = make_world("{" SHAFT ", 'goal': 2}");

    ck_assert_int_eq(up->missions.items[0].travel, TRAVEL_FLY);
    ck_assert(strstr(up->warnings, "Tunnel 1 is too steep to drive: 90 degrees")
              && strstr(up->warnings, "Mission 0 flies"));
    ck_assert_int_eq(along->missions.items[0].travel, TRAVEL_DRIVE);
    ww_world_free(up);
    ww_world_free(along);
}

TEST(a_closed_circuit_has_one_handle_and_no_kink)
{
    World *world =
        make_world("{'nodes': [[0,0,0], [40,0,2], [45,30,0], [0,40,-2]], 'tunnels': [{'nodes': [0,1,2,3,0]}]}");

    ck_assert_int_eq(mesh_genus(&world->mesh), 1);
    ck_assert_double_gt(vec_dot(world->axes.items[1].tangent, world->axes.items[world->axes.count - 2].tangent), 0.998);
    ww_world_free(world);
}

TEST(the_roughest_shallow_forks_gain_no_handle)
{
    for (int seed = 0; seed < 12; seed++) {
        World *world = make_world("{'nodes': [[0,0,0], [150,0,0], [150,%d,0]], 'tunnels': [{'nodes': [0,1]}, {'nodes': "
                                  "[0,2]}], 'radius': 3, 'roughness': 0.6, 'noise_wavelength': 2, 'seed': %d}",
                                  8 + seed, seed);
        ck_assert_int_eq(mesh_genus(&world->mesh), 0);
        ck_assert_int_eq(world->missions.items[0].travel, TRAVEL_DRIVE);
        ww_world_free(world);
    }
}

TEST(radius_and_roughness_leave_a_drawn_graph_alone)
{
    World *a = make_world("{" CROSSING ", 'radius': 2}"),
          *b = make_world("{" CROSSING ", 'radius': 4, 'roughness': 0.5}");

    ck_assert_mem_eq(a->graph.nodes.items, b->graph.nodes.items, 5 * sizeof(Vec3));
    ck_assert_mem_eq(a->graph.edges.items, b->graph.edges.items, 4 * sizeof(Edge));
    ww_world_free(a);
    ww_world_free(b);
}
