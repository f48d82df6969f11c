#include "engine/objects/faces.h"

#include "engine/objects/paint.h"

bool solids_sort(Solids *solids, Run *run)
{
    Solid *sorted = run_alloc_raw(run, solids->count, sizeof *sorted);
    size_t next[PAINT_COUNT + 1] = {0};

    if (!sorted)
        return false;
    for (size_t i = 0; i < solids->count; i++)
        next[solids->items[i].paint + 1]++;
    for (size_t paint = 1; paint < PAINT_COUNT; paint++)
        next[paint] += next[paint - 1];
    for (size_t i = 0; i < solids->count; i++)
        sorted[next[solids->items[i].paint]++] = solids->items[i];
    run_free(run, solids->items);
    *solids = (Solids){sorted, solids->count, solids->count};
    return true;
}

static void add_painted(const void *context, size_t item, MeshBuilder *builder)
{
    const Solid *solid = &((const Solids *)context)->items[item];

    solid_add_faces(solid, -INFINITY, solid->paint, builder);
}

static void add_colliding(const void *context, size_t item, MeshBuilder *builder)
{
    const Solid *solid = &((const Solids *)context)->items[item];

    if (solid->role != ROLE_FLUSH)
        solid_add_faces(solid, -INFINITY, 0, builder);
}

static bool append(const Solids *solids, const Material *materials, size_t count, FaceSource *source, Run *run,
                   Mesh *mesh)
{
    Mesh objects = {0};
    bool done = !solids->count
             || (mesh_build(materials, count, source, solids, solids->count, run, &objects)
                 && mesh_append_objects(mesh, &objects, run));

    mesh_free(&objects, run);
    return done;
}

bool solids_append_faces(const Solids *solids, Run *run, Mesh *mesh)
{
    return append(solids, paints, PAINT_COUNT, add_painted, run, mesh);
}

bool solids_append_collider(const Solids *solids, Run *run, Mesh *mesh)
{
    static const Material material = {"objects", {128, 128, 128}, 0};

    return append(solids, &material, 1, add_colliding, run, mesh);
}
