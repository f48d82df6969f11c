/* One height field cannot describe a hollow world. But a floor, a ceiling and each wall are height fields, each along
 * its own axis. So the world is cut into overlapping cubes of voxels. In each cube, slabs are fitted to the surface
 * from all six sides (fit.c), and a few more close the gaps behind whatever those missed (seal.c). */
#include "engine/geometry/cover/slabs.h"

#include <string.h>

#include "engine/core/parallel.h"
#include "engine/geometry/cover/cube.h"
#include "engine/geometry/mesh/index.h"

Range slab_height_range(const Slab *slab)
{
    Range range = {INFINITY, 0};

    for (int i = 0; i < slab->columns * slab->rows; i++)
        range = (Range){lesser(range.min, slab->heights[i]), greater(range.max, slab->heights[i])};
    return range;
}

typedef struct Cover {
    MeshIndex index;
    SlabLimits limits;
    Box bounds;  /* of the lattice */
    Slabs *rows; /* the slabs of each row of cubes */
    Run *run;
} Cover;

/* Some of the triangles over one square of the plan. */
typedef struct Stack {
    Indices triangles;
    double lowest; /* m: the least height of their corners */
    Run *run;
} Stack;

static bool add_to_stack(void *context, const Mesh *mesh, size_t triangle)
{
    Stack *stack = context;
    const uint32_t *corners = mesh->triangles[triangle].corners;
    double a = mesh->positions[corners[0]].z, b = mesh->positions[corners[1]].z, c = mesh->positions[corners[2]].z;

    stack->lowest = lesser(stack->lowest, lesser(a, lesser(b, c)));
    return array_push(stack->run, &stack->triangles, (uint32_t)triangle);
}

static bool stop_at_once(void *context, const Mesh *mesh, size_t triangle)
{
    (void)context, (void)mesh, (void)triangle;
    return false;
}

/* Covers the cubes over the square of the plan that starts at `corner`, from the bottom up. Each cube is raised to just
 * under the lowest surface that is left, so that few passages are split between two cubes. */
static void cover_stack(const Cover *cover, Vec3 corner, Stack *stack, Cube *cube)
{
    double spacing = cover->limits.spacing, side = (VOXELS - 1) * spacing, previous = -INFINITY;

    for (double level = 0; run_poll(cover->run, 0); level += CUBE_STRIDE) {
        Box box = {vec_raise(corner, level * spacing), {corner.x + side, corner.y + side, cover->bounds.max.z}};

        if (mesh_index_visit_numbers(&cover->index, box, stop_at_once, NULL))
            return;

        /* Gather enough for the cube to be raised by its own height. */
        box.max.z = box.min.z + 2 * side;
        stack->triangles.count = 0;
        stack->lowest = INFINITY;
        mesh_index_visit_numbers(&cover->index, box, add_to_stack, stack);
        if (stack->lowest > box.min.z + side)
            continue;
        level = greater(level, floor((stack->lowest - corner.z) / spacing) - CUBE_MARGIN - SHELL_DEPTH);

        cube->voxels.origin = vec_raise(corner, level * spacing);
        if (!voxels_fill(&cube->voxels, cover->index.mesh, &stack->triangles, level - previous, CUBE_MARGIN,
                         cover->run))
            return;
        memset(cube->filled, 0, sizeof cube->filled);
        cube_fit(cube);
        cube_seal(cube);
        previous = level;
    }
}

static void cover_row(void *context, size_t row, size_t end)
{
    const Cover *cover = context;
    Cube *cube = run_alloc(cover->run, 1, sizeof *cube);
    Stack stack = {.run = cover->run};
    double spacing = cover->limits.spacing;

    (void)end;
    if (!cube)
        return;
    cube->voxels.spacing = spacing;
    cube->limits = cover->limits;
    cube->slabs = &cover->rows[row];
    cube->run = cover->run;
    for (int column = 0; column * CUBE_STRIDE * spacing < cover->bounds.max.x - cover->bounds.min.x; column++)
        cover_stack(cover, vec_step(cover->bounds.min, (Vec3){column, (double)row, 0}, CUBE_STRIDE * spacing), &stack,
                    cube);
    run_free(cover->run, stack.triangles.items);
    run_free(cover->run, cube->voxels.crossings.items);
    run_free(cover->run, cube);
}

bool slabs_cover(const Mesh *mesh, SlabLimits limits, Run *run, Slabs *slabs)
{
    /* The odd fraction keeps the lattice off the mesh's own grid, on which whole floors and walls may lie. */
    Box bounds = mesh_bounds(mesh);
    Cover cover = {.limits = limits,
                   box_around(bounds.min, bounds.max, (CUBE_MARGIN + SHELL_DEPTH + 0.382) * limits.spacing),
                   .run = run};
    size_t rows = (size_t)ceil((cover.bounds.max.y - cover.bounds.min.y) / (CUBE_STRIDE * limits.spacing));

    *slabs = (Slabs){0};
    cover.rows = run_alloc(run, rows, sizeof *cover.rows);
    if (!cover.rows || !mesh_index_build(mesh, run, &cover.index) || !parallel_for(run, rows, 1, cover_row, &cover))
        return false;
    for (size_t row = 0; row < rows; row++)
        for (size_t i = 0; i < cover.rows[row].count; i++)
            array_push(run, slabs, cover.rows[row].items[i]);
    mesh_index_free(&cover.index, run);
    return !run->failed;
}
