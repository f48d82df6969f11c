/* The texture is projected onto each triangle along the axis that is nearest to its normal. This stretches a texture by
 * at most the square root of 3, and keeps rock layers horizontal on the walls. It leaves seams, but they are hard to
 * see in rock. */
#include "engine/export/packages/visual_mesh.h"

#include <assert.h>
#include <string.h>

#include "engine/core/random.h"
#include "engine/export/progress.h"
#include "engine/objects/faces.h"
#include "engine/world/ground_mesh.h"

#define FLOOR_COSINE 0.8 /* a triangle is floor if its normal's z is above this */
#define FLOOR_SHADE 0.88 /* the floor's brightness, relative to the wall's */

typedef enum Axis {
    AXIS_X,
    AXIS_Y,
    AXIS_Z,
    AXIS_COUNT,
} Axis;

static const struct TexturedMaterial {
    const char *name;
    Pattern pattern;
} blasted = {"rock", PATTERN_BLASTED}, bedded = {"limestone", PATTERN_BEDDED}, gravel = {"ground", PATTERN_GRAVEL},
  lining = {"lining", PATTERN_GRAVEL};

typedef struct Unwrapping {
    const World *world;
    Mesh shell;
    uint32_t (*copies)[AXIS_COUNT]; /* for each world vertex and axis: its copy in the current part, or NO_INDEX */
    Indices sources;                /* for each visual vertex: its world vertex * AXIS_COUNT + its axis */
    Mesh *visual_mesh;
} Unwrapping;

static Vec3 smooth_normal(const World *world, size_t triangle)
{
    Vec3 sum = {0, 0, 0};

    if (world->traits & TRAIT_GROUND)
        return (Vec3){0, 0, 1};
    for (int corner = 0; corner < 3; corner++)
        sum = vec_add(sum, vec_widen(world->mesh.normals[world->mesh.triangles[triangle].corners[corner]]));
    return vec_unit(sum);
}

/* Adds a part with the floor's triangles if `material` is gravel, and otherwise with all the others. A cave, which has
 * vertex colours, has no separate floor. */
static bool add_part(Unwrapping *unwrapping, const struct TexturedMaterial *material, Vec3 colour, Run *run)
{
    const Mesh *mesh = &unwrapping->shell;
    Mesh *visual_mesh = unwrapping->visual_mesh;
    Indices *sources = &unwrapping->sources;
    MeshPart part = {{.colour = {(uint8_t)(255 * colour.x), (uint8_t)(255 * colour.y), (uint8_t)(255 * colour.z)}},
                     .first_vertex = (uint32_t)sources->count,
                     .first_triangle = (uint32_t)visual_mesh->triangle_count};

    memset(unwrapping->copies, 0xFF, mesh->vertex_count * sizeof *unwrapping->copies);
    for (size_t i = 0; i < mesh->triangle_count && poll_cancel(run, i); i++) {
        Vec3 normal = smooth_normal(unwrapping->world, i);
        Axis axis = fabs(normal.z) == vec_largest(normal) ? AXIS_Z : fabs(normal.x) > fabs(normal.y) ? AXIS_X : AXIS_Y;

        if ((!mesh->tints && normal.z > FLOOR_COSINE) != (material == &gravel))
            continue;
        for (int corner = 0; corner < 3; corner++) {
            uint32_t vertex = mesh->triangles[i].corners[corner], *copy = &unwrapping->copies[vertex][axis];
            if (*copy == NO_INDEX) {
                *copy = (uint32_t)sources->count;
                array_push(run, sources, vertex * AXIS_COUNT + axis);
            }
            visual_mesh->triangles[visual_mesh->triangle_count].corners[corner] = *copy;
        }
        visual_mesh->triangle_count++;
    }
    memcpy(part.material.name, material->name, strlen(material->name) + 1);
    part.vertex_count = (uint32_t)sources->count - part.first_vertex;
    part.triangle_count = (uint32_t)visual_mesh->triangle_count - part.first_triangle;
    if (part.triangle_count)
        visual_mesh->parts[visual_mesh->part_count++] = part;
    return !run->failed;
}

