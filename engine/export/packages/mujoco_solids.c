/* MuJoCo collides with a mesh's convex hull, so a hollow world must be built from other shapes. */
#include "engine/export/packages/mujoco_solids.h"

#include "engine/export/formats.h"
#include "engine/export/progress.h"
#include "engine/geometry/cover/convex.h"
#include "engine/world/collider.h"
#include "engine/world/slab_collider.h"

#define BEGIN_GEOMS "  </asset>\n  <worldbody>\n    <frame childclass=\"world_solid\">\n"
#define END_GEOMS "    </frame>\n  </worldbody>\n"

/* ---- Convex pieces and boxes ---- */

typedef struct Pieces {
    Output *output;
    const char *prefix; /* of their numbers */
    size_t count;
} Pieces;

static void write_piece(void *context, const Vec3 *points, size_t count)
{
    Pieces *pieces = context;

    output_format(pieces->output, "    <mesh name=\"world_%s%zu\" class=\"world_solid\" vertex=\"", pieces->prefix,
                  pieces->count++);
    for (size_t i = 0; i < count; i++)
        output_format(pieces->output, "%s%.4f %.4f %.4f", i ? " " : "", XYZ(points[i]));
    output_text(pieces->output, "\"/>\n");
}

static void write_piece_geoms(const Pieces *pieces)
{
    for (size_t i = 0; i < pieces->count; i++)
        output_format(pieces->output, "      <geom mesh=\"world_%s%zu\"/>\n", pieces->prefix, i);
}

void mujoco_write_rock_pieces(const World *world, Run *run, Output *output)
{
    Pieces pieces = {output, "", 0};
    Scope whole = run->scope;
    Mesh collider;

    run_narrow_scope(run, whole, 0.3);
    if (!world_collider(world, run, &collider))
        return;
    run_narrow_scope(run, whole, 1);
    output_text(output, "  <asset>\n");

    Mesh shell = mesh_shell(&collider);
    if (export_stage(run, 1))
        mesh_convex_cover(&shell, write_piece, &pieces, run);
    output_text(output, BEGIN_GEOMS);
    write_piece_geoms(&pieces);
    output_text(output, END_GEOMS);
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

static bool is_upright_box(const Solid *solid)
{
    return solid->shape == SHAPE_BOX && solid->footprint.along.z == 0;
}

void mujoco_write_solids(const World *world, Run *run, Output *output)
{
    const Solids *solids = &world->solids;
    Vec3 middle = vec_mix(world->bounds.min, world->bounds.max, 0.5), half = vec_sub(world->bounds.max, middle);
    Vec3 corners[SOLID_MAX_CORNERS];
    Pieces pieces = {output, world->traits & TRAIT_OBJECTS ? "object_" : "", 0};

    if (!solids->count)
        return;
    output_text(output, "  <asset>\n");
    for (size_t i = 0; i < solids->count && poll_cancel(run, i); i++)
        if (solids->items[i].role != ROLE_FLUSH && !is_upright_box(&solids->items[i]))
            write_piece(&pieces, corners, solid_corners(&solids->items[i], corners));
    output_text(output, BEGIN_GEOMS);
    if (world->traits & TRAIT_SOLIDS)
        write_box(&(Solid){{{middle.x, middle.y, -MUJOCO_BASE}, {1, 0, 0}, half.x, half.y}, .height = MUJOCO_BASE},
                  output);
    for (size_t i = 0; i < solids->count && poll_cancel(run, i); i++)
        if (solids->items[i].role != ROLE_FLUSH && is_upright_box(&solids->items[i]))
            write_box(&solids->items[i], output);
    write_piece_geoms(&pieces);
    output_text(output, END_GEOMS);
}

/* ---- Height fields ---- */

/* A slab's measures, in MuJoCo's terms. */
typedef struct SlabShape {
    Vec3 centre;      /* of the rectangle */
    Vec3 half_sides;  /* m; z is unused */
    double unit;      /* m: heights are whole multiples of this, and are coarser on walls and ceilings to save text */
    int64_t low, top; /* in those units: the least and the greatest height */
} SlabShape;

/* Rounds down, so that the routes stay clear. But MuJoCo needs some thickness. */
static int64_t in_units(double metres, double unit)
{
    return (int64_t)greater(metres / unit, 1);
}

static SlabShape shape_of(const Slab *slab)
{
    Vec3 across = vec_scale(slab->column_step, (slab->columns - 1) / 2.0),
         along = vec_scale(slab->row_step, (slab->rows - 1) / 2.0);
    Range heights = slab_height_range(slab);
    double unit = vec_length(slab->column_step) / (slab->up.z > 0 ? 300 : 30);

    return (SlabShape){vec_add(slab->origin, vec_add(across, along)),
                       {vec_length(across), vec_length(along), 0},
                       unit,
                       in_units(heights.min, unit),
                       in_units(heights.max, unit)};
}

/* MuJoCo rescales the heights to run from 0 to 1. We count them down from the top, where most of them are, because
 * that is the shortest text. The first row is the one at the highest y of the geom's own frame. */
static void write_slab_heights(const Slab *slab, size_t number, Output *output)
{
    SlabShape shape = shape_of(slab);
    bool rows_follow_y = slab_is_right_handed(slab);

    if (shape.low == shape.top)
        return;
    output_format(output, "    <hfield name=\"world_%zu\" nrow=\"%d\" ncol=\"%d\" size=\"%g %g %g %g\" elevation=\"",
                  number, slab->rows, slab->columns, shape.half_sides.x, shape.half_sides.y,
                  (double)(shape.top - shape.low) * shape.unit, (double)shape.low * shape.unit);
    for (int row = 0; row < slab->rows; row++) {
        const float *heights =
            &slab->heights[(size_t)(rows_follow_y ? slab->rows - 1 - row : row) * (size_t)slab->columns];

        for (int column = 0; column < slab->columns; column++) {
            output_integer(output, in_units(heights[column], shape.unit) - shape.top);
            output_char(output, ' ');
        }
    }
    output_text(output, "\"/>\n");
}

static void write_slab_geom(const Slab *slab, size_t number, Output *output)
{
    SlabShape shape = shape_of(slab);
    Vec3 x = vec_unit(slab->column_step), y = vec_cross(slab->up, x);
    double low = (double)shape.low * shape.unit;
    bool flat = shape.low == shape.top;

    if (flat)
        output_format(output, "      <geom type=\"box\" size=\"%g %g %g\"", shape.half_sides.x, shape.half_sides.y,
                      low / 2);
    else
        output_format(output, "      <geom type=\"hfield\" hfield=\"world_%zu\"", number);
    output_format(output, " pos=\"%g %g %g\" xyaxes=\"%g %g %g %g %g %g\"/>\n",
                  XYZ(vec_step(shape.centre, slab->up, flat ? low / 2 : low)), XYZ(x), XYZ(y));
}

void mujoco_write_rock_slabs(const World *world, Run *run, Output *output)
{
    Slabs slabs;

    if (!export_stage(run, 0.7) || !world_slabs(world, run, &slabs) || !export_stage(run, 1))
        return;
    output_text(output, "  <asset>\n");
    for (size_t i = 0; i < slabs.count && run_poll(run, (double)i / (double)slabs.count); i++)
        write_slab_heights(&slabs.items[i], i, output);
    output_text(output, BEGIN_GEOMS);
    for (size_t i = 0; i < slabs.count && poll_cancel(run, i); i++)
        write_slab_geom(&slabs.items[i], i, output);
    output_text(output, END_GEOMS);
}
