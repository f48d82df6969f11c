#include "engine/world/slab_collider.h"

#include "engine/geometry/field/isosurface.h"
#include "engine/world/collider.h"
#include "engine/world/route.h"

#define CUT_DEPTH 0.02 /* m that a slab is lowered at a time, where it is in a robot's way */

/* The spacing follows the mesh's resolution, within the range that suits the robot: 0.2 to 0.3 m, unless the robot is
 * small. A very coarse mesh gets wider spacing, so that the slabs never have many more heights than it has vertices. */
static double choose_spacing(const Mesh *mesh, double error)
{
    double resolution = sqrt(ISOSURFACE_DENSITY * mesh_area(mesh, 1) / (double)mesh->triangle_count);

    return thousandths(
        greater(clamp(0.75 * resolution, 2 * error, 3 * error), greater(0.3 * resolution, FINEST_SPACING)));
}

/* ---- Clearing the routes ---- */

/* The robot on its move to one route point. */
typedef struct RouteStep {
    const Mission *mission;
    const Robot *robot;
    size_t point;
    Box box; /* round its body */
    Slabs *slabs;
} RouteStep;

/* A cell may be split along either diagonal, so all four triangles are tested. */
static bool is_cell_clear(const RouteStep *step, const Slab *slab, int column, int row)
{
    Vec3 ring[] = {slab_point(slab, column, row), slab_point(slab, column + 1, row),
                   slab_point(slab, column + 1, row + 1), slab_point(slab, column, row + 1)};
    Box box = box_include(box_include(box_around(ring[0], ring[1], 0), ring[2]), ring[3]);
    int turn = slab_is_right_handed(slab) ? 1 : 3;

    if (!boxes_overlap(box, step->box))
        return true;
    for (int i = 0; i < 4; i++)
        if (!route_clears(step->mission, step->robot, step->point,
                          (Vec3[]){ring[i], ring[(i + turn) % 4], ring[(i + 2 * turn) % 4]}))
            return false;
    return true;
}

/* Lowers the highest corner of a cell. Returns false if the cell is down to the slab's base. */
static bool lower_cell(Slab *slab, int column, int row)
{
    float *first = &slab->heights[row * slab->columns + column], *highest = first;

    for (int i = 1; i < 4; i++) {
        float *corner = first + (i / 2 * slab->columns + i % 2);
        highest = *corner > *highest ? corner : highest;
    }
    if (*highest == 0)
        return false;
    *highest = (float)greater(*highest - CUT_DEPTH, 0);
    return true;
}

/* Returns the range of a slab's cells, along one of its steps, that a box lies over. */
static Range cells_under(const Slab *slab, Box box, Vec3 stride, int points)
{
    double scale = 1 / vec_dot(stride, stride);

    return (Range){clamp(scale * vec_dot(vec_sub(box.min, slab->origin), stride), 0, points - 2),
                   clamp(scale * vec_dot(vec_sub(box.max, slab->origin), stride), 0, points - 2)};
}

static bool clear_slab(void *context, const Mesh *boxes, size_t number)
{
    const RouteStep *step = context;
    Slab *slab = &step->slabs->items[number];
    Range columns = cells_under(slab, step->box, slab->column_step, slab->columns);
    Range rows = cells_under(slab, step->box, slab->row_step, slab->rows);

    (void)boxes;
    for (int row = (int)rows.min; row <= (int)rows.max; row++)
        for (int column = (int)columns.min; column <= (int)columns.max; column++)
            while (!is_cell_clear(step, slab, column, row) && lower_cell(slab, column, row))
                continue;
    return true;
}

/* Makes a mesh whose triangle i has the bounding box of slab i, so that a mesh index can find the slabs. */
static bool make_boxes(const Slabs *slabs, Run *run, Mesh *boxes)
{
    *boxes = (Mesh){.vertex_count = 2 * slabs->count, .triangle_count = slabs->count};
    if (!mesh_allocate(boxes, run))
        return false;
    for (uint32_t i = 0; i < slabs->count; i++) {
        const Slab *slab = &slabs->items[i];
        Vec3 far =
            vec_step(vec_step(slab->origin, slab->column_step, slab->columns - 1), slab->row_step, slab->rows - 1);

        boxes->positions[2 * (size_t)i] = vec_narrow(slab->origin);
        boxes->positions[2 * (size_t)i + 1] = vec_narrow(vec_step(far, slab->up, slab_height_range(slab).max));
        boxes->triangles[i] = (Triangle){{2 * i, 2 * i + 1, 2 * i + 1}};
    }
    return true;
}

/* Between two heights, a slab can stick out of the rock by up to its spacing. Where a route passes that close to a
 * wall, the slab is cut back. */
static bool clear_routes(const World *world, Run *run, Slabs *slabs)
{
    const Robot *robot = &world->robot;
    Mesh boxes;
    MeshIndex index;

    if (!make_boxes(slabs, run, &boxes) || !mesh_index_build(&boxes, run, &index))
        return false;
    for (const Mission *mission = world->missions.items; mission < world->missions.items + world->missions.count;
         mission++) {
        const Vec3 *route = mission->route.items;

        for (size_t i = 0; i < mission->route.count && (i % 256 || run_poll(run, 1)); i++) {
            RouteStep step = {mission, robot, i, box_around(route[i ? i - 1 : 0], route[i], robot->radius), slabs};

            if (mission->travel == TRAVEL_DRIVE) {
                step.box.min.z += robot->radius;
                step.box.max.z += robot->height - robot->radius;
            }
            mesh_index_visit_numbers(&index, step.box, clear_slab, &step);
        }
    }
    return !run->failed;
}

bool world_slabs(const World *world, Run *run, Slabs *slabs)
{
    CollapseError error = collider_error(world);
    Mesh shell = mesh_shell(&world->mesh);
    SlabLimits limits = {choose_spacing(&shell, error.elsewhere), .exact_floors = error.floors < error.elsewhere};

    return slabs_cover(&shell, limits, run, slabs) && clear_routes(world, run, slabs);
}
