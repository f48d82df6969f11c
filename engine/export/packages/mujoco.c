/* mujoco.zip: a model in MJCF. It must work when a robot's own file includes it. That file's <default> and `meshdir`
 * then apply to ours too. So our classes state every attribute that can be reset, and meshes and heights are written
 * into world.xml. MuJoCo also reads them faster from there than from OBJ files, or from hundreds of small ones. */
#include "engine/export/binary.h"
#include "engine/export/meshes/number_lists.h"
#include "engine/export/packages/mujoco_solids.h"
#include "engine/export/packages/package.h"
#include "engine/export/packages/visual_mesh.h"
#include "engine/export/progress.h"
#include "engine/world/slab_collider.h"

enum {
    MAX_LAMPS = 7 /* the classic renderer has eight lights, and one is the headlight */
};

enum {
    COLLIDER_AUTO,
    COLLIDER_CONVEX, /* this also keeps meshes and heights in files of their own, and the visual geoms in group 1 */
};

typedef struct MujocoOptions {
    int64_t visual, collider;
} MujocoOptions;

static const SpecField option_fields[] = {
    {SPEC_FIELD(MujocoOptions, visual, SPEC_BOOLEAN), .fallback = "true",
     .help = "Whether the model has textures and meshes to look at. Without them it loads several times faster, and "
             "cameras and rays see what collides."},
    {SPEC_FIELD(MujocoOptions, collider, SPEC_CHOICE), .choices = (const char *const[]){"auto", "convex", NULL},
     .fallback = "\"auto\"",
     .help = "What collides underground: in a default world, about a thousand height fields, or with `convex`, tens of "
             "thousands of convex pieces."},
    {0},
};

const OptionTable mujoco_options = {option_fields, sizeof(MujocoOptions), .help = "What the model holds."};

/* The attributes of `world_base` are MuJoCo's own defaults, except for the sites' group, shadows, gloss, and
 * `maxhullvert`, whose default MuJoCo 3.3 cannot read. Names start with "world_", so that they do not clash with a
 * robot's. Stock ray sensors look at group 0, so it holds what a camera would see. */
static void write_defaults(const MujocoOptions *options, Output *output)
{
    output_format(
        output,
        "  <default>\n"
        "    <default class=\"world_base\">\n"
        "      <geom type=\"mesh\" size=\"0 0 0\" pos=\"0 0 0\" xyaxes=\"1 0 0 0 1 0\" contype=\"1\" conaffinity=\"1\" "
        "condim=\"3\""
        " priority=\"0\" friction=\"1 0.005 0.0001\" solmix=\"1\" solref=\"0.02 1\" solimp=\"0.9 0.95 0.001 0.5 2\""
        " margin=\"0\" gap=\"0\" group=\"0\" rgba=\"0.5 0.5 0.5 1\" material=\"world_solid\"/>\n"
        "      <mesh scale=\"1 1 1\" maxhullvert=\"1000\" inertia=\"legacy\"/>\n"
        "      <material rgba=\"1 1 1 1\" emission=\"0\" specular=\"0\" shininess=\"0.5\" reflectance=\"0\""
        " texrepeat=\"1 1\" texuniform=\"false\"/>\n"
        "      <site type=\"sphere\" size=\"0.005 0.005 0.005\" xyaxes=\"1 0 0 0 1 0\" group=\"4\" rgba=\"0.5 0.5 0.5 "
        "1\"/>\n"
        "      <camera mode=\"fixed\"/>\n"
        "      <light mode=\"fixed\" active=\"true\" directional=\"false\" castshadow=\"false\" pos=\"0 0 0\" dir=\"0 "
        "0 -1\""
        " ambient=\"0 0 0\" specular=\"0.3 0.3 0.3\" attenuation=\"1 0 0\" cutoff=\"45\" exponent=\"10\"/>\n"
        "      <default class=\"world_look\"><geom contype=\"0\" conaffinity=\"0\" group=\"%d\"/><mesh "
        "inertia=\"shell\"/></default>\n"
        "      <default class=\"world_solid\"><geom group=\"%d\"/></default>\n"
        "    </default>\n"
        "  </default>\n"
        "  <asset><material name=\"world_solid\" class=\"world_base\" rgba=\"0.6 0.57 0.52 1\"/></asset>\n",
        options->collider == COLLIDER_CONVEX, options->visual ? 3 : 0);
}

