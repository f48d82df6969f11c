#include "engine/export/colour.h"

Vec3 part_colour(const Mesh *mesh, const MeshPart *part)
{
    Material mean = part->material;

    for (int channel = 0; mesh->tints && channel < 3; channel++) {
        uint64_t sum = 0;

        for (size_t i = 0; i < part->vertex_count; i++)
            sum += mesh->tints[part->first_vertex + i][channel];
        mean.colour[channel] = srgb_of_linear((double)sum / 255 / part->vertex_count);
    }
    return material_colour(&mean);
}
