/* mesh.meshopt.glb: the triangles of mesh.glb, compressed with EXT_meshopt_compression for the web and slow links.
 * Positions are rounded to a grid but stay floats, because 16-bit integers across a kilometre would merge neighbouring
 * vertices. */
#include <meshoptimizer.h>

#include "engine/export/formats.h"
#include "engine/export/meshes/glb.h"
#include "engine/export/progress.h"

enum {
    FINEST_EXPONENT = -11, /* a grid of 0.49 mm */
    MANTISSA_BITS = 24,
    NORMAL_BITS = 8,
};

/* The extension requires these codec versions, and meshoptimizer's defaults differ between its releases. */
static void choose_versions(void)
{
    meshopt_encodeVertexVersion(0);
    meshopt_encodeIndexVersion(1);
}

/* Copies the mesh, with its vertices in the order in which the triangles first use them, as the codecs prefer. The
 * copy's indices count from the first vertex of their part. */
static bool reorder(const Mesh *mesh, Run *run, Mesh *sorted)
{
    uint32_t *numbers = run_alloc_raw(run, mesh->vertex_count, sizeof *numbers);

    *sorted = *mesh;
    sorted->tints = mesh->tints ? run_alloc_raw(run, mesh->vertex_count, sizeof *mesh->tints) : NULL;
    if (!mesh_allocate(sorted, run) || run->failed)
        return false;
    if (meshopt_optimizeVertexFetchRemap(numbers, mesh->triangles->corners, 3 * mesh->triangle_count,
                                         mesh->vertex_count)
        != mesh->vertex_count)
        return run_fail(run, WW_DAMAGED, NULL, "the stored mesh has a vertex that no triangle uses");
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        sorted->positions[numbers[i]] = mesh->positions[i];
        sorted->normals[numbers[i]] = mesh->normals[i];
        if (mesh->tints)
            memcpy(sorted->tints[numbers[i]], mesh->tints[i], sizeof *mesh->tints);
    }
    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++)
        for (size_t i = part->first_triangle; i < part->first_triangle + part->triangle_count; i++)
            for (int corner = 0; corner < 3; corner++)
                sorted->triangles[i].corners[corner] = numbers[mesh->triangles[i].corners[corner]] - part->first_vertex;
    run_free(run, numbers);
    return true;
}

/* Rounds the mesh's positions to the grid, in place. Returns the coordinates as the EXPONENTIAL filter encodes them: an
 * 8-bit exponent above a 24-bit mantissa. */
static uint32_t *filter_positions(Mesh *mesh, Box bounds, Run *run)
{
    uint32_t *words = run_alloc_raw(run, mesh->vertex_count, 3 * sizeof *words);
    double farthest = greater(vec_largest(bounds.min), vec_largest(bounds.max));
    int exponent = FINEST_EXPONENT;

    while (farthest + 1 >= ldexp(1, exponent + MANTISSA_BITS - 1))
        exponent++;
    double step = ldexp(1, exponent);
    for (size_t i = 0; words && i < mesh->vertex_count && poll_progress(run, i, mesh->vertex_count); i++) {
        Vec3f y_up = gltf_from_world(mesh->positions[i]);
        double steps[] = {round(y_up.x / step), round(y_up.y / step), round(y_up.z / step)};

        for (size_t axis = 0; axis < 3; axis++)
            words[3 * i + axis] =
                (uint32_t)exponent << MANTISSA_BITS | ((uint32_t)(int32_t)steps[axis] & ((1U << MANTISSA_BITS) - 1));
        mesh->positions[i] = gltf_to_world(vec_narrow(vec_scale((Vec3){steps[0], steps[1], steps[2]}, step)));
    }
    return words;
}

static uint32_t *filter_normals(const Mesh *mesh, Run *run)
{
    uint32_t *words = run_alloc_raw(run, mesh->vertex_count, sizeof *words);

    for (size_t i = 0; words && i < mesh->vertex_count && poll_cancel(run, i); i++) {
        Vec3f y_up = gltf_from_world(mesh->normals[i]);
        meshopt_encodeFilterOct(&words[i], 1, sizeof *words, NORMAL_BITS, (float[]){XYZ(y_up), 0});
    }
    return words;
}

static bool pack(const Mesh *mesh, GlbViewName name, const void *items, Run *run, GlbView *view)
{
    size_t count = name == GLB_INDICES ? 3 * mesh->triangle_count : mesh->vertex_count;
    size_t capacity = name == GLB_INDICES ? meshopt_encodeIndexBufferBound(count, mesh->vertex_count)
                                          : meshopt_encodeVertexBufferBound(count, view->item_size);
    uint8_t *bytes = run_poll(run, 0) ? run_alloc_raw(run, capacity, 1) : NULL;

    if (!bytes)
        return false;
    view->packed_size = name == GLB_INDICES
                          ? meshopt_encodeIndexBuffer(bytes, capacity, items, count)
                          : meshopt_encodeVertexBuffer(bytes, capacity, items, count, view->item_size);
    view->packed = run_resize(run, bytes, view->packed_size, 1);
    return view->packed;
}

bool export_meshopt_glb(const World *world, Run *run, Output *output)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    GlbView views[GLB_VIEW_COUNT];
    Mesh mesh;

    pthread_once(&once, choose_versions);
    memcpy(views, glb_plain_views, sizeof views);
    views[GLB_POSITIONS].filter = "EXPONENTIAL";
    views[GLB_NORMALS] = (GlbView){"NORMAL", "VEC3", GLTF_BYTE, 4, .filter = "OCTAHEDRAL"};
    if (!export_stage(run, 0.4) || !reorder(&world->mesh, run, &mesh))
        return false;

    const void *items[GLB_VIEW_COUNT] = {[GLB_INDICES] = mesh.triangles, [GLB_COLOURS] = mesh.tints};
    items[GLB_POSITIONS] = filter_positions(&mesh, world->bounds, run);
    items[GLB_NORMALS] = filter_normals(&mesh, run);
    export_stage(run, 1);
    for (GlbViewName name = 0; name < glb_count_views(&mesh); name++)
        if (!pack(&mesh, name, items[name], run, &views[name]))
            return false;
    if (!glb_write_header(&mesh, views, run, output))
        return false;
    for (GlbViewName name = 0; name < glb_count_views(&mesh); name++) {
        output_bytes(output, views[name].packed, views[name].packed_size);
        output_bytes(output, "\0\0\0", -views[name].packed_size % GLB_ALIGNMENT);
    }
    return !run->failed;
}
