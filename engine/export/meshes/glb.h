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

/* glTF has Y up. Swapping and negating coordinates is exact, so each of these two functions exactly undoes the
 * other. */
static inline Vec3f gltf_from_world(Vec3f a)
{
    return (Vec3f){a.x, a.z, -a.y};
}

static inline Vec3f gltf_to_world(Vec3f a)
{
    return (Vec3f){a.x, -a.z, a.y};
}

/* The buffer views, in their order in the buffer. Each primitive has one accessor for each view. */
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
    size_t item_size; /* bytes for one vertex or one index */

    /* Only for EXT_meshopt_compression. Either all the views of a file are packed, or none is. */
    const void *packed;
    size_t packed_size;
    const char *filter;
} GlbView;

extern const GlbView glb_plain_views[GLB_VIEW_COUNT];

static inline GlbViewName glb_count_views(const Mesh *mesh)
{
    return mesh->tints ? GLB_VIEW_COUNT : GLB_COLOURS;
}

/* Writes all that comes before the buffer's bytes. The caller must then write each view's bytes, padded to a multiple
 * of GLB_ALIGNMENT. False means that the run has failed. */
bool glb_write_header(const Mesh *mesh, const GlbView *views, Run *run, Output *output);

/* Reads the vertices and triangles of a file that export_glb wrote. `mesh` must already have its parts and counts. The
 * new arrays belong to the run. Fails with WW_DAMAGED if the file is malformed or does not match the parts. */
bool glb_read(Input file, Run *run, Mesh *mesh);

#endif
