#include "engine/geometry/cover/slabs.h"

#include "engine/geometry/cover/voxels.h"
#include "engine/world/route.h"
#include "engine/world/slab_collider.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

/* Returns whether a point is inside a slab, whose top is taken to be bilinear. */
static bool is_covered(const Slabs *slabs, Vec3 point)
{
    for (const Slab *slab = slabs->items; slab < slabs->items + slabs->count; slab++) {
        Vec3 offset = vec_sub(point, slab->origin);
        double column = vec_dot(offset, slab->column_step) / vec_dot(slab->column_step, slab->column_step);
        double row = vec_dot(offset, slab->row_step) / vec_dot(slab->row_step, slab->row_step),
               height = vec_dot(offset, slab->up);

        if (column < 0 || column >= slab->columns - 1 || row < 0 || row >= slab->rows - 1 || height < 0)
            continue;
        const float *near = &slab->heights[(int)row * slab->columns + (int)column], *far = near + slab->columns;
        if (height <= mix(mix(near[0], near[1], fmod(column, 1)), mix(far[0], far[1], fmod(column, 1)), fmod(row, 1)))
            return true;
    }
    return false;
}

/* Three rings that cross at right angles, with ripples. They make shafts, overpasses and ledges. */
static double knot(Vec3 at)
{
    double rings =
        lesser(ring_of_air(at), lesser(ring_of_air((Vec3){at.y, at.z, at.x}), ring_of_air((Vec3){at.z, at.x, at.y})));

    return rings + 3 + 0.5 * sin(1.1 * at.z) * cos(0.4 * at.x);
}

TEST(slabs_fill_the_rock_behind_every_face_and_leave_the_air_in_front_of_it)
{
    const double spacing = 0.5;
    Run run;

    run_begin(&run, NULL);
    Mesh mesh = make_mesh(knot, &run);
    for (int exact = 0; exact < 2; exact++) {
        Slabs slabs;
        size_t tried = 0, close = 0;

        ck_assert(slabs_cover(&mesh, (SlabLimits){spacing, exact}, &run, &slabs));
        ck_assert_uint_lt(slabs.count, 500);
        for (size_t i = 0; i < mesh.vertex_count; i += 3, tried++) {
            Vec3 point = vec_widen(mesh.positions[i]), normal = vec_widen(mesh.normals[i]);

            ck_assert(is_covered(&slabs, vec_step(point, normal, -1.8 * spacing)));
            ck_assert(!is_covered(&slabs, vec_step(point, normal, 1.5 * spacing)));
            close += is_covered(&slabs, vec_step(point, normal, -0.4 * spacing))
                  && !is_covered(&slabs, vec_step(point, normal, 0.4 * spacing));
        }
        ck_assert_uint_gt(close, tried * 9 / 10);
    }
    run_end(&run, NULL, NULL);
}

/* The mesh's vertices lie on the lattice's lines, so that many columns go exactly through a side or a corner. */
TEST(a_column_through_a_side_or_a_corner_crosses_the_surface_once)
{
    Run run;
    Indices triangles = {0};

    run_begin(&run, NULL);
    Mesh mesh = make_mesh(knot, &run);
    Voxels *voxels = run_alloc(&run, 1, sizeof *voxels);
    voxels->origin = (Vec3){-32, -32, -32};
    voxels->spacing = 1;
    for (uint32_t i = 0; i < mesh.triangle_count; i++)
        ck_assert(array_push(&run, &triangles, i));
    ck_assert(voxels_fill(voxels, &mesh, &triangles, INFINITY, 0, &run));

    size_t wrong = 0;
    for (int i = 0; i < VOXELS * VOXELS * VOXELS; i++) {
        const float at[] = {(float)(i & 63), (float)(i >> 6 & 63), (float)(i >> 12)};
        double distance = knot(vec_add(voxels->origin, (Vec3){at[0], at[1], at[2]}));

        for (int direction = 0; direction < DIRECTIONS && fabs(distance) > 0.1; direction++) {
            Vec3f seen = voxels_view(at, direction);
            wrong += (voxels->air[direction].columns[(int)seen.y][(int)seen.x] >> (int)seen.z & 1) != (distance < 0);
        }
    }
    ck_assert_uint_eq(wrong, 0);
    run_end(&run, NULL, NULL);
}

static bool blocks_route(const Slabs *slabs, const World *world)
{
    for (const Slab *slab = slabs->items; slab < slabs->items + slabs->count; slab++)
        for (int row = 0; row < slab->rows - 1; row++)
            for (int column = 0; column < slab->columns - 1; column++)
                if (!route_clears(world->missions.items, &world->robot, 0,
                                  (Vec3[]){slab_point(slab, column, row), slab_point(slab, column + 1, row),
                                           slab_point(slab, column, row + 1)}))
                    return true;
    return false;
}

static double ball_of_air(Vec3 at)
{
    return vec_length(at) - 3.3;
}

TEST(slabs_are_cut_back_where_a_route_grazes_the_rock)
{
    Run run;
    Slabs slabs;
    MeshIndex index;
    RouteFault fault = {0};
    Vec3 route[2] = {0};
    Mission mission = {TRAVEL_FLY, .route = {route, 2}};

    /* The robot is a ball in the middle of a round hollow, and is as large as can fit. */
    run_begin(&run, NULL);
    World world = {.traits = TRAIT_ENCLOSED, .mesh = make_mesh(ball_of_air, &run), .missions = {&mission, 1}};
    ck_assert(mesh_index_build(&world.mesh, &run, &index));
    for (int millimetres = 3300; !world.robot.radius || fault.what; millimetres--) {
        world.robot.radius = millimetres / 1000.0;
        ck_assert(route_check(&mission, &world.robot, &index, &run, &fault));
    }
    ck_assert(slabs_cover(&world.mesh, (SlabLimits){.spacing = 0.3}, &run, &slabs) && blocks_route(&slabs, &world));
    ck_assert(world_slabs(&world, &run, &slabs) && !blocks_route(&slabs, &world));
    run_end(&run, NULL, NULL);
}
