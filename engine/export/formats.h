/* The exporters. Each is one file under this folder, and one row of registry.c. */
#ifndef ENGINE_EXPORT_FORMATS_H
#define ENGINE_EXPORT_FORMATS_H

#include "engine/export/options.h"
#include "engine/world/world.h"

/* Writes a whole file, and leaves finishing the output to the caller. False means that the run has failed. */
typedef bool Exporter(const World *world, Run *run, Output *output);
typedef bool ExporterWithOptions(const World *world, const FileOptions *options, Run *run, Output *output);

typedef struct Format {
    WwFile public;
    Exporter *write; /* for a file without options; otherwise the next two are set */
    ExporterWithOptions *write_with;
    const OptionTable *options;
    uint32_t needs;     /* the traits that a world must have */
    const char *reason; /* why a world without them has no such file */
    bool meshed;        /* it needs a mesh, which must first be made from the heights of a terrain */
} Format;

Exporter export_world_json, export_preview, export_glb, export_obj, export_ply, export_axis_csv, export_world_bin;
Exporter export_heightmap_npy, export_heightmap_png, export_roughness_png, export_map_pgm, export_map_yaml;
Exporter export_dae, export_stl, export_usda, export_meshopt_glb, export_collision_obj, export_cloud;
Exporter export_gazebo, export_pybullet, export_nav2, export_unreal, export_webots;

ExporterWithOptions export_scans, export_mujoco;
extern const OptionTable scan_options, mujoco_options;

/* Writes heightmap.png, resampled to `side` pixels a side. */
bool heightmap_png_write(const World *world, size_t side, Run *run, Output *output);

/* Writes the start of a PLY header, up to and including the vertices' positions and normals. */
void ply_write_vertex_header(size_t vertex_count, Output *output);

/* Begins a part of an export, at whose end this fraction of the file will be done. False means stop. */
static inline bool export_stage(Run *run, double end)
{
    return run_stage(run, "exporting", end);
}

#endif
