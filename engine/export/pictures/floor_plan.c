/* Paints floors and solids from above, without what is overhead. */
#include "engine/export/pictures/layers.h"

#include <assert.h>
#include <stdlib.h>

#include "engine/export/pictures/palette.h"
#include "engine/export/progress.h"
#include "engine/objects/catalogue.h"

#define COLOUR_WALL ((Colour){44, 50, 62})
#define COLOUR_ARTIFACT ((Colour){255, 84, 214})
#define HIDING_HEIGHT 4.0 /* m: a surface this far above an object belongs to another passage */

static Colour colour_from(const uint8_t channels[3])
{
    return (Colour){channels[0], channels[1], channels[2]};
}

/* The floor is made of axis-aligned rectangles at z = 0, so we can fill each triangle's bounding box. */
static void paint_floor(const Mesh *mesh, const View *view, Run *run, Canvas *canvas)
{
    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        for (size_t i = part->first_triangle; i < part->first_triangle + part->triangle_count && poll_cancel(run, i);
             i++) {
            Box box =
                box_include(box_around(mesh_corner(mesh, i, 0), mesh_corner(mesh, i, 1), 0), mesh_corner(mesh, i, 2));
            if (box.max.z != 0)
                continue;
            PixelRect rect = view_pixels_in(view, box);
            canvas_fill(canvas, rect.columns.begin, rect.rows.begin, rect.columns.end - rect.columns.begin,
                        rect.rows.end - rect.rows.begin, colour_from(part->material.colour));
        }
    }
}

/* An object is darker toward its edge, so that its parts stand out from each other and from the floor. */
static void paint_solid(const Solid *solid, const View *view, Canvas *canvas)
{
    PixelRect rect = view_pixels_in(view, footprint_bounds(&solid->footprint, 1 / view->scale));
    bool is_wall = solid->role == ROLE_WALL;
    Colour colour = is_wall ? COLOUR_WALL : colour_from(solid->colour),
           edge = colour_mix(colour, COLOUR_BACKGROUND, 110);
    double most_cover =
        lesser(1, 2 * lesser(solid->footprint.half_width, solid->footprint.half_depth) * view->scale + 0.3);

    for (int row = rect.rows.begin; row < rect.rows.end; row++) {
        for (int column = rect.columns.begin; column < rect.columns.end; column++) {
            double depth =
                -solid_plan_distance(solid, view_to_world(view, (CanvasPoint){column + 0.5, row + 0.5})) * view->scale;
            Colour *pixel = &canvas->pixels[row * canvas->width + column];
            Colour own = is_wall ? colour : colour_mix(edge, colour, (unsigned)(256 * clamp(depth, 0, 1)));
            *pixel = colour_mix(*pixel, own, (unsigned)(256 * clamp(depth + (is_wall ? 0.8 : 0.5), 0, most_cover)));
        }
    }
}

static int compare_tops(const void *first, const void *second)
{
    const Solid *a = *(const Solid *const *)first, *b = *(const Solid *const *)second;
    double rise = (a->footprint.centre.z + a->height) - (b->footprint.centre.z + b->height);

    return rise != 0 ? (rise > 0) - (rise < 0) : (a > b) - (a < b);
}

static bool is_shown(const Solid *solid, const DepthBuffer *depth, const View *view)
{
    Vec3 base = solid->footprint.centre;

    return solid->role != ROLE_OVERHEAD && solid->label != LABEL_OBJECTS + CLASS_bolt
        && (!depth || depth_buffer_height(depth, view_to_canvas(view, base)) < base.z + HIDING_HEIGHT);
}

bool objects_paint(const World *world, const DepthBuffer *depth, const View *view, Run *run, Canvas *canvas)
{
    const Solid **order = run_alloc(run, world->solids.count, sizeof(const Solid *));
    size_t count = 0;

    assert(canvas->width == view->width && canvas->height == view->height);
    if (!order)
        return false;
    for (size_t i = 0; i < world->solids.count; i++)
        if (is_shown(&world->solids.items[i], depth, view))
            order[count++] = &world->solids.items[i];
    qsort(order, count, sizeof(const Solid *), compare_tops);
    for (size_t i = 0; i < count && poll_progress(run, i, count); i++)
        paint_solid(order[i], view, canvas);

    /* Outside buildings, most artifacts are smaller than a pixel. */
    for (size_t i = 0; world->traits & TRAIT_OBJECTS && i < world->solids.count; i++) {
        const Solid *solid = &world->solids.items[i];

        if (solid->label >= LABEL_OBJECTS && models[solid->label - LABEL_OBJECTS].flags & OBJECT_ARTIFACT)
            canvas_disc(canvas, view_to_canvas(view, solid->footprint.centre), 3);
    }
    canvas_paint(canvas, COLOUR_ARTIFACT, 1);
    return !run->failed;
}

bool floor_plan_paint(const World *world, const View *view, Run *run, Canvas *canvas)
{
    paint_floor(&world->mesh, view, run, canvas);
    return objects_paint(world, NULL, view, run, canvas);
}
