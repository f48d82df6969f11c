/* The parts of difficulty, on shapes simple enough to work them out by hand. */
#include "engine/difficulty/measure.h"

#include "engine/difficulty/ring.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

#define ROUND_TUNNELS "'radius': 3, 'roughness': 0, 'floor': false, 'resolution': 0.5"

static double part_of(const World *world, const char *name)
{
    json_t *document = world_document(world);
    json_t *part = json_object_get(json_object_get(json_object_get(document, "metrics"), "difficulty_parts"), name);
    double value = part ? json_number_value(part) : NAN;

    json_decref(document);
    return value;
}

TEST(a_straight_tube_has_the_figures_of_its_radius)
{
    World *world = make_world("{'nodes': [[0,0,0], [300,400,0]], 'tunnels': [[0,1]], " ROUND_TUNNELS "}");
    double sum = 0;

    for (int ray = 0; ray < RING_RAYS; ray++)
        sum += fmin(SENSOR_RANGE, 3 / fabs(sin(ray * 2 * PI / RING_RAYS)));
    ck_assert_double_eq_tol(part_of(world, "clearance"), 3 / 0.35, 0.1);
    ck_assert_double_eq_tol(part_of(world, "width"), 6 / 0.7, 0.1);
    ck_assert_double_eq_tol(part_of(world, "visibility"), 100 * sum / RING_RAYS / SENSOR_RANGE, 0.5);
    ck_assert_double_eq(part_of(world, "dispersion"), 4);
    ck_assert_double_eq(part_of(world, "tortuosity"), 1);
    ck_assert_double_gt(part_of(world, "look_alikes"), 90);
    ck_assert_double_lt(part_of(world, "roughness"), 3);
    ck_assert_double_eq(part_of(world, "size"), 50);
    ck_assert_double_eq_tol(100 * part_of(world, "surface") / (6 * PI * 500 + 36 * PI), 1, 0.05); /* from a sample */
    ck_assert_double_eq(part_of(world, "dead_ends"), 4);
    ck_assert(part_of(world, "loops") == 0 && part_of(world, "slope") == 0 && part_of(world, "clutter") == 0);
    ck_assert(isnan(part_of(world, "blocked_lines")));
    ww_world_free(world);
}

TEST(bends_bumps_loops_climbs_and_rocks_each_show_in_their_part)
{
    World *world = make_world("{'nodes': [[0,0,0], [60,0,6], [60,60,6], [0,60,0]], 'tunnels': [[0,1], [1,2], [2,3], "
                              "[3,0]], 'goal': 2, 'radius': 3, 'roughness': 0.4, 'rocks': {'count': 6}}");

    ck_assert_double_eq_tol(part_of(world, "tortuosity"), M_SQRT2, 0.03);
    ck_assert_double_eq_tol(part_of(world, "loops"), 1000 / 240.6, 0.02);
    ck_assert_double_eq_tol(part_of(world, "clutter"), 6000 / 240.6, 0.1);
    ck_assert_double_eq_tol(part_of(world, "slope"), 1200 / 240.6, 0.02);
    ck_assert_double_eq(part_of(world, "dead_ends"), 0);
    ck_assert_double_gt(part_of(world, "roughness"), 15);
    ck_assert_double_lt(part_of(world, "look_alikes"), 30);
    ww_world_free(world);
}

TEST(a_shaft_has_no_heading_but_still_has_figures)
{
    World *world = make_world("{'nodes': [[0,0,0], [0,0,100]], 'tunnels': [[0,1]], " ROUND_TUNNELS "}");

    ck_assert_double_eq_tol(part_of(world, "visibility"), 30, 0.5);
    ck_assert(part_of(world, "dispersion") == 0 && part_of(world, "slope") == 100);
    ww_world_free(world);
}

TEST(a_ring_on_a_mesh_agrees_with_single_rays)
{
    World *world = make_world("{'kind': 'cave', 'axiom': 'QC', 'iterations': 0, 'resolution': 0.5}");
    MeshIndex index;
    Run run;

    run_begin(&run, NULL);
    ck_assert(mesh_index_build(&world->mesh, &run, &index));
    for (size_t node = 0; node < world->graph.nodes.count; node += 3) {
        Vec3 eye = world->graph.nodes.items[node];
        double yaw = 37 * (double)node;
        Ring ring = ring_on_mesh(&index, eye, heading_of(yaw));
        for (int ray = 0; ray < RING_RAYS; ray++) {
            Vec3 end = vec_step(eye, heading_of(yaw + ray * 360.0 / RING_RAYS), SENSOR_RANGE);
            ck_assert_double_eq_tol(ring.ranges[ray], fmin(mesh_index_cast(&index, eye, end).distance, SENSOR_RANGE),
                                    1e-3);
        }
    }
    run_end(&run, NULL, NULL);
    ww_world_free(world);
}

static World *make_hall(const char *items, double radius)
{
    return make_world("{'kind': 'indoor', 'rooms': [{'name': 'hall', 'size': [3, 3], 'items': [%s]}], 'victims': 0, "
                      "'hazards': 0, 'pieces': [{'room': 'hall', 'at': [0, 0]}], 'door_width': 2, "
                      "'robot': {'radius': %g}}",
                      items, radius);
}

