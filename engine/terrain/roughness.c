#include "engine/terrain/steps.h"

#include "engine/core/parallel.h"
#include "engine/core/simd.h"

typedef struct Classifier {
    Ground *ground;
    Run *run;
    float limits[2]; /* m: the height differences between neighbours along x or y that separate the classes */
    double closing;  /* the disk's radius, in samples */
} Classifier;

/* Copies a row and repeats its first and last heights, so that a sample on the edge has neighbours on both sides. */
static void pad_row(const Heightfield *field, size_t row, float *padded, size_t size)
{
    const float *heights = &field->heights[row * field->samples];

    padded[0] = heights[0];
    memcpy(&padded[1], heights, field->samples * sizeof *heights);
    for (size_t i = field->samples + 1; i < size; i++)
        padded[i] = heights[field->samples - 1];
}

KERNEL Floats rise_to(Floats height, const float *a, const float *b)
{
    return lanes_max(lanes_abs(height - lanes_load(a)), lanes_abs(height - lanes_load(b)));
}

static void classify_rows(void *context, size_t begin, size_t end)
{
    const Classifier *classifier = context;
    const Heightfield *field = &classifier->ground->field;
    size_t size = field->samples + LANES + 1;
    float *below = run_alloc_raw(classifier->run, 3 * size, sizeof(float)), *level = below + size,
          *above = level + size;

    for (size_t row = begin; below && row < end; row++) {
        pad_row(field, row - (row > 0), below, size);
        pad_row(field, row, level, size);
        pad_row(field, row + (row + 1 < field->samples), above, size);
        for (size_t x = 0; x < field->samples; x += LANES) {
            Floats height = lanes_load(&level[x + 1]);
            Floats straight =
                lanes_max(rise_to(height, &level[x], &level[x + 2]), rise_to(height, &below[x + 1], &above[x + 1]));
            Floats diagonal =
                lanes_max(rise_to(height, &below[x], &below[x + 2]), rise_to(height, &above[x], &above[x + 2]));
            Floats rise = lanes_max(straight, diagonal * (float)M_SQRT1_2);
            Ints real = lanes_index() < (int32_t)(field->samples - x);
            for (int i = 0; i < 2; i++) {
                Bitmap *rougher = &classifier->ground->rougher[i];
                rougher->words[row * rougher->stride + x / 64] |=
                    (uint64_t)lanes_mask((rise > classifier->limits[i]) & real) << x % 64;
            }
        }
    }
    run_free(classifier->run, below);
}

/* Counts the set bits whose column and row both lie between `first` and `last`, inclusive. */
static size_t count_inside(const Bitmap *bitmap, size_t first, size_t last)
{
    size_t count = 0;

    for (size_t row = first; row <= last; row++) {
        for (size_t i = first / 64; i <= last / 64; i++) {
            uint64_t word = bitmap->words[row * bitmap->stride + i];
            word &= i == first / 64 ? UINT64_MAX << first % 64 : UINT64_MAX;
            word &= i == last / 64 ? UINT64_MAX >> (63 - last % 64) : UINT64_MAX;
            count += (size_t)__builtin_popcountll(word);
        }
    }
    return count;
}

static void close_classes(void *context, size_t begin, size_t end)
{
    const Classifier *classifier = context;

    for (size_t i = begin; i < end; i++)
        bitmap_close(&classifier->ground->rougher[i], classifier->closing, classifier->run);
}

bool roughness_classify(const TerrainSpec *spec, Run *run, Ground *ground, double shares[ROUGHNESS_CLASSES])
{
    size_t samples = ground->field.samples, first = ground_border_samples(ground), last = samples - 1 - first;
    Classifier classifier = {
        ground,
        run,
        {(float)(spec->thresholds[0] * spec->spacing), (float)(spec->thresholds[1] * spec->spacing)},
        spec->closing_radius / spec->spacing + 1e-9};
    double beyond[2];

    if (!bitmap_create(samples, samples, run, &ground->rougher[0])
        || !bitmap_create(samples, samples, run, &ground->rougher[1])
        || !parallel_for(run, samples, 64, classify_rows, &classifier))
        return false;
    for (int i = 0; i < 2; i++)
        beyond[i] = (double)count_inside(&ground->rougher[i], first, last) / square((double)(last - first + 1));
    shares[ROUGHNESS_LOW] = 1 - beyond[0];
    shares[ROUGHNESS_SEMI] = beyond[0] - beyond[1];
    shares[ROUGHNESS_HIGH] = beyond[1];
    return parallel_for(run, 2, 1, close_classes, &classifier);
}
