/* Binary glTF 2.0: what its writers and its reader share. */
#ifndef ENGINE_EXPORT_MESHES_GLB_H
#define ENGINE_EXPORT_MESHES_GLB_H

#include "engine/export/binary.h"

enum {
    GLB_VERSION = 2,
    GLB_ALIGNMENT = 4,
    GLTF_BYTE = 5120,
    GLTF_UNSIGNED_BYTE = 5121,
    GLTF_UNSIGNED_INT = 5125,
    GLTF_FLOAT = 5126,
    GLTF_TRIANGLES = 4,
};

/* glTF is Y-up. Swapping and negating lose no bit, so each of these undoes the other exactly. */
static inline Vec3f gltf_from_world(Vec3f a)
{
    return (Vec3f){a.x, a.z, -a.y};
}

static inline Vec3f gltf_to_world(Vec3f a)
{
    return (Vec3f){a.x, -a.z, a.y};
}

/* The buffer views, in the order of the buffer. Each has an accessor in each primitive. */
typedef enum GlbViewName {
    GLB_POSITIONS,
    GLB_NORMALS,
    GLB_INDICES,
    GLB_COLOURS,
    GLB_VIEW_COUNT,
} GlbViewName;

typedef struct GlbView {
    const char *attribute, *type;
    int component;
    size_t item_size; /* of a vertex or an index */

    /* Under EXT_meshopt_compression, which all of a file's views use or none. */
    const void *packed;
    size_t packed_size;
    const char *filter;
} GlbView;

extern const GlbView glb_plain_views[GLB_VIEW_COUNT];

static inline GlbViewName glb_count_views(const Mesh *mesh)
{
    return mesh->tints ? GLB_VIEW_COUNT : GLB_COLOURS;
}

/* The views' bytes must follow, each padded to GLB_ALIGNMENT. */
bool glb_write_header(const Mesh *mesh, const GlbView *views, Run *run, Output *output);

/* Copies out the geometry of a file that export_glb wrote, into a mesh that has its parts. Fails with WW_DAMAGED. */
bool glb_read(Input file, Run *run, Mesh *mesh);

#endif