/* ---- Visual meshes ---- */

/* MuJoCo computes the normals. Its texture coordinates start at the top, and ours at the bottom. */
static void write_mesh_data(const Mesh *mesh, const MeshPart *part, Output *output)
{
    const Triangle *triangles = &mesh->triangles[part->first_triangle];

    output_text(output, " vertex=\"");
    write_vectors_as_text(&mesh->positions[part->first_vertex], part->vertex_count,
                          (VectorStyle){"", " ", " ", "", 3, 1}, output);
    output_text(output, mesh->uvs ? "\" texcoord=\"" : "");
    for (size_t i = 0; mesh->uvs && i < part->vertex_count && poll_cancel(output->run, i); i++)
        output_format(output, "%.3f %.3f ", mesh->uvs[part->first_vertex + i].u, -mesh->uvs[part->first_vertex + i].v);
    output_text(output, "\" face=\"");
    for (size_t i = 0; i < 3 * (size_t)part->triangle_count && poll_cancel(output->run, i); i++) {
        output_integer(output, triangles[i / 3].corners[i % 3] - part->first_vertex);
        output_char(output, ' ');
    }
    output_char(output, '"');
}

static void write_visuals(const Mesh *mesh, bool in_files, Output *output)
{
    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        const char *name = part->material.name;

        output_format(output, "  <asset>\n    <mesh name=\"world_%s\" class=\"world_look\"", name);
        if (in_files)
            output_format(output, " file=\"meshes/%s.obj\"", name);
        else
            write_mesh_data(mesh, part, output);
        output_format(output, "/>\n    <material name=\"world_%s\" class=\"world_base\"", name);
        if (visual_mesh_pattern(mesh, part) != PATTERN_NONE)
            output_format(
                output,
                " texture=\"world_%s\"/>\n    <texture name=\"world_%s\" type=\"2d\" file=\"meshes/%s.png\"/>\n", name,
                name, name);
        else
            output_format(output, " rgba=\"%.3f %.3f %.3f 1\"/>\n", XYZ(material_colour(&part->material)));
        output_format(output,
                      "  </asset>\n  <worldbody><geom class=\"world_look\" mesh=\"world_%s\" "
                      "material=\"world_%s\"/></worldbody>\n",
                      name, name);
    }
}

/* ---- Terrain ---- */

/* Writes the heights as text, from the highest y down, or in MuJoCo's binary format, from the lowest y up. Returns the
 * lowest and highest height in metres. The model needs them, because MuJoCo rescales the heights to run from 0 to 1. */
static Range write_heights(const Heightfield *field, bool binary, Run *run, Output *output)
{
    size_t samples = (size_t)clamp(round(heightfield_side(field) / FINEST_SPACING) + 1, 2, field->samples);
    Range extremes = {INFINITY, -INFINITY};

    if (binary)
        output_bytes(output, (uint32_t[]){(uint32_t)samples, (uint32_t)samples}, 2 * sizeof(uint32_t));
    else
        output_format(output, " nrow=\"%zu\" ncol=\"%zu\" elevation=\"", samples, samples);
    export_stage(run, 1);
    for (size_t row = 0; row < samples && run_poll(run, (double)row / (double)samples); row++) {
        for (size_t column = 0; column < samples; column++) {
            float height = (float)heightfield_resample(field, samples, column, binary ? row : samples - 1 - row);

            extremes = (Range){lesser(extremes.min, height), greater(extremes.max, height)};
            if (binary)
                output_bytes(output, &height, sizeof height);
            else
                output_format(output, "%.4f ", height);
        }
    }
    output_text(output, binary ? "" : "\"");
    return extremes;
}

