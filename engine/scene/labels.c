/* A stored building names its objects only in its ground truth. So we read their boxes from there, and give each box's
 * class to the faces whose solid side lies in it. Other worlds keep a label with each solid. */
#include "engine/scene/labels.h"

#include <string.h>

#include "engine/geometry/shapes/triangle.h"
#include "engine/objects/catalogue.h"
#include "engine/spec/document.h"

#define ROUNDING 0.002 /* m by which a box may be off, since the ground truth is rounded to millimetres */

const char *ww_label(size_t number)
{
    static const char *const names[LABEL_OBJECTS] = {"none", "floor", "wall", "ceiling", "ground"};

    return number < LABEL_OBJECTS               ? names[number]
         : number - LABEL_OBJECTS < CLASS_COUNT ? class_names[number - LABEL_OBJECTS]
                                                : NULL;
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
    for (size_t label = 0; ww_label(label); label++)
        box.label = strcmp(ww_label(label), name) == 0 ? (uint8_t)label : box.label;

    Box bounds = footprint_bounds(&box.footprint, ROUNDING);
    bounds.max.z += size.z + ROUNDING;
    mesh_index_visit_numbers(&world->index, bounds, mark_if_inside, &box);
}

static void mark_solids(const World *world, uint8_t *objects)
{
    size_t next = mesh_shell(&world->mesh).triangle_count;

    for (const Solid *solid = world->solids.items; solid < world->solids.items + world->solids.count; solid++)
        for (size_t left = solid_count_triangles(solid); left > 0 && next < world->mesh.triangle_count; left--)
            objects[next++] = solid->label;
}

bool labels_mark_objects(const World *world, Run *run, uint8_t **objects)
{
    Output text = output_to_memory(run);

    *objects = NULL;
    if (!world->ground_truth || !strstr(world->ground_truth, "\"objects\":"))
        return true;
    *objects = run_alloc(run, world->mesh.triangle_count, 1);
    if (*objects && world->traits & TRAIT_OBJECTS) {
        mark_solids(world, *objects);
        return true;
    }
    output_format(&text, "{%s}", world->ground_truth);

    json_t *truth = output_finish(&text) ? json_read(text.bytes, text.size, 0, run, NULL) : NULL;
    json_t *list = json_object_get(truth, "objects");

    for (size_t i = 0; i < json_array_size(list) && run_poll(run, 0); i++)
        mark_object(world, json_array_get(list, i), (ObjectBox){.objects = *objects});
    json_decref(truth);
    run_free(run, text.bytes);
    return !run->failed;
}
