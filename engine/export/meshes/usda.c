/* mesh.usda: a USD stage in text. Its one mesh is also a static collider, which uses the triangles themselves and not
 * their convex hull. */
#include "engine/export/formats.h"
#include "engine/export/meshes/number_lists.h"
#include "engine/export/progress.h"

static const char header[] = "#usda 1.0\n"
                             "(\n"
                             "    defaultPrim = \"World\"\n"
                             "    metersPerUnit = 1\n"
                             "    upAxis = \"Z\"\n"
                             ")\n\n"
                             "def Xform \"World\"\n"
                             "{\n"
                             "    def Mesh \"Surface\" (\n"
                             "        prepend apiSchemas = [\"PhysicsCollisionAPI\", \"PhysicsMeshCollisionAPI\"]\n"
                             "    )\n"
                             "    {\n"
                             "        bool physics:collisionEnabled = 1\n"
                             "        uniform token physics:approximation = \"none\"\n"
                             "        uniform token subdivisionScheme = \"none\"\n"
                             "        uniform token subsetFamily:materialBind:familyType = \"partition\"\n";

static void write_list(const char *declaration, const Vec3f *vectors, size_t count, int decimals, Output *output)
{
    output_format(output, "        %s = [", declaration);
    write_vectors_as_text(vectors, count, (VectorStyle){"(", ",", ")", ",", decimals, 1}, output);
    output_text(output, "]");
}

static void write_vertices(const World *world, Run *run, Output *output)
{
    static const char by_vertex[] = " (\n            interpolation = \"vertex\"\n        )\n";
    const Mesh *mesh = &world->mesh;

    output_format(output, "        float3[] extent = [(%g, %g, %g), (%g, %g, %g)]\n", XYZ(world->bounds.min),
                  XYZ(world->bounds.max));
    export_stage(run, 0.3);
    write_list("point3f[] points", mesh->positions, mesh->vertex_count, POSITION_DECIMALS, output);
    output_char(output, '\n');
    export_stage(run, 0.6);
    write_list("normal3f[] normals", mesh->normals, mesh->vertex_count, NORMAL_DECIMALS, output);
    output_text(output, by_vertex);
    if (!mesh->tints)
        return;
    output_text(output, "        color3f[] primvars:displayColor = [");
    for (size_t i = 0; i < mesh->vertex_count && poll_cancel(run, i); i++)
        output_format(output, "%s(%.3f,%.3f,%.3f)", i ? "," : "", mesh->tints[i][0] / 255.0, mesh->tints[i][1] / 255.0,
                      mesh->tints[i][2] / 255.0);
    output_format(output, "]%s", by_vertex);
}

static void write_faces(const Mesh *mesh, Run *run, Output *output)
{
    export_stage(run, 0.9);
    output_text(output, "        int[] faceVertexCounts = [");
    for (size_t i = 0; i < mesh->triangle_count && poll_cancel(run, i); i++)
        output_text(output, i ? ",3" : "3");
    output_text(output, "]\n        int[] faceVertexIndices = [");
    for (size_t i = 0; i < mesh->triangle_count && poll_progress(run, i, mesh->triangle_count); i++) {
        const uint32_t *corners = mesh->triangles[i].corners;
        output_format(output, "%s%u,%u,%u", i ? "," : "", corners[0], corners[1], corners[2]);
    }
    output_text(output, "]\n");
}

static void write_subset(const MeshPart *part, size_t total, Run *run, Output *output)
{
    output_format(output,
                  "\n        def GeomSubset \"%s\" (\n"
                  "            prepend apiSchemas = [\"MaterialBindingAPI\"]\n"
                  "        )\n"
                  "        {\n"
                  "            uniform token elementType = \"face\"\n"
                  "            uniform token familyName = \"materialBind\"\n"
                  "            rel material:binding = </World/Looks/%s>\n"
                  "            int[] indices = [",
                  part->material.name, part->material.name);
    for (uint32_t i = 0; i < part->triangle_count && poll_progress(run, part->first_triangle + i, total); i++)
        output_format(output, "%s%u", i ? "," : "", part->first_triangle + i);
    output_text(output, "]\n        }\n");
}

static void write_material(const Mesh *mesh, const Material *material, Output *output)
{
    const char *name = material->name;

    output_format(output,
                  "        def Material \"%s\"\n"
                  "        {\n"
                  "            token outputs:surface.connect = </World/Looks/%s/Shader.outputs:surface>\n",
                  name, name);
    if (mesh->tints)
        output_text(output, "            def Shader \"Tint\"\n"
                            "            {\n"
                            "                uniform token info:id = \"UsdPrimvarReader_float3\"\n"
                            "                string inputs:varname = \"displayColor\"\n"
                            "                float3 outputs:result\n"
                            "            }\n");
    output_format(output,
                  "            def Shader \"Shader\"\n"
                  "            {\n"
                  "                uniform token info:id = \"UsdPreviewSurface\"\n"
                  "                color3f inputs:diffuseColor = (%.4f, %.4f, %.4f)\n"
                  "                float inputs:roughness = %.2f\n"
                  "                token outputs:surface\n",
                  linear_of_srgb(material->colour[0]), linear_of_srgb(material->colour[1]),
                  linear_of_srgb(material->colour[2]), material_roughness(material));
    if (mesh->tints)
        output_format(output,
                      "                color3f inputs:diffuseColor.connect = </World/Looks/%s/Tint.outputs:result>\n",
                      name);
    output_text(output, "            }\n        }\n");
}

bool export_usda(const World *world, Run *run, Output *output)
{
    const Mesh *mesh = &world->mesh;
    const Mission *mission = world_first_mission(world);

    output_text(output, header);
    write_vertices(world, run, output);
    write_faces(mesh, run, output);
    export_stage(run, 1);
    for (size_t i = 0; i < mesh->part_count; i++)
        write_subset(&mesh->parts[i], mesh->triangle_count, run, output);
    output_text(output, "    }\n\n    def Scope \"Looks\"\n    {\n");
    for (size_t i = 0; i < mesh->part_count; i++)
        write_material(mesh, &mesh->parts[i].material, output);
    output_format(output,
                  "    }\n\n"
                  "    def Xform \"Start\"\n"
                  "    {\n"
                  "        double3 xformOp:translate = (%g, %g, %g)\n"
                  "        double xformOp:rotateZ = %g\n"
                  "        uniform token[] xformOpOrder = [\"xformOp:translate\", \"xformOp:rotateZ\"]\n"
                  "    }\n"
                  "}\n",
                  XYZ(mission->start), mission->yaw);
    return !run->failed;
}
