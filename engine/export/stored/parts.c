/* A world is stored as two parts: world.bin, and its geometry (mesh.glb or heightmap.npy). The geometry is also the
 * usual download, so one compressed copy serves both uses. */
#include "engine/export/meshes/glb.h"
#include "engine/export/npy.h"
#include "engine/export/stored/world_bin.h"

enum {
    PART_WORLD,
    PART_GEOMETRY
};

const char *ww_world_part(const WwWorld *world, size_t index)
{
    if (index == PART_GEOMETRY)
        return world->traits & TRAIT_GROUND ? "heightmap.npy" : "mesh.glb";
    return index == PART_WORLD ? "world.bin" : NULL;
}

static bool fetch(WwRead *read, void *user, const char *name, Run *run, Input *part)
{
    const void *bytes = NULL;
    size_t size = 0;

    if (!read(user, name, &bytes, &size))
        return run_fail(run, WW_IO_FAILED, NULL, "the stored %s could not be read", name);
    *part = (Input){.bytes = bytes, .size = size};
    return true;
}

static bool verify_geometry(const World *world, uint32_t expected, Run *run)
{
    uint32_t checksum;

    return world_bin_geometry_checksum(world, run, &checksum)
        && (checksum == expected
            || run_fail(run, WW_DAMAGED, NULL, "the stored %s is damaged, or belongs to another world",
                        ww_world_part(world, PART_GEOMETRY)));
}

static bool load(WwRead *read, void *user, Run *run, World *world)
{
    uint32_t checksum = 0;
    Input part = {0};

    return run_stage(run, "loading", 0.1) && fetch(read, user, ww_world_part(world, PART_WORLD), run, &part)
        && world_bin_read(part, run, world, &checksum)
        && fetch(read, user, ww_world_part(world, PART_GEOMETRY), run, &part)
        && (world->traits & TRAIT_GROUND ? npy_read_heights(part, run, &world->ground.field)
                                         : glb_read(part, run, &world->mesh))
        && run_stage(run, "loading", 1) && verify_geometry(world, checksum, run);
}

WwWorld *ww_world_load(WwRead *read, void *user, const WwOptions *options, WwError **error)
{
    Run run;

    run_begin(&run, options);
    World *world = run_alloc(&run, 1, sizeof *world);
    bool loaded = world && load(read, user, &run, world);
    return run_end(&run, loaded ? &world->heap : NULL, error) ? world : NULL;
}
