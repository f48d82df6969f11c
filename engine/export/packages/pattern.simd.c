/* Each pattern is layers of noise on lattices that have a whole number of cells across the tile. */
#include "engine/export/packages/pattern.h"

#include "engine/geometry/noise.h"

/* From 0 to 1 across the tile, or a little beyond. */
typedef struct Place {
    Floats x, y;
    uint32_t seed;
} Place;

typedef struct Texels {
    Floats height, tone, warmth;
} Texels;

/* Three numbers from -1 to 1. */
KERNEL Vec3s lattice_values(Ints x, Ints y, int columns, int rows, uint32_t seed)
{
    x += ((x < 0) & columns) - ((x >= columns) & columns);
    y += ((y < 0) & rows) - ((y >= rows) & rows);

    Bits point = (Bits)x * NOISE_STRIDE_X + (Bits)y * NOISE_STRIDE_Y + seed * NOISE_STRIDE_Z;
    return lanes_scale(noise_vector(point), lanes_of(0x1p-31F));
}

/* Octaves of value noise, of which the first has this many cells across and up the tile. Mostly within -1..1. */
static Floats clouds(const Place *at, uint32_t salt, int columns, int rows, int octaves)
{
    Floats sum = {0};
    float weight = 0.75F;

    for (int octave = 0; octave < octaves; octave++, columns *= 2, rows *= 2) {
        uint32_t seed = at->seed + 16 * salt + (uint32_t)octave;
        Ints x = lanes_floor(at->x * (float)columns), y = lanes_floor(at->y * (float)rows);
        Floats u = noise_fade(at->x * (float)columns - lanes_to_float(x)), sides[2];

        for (int i = 0; i < 2; i++)
            sides[i] = lanes_mix(lattice_values(x, y + i, columns, rows, seed).x,
                                 lattice_values(x + 1, y + i, columns, rows, seed).x, u);
        sum += weight * lanes_mix(sides[0], sides[1], noise_fade(at->y * (float)rows - lanes_to_float(y)));
        weight *= 0.62F;
    }
    return sum;
}

KERNEL Place warped(const Place *at, uint32_t salt, int cells, float distance)
{
    return (Place){at->x + distance * clouds(at, salt, cells, cells, 3),
                   at->y + distance * clouds(at, salt + 1, cells, cells, 3), at->seed};
}

/* The nearest of points that are scattered one to a cell, after Worley's "A cellular texture basis function". */
typedef struct Grain {
    Floats distance, margin; /* in cells: to the point, and how much farther the next one is */
    Vec3s marks;             /* from -1 to 1, the same all over its cell */
    Floats tilt;             /* the height, in cells, of a plane through the point */
} Grain;

static Grain grain_at(const Place *at, uint32_t salt, int columns, int rows)
{
    uint32_t seed = at->seed + 16 * salt;
    Floats x = at->x * (float)columns, y = at->y * (float)rows, nearest = lanes_of(9), second = nearest, across = {0},
           up = {0};
    Ints best_x = {0}, best_y = {0};

    for (int i = 0; i < 9; i++) {
        Ints column = lanes_floor(x) + (i % 3 - 1), row = lanes_floor(y) + (i / 3 - 1);
        Vec3s stray = lattice_values(column, row, columns, rows, seed);
        Floats u = x - lanes_to_float(column) - 0.5F - 0.45F * stray.x,
               v = y - lanes_to_float(row) - 0.5F - 0.45F * stray.y;
        Floats squared = u * u + v * v;
        Ints nearer = squared < nearest;

        second = lanes_min(second, lanes_max(nearest, squared));
        nearest = lanes_min(nearest, squared);
        across = lanes_select(nearer, u, across);
        up = lanes_select(nearer, v, up);
        best_x ^= nearer & (best_x ^ column);
        best_y ^= nearer & (best_y ^ row);
    }

    Vec3s marks = lattice_values(best_x, best_y, columns, rows, seed + 1);
    return (Grain){lanes_sqrt(nearest), lanes_sqrt(second) - lanes_sqrt(nearest), marks,
                   across * marks.y + up * marks.z};
}

/* 1 where `distance` is 0, fading to 0 at `width`. */
KERNEL Floats line(Floats distance, float width)
{
    Floats nearness = lanes_positive(1 - lanes_abs(distance) / width);
    return nearness * nearness;
}

