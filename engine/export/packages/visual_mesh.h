/* The visual mesh is what a simulator's camera sees: the world's mesh, with textures on its rock and ground. */
#ifndef ENGINE_EXPORT_PACKAGES_VISUAL_MESH_H
#define ENGINE_EXPORT_PACKAGES_VISUAL_MESH_H

#include "engine/export/packages/texture.h"
#include "engine/world/world.h"

/* Makes the visual mesh of a world. Open ground that has no mesh yet gets only its objects. A building's shares the
 * arrays of the world's mesh, and has plain colours. Any other belongs to the run, and a tunnel's is split into wall
 * and floor. False means that the run has failed. */
bool visual_mesh_make(const World *world, Run *run, Mesh *visual_mesh);

/* Returns the pattern of a part's texture, or PATTERN_NONE if the part has a plain colour. */
Pattern visual_mesh_pattern(const Mesh *visual_mesh, const MeshPart *part);

/* Writes the texture of open ground as a PNG. The world does not need to have a mesh. */
bool ground_texture_write(const World *world, Run *run, Output *output);

/* Writes a part's texture as a PNG. The part must have a pattern. */
bool visual_mesh_write_texture(const World *world, const Mesh *visual_mesh, const MeshPart *part, Run *run,
                               Output *output);

#endif
