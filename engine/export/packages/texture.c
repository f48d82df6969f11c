/* Most simulators do not read normal maps. So we light the pattern's bumps from above, and bake that shading into the
 * texture's colours. */
#include "engine/export/packages/texture.h"

#include <assert.h>

#include "engine/core/parallel.h"
#include "engine/export/pictures/png.h"

enum {
    SIDE = PATTERN_SIDE
};

typedef struct Painting {
    Pattern pattern;
    uint32_t seed;
    PatternPainter *paint;
    PatternRow *rows;
} Painting;

static void paint_rows(void *context, size_t begin, size_t end)
{
    const Painting *painting = context;

    for (size_t y = begin; y < end; y++)
        painting->paint(painting->pattern, painting->seed, y, &painting->rows[y]);
}

static uint8_t level_of(double share)
{
    return (uint8_t)(255 * clamp(share, 0, 1) + 0.5);
}

bool texture_write(Pattern pattern, Vec3 colour, uint64_t seed, Run *run, Output *output)
{
    Painting painting = {pattern, (uint32_t)seed, ISA_PICK(run->isa, pattern_paint),
                         run_alloc_raw(run, SIDE, sizeof(PatternRow))};
    Canvas canvas;

    assert(pattern != PATTERN_NONE);
    if (!painting.rows || !canvas_create(SIDE, SIDE, (Colour){0}, run, &canvas)
        || !parallel_for(run, SIDE, 16, paint_rows, &painting))
        return false;
    for (size_t y = 0; y < SIDE; y++) {
        const PatternRow *row = &painting.rows[y], *above = &painting.rows[(y + SIDE - 1) % SIDE];

        for (size_t x = 0; x < SIDE; x++) {
            double rise =
                row->heights[x] - above->heights[x] + 0.4 * (row->heights[x] - row->heights[(x + SIDE - 1) % SIDE]);
            double slope = rise * SIDE / TEXTURE_SIDE;
            double light = 1 + row->tones[x] + 0.3 * slope / hypotenuse(1, slope), warmth = 0.07 * row->warmths[x];

            canvas.pixels[y * SIDE + x] =
                (Colour){level_of(colour.x * light * (1 + 0.6 * warmth)), level_of(colour.y * light),
                         level_of(colour.z * light * (1 - warmth))};
        }
    }
    run_free(run, painting.rows);
    return canvas_write_png(&canvas, run, output);
}
