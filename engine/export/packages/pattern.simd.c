/* Each pattern is a sum of layers of noise. Each layer's lattice has a whole number of cells across the tile, so the
 * tile repeats without seams. */
#include "engine/export/packages/texture.h"

#include "engine/geometry/noise.h"

/* x and y run from 0 to 1 across the tile. A warped point can be a little outside that range. */
typedef struct TilePoint {
    Floats x, y;
    uint32_t seed;
} TilePoint;

typedef struct Texels {
    Floats height, tone, warmth;
} Texels;

/* Returns three random numbers from -1 to 1 for a lattice point. The lattice wraps round at the tile's edges. */
KERNEL Vec3s lattice_values(Ints x, Ints y, int columns, int rows, uint32_t seed)
{
    x += ((x < 0) & columns) - ((x >= columns) & columns);
    y += ((y < 0) & rows) - ((y >= rows) & rows);

    Bits point = (Bits)x * NOISE_STRIDE_X + (Bits)y * NOISE_STRIDE_Y + seed * NOISE_STRIDE_Z;
    return lanes_scale(noise_vector(point), lanes_of(0x1p-31F));
}

/* Sums octaves of value noise. The first octave has `columns` by `rows` cells in the tile. The result is mostly between
 * -1 and 1. */
static Floats fractal_noise(const TilePoint *at, uint32_t salt, int columns, int rows, int octaves)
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

KERNEL TilePoint warped(const TilePoint *at, uint32_t salt, int cells, float distance)
{
    return (TilePoint){at->x + distance * fractal_noise(at, salt, cells, cells, 3),
                       at->y + distance * fractal_noise(at, salt + 1, cells, cells, 3), at->seed};
}

/* Cellular noise, from Worley's "A cellular texture basis function". Each lattice cell holds one random point, and this
 * describes the point that is nearest to a texel. */
typedef struct WorleyCell {
    Floats distance, margin; /* in cells: the distance to the point, and how much farther the second is */
    Vec3s randoms;           /* from -1 to 1, and the same for all texels that share the point */
    Floats tilt;             /* in cells: the texel's height on a random plane through the point */
} WorleyCell;

static WorleyCell worley_cell(const TilePoint *at, uint32_t salt, int columns, int rows)
{
    uint32_t seed = at->seed + 16 * salt;
    Floats x = at->x * (float)columns, y = at->y * (float)rows, nearest = lanes_of(9), second = nearest, across = {0},
           up = {0};
    Ints best_x = {0}, best_y = {0};

    for (int i = 0; i < 9; i++) {
        Ints column = lanes_floor(x) + (i % 3 - 1), row = lanes_floor(y) + (i / 3 - 1);
        Vec3s jitter = lattice_values(column, row, columns, rows, seed);
        Floats u = x - lanes_to_float(column) - 0.5F - 0.45F * jitter.x,
               v = y - lanes_to_float(row) - 0.5F - 0.45F * jitter.y;
        Floats squared = u * u + v * v;
        Ints nearer = squared < nearest;

        second = lanes_min(second, lanes_max(nearest, squared));
        nearest = lanes_min(nearest, squared);
        across = lanes_select(nearer, u, across);
        up = lanes_select(nearer, v, up);
        best_x ^= nearer & (best_x ^ column);
        best_y ^= nearer & (best_y ^ row);
    }

    Vec3s randoms = lattice_values(best_x, best_y, columns, rows, seed + 1);
    return (WorleyCell){lanes_sqrt(nearest), lanes_sqrt(second) - lanes_sqrt(nearest), randoms,
                        across * randoms.y + up * randoms.z};
}

/* Returns 1 where `distance` is 0, and fades to 0 where it reaches `width`. */
KERNEL Floats line_profile(Floats distance, float width)
{
    Floats nearness = lanes_positive(1 - lanes_abs(distance) / width);
    return nearness * nearness;
}

