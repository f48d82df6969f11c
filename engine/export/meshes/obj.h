/* Writes Wavefront OBJ, with the options that the simulators' packages need. */
#ifndef ENGINE_EXPORT_MESHES_OBJ_H
#define ENGINE_EXPORT_MESHES_OBJ_H

#include "engine/world/world.h"

/* The default options, all zeros, write the whole mesh in metres and without a material file. */
typedef struct ObjOptions {
    const MeshPart *only_part; /* the one part of the mesh to write, or NULL for all */
    const char *material_file; /* the name of a .mtl file that defines each part's material, or NULL */
    bool centimetres;
} ObjOptions;

/* False means that the run has failed. */
bool obj_write(const Mesh *mesh, ObjOptions options, Output *output);

#endif
