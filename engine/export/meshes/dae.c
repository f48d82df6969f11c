/* mesh.dae: COLLADA 1.4.1, with one geometry for each material. Gazebo ignores <up_axis>, so the coordinates themselves
 * have Z up. */
#include "engine/export/formats.h"
#include "engine/export/meshes/number_lists.h"
#include "engine/export/progress.h"

/* The schema demands the two dates. They are fixed, so that the bytes depend on the world alone. */
static const char header[] = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
                             "<COLLADA xmlns=\"http://www.collada.org/2005/11/COLLADASchema\" version=\"1.4.1\">\n"
                             "<asset><contributor><authoring_tool>Worldwell</authoring_tool></contributor>\n"
                             "<created>1980-01-01T00:00:00Z</created><modified>1980-01-01T00:00:00Z</modified>\n"
                             "<unit name=\"meter\" meter=\"1\"/><up_axis>Z_UP</up_axis></asset>\n";

static void write_materials(const Mesh *mesh, Output *output)
{
    output_text(output, "<library_effects>\n");
    for (size_t i = 0; i < mesh->part_count; i++) {
        Vec3 colour = part_colour(mesh, &mesh->parts[i]);
        output_format(
            output,
            "<effect id=\"effect%zu\"><profile_COMMON><technique sid=\"common\"><lambert>"
            "<ambient><color>%.3f %.3f %.3f 1</color></ambient><diffuse><color>%.3f %.3f %.3f 1</color></diffuse>"
            "</lambert></technique></profile_COMMON></effect>\n",
            i, XYZ(colour), XYZ(colour));
    }
    output_text(output, "</library_effects>\n<library_materials>\n");
    for (size_t i = 0; i < mesh->part_count; i++)
        output_format(output,
                      "<material id=\"material%zu\" name=\"%s\"><instance_effect url=\"#effect%zu\"/></material>\n", i,
                      mesh->parts[i].material.name, i);
    output_text(output, "</library_materials>\n");
}

static void write_source(const char *name, size_t part, const Vec3f *vectors, size_t count, int decimals,
                         Output *output)
{
    output_format(output, "<source id=\"%s%zu\"><float_array id=\"%s%zu-array\" count=\"%zu\">", name, part, name, part,
                  3 * count);
    /* Gazebo splits these lists at spaces alone. */
    write_vectors_as_text(vectors, count, (VectorStyle){"", " ", "", " ", decimals, 1}, output);
    output_format(
        output,
        "</float_array>\n<technique_common><accessor source=\"#%s%zu-array\" count=\"%zu\" stride=\"3\">"
        "<param name=\"X\" type=\"float\"/><param name=\"Y\" type=\"float\"/><param name=\"Z\" type=\"float\"/>"
        "</accessor></technique_common></source>\n",
        name, part, count);
}

static bool write_geometry(const Mesh *mesh, size_t number, Run *run, Output *output)
{
    const MeshPart *part = &mesh->parts[number];
    double total = (double)mesh->triangle_count;

    export_stage(run, (part->first_triangle + 0.3 * part->triangle_count) / total);
    output_format(output, "<geometry id=\"geometry%zu\" name=\"%s\"><mesh>\n", number, part->material.name);
    write_source("positions", number, &mesh->positions[part->first_vertex], part->vertex_count, POSITION_DECIMALS,
                 output);
    export_stage(run, (part->first_triangle + 0.6 * part->triangle_count) / total);
    write_source("normals", number, &mesh->normals[part->first_vertex], part->vertex_count, NORMAL_DECIMALS, output);
    output_format(output,
                  "<vertices id=\"vertices%zu\"><input semantic=\"POSITION\" source=\"#positions%zu\"/>"
                  "<input semantic=\"NORMAL\" source=\"#normals%zu\"/></vertices>\n"
                  "<triangles material=\"surface\" count=\"%u\">"
                  "<input semantic=\"VERTEX\" source=\"#vertices%zu\" offset=\"0\"/><p>",
                  number, number, number, part->triangle_count, number);
    export_stage(run, (part->first_triangle + part->triangle_count) / total);
    for (size_t i = 0; i < part->triangle_count && poll_progress(run, i, part->triangle_count); i++) {
        const uint32_t *corners = mesh->triangles[part->first_triangle + i].corners, first = part->first_vertex;
        output_format(output, "%s%u %u %u", i ? " " : "", corners[0] - first, corners[1] - first, corners[2] - first);
    }
    output_text(output, "</p></triangles>\n</mesh></geometry>\n");
    return !run->failed;
}

bool export_dae(const World *world, Run *run, Output *output)
{
    const Mesh *mesh = &world->mesh;

    output_text(output, header);
    write_materials(mesh, output);
    output_text(output, "<library_geometries>\n");
    for (size_t i = 0; i < mesh->part_count; i++)
        if (!write_geometry(mesh, i, run, output))
            return false;
    output_text(output, "</library_geometries>\n<library_visual_scenes><visual_scene id=\"scene\">\n");
    for (size_t i = 0; i < mesh->part_count; i++)
        output_format(output,
                      "<node id=\"node%zu\" name=\"%s\"><instance_geometry url=\"#geometry%zu\"><bind_material>"
                      "<technique_common><instance_material symbol=\"surface\" target=\"#material%zu\"/>"
                      "</technique_common></bind_material></instance_geometry></node>\n",
                      i, mesh->parts[i].material.name, i, i);
    output_text(output, "</visual_scene></library_visual_scenes>\n"
                        "<scene><instance_visual_scene url=\"#scene\"/></scene>\n</COLLADA>\n");
    return !run->failed;
}