KERNEL Texels blasted(const TilePoint *at)
{
    TilePoint bent = warped(at, 0, 8, 0.016F);
    WorleyCell block = worley_cell(&bent, 2, 5, 8), chip = worley_cell(&bent, 3, 17, 23),
               flake = worley_cell(&bent, 4, 53, 47);
    Floats crack = line_profile(block.margin, 0.05F) * lanes_clamp(0.3F + 1.6F * fractal_noise(at, 5, 4, 4, 2), 0, 1);
    Floats height = 0.11F * block.tilt + 0.045F * chip.tilt + 0.012F * (flake.tilt + fractal_noise(at, 6, 32, 32, 4));
    Floats tone = 0.15F * fractal_noise(at, 7, 3, 5, 6) + 0.05F * block.randoms.x + 0.04F * chip.randoms.x
                + 0.07F * fractal_noise(at, 8, 128, 128, 2);

    return (Texels){height, tone - 0.5F * crack, fractal_noise(at, 9, 3, 4, 5)};
}

KERNEL Texels bedded(const TilePoint *at)
{
    TilePoint level = {at->x, at->y + 0.014F * fractal_noise(at, 0, 3, 3, 4), at->seed},
              bent = warped(at, 2, 16, 0.008F);
    Floats bed = fractal_noise(&level, 1, 1, 9, 4), streak = fractal_noise(&bent, 4, 24, 2, 3);
    Floats parting = line_profile(fractal_noise(&level, 5, 2, 12, 2), 0.06F)
                   * lanes_clamp(0.5F + fractal_noise(at, 6, 5, 5, 3), 0, 1);
    Floats scallop = worley_cell(&bent, 9, 19, 27).distance;
    Floats height = 0.03F * bed + 0.02F * scallop * scallop + 0.011F * fractal_noise(at, 10, 24, 32, 5);
    Floats tone = 0.11F * bed + 0.05F * streak + 0.1F * fractal_noise(at, 11, 5, 5, 7) - 0.3F * parting;

    return (Texels){height, tone, 0.8F * fractal_noise(&level, 12, 1, 7, 3) + 0.3F * streak};
}

KERNEL Texels gravel(const TilePoint *at)
{
    static const int layers[] = {96, 44, 17}; /* cells across the tile, for the smallest stones first */
    TilePoint bent = warped(at, 0, 32, 0.005F);
    Floats stony = fractal_noise(at, 2, 4, 4, 3);
    Texels soil = {0.012F * fractal_noise(at, 3, 16, 16, 5),
                   0.11F * fractal_noise(at, 4, 4, 4, 6) + 0.1F * fractal_noise(at, 5, 128, 128, 3),
                   0.6F * fractal_noise(at, 6, 3, 3, 5)};

    for (uint32_t i = 0; i < sizeof layers / sizeof layers[0]; i++) {
        WorleyCell stone = worley_cell(&bent, 7 + i, layers[i], layers[i]);
        Floats size = 0.27F - 0.1F * (float)i + 0.2F * stone.randoms.x + 0.15F * stony;
        Floats depth = lanes_min(size - stone.distance + 0.3F * stone.tilt, stone.margin / 2);
        Floats rise = (lanes_min(depth, lanes_of(0.1F)) + 0.1F * stone.tilt) * (float)(TEXTURE_SIDE / layers[i]);
        Floats shadow = lanes_select(size > 0.1F, 0.2F * line_profile(depth, 0.12F), lanes_of(0));

        soil.height += lanes_select(depth > 0, rise, lanes_of(0));
        soil.tone = lanes_select(depth > 0, 0.5F * soil.tone + 0.06F + 0.2F * stone.randoms.y, soil.tone - shadow);
        soil.warmth = lanes_select(depth > 0, stone.randoms.z - 0.6F, soil.warmth);
    }
    return soil;
}

void ISA_NAME(pattern_paint)(Pattern pattern, uint32_t seed, size_t y, PatternRow *row)
{
    for (int x = 0; x < PATTERN_SIDE; x += LANES) {
        TilePoint at = {lanes_to_float(lanes_index() + x) / (float)PATTERN_SIDE, lanes_of((float)y / PATTERN_SIDE),
                        seed};
        Texels texels = pattern == PATTERN_BLASTED ? blasted(&at)
                      : pattern == PATTERN_BEDDED  ? bedded(&at)
                                                   : gravel(&at);

        lanes_store(&row->heights[x], texels.height);
        lanes_store(&row->tones[x], texels.tone);
        lanes_store(&row->warmths[x], texels.warmth);
    }
}
