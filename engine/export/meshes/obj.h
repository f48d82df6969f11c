/* Wavefront OBJ, for the packages' own files. */
#ifndef ENGINE_EXPORT_MESHES_OBJ_H
#define ENGINE_EXPORT_MESHES_OBJ_H

#include "engine/world/world.h"

/* All zeros is the whole mesh, in metres and without materials. */
typedef struct ObjOptions {
    const MeshPart *only_part;
    const char *material_file; /* the file that defines each part's material under the part's name */
    bool centimetres;
} ObjOptions;

bool obj_write(const Mesh *mesh, ObjOptions options, Output *output);

#endif