/* `stored` is the range of the heights in ground.bin, or NULL if there is no such file. */
static void write_ground(const World *world, const Range *stored, bool textured, Run *run, Output *output)
{
    double side = heightfield_side(&world->ground.field);

    output_format(output, "  <asset>\n    <hfield name=\"world_ground\"%s", stored ? " file=\"ground.bin\"" : "");
    Range heights = stored ? *stored : write_heights(&world->ground.field, false, run, output);
    output_format(output, " size=\"%g %g %g %g\"/>\n", side / 2, side / 2, greater(heights.max - heights.min, 1e-3),
                  MUJOCO_BASE);
    if (textured)
        output_format(
            output,
            "    <texture name=\"world_ground\" type=\"2d\" file=\"ground.png\"/>\n"
            "    <material name=\"world_ground\" class=\"world_base\" texture=\"world_ground\" texrepeat=\"%g %g\"/>\n",
            side / TEXTURE_SIDE, side / TEXTURE_SIDE);
    output_format(output,
                  "  </asset>\n"
                  "  <worldbody>\n"
                  "    <geom name=\"world_ground\" class=\"world_base\" type=\"hfield\" hfield=\"world_ground\"%s "
                  "pos=\"0 0 %g\"/>\n"
                  "  </worldbody>\n",
                  textured ? " material=\"world_ground\"" : "", heights.min);
}

/* ---- All kinds ---- */

/* Writes the start of the model, the mission's markers, the camera and the lights. MuJoCo scales its clipping planes by
 * the model's `extent`, so we set a small one. The default is the size of the whole world. */
static void write_scene_setup(const Package *package, const MujocoOptions *options, const Points *lamps, Output *output)
{
    const Mission *mission = package->mission;
    Vec3 ahead = heading_of(mission->yaw),
         eye = vec_raise(mission->start, mission->travel == TRAVEL_DRIVE ? package->world->robot.height : 0);

    output_format(output,
                  "<mujoco model=\"%s\">\n"
                  "  <statistic center=\"%g %g %g\" extent=\"5\"/>\n"
                  "  <visual><map znear=\"0.01\" zfar=\"200\"/>"
                  "<headlight ambient=\"0.3 0.3 0.3\" diffuse=\"%s\" specular=\"0 0 0\"/></visual>\n",
                  package->world->kind, XYZ(eye), lamps->count ? "0.3 0.3 0.3" : "0.15 0.15 0.15");
    write_defaults(options, output);
    output_format(
        output,
        "  <worldbody>\n"
        "    <site class=\"world_base\" name=\"start\" pos=\"%g %g %g\" xyaxes=\"%g %g 0 %g %g 0\"/>\n"
        "    <site class=\"world_base\" name=\"goal\" pos=\"%g %g %g\"/>\n"
        "    <camera class=\"world_base\" name=\"start\" pos=\"%g %g %g\" xyaxes=\"%g %g 0 0 0 1\" fovy=\"65\"/>\n",
        XYZ(mission->start), ahead.x, ahead.y, -ahead.y, ahead.x, XYZ(mission->goal), XYZ(eye), ahead.y, -ahead.x);
    if (!lamps->count)
        output_format(
            output,
            "    <light class=\"world_base\" directional=\"true\" dir=\"%g %g %g\" diffuse=\"0.7 0.68 0.64\"/>\n",
            XYZ(SUNLIGHT));
    for (size_t i = 0; i < lamps->count; i++)
        output_format(output,
                      "    <light class=\"world_base\" pos=\"%.2f %.2f %.2f\" cutoff=\"180\" diffuse=\"0.7 0.66 0.58\" "
                      "attenuation=\"1 0.05 0.02\"/>\n",
                      XYZ(lamps->items[i]));
    output_text(output, "  </worldbody>\n");
    if (!lamps->count && options->visual)
        output_text(
            output,
            "  <asset><texture type=\"skybox\" builtin=\"gradient\" rgb1=\"0.4 0.56 0.8\" rgb2=\"0.9 0.92 0.95\""
            " width=\"64\"/></asset>\n");
}