KERNEL Texels blasted(const Place *at)
{
    Place bent = warped(at, 0, 8, 0.016F);
    Grain block = grain_at(&bent, 2, 5, 8), chip = grain_at(&bent, 3, 17, 23), flake = grain_at(&bent, 4, 53, 47);
    Floats crack = line(block.margin, 0.05F) * lanes_clamp(0.3F + 1.6F * clouds(at, 5, 4, 4, 2), 0, 1);
    Floats height = 0.11F * block.tilt + 0.045F * chip.tilt + 0.012F * (flake.tilt + clouds(at, 6, 32, 32, 4));
    Floats tone = 0.15F * clouds(at, 7, 3, 5, 6) + 0.05F * block.marks.x + 0.04F * chip.marks.x
                + 0.07F * clouds(at, 8, 128, 128, 2);

    return (Texels){height, tone - 0.5F * crack, clouds(at, 9, 3, 4, 5)};
}

KERNEL Texels bedded(const Place *at)
{
    Place level = {at->x, at->y + 0.014F * clouds(at, 0, 3, 3, 4), at->seed}, bent = warped(at, 2, 16, 0.008F);
    Floats bed = clouds(&level, 1, 1, 9, 4), streak = clouds(&bent, 4, 24, 2, 3);
    Floats parting = line(clouds(&level, 5, 2, 12, 2), 0.06F) * lanes_clamp(0.5F + clouds(at, 6, 5, 5, 3), 0, 1);
    Floats scallop = grain_at(&bent, 9, 19, 27).distance;
    Floats height = 0.03F * bed + 0.02F * scallop * scallop + 0.011F * clouds(at, 10, 24, 32, 5);
    Floats tone = 0.11F * bed + 0.05F * streak + 0.1F * clouds(at, 11, 5, 5, 7) - 0.3F * parting;

    return (Texels){height, tone, 0.8F * clouds(&level, 12, 1, 7, 3) + 0.3F * streak};
}

KERNEL Texels gravel(const Place *at)
{
    static const int layers[] = {96, 44, 17}; /* stones across the tile, smallest first */
    Place bent = warped(at, 0, 32, 0.005F);
    Floats stony = clouds(at, 2, 4, 4, 3);
    Texels soil = {0.012F * clouds(at, 3, 16, 16, 5),
                   0.11F * clouds(at, 4, 4, 4, 6) + 0.1F * clouds(at, 5, 128, 128, 3), 0.6F * clouds(at, 6, 3, 3, 5)};

    for (uint32_t i = 0; i < sizeof layers / sizeof layers[0]; i++) {
        Grain stone = grain_at(&bent, 7 + i, layers[i], layers[i]);
        Floats size = 0.27F - 0.1F * (float)i + 0.2F * stone.marks.x + 0.15F * stony;
        Floats depth = lanes_min(size - stone.distance + 0.3F * stone.tilt, stone.margin / 2);
        Floats rise = (lanes_min(depth, lanes_of(0.1F)) + 0.1F * stone.tilt) * (float)(TEXTURE_SIDE / layers[i]);
        Floats shadow = lanes_select(size > 0.1F, 0.2F * line(depth, 0.12F), lanes_of(0));

        soil.height += lanes_select(depth > 0, rise, lanes_of(0));
        soil.tone = lanes_select(depth > 0, 0.5F * soil.tone + 0.06F + 0.2F * stone.marks.y, soil.tone - shadow);
        soil.warmth = lanes_select(depth > 0, stone.marks.z - 0.6F, soil.warmth);
    }
    return soil;
}

void ISA_NAME(pattern_paint)(Pattern pattern, uint32_t seed, size_t y, PatternRow *row)
{
    for (int x = 0; x < PATTERN_SIDE; x += LANES) {
        Place at = {lanes_to_float(lanes_index() + x) / (float)PATTERN_SIDE, lanes_of((float)y / PATTERN_SIDE), seed};
        Texels texels = pattern == PATTERN_BLASTED ? blasted(&at)
                      : pattern == PATTERN_BEDDED  ? bedded(&at)
                                                   : gravel(&at);

        lanes_store(&row->heights[x], texels.height);
        lanes_store(&row->tones[x], texels.tone);
        lanes_store(&row->warmths[x], texels.warmth);
    }
}
