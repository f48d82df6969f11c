/* Adds real ground under the generated detail. Its heights are interpolated by Catmull-Rom splines, first across the
 * rows and then along them, so the ground passes through every given height and has no creases. */
#include "engine/terrain/steps.h"

#include <string.h>

#include "engine/core/parallel.h"

/* What one of the map's columns or rows takes from four neighbouring ones of the base. */
typedef struct Stencil {
    size_t indices[4];
    double weights[4];
} Stencil;

typedef struct Adding {
    const BaseSpec *base;
    Heightfield *field;
    const Stencil *columns;
} Adding;

/* The map is centred on the base, which has `count` heights in this direction. */
static Stencil stencil_at(const Adding *adding, size_t sample, size_t count)
{
    double metres = ((double)sample - (adding->field->samples - 1) / 2.0) * adding->field->spacing,
           last = (double)count - 1;
    double place = clamp(last / 2 + metres / adding->base->spacing, 0, last), cell = lesser(floor(place), last - 1),
           t = place - cell;
    size_t i = (size_t)cell;
    Stencil stencil = {
        {i - (i > 0), i, i + 1, i + 1 + (i + 2 < count)},
        {-t * square(1 - t) / 2, 1 + t * t * (3 * t - 5) / 2, t * (1 + t * (4 - 3 * t)) / 2, -t * t * (1 - t) / 2}};

    /* Beyond an edge, the ground is taken to continue in a straight line. */
    if (i == 0) {
        stencil.weights[1] += stencil.weights[0];
        stencil.weights[2] -= stencil.weights[0];
    }
    if (i + 2 == count) {
        stencil.weights[2] += stencil.weights[3];
        stencil.weights[1] -= stencil.weights[3];
    }
    return stencil;
}

static void add_rows(void *context, size_t begin, size_t end)
{
    const Adding *adding = context;
    const HeightRow *rows = adding->base->heights.items;
    double profile[MAX_BASE_SIDE];

    for (size_t row = begin; row < end; row++) {
        Stencil across = stencil_at(adding, row, adding->base->heights.count);
        float *heights = &adding->field->heights[row * adding->field->samples];

        memset(profile, 0, sizeof profile);
        for (size_t i = 0; i < 4; i++)
            for (size_t x = 0; x < rows->count; x++)
                profile[x] += across.weights[i] * rows[across.indices[i]].items[x];
        for (size_t x = 0; x < adding->field->samples; x++) {
            double height = heights[x];

            for (size_t i = 0; i < 4; i++)
                height += adding->columns[x].weights[i] * profile[adding->columns[x].indices[i]];
            heights[x] = (float)height;
        }
    }
}

bool base_add(const BaseSpec *base, Run *run, Heightfield *field)
{
    if (!base->heights.count)
        return true;

    Stencil *columns = run_alloc_raw(run, field->samples, sizeof *columns);
    Adding adding = {base, field, columns};

    for (size_t x = 0; columns && x < field->samples; x++)
        columns[x] = stencil_at(&adding, x, base->heights.items->count);
    return columns && parallel_for(run, field->samples, 64, add_rows, &adding);
}
