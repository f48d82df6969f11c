/* mujoco.zip: a model in MJCF. MuJoCo uses a mesh's convex hull for collisions, so our meshes are only visuals. Bodies
 * collide with a building's solids, with a height field, or with convex pieces behind the rock walls. */
#include "engine/core/random.h"
#include "engine/export/binary.h"
#include "engine/export/packages/package.h"
#include "engine/export/packages/visual_mesh.h"
#include "engine/export/progress.h"
#include "engine/geometry/mesh/convex_cover.h"
#include "engine/world/collider.h"

#define FINEST_GROUND 0.05 /* m: on a finer grid wheels sink, as two geoms have at most 50 contacts */
#define SLAB 1.0           /* m: the thickness of the solid under a floor or the ground */

enum {
    MAX_LAMPS = 7 /* the classic renderer has eight lights, and one is the headlight */
};

/* Our classes and names start with "world_", so that they do not clash with a robot's. */
static const char defaults[] =
    "  <default>\n"
    "    <default class=\"world_look\"><geom type=\"mesh\" contype=\"0\" conaffinity=\"0\" group=\"1\"/>"
    "<mesh inertia=\"shell\"/></default>\n"
    "    <default class=\"world_solid\"><geom type=\"mesh\" group=\"3\"/></default>\n"
    "  </default>\n";

/* ---- Rock and buildings ---- */

typedef struct Pieces {
    Output *output;
    size_t count;
} Pieces;

static void write_piece(void *context, const Vec3 *points, size_t count)
{
    Pieces *pieces = context;

    output_format(pieces->output, "    <mesh name=\"world_%zu\" vertex=\"", pieces->count++);
    for (size_t i = 0; i < count; i++)
        output_format(pieces->output, "%s%.4f %.4f %.4f", i ? " " : "", XYZ(points[i]));
    output_text(pieces->output, "\"/>\n");
}

static void write_rock_pieces(const World *world, Run *run, Pieces *pieces)
{
    Scope whole = run->scope;
    Mesh collider;

    run_narrow_scope(run, whole, 0.7);
    if (!world_collider(world, run, &collider))
        return;
    run_narrow_scope(run, whole, 1);
    if (export_stage(run, 1))
        mesh_convex_cover(&collider, write_piece, pieces, run);
}

static void write_furniture_pieces(const Solids *solids, Run *run, Pieces *pieces)
{
    Vec3 corners[SOLID_MAX_CORNERS];

    for (size_t i = 0; i < solids->count && poll_cancel(run, i); i++)
        if (solids->items[i].shape != SHAPE_BOX)
            write_piece(pieces, corners, solid_corners(&solids->items[i], corners));
}

static void write_box(const Solid *box, Output *output)
{
    const Footprint *footprint = &box->footprint;

    output_format(output, "      <geom type=\"box\" pos=\"%g %g %g\" size=\"%g %g %g\"",
                  XYZ(vec_raise(footprint->centre, box->height / 2)), footprint->half_width, footprint->half_depth,
                  box->height / 2);
    if (footprint->along.x != 1)
        output_format(output, " xyaxes=\"%g %g 0 %g %g 0\"", footprint->along.x, footprint->along.y,
                      -footprint->along.y, footprint->along.x);
    output_text(output, "/>\n");
}

static void write_boxes(const World *world, Run *run, Output *output)
{
    Vec3 middle = vec_mix(world->bounds.min, world->bounds.max, 0.5), half = vec_sub(world->bounds.max, middle);

    write_box(&(Solid){{{middle.x, middle.y, -SLAB}, {1, 0, 0}, half.x, half.y}, .height = SLAB}, output);
    for (size_t i = 0; i < world->solids.count && poll_cancel(run, i); i++)
        if (world->solids.items[i].shape == SHAPE_BOX)
            write_box(&world->solids.items[i], output);
}