static bool copy_vertices(const Unwrapping *unwrapping, Run *run)
{
    const World *world = unwrapping->world;
    Mesh *visual_mesh = unwrapping->visual_mesh;

    visual_mesh->vertex_count = unwrapping->sources.count;
    visual_mesh->positions = run_alloc_raw(run, visual_mesh->vertex_count, sizeof(Vec3f));
    visual_mesh->normals = run_alloc_raw(run, visual_mesh->vertex_count, sizeof(Vec3f));
    visual_mesh->uvs = run_alloc_raw(run, visual_mesh->vertex_count, sizeof(Uv));
    for (size_t i = 0; i < visual_mesh->vertex_count && !run->failed; i++) {
        uint32_t vertex = unwrapping->sources.items[i] / AXIS_COUNT, axis = unwrapping->sources.items[i] % AXIS_COUNT;
        Vec3 at = vec_scale(vec_sub(vec_widen(world->mesh.positions[vertex]), world->bounds.min), 1 / TEXTURE_SIDE);

        visual_mesh->positions[i] = world->mesh.positions[vertex];
        visual_mesh->normals[i] = world->mesh.normals[vertex];
        visual_mesh->uvs[i] = (Uv){(float)(axis == AXIS_X ? at.y : at.x), (float)(axis == AXIS_Z ? at.y : at.z)};
    }
    return !run->failed;
}

bool visual_mesh_make(const World *world, Run *run, Mesh *visual_mesh)
{
    const Mesh shell = mesh_shell(&world->mesh), *mesh = &shell;

    *visual_mesh = shell;
    if (world->traits & TRAIT_SOLIDS)
        return true;
    if (!mesh->part_count)
        return solids_append_faces(&world->solids, run, visual_mesh);

    bool lined = strcmp(mesh->parts->material.name, lining.name) == 0;
    Unwrapping unwrapping = {world, shell, run_alloc_raw(run, mesh->vertex_count, sizeof *unwrapping.copies),
                             .visual_mesh = visual_mesh};
    Vec3 colour = part_colour(mesh, mesh->parts);
    *visual_mesh = (Mesh){.triangles = run_alloc_raw(run, mesh->triangle_count, sizeof(Triangle)),
                          .parts = run_alloc(run, 2, sizeof(MeshPart))};
    if (run->failed
        || !add_part(&unwrapping,
                     mesh->tints ? &bedded
                     : lined     ? &lining
                                 : &blasted,
                     colour, run)
        || !add_part(&unwrapping, &gravel, vec_scale(colour, world->traits & TRAIT_GROUND ? 1 : FLOOR_SHADE), run)
        || !copy_vertices(&unwrapping, run))
        return false;
    assert(visual_mesh->triangle_count == mesh->triangle_count);
    run_free(run, unwrapping.copies);
    run_free(run, unwrapping.sources.items);
    return solids_append_faces(&world->solids, run, visual_mesh);
}

Pattern visual_mesh_pattern(const Mesh *visual_mesh, const MeshPart *part)
{
    const struct TexturedMaterial *const materials[] = {&blasted, &bedded, &gravel, &lining};

    for (size_t i = 0; visual_mesh->uvs && i < COUNT_OF(materials); i++)
        if (strcmp(part->material.name, materials[i]->name) == 0)
            return materials[i]->pattern;
    return PATTERN_NONE;
}

static bool write_texture(const World *world, Pattern pattern, const Material *material, Run *run, Output *output)
{
    Random random = random_stream(0, world->id, pattern);

    return texture_write(pattern, material_colour(material), random_bits(&random), run, output);
}

bool ground_texture_write(const World *world, Run *run, Output *output)
{
    return write_texture(world, PATTERN_GRAVEL, &ground_material, run, output);
}

bool visual_mesh_write_texture(const World *world, const Mesh *visual_mesh, const MeshPart *part, Run *run,
                               Output *output)
{
    return write_texture(world, visual_mesh_pattern(visual_mesh, part), &part->material, run, output);
}
