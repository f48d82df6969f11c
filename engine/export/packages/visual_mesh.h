/* What a simulator's camera sees: the world's mesh, with textures on its rock and ground. */
#ifndef ENGINE_EXPORT_PACKAGES_VISUAL_MESH_H
#define ENGINE_EXPORT_PACKAGES_VISUAL_MESH_H

#include "engine/export/packages/texture.h"
#include "engine/world/world.h"

/* A building keeps its mesh and its plain colours. A tunnel's is parted into floor and wall. */
bool visual_mesh_make(const World *world, Run *run, Mesh *visual_mesh);

/* That of a part of a skin. Its texture is named after its material. */
Pattern visual_mesh_pattern(const Mesh *visual_mesh, const MeshPart *part);

/* The texture of open ground, which needs no mesh. */
bool ground_texture_write(const World *world, Run *run, Output *output);

bool visual_mesh_write_texture(const World *world, const Mesh *visual_mesh, const MeshPart *part, Run *run,
                               Output *output);

#endif