static void write_visual_assets(const Mesh *visual_mesh, Output *output)
{
    for (const MeshPart *part = visual_mesh->parts; part < visual_mesh->parts + visual_mesh->part_count; part++) {
        const char *name = part->material.name;

        output_format(output, "    <mesh name=\"world_%s\" class=\"world_look\" file=\"meshes/%s.obj\"/>\n", name,
                      name);
        if (visual_mesh_pattern(visual_mesh, part) != PATTERN_NONE)
            output_format(output,
                          "    <texture name=\"world_%s\" type=\"2d\" file=\"meshes/%s.png\"/>\n"
                          "    <material name=\"world_%s\" texture=\"world_%s\" specular=\"0\"/>\n",
                          name, name, name, name);
        else
            output_format(output, "    <material name=\"world_%s\" rgba=\"%.3f %.3f %.3f 1\" specular=\"0\"/>\n", name,
                          XYZ(material_colour(&part->material)));
    }
}

static void write_surfaces(const Package *package, Output *output)
{
    const World *world = package->world;
    Pieces pieces = {output, 0};

    output_text(output, "  <asset>\n");
    write_visual_assets(&package->visual_mesh, output);
    if (world->traits & TRAIT_SOLIDS)
        write_furniture_pieces(&world->solids, package->run, &pieces);
    else
        write_rock_pieces(world, package->run, &pieces);

    output_text(output, "  </asset>\n  <worldbody>\n    <frame childclass=\"world_solid\">\n");
    for (size_t i = 0; i < package->visual_mesh.part_count; i++) {
        const char *name = package->visual_mesh.parts[i].material.name;
        output_format(output, "      <geom class=\"world_look\" mesh=\"world_%s\" material=\"world_%s\"/>\n", name,
                      name);
    }
    if (world->traits & TRAIT_SOLIDS)
        write_boxes(world, package->run, output);
    for (size_t i = 0; i < pieces.count; i++)
        output_format(output, "      <geom mesh=\"world_%zu\"/>\n", i);
    output_text(output, "    </frame>\n  </worldbody>\n");
}

/* ---- Terrain ---- */

/* Writes the heights in MuJoCo's binary format of floats, because MuJoCo reduces a PNG to 8 bits. Returns the lowest
 * and highest height in metres. The model needs them, because MuJoCo rescales the heights to run from 0 to 1. */
static Range write_heights(const Heightfield *field, Run *run, Output *output)
{
    size_t samples = (size_t)clamp(round(heightfield_side(field) / FINEST_GROUND) + 1, 2, field->samples);
    Range extremes = {INFINITY, -INFINITY};

    output_u32(output, (uint32_t)samples);
    output_u32(output, (uint32_t)samples);
    export_stage(run, 1);
    for (size_t row = 0; row < samples && run_poll(run, (double)row / (double)samples); row++) {
        for (size_t column = 0; column < samples; column++) {
            float height = (float)heightfield_resample(field, samples, column, row);
            extremes = (Range){lesser(extremes.min, height), greater(extremes.max, height)};
            output_bytes(output, &height, sizeof height);
        }
    }
    return extremes;
}

static void write_ground(const World *world, Range heights, Output *output)
{
    double side = heightfield_side(&world->ground.field);

    output_format(output,
                  "  <asset>\n"
                  "    <hfield name=\"world_ground\" file=\"ground.bin\" size=\"%g %g %g %g\"/>\n"
                  "    <texture name=\"world_ground\" type=\"2d\" file=\"ground.png\"/>\n"
                  "    <material name=\"world_ground\" texture=\"world_ground\" texrepeat=\"%g %g\" specular=\"0\"/>\n"
                  "  </asset>\n"
                  "  <worldbody>\n"
                  "    <geom name=\"world_ground\" type=\"hfield\" hfield=\"world_ground\" material=\"world_ground\" "
                  "pos=\"0 0 %g\"/>\n"
                  "  </worldbody>\n",
                  side / 2, side / 2, greater(heights.max - heights.min, 1e-3), SLAB, side / TEXTURE_SIDE,
                  side / TEXTURE_SIDE, heights.min);
}

/* ---- All kinds ---- */

