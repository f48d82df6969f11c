/* heightmap.png and roughness.png: a pixel for each sample, with +Y at the top as in any picture of a map. */
#include <assert.h>

#include "engine/export/formats.h"
#include "engine/export/pictures/png.h"

typedef struct HeightImage {
    const World *world;
    size_t side;
} HeightImage;

static void fill_heights(const void *context, size_t row, uint8_t *pixels)
{
    const HeightImage *image = context;
    const World *world = image->world;
    Box box = ground_bounds(world);
    double relief = box.max.z - box.min.z, scale = relief > 0 ? UINT16_MAX / relief : 0;

    for (size_t i = 0; i < image->side; i++) {
        double height = heightfield_resample(&world->ground.field, image->side, i, image->side - 1 - row);
        unsigned level = (unsigned)clamp((height - box.min.z) * scale + 0.5, 0, UINT16_MAX);
        pixels[2 * i] = (uint8_t)(level >> 8);
        pixels[2 * i + 1] = (uint8_t)level;
    }
}

bool heightmap_png_write(const World *world, size_t side, Run *run, Output *output)
{
    PngImage image = {side, side, PIXELS_GREY_16, fill_heights, .context = &(HeightImage){world, side}};

    assert((world->traits & TRAIT_GROUND) && side >= 2);
    return export_stage(run, 1) && png_write(&image, run, output);
}

bool export_heightmap_png(const World *world, Run *run, Output *output)
{
    return heightmap_png_write(world, world->ground.field.samples, run, output);
}

static void fill_classes(const void *context, size_t row, uint8_t *pixels)
{
    const Ground *ground = context;
    size_t last = ground->field.samples - 1, border = ground_border_samples(ground);

    for (size_t i = 0; i <= last; i++) {
        bool in_border = i < border || row < border || last - i < border || last - row < border;
        pixels[i] = (uint8_t)(ground_roughness(ground, i, last - row) + (in_border ? ROUGHNESS_CLASSES : 0));
    }
}

/* The three classes have the terrain paper's blue, orange and yellow. In the border they are darker. */
bool export_roughness_png(const World *world, Run *run, Output *output)
{
    static const Colour palette[] = {{52, 96, 176}, {236, 140, 48}, {250, 232, 76},
                                     {26, 48, 88},  {118, 70, 24},  {125, 116, 38}};
    size_t samples = world->ground.field.samples;
    PngImage image = {samples, samples, PIXELS_INDEXED, fill_classes, &world->ground, palette, COUNT_OF(palette)};

    return export_stage(run, 1) && png_write(&image, run, output);
}