TEST(a_buildings_clutter_is_the_floor_that_the_robot_cannot_stand_on)
{
    World *bare = make_hall("", 0.32), *wide = make_hall("", 0.72);
    World *full = make_hall("{'type': 'crate', 'at': [2, 2], 'repeat': [2, 2], 'step': [5, 5]}", 0.32);

    /* The map is 9.2 m across, and 8.8 m between the walls. */
    ck_assert_double_eq_tol(part_of(bare, "clutter"), 100 - 100 * square(8.2 / 9.2), 0.1);
    ck_assert_double_eq_tol(part_of(wide, "clutter"), 100 - 100 * square(7.4 / 9.2), 0.1);
    ck_assert_double_eq_tol(part_of(bare, "rooms"), 1000 / square(9.2), 0.01);
    ck_assert_double_gt(part_of(full, "clutter"), part_of(bare, "clutter") + 4);
    ck_assert_double_lt(part_of(full, "openness"), part_of(bare, "openness") - 2);
    ck_assert_double_eq_tol(part_of(bare, "openness"), 100 * 0.473 * 8.8 / SENSOR_RANGE,
                            2); /* the mean ray in a square */
    ww_world_free(bare);
    ww_world_free(wide);
    ww_world_free(full);
}

TEST(a_wide_hallway_is_not_a_loop)
{
    World *world = make_world("{'kind': 'indoor', 'pieces': [{'at': [0, 0], 'size': [6, 2]}, "
                              "{'room': 'vestibule', 'at': [0, 2]}]}");

    ck_assert_double_eq(part_of(world, "loops"), 0);
    ww_world_free(world);
}

/* Ground that rises along x, and has a cliff of `step` metres across its middle. */
static Parts measure_plane(double grade, double step, Robot robot)
{
    enum {
        SAMPLES = 401
    };
    static float heights[SAMPLES * SAMPLES];

    for (int i = 0; i < SAMPLES * SAMPLES; i++)
        heights[i] = (float)(grade * 0.1 * (i % SAMPLES) + (i % SAMPLES > SAMPLES / 2 ? step : 0));

    World world = {.id = "",
                   .kind = "",
                   .spec = "{}",
                   .metrics = "",
                   .robot = robot,
                   .ground = {.field = {heights, SAMPLES, 0.1}, .border = 2}};
    Run run;

    run_begin(&run, NULL);
    ck_assert(measure_ground(&run, &world));

    Parts parts = {.slope = part_of(&world, "slope"),
                   .roughness = part_of(&world, "roughness"),
                   .clutter = part_of(&world, "clutter"),
                   .blocked_lines = part_of(&world, "blocked_lines")};
    run_end(&run, NULL, NULL);
    return parts;
}

TEST(ground_is_measured_in_the_robots_limits)
{
    Robot usual = {0.6, 0.6, 30, .max_step = 0.15}, feeble = {0.6, 0.6, 5, .max_step = 0.15},
          agile = {0.6, 0.6, 45, .max_step = 0.5};
    Parts flat = measure_plane(0, 0, usual), ramp = measure_plane(0.2, 0, usual), cliff = measure_plane(0, 0.35, usual);

    ck_assert(flat.slope == 0 && flat.roughness == 0 && flat.clutter == 0 && flat.blocked_lines == 0);

    /* Over all headings, the greater of |sin| and |cos| has a mean square of 1/2 + 1/pi, and either one of 1/2. */
    ck_assert_double_eq_tol(ramp.slope, 100 * 0.2 / grade_of(30) * sqrt(0.5 + 1 / PI), 0.1);
    ck_assert_double_eq_tol(ramp.roughness, 100 * 0.2 * (0.6 * M_SQRT2 / 6) / 0.15 * M_SQRT1_2, 0.1);
    ck_assert_double_eq(ramp.blocked_lines, 0);
    ck_assert_double_eq(measure_plane(0.2, 0, feeble).clutter, 100);

    ck_assert(cliff.blocked_lines > 30 && cliff.blocked_lines < 80 && cliff.clutter > 0 && cliff.clutter < 2);
    ck_assert_double_eq(measure_plane(0, 0.35, agile).blocked_lines, 0);
}

TEST(a_score_is_the_weighted_sum_of_logarithms_within_its_ends)
{
    const double offsets[] = {1, -20, 20}, expected[] = {1 + 2 * log(4) - log(2), 0, 10};
    Parts parts = parts_none();
    Run run;

    parts.size = 3;
    parts.width = 1.004;
    run_begin(&run, NULL);
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        World world = {.metrics = "\"own\":1"};
        ck_assert(score_record(&parts, &(Scale){offsets[i], {.size = 2, .width = -1, .slope = 9}}, &run, &world));
        ck_assert_double_eq_tol(score_difficulty(&world), expected[i], 0.005);
        if (i == 0)
            ck_assert_str_eq(world.metrics,
                             "\"difficulty_parts\":{\"width\":1,\"size\":3},\"difficulty\":3.08,\"own\":1");
    }
    run_end(&run, NULL, NULL);
}
