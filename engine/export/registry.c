/* The list of files, and the calls that find and write one. */
#include <string.h>

#include "engine/core/nearest.h"
#include "engine/export/formats.h"
#include "engine/export/zip.h"
#include "engine/world/ground_mesh.h"

#define ONLY_FLAT .needs = TRAIT_MAPPED, .reason = "a flat map cannot show caves, or tunnels that pass over one another"
#define PACKAGE(name, summary, number)                                                                                 \
    .public = {name, "application/zip", summary, .revision = (number), .compressed = true}
#define ONLY_TUNNELS .needs = TRAIT_AXES, .reason = "only tunnels have axes"
#define ONLY_TERRAIN .needs = TRAIT_GROUND, .reason = "only terrain has a height field"

static const Format formats[] = {
    {.public = {"world.json", "application/json", "The spec, graph, missions, metrics and ground truth.",
                .revision = 1},
     .write = export_world_json},
    {.public = {"preview.png", "image/png", "A plan of the world with its route.", .revision = 1, .compressed = true},
     .write = export_preview},
    {.public = {"mesh.glb", "model/gltf-binary", "The surface as binary glTF, Y up.", .revision = 1},
     .write = export_glb,
     .meshed = true},
    {.public = {"mesh.obj", "model/obj", "The surface as Wavefront OBJ with normals, Z up.", .revision = 1},
     .write = export_obj,
     .meshed = true},
    {.public = {"mesh.ply", "application/octet-stream", "The surface as binary PLY with normals, Z up.", .revision = 1},
     .write = export_ply,
     .meshed = true},
    {.public = {"mesh.dae", "model/vnd.collada+xml", "The surface as COLLADA, Z up.", .revision = 1},
     .write = export_dae,
     .meshed = true},
    {.public = {"mesh.stl", "model/stl", "The surface as binary STL, Z up.", .revision = 1},
     .write = export_stl,
     .meshed = true},
    {.public = {"mesh.usda", "model/vnd.usda", "The surface as a USD stage with collision, for Isaac Sim.",
                .revision = 1},
     .write = export_usda,
     .meshed = true},
    {.public = {"mesh.meshopt.glb", "model/gltf-binary", "The surface as compact glTF, Y up.", .revision = 1},
     .write = export_meshopt_glb,
     .meshed = true},
    {.public = {"collision.obj", "model/obj", "A coarser surface for physics, with every route clear.", .revision = 2},
     .write = export_collision_obj,
     .meshed = true},
    {PACKAGE("gazebo.zip", "A world for Gazebo: world.sdf.", 2), .write = export_gazebo, .meshed = true},
    {PACKAGE("mujoco.zip", "A model for MuJoCo: world.xml.", 2), .write_with = export_mujoco,
     .options = &mujoco_options},
    {PACKAGE("pybullet.zip", "A static body for PyBullet: world.urdf.", 2), .write = export_pybullet, .meshed = true},
    {PACKAGE("unreal.zip", "A mesh or a landscape for Unreal Engine.", 2), .write = export_unreal},
    {PACKAGE("webots.zip", "A project for Webots: worlds/world.wbt.", 2), .write = export_webots},
    {PACKAGE("nav2.zip", "The map and the start pose for Nav2.", 1), .write = export_nav2, ONLY_FLAT},
    {.public = {"axis.csv", "text/csv", "The centre line of each tunnel, every 0.5 m.", .revision = 1},
     .write = export_axis_csv,
     ONLY_TUNNELS},
    {.public = {"cloud.ply", "application/octet-stream", "Rings of points round each tunnel, with normals.",
                .revision = 1},
     .write = export_cloud,
     ONLY_TUNNELS},
    {.public = {"scans.npz", "application/octet-stream", "Labelled LiDAR scans, as NumPy arrays.", .revision = 1,
                .compressed = true},
     .write_with = export_scans,
     .options = &scan_options,
     .meshed = true},
    {.public = {"map.pgm", "image/x-portable-graymap", "The occupancy grid for the robot.", .revision = 1},
     .write = export_map_pgm,
     ONLY_FLAT},
    {.public = {"map.yaml", "application/yaml", "Where map.pgm lies, for ROS's map server.", .revision = 1},
     .write = export_map_yaml,
     ONLY_FLAT},
    {.public = {"heightmap.npy", "application/octet-stream", "Heights in metres, as a NumPy array.", .revision = 1},
     .write = export_heightmap_npy,
     ONLY_TERRAIN},
    {.public = {"heightmap.png", "image/png", "Heights as 16-bit grey, from the lowest to the highest.", .revision = 1,
                .compressed = true},
     .write = export_heightmap_png,
     ONLY_TERRAIN},
    {.public = {"roughness.png", "image/png", "Each sample's roughness class.", .revision = 1, .compressed = true},
     .write = export_roughness_png,
     ONLY_TERRAIN},
    {.public = {"world.bin", "application/octet-stream", "All of a stored world but its mesh or its heights.",
                .revision = 1, .internal = true},
     .write = export_world_bin},
};

