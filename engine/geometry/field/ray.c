/* Ray marching through a field. The distance between samples is interpolated trilinearly. */
#include "engine/geometry/field/field.h"

/* Caches the last brick that was read, because the next sample is most likely in it too. */
typedef struct Reader {
    const Field *field;
    Cell place;
    const Brick *brick;
} Reader;

static const Brick *brick_of(Reader *reader, Cell sample)
{
    Cell place = brick_place_of(sample);

    if (place.x != reader->place.x || place.y != reader->place.y || place.z != reader->place.z)
        *reader = (Reader){reader->field, place, field_brick(reader->field, place)};
    return reader->brick;
}

/* Returns the distance at a point, both in cells. Also gives the negative gradient, which points toward the air and is
 * not normalised. */
static double distance_at(Reader *reader, Vec3 point, Vec3 *negative_gradient)
{
    Cell low = cell_at(point, 1);
    Vec3 share = vec_sub(point, (Vec3){XYZ(low)});
    double rises[4], levels[4]; /* along the cell's four edges that run along x */

    for (int edge = 0; edge < 4; edge++) {
        Cell from = cell_offset(low, 0, edge & 1, edge >> 1), to = cell_offset(from, 1, 0, 0);
        double start = brick_value(brick_of(reader, from), brick_sample_of(from));

        rises[edge] = brick_value(brick_of(reader, to), brick_sample_of(to)) - start;
        levels[edge] = start + rises[edge] * share.x;
    }

    double below = mix(levels[0], levels[1], share.y), above = mix(levels[2], levels[3], share.y);
    *negative_gradient = (Vec3){-mix(mix(rises[0], rises[1], share.y), mix(rises[2], rises[3], share.y), share.z),
                                mix(levels[0] - levels[1], levels[2] - levels[3], share.z), below - above};
    return mix(below, above, share.z) * ((double)FIELD_BAND / FIELD_ROCK);
}

bool field_find_wall(const void *surface, Vec3 origin, Vec3 direction, double reach, SurfacePoint *wall)
{
    const Field *field = surface;
    Reader reader = {field, {INT32_MAX, 0, 0}, NULL};
    Vec3 start = vec_scale(origin, 1 / field->cell), negative_gradient;
    double along = 0, distance = distance_at(&reader, start, &negative_gradient);

    /* Noise makes the field steeper than a true distance field, so each step covers only part of the distance that it
     * reads. A minimum step ensures that the ray reaches the wall. */
    while (distance < 0 && along * field->cell <= reach) {
        double step = greater(-0.7 * distance, 0.4);
        double next = distance_at(&reader, vec_step(start, direction, along + step), &negative_gradient);

        if (next >= 0) {
            Vec3 at = vec_step(start, direction, along + step * distance / (distance - next));

            distance_at(&reader, at, &negative_gradient);
            *wall = (SurfacePoint){vec_narrow(vec_scale(at, field->cell)), vec_narrow(vec_unit(negative_gradient))};
            return true;
        }
        along += step;
        distance = next;
    }
    return false;
}
