#include "engine/geometry/mesh_builder.h"

#include "engine/geometry/triangle.h"

void mesh_add_face(MeshBuilder *builder, unsigned material, const Vec3 *corners, const Vec3 *normals, unsigned count)
{
    MeshPart *part = &builder->parts[material];
    Mesh *mesh = builder->mesh;

    if (mesh->triangles) {
        uint32_t first = part->first_vertex + part->vertex_count;
        Triangle *triangles = &mesh->triangles[part->first_triangle + part->triangle_count];
        Vec3 flat = vec_unit(triangle_normal(corners));
        for (unsigned i = 0; i < count; i++) {
            mesh->positions[first + i] = vec_narrow(corners[i]);
            mesh->normals[first + i] = vec_narrow(normals ? normals[i] : flat);
            if (i >= 2)
                triangles[i - 2] = (Triangle){{first, first + i - 1, first + i}};
        }
    }
    part->vertex_count += count;
    part->triangle_count += count - 2;
}

bool mesh_build(const Material *materials, size_t material_count, FaceSource *source, const void *context, Run *run,
                Mesh *mesh)
{
    MeshBuilder builder = {mesh, run_alloc(run, material_count, sizeof(MeshPart))};

    *mesh = (Mesh){.parts = builder.parts};
    if (!builder.parts)
        return false;
    source(context, &builder, run);
    for (size_t i = 0; i < material_count; i++) {
        MeshPart counted = builder.parts[i];
        builder.parts[i] = (MeshPart){materials[i], (uint32_t)mesh->vertex_count, 0, (uint32_t)mesh->triangle_count, 0};
        mesh->vertex_count += counted.vertex_count;
        mesh->triangle_count += counted.triangle_count;
    }

    if (run->failed || !mesh_allocate(mesh, run))
        return false;
    source(context, &builder, run);
    for (size_t i = 0; i < material_count; i++)
        if (builder.parts[i].triangle_count)
            mesh->parts[mesh->part_count++] = builder.parts[i];
    return !run->failed;
}
