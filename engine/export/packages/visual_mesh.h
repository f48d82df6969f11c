/* What a simulator's camera sees: the world's mesh, with textures on its rock and ground. */
#ifndef ENGINE_EXPORT_PACKAGES_VISUAL_MESH_H
#define ENGINE_EXPORT_PACKAGES_VISUAL_MESH_H

#include "engine/export/packages/texture.h"
#include "engine/world/world.h"

/* A building keeps its mesh and its plain colours. A tunnel's is parted into floor and wall. */
bool skin_make(const World *world, Run *run, Mesh *skin);

/* That of a part of a skin. Its texture is named after its material. */
Pattern skin_pattern(const Mesh *skin, const MeshPart *part);

/* The texture of open ground, which needs no mesh. */
bool skin_write_ground_texture(const World *world, Run *run, Output *output);

bool skin_write_texture(const World *world, const Mesh *skin, const MeshPart *part, Run *run, Output *output);

#endif