const WwFile *ww_file(size_t index)
{
    return index < COUNT_OF(formats) ? &formats[index].public : NULL;
}

static bool suits(const Format *format, uint32_t traits)
{
    return (format->needs & traits) == format->needs;
}

static void refuse_unknown(const char *name, uint32_t traits, Run *run)
{
    Output list = output_to_memory(run);
    Nearest nearest = nearest_to(name);

    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i].public.internal || !suits(&formats[i], traits))
            continue;
        nearest_offer(&nearest, formats[i].public.name);
        output_text(&list, list.size ? ", " : "");
        output_text(&list, formats[i].public.name);
    }
    if (nearest.name)
        run_fail(run, WW_NO_SUCH_FILE, NULL, "there is no file \"%.64s\"; did you mean \"%s\"?", name, nearest.name);
    else if (output_finish(&list))
        run_fail(run, WW_NO_SUCH_FILE, NULL, "there is no file \"%.64s\"; the files are %s", name, list.bytes);
}

static const Format *find(const char *name, uint32_t traits, bool allow_internal, Run *run)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const Format *format = &formats[i];

        if (strcmp(format->public.name, name) != 0 || (format->public.internal && !allow_internal))
            continue;
        if (suits(format, traits))
            return format;
        run_fail(run, WW_NO_SUCH_FILE, NULL, "this world has no %s: %s", name, format->reason);
        return NULL;
    }
    refuse_unknown(name, traits, run);
    return NULL;
}

const WwFile *ww_file_available(const char *name, uint32_t traits, WwError **error)
{
    Run run;

    run_begin(&run, NULL);
    const Format *format = find(name, traits, false, &run);
    run_end(&run, NULL, error);
    return format ? &format->public : NULL;
}

static bool write_file(const Format *format, const World *world, const FileOptions *options, Run *run, Output *output)
{
    Scope whole = run->scope;
    World meshed;

    if (format->meshed) {
        if (!world_mesh(world, run, &meshed))
            return false;
        run_narrow_scope(run, whole, 1);
        world = &meshed;
    }
    return format->options ? format->write_with(world, options, run, output) : format->write(world, run, output);
}

static bool export_named(const World *world, const char *name, const char *file_options, Output *output)
{
    Run *run = output->run;
    const Format *format = find(name, world->traits, true, run);
    FileOptions chosen = {0};

    return format && options_read(&format->public, file_options, world->spec, run, &chosen)
        && write_file(format, world, &chosen, run, output) && output_finish(output);
}

bool ww_export(const WwWorld *world, const char *name, WwWrite *write, void *user, const WwOptions *options,
               WwError **error)
{
    return ww_export_with(world, name, NULL, write, user, options, error);
}

bool ww_export_with(const WwWorld *world, const char *name, const char *file_options, WwWrite *write, void *user,
                    const WwOptions *options, WwError **error)
{
    Run run;

    run_begin(&run, options);
    Output output = output_to_callback(&run, write, user);
    export_named(world, name, file_options, &output);
    return run_end(&run, NULL, error);
}

typedef struct EntryList {
    Heap heap;
    WwEntry entries[];
} EntryList;

static EntryList *list_entries(const Unpacked *unpacked, const Output *output)
{
    size_t count = unpacked->entries.count;
    EntryList *list = run_alloc(output->run, 1, sizeof *list + (count + 1) * sizeof(WwEntry));

    for (size_t i = 0; list && i < count; i++) {
        const UnpackedEntry *entry = &unpacked->entries.items[i];
        size_t end = i + 1 < count ? entry[1].start : output->size;

        list->entries[i] = (WwEntry){entry->name, output->bytes + entry->start, end - entry->start};
    }
    return list;
}

WwEntry *ww_export_to_memory(const WwWorld *world, const char *name, const char *file_options, bool unpack,
                             const WwOptions *options, WwError **error)
{
    Unpacked unpacked = {0};
    EntryList *list = NULL;
    Run run;

    run_begin(&run, options);
    Output output = output_to_memory(&run);
    output.unpacked = unpack ? &unpacked : NULL;
    if (export_named(world, name, file_options, &output)
        && (unpacked.entries.count
            || array_push(&run, &unpacked.entries, (UnpackedEntry){run_copy(&run, name, strlen(name) + 1, 1), 0})))
        list = list_entries(&unpacked, &output);
    return run_end(&run, list ? &list->heap : NULL, error) && list ? list->entries : NULL;
}

void ww_entries_free(WwEntry *entries)
{
    if (entries)
        heap_free(((EntryList *)((char *)entries - offsetof(EntryList, entries)))->heap);
}