/* The tests run both examples as they stand here. */
static const char instructions[] =
    "It needs MuJoCo 3.3 or later. To look round:\n\n"
    "    python -m mujoco.viewer --mjcf world.xml\n\n"
    "The sites `start` and `goal` mark the mission, and the camera `start` looks along it.\n\n"
    "## Adding a robot\n\n"
    "Attach the robot's model at `start`. Its origin goes there, and its x axis faces along the mission:\n\n"
    "    import mujoco\n"
    "    world, robot = mujoco.MjSpec.from_file(\"world.xml\"), mujoco.MjSpec.from_file(ROBOT_FILE)\n"
    "    for floor in robot.worldbody.geoms:\n"
    "        floor.contype = floor.conaffinity = floor.rgba[3] = 0  # switch off the robot's own floor\n"
    "    world.option = robot.option\n"
    "    world.attach(robot, site=\"start\", prefix=\"robot/\")\n"
    "    model = world.compile()\n"
    "    data = mujoco.MjData(model)\n\n"
    "Or remove any floor from the robot's own file, and add `<include file=\"/absolute/path/to/world.xml\"/>`.\n"
    "Then move the robot to the start:\n\n"
    "    import mujoco\n"
    "    model = mujoco.MjModel.from_xml_path(ROBOT_FILE)\n"
    "    data = mujoco.MjData(model)\n"
    "    data.qpos[:3] += model.site(\"start\").pos\n"
    "    data.qpos[3:7] = model.site(\"start\").quat\n\n"
    "With an absolute path, and the robot's file in another folder, its `meshdir`, `texturedir` and `assetdir`\n"
    "do not affect the world. Nor do its defaults, unless the top-level ones set `fromto`, `mesh`, `texture` or\n"
    "`projection`. Use `attach` for such a robot, and for one that sets `strippath` or `discardvisual`.\n\n"
    "## Geom groups\n\n";

static const char *describe_groups(const MujocoOptions *options, bool ground)
{
    if (ground || !options->visual)
        return "The world is in group 0, where cameras and rays see it. The same geoms collide.\n";
    return options->collider == COLLIDER_CONVEX
             ? "Group 1 is what cameras see. Group 3 collides, and is hidden.\n"
             : "Group 0 is what cameras and rays see. Group 3 collides, and is hidden.\n";
}

bool export_mujoco(const World *world, const FileOptions *file_options, Run *run, Output *output)
{
    const MujocoOptions *options = file_options->values;
    bool ground = world->traits & TRAIT_GROUND, convex = options->collider == COLLIDER_CONVEX;
    Package package;
    Points lamps;
    Range stored = {0};

    if (!package_begin(world, output, &package) || !lamps_place(world, MAX_LAMPS, run, &lamps))
        return false;

    /* Add the files that world.xml names. */
    if (ground && convex)
        stored = write_heights(&world->ground.field, true, run, package_open(&package, "ground.bin", 0.3));
    if (options->visual && ground)
        ground_texture_write(world, run, package_open(&package, "ground.png", 0.4));
    if (options->visual && (!ground || world->solids.count))
        (convex ? package_add_visuals : package_add_textures)(&package, "meshes/", ground ? 0.5 : 0.3);

    Output *model = package_open(&package, "world.xml", 1);
    write_scene_setup(&package, options, &lamps, model);
    write_visuals(&package.visual_mesh, convex, model);
    if (ground)
        write_ground(world, convex ? &stored : NULL, options->visual, run, model);
    else if (!(world->traits & TRAIT_SOLIDS))
        (convex ? mujoco_write_rock_pieces : mujoco_write_rock_slabs)(world, run, model);
    mujoco_write_solids(world, run, model);
    output_text(model, "</mujoco>\n");

    output_format(package_open_readme(&package, "MuJoCo"), "%s%s", instructions,
                  describe_groups(options, ground && !world->solids.count));
    return package_end(&package);
}
