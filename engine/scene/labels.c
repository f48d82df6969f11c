/* A stored world names its objects only in its ground truth. So we read their boxes from there, and give each box's
 * class to the faces whose solid side lies in it. */
#include "engine/scene/labels.h"

#include <string.h>

#include "engine/geometry/shapes/triangle.h"
#include "engine/spec/document.h"

#define ROUNDING 0.002 /* m by which a box may be off, since the ground truth is rounded to millimetres */

enum {
    LABEL_NONE,
    LABEL_FLOOR,
    LABEL_WALL,
    LABEL_CEILING,
    LABEL_GROUND,
};

/* Users' data sets store these numbers, so add new names only at the end. */
/* clang-format off */
static const char *const names[] = {
    "none", "floor", "wall", "ceiling", "ground",
    "desk", "chair", "table", "sofa", "bed", "cabinet", "bookcase", "partition", "counter", "plant", "bench", "rack",
    "crate", "pallet", "barrel", "server", "machine", "tank", "pipes", "column", "fence", "barrier", "ramp", "rubble",
    "debris", "beam", "puddle", "victim", "chemical_drum", "gas_cylinders", "fire",
};
/* clang-format on */

const char *ww_label(size_t number)
{
    return number < COUNT_OF(names) ? names[number] : NULL;
}

uint8_t label_of_shell(const World *world, size_t triangle)
{
    double up = vec_unit(mesh_face_normal(&world->mesh, triangle)).z;
    bool wall_top = world->traits & TRAIT_SOLIDS && mesh_corner(&world->mesh, triangle, 0).z > 0;

    if (world->traits & TRAIT_GROUND)
        return LABEL_GROUND;
    if (up <= -M_SQRT1_2)
        return LABEL_CEILING;
    return up >= M_SQRT1_2 && !wall_top ? LABEL_FLOOR : LABEL_WALL;
}

typedef struct ObjectBox {
    Footprint footprint;
    double height;
    uint8_t label;
    uint8_t *objects; /* the array to mark */
} ObjectBox;

static bool mark_if_inside(void *context, const Mesh *mesh, size_t triangle)
{
    const ObjectBox *box = context;
    const Vec3 *corners = MESH_CORNERS(mesh, triangle);
    Vec3 behind = vec_step(triangle_centre(corners), vec_unit(triangle_normal(corners)), -2 * ROUNDING);
    Vec3 local = footprint_to_local(&box->footprint, behind);

    if (fabs(local.x) < box->footprint.half_width + ROUNDING && fabs(local.y) < box->footprint.half_depth + ROUNDING
        && local.z > -ROUNDING && local.z < box->height + ROUNDING)
        box->objects[triangle] = box->label;
    return true;
}

static void mark_object(const World *world, json_t *object, ObjectBox box)
{
    const char *name;
    Vec3 base, size;
    double yaw;

    if (json_unpack(object, "{ss s[FFF] sF s[FFF]}", "class", &name, "position", &base.x, &base.y, &base.z, "yaw", &yaw,
                    "size", &size.x, &size.y, &size.z))
        return;
    box.footprint = (Footprint){base, heading_of(fmod(yaw, 360)), size.x / 2, size.y / 2};
    box.height = size.z;
    for (size_t label = 0; label < COUNT_OF(names); label++)
        box.label = strcmp(names[label], name) == 0 ? (uint8_t)label : box.label;

    Box bounds = footprint_bounds(&box.footprint, ROUNDING);
    bounds.max.z += size.z + ROUNDING;
    mesh_index_visit_numbers(&world->index, bounds, mark_if_inside, &box);
}

bool labels_mark_objects(const World *world, Run *run, uint8_t **objects)
{
    Output text = output_to_memory(run);

    *objects = NULL;
    if (!world->ground_truth || !strstr(world->ground_truth, "\"objects\":"))
        return true;
    output_format(&text, "{%s}", world->ground_truth);
    *objects = run_alloc(run, world->mesh.triangle_count, 1);

    json_t *truth = output_finish(&text) ? json_read(text.bytes, text.size, 0, run, NULL) : NULL;
    json_t *list = json_object_get(truth, "objects");

    for (size_t i = 0; i < json_array_size(list) && run_poll(run, 0); i++)
        mark_object(world, json_array_get(list, i), (ObjectBox){.objects = *objects});
    json_decref(truth);
    run_free(run, text.bytes);
    return !run->failed;
}