/* Writes the start of the model, the mission's markers, the camera and the lights. MuJoCo scales its clipping planes by
 * the model's `extent`, so we set a small one. The default is the size of the whole world. */
static void write_scene_setup(const Package *package, const Points *lamps, Output *output)
{
    const Mission *mission = package->mission;
    Vec3 ahead = heading_of(mission->yaw),
         eye = vec_raise(mission->start, mission->travel == TRAVEL_DRIVE ? package->world->robot.height : 0);

    output_format(output,
                  "<mujoco model=\"%s\">\n"
                  "  <statistic center=\"%g %g %g\" extent=\"5\"/>\n"
                  "  <visual><map znear=\"0.01\" zfar=\"200\"/>"
                  "<headlight ambient=\"0.3 0.3 0.3\" diffuse=\"%s\" specular=\"0 0 0\"/></visual>\n%s"
                  "  <worldbody>\n"
                  "    <site name=\"start\" pos=\"%g %g %g\" xyaxes=\"%g %g 0 %g %g 0\" group=\"4\"/>\n"
                  "    <site name=\"goal\" pos=\"%g %g %g\" group=\"4\"/>\n"
                  "    <camera name=\"start\" pos=\"%g %g %g\" xyaxes=\"%g %g 0 0 0 1\" fovy=\"65\"/>\n",
                  package->world->kind, XYZ(eye), lamps->count ? "0.3 0.3 0.3" : "0.15 0.15 0.15", defaults,
                  XYZ(mission->start), ahead.x, ahead.y, -ahead.y, ahead.x, XYZ(mission->goal), XYZ(eye), ahead.y,
                  -ahead.x);
    if (!lamps->count)
        output_format(
            output,
            "    <light directional=\"true\" dir=\"%g %g %g\" diffuse=\"0.7 0.68 0.64\" castshadow=\"false\"/>\n",
            XYZ(SUNLIGHT));
    for (size_t i = 0; i < lamps->count; i++)
        output_format(
            output,
            "    <light pos=\"%.2f %.2f %.2f\" cutoff=\"180\" diffuse=\"0.7 0.66 0.58\" attenuation=\"1 0.05 0.02\""
            " castshadow=\"false\"/>\n",
            XYZ(lamps->items[i]));
    output_text(output, "  </worldbody>\n");
    if (!lamps->count)
        output_text(
            output,
            "  <asset><texture type=\"skybox\" builtin=\"gradient\" rgb1=\"0.4 0.56 0.8\" rgb2=\"0.9 0.92 0.95\""
            " width=\"64\"/></asset>\n");
}

bool export_mujoco(const World *world, Run *run, Output *output)
{
    Package package;
    Points lamps;
    Range heights = {0};

    if (!package_begin(world, output, &package) || !lamps_place(world, MAX_LAMPS, run, &lamps))
        return false;
    if (world->traits & TRAIT_GROUND) {
        heights = write_heights(&world->ground.field, run, package_open(&package, "ground.bin", 0.9));
        ground_texture_write(world, run, package_open(&package, "ground.png", 1));
    } else {
        package_add_visuals(&package, "meshes/", 0.3);
    }

    Output *model = package_open(&package, "world.xml", 1);
    write_scene_setup(&package, &lamps, model);
    if (world->traits & TRAIT_GROUND)
        write_ground(world, heights, model);
    else
        write_surfaces(&package, model);
    output_text(model, "</mujoco>\n");

    output_text(
        package_open_readme(&package, "MuJoCo"),
        "It needs MuJoCo 3.3 or later. To look round:\n\n"
        "    python -m mujoco.viewer --mjcf world.xml\n\n"
        "To add a robot, put `<include file=\"world.xml\"/>` in its model, in this folder. The sites `start` and "
        "`goal`\n"
        "mark the mission, and the camera `start` looks along it. Geoms of group 3 collide but are hidden;\n"
        "those of group 1 are only for looks. Underground there are thousands, and with\n"
        "`<option><flag sleep=\"enable\"/></option>`, in a MuJoCo that has it, a step no longer visits them all.\n");
    return package_end(&package);
}
