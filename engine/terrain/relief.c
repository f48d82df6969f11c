#include "engine/terrain/steps.h"

#include <assert.h>

#include "engine/core/parallel.h"
#include "engine/core/simd.h"
#include "engine/terrain/band.h"

enum {
    PIECE = 1 << 16, /* samples */
};

typedef struct Moments {
    double sum, squares;
    float low, high;
} Moments;

/* One pass over the samples: target = (source - shift) * scale + offset. If `multiplies` is set, the result is also
 * multiplied by the target's old value. */
typedef struct Pass {
    const float *source;
    float *target;
    float shift, scale, offset;
    bool multiplies;
    Moments *moments; /* of each piece of the source */
} Pass;

/* Keeps four separate sums, so that an addition need not wait for the previous one. */
static void measure_piece(void *context, size_t begin, size_t end)
{
    typedef float Four __attribute__((vector_size(16)));
    typedef double FourWide __attribute__((vector_size(32)));
    const Pass *pass = context;
    FourWide sums = {0}, squares = {0};
    Moments moments = {0, 0, pass->source[begin], pass->source[begin]};
    size_t i = begin;

    assert(begin % PIECE == 0);
    for (; i + 4 <= end; i += 4) {
        Four values;
        memcpy(&values, &pass->source[i], sizeof values);
        FourWide wide = __builtin_convertvector(values, FourWide);
        sums += wide;
        squares += wide * wide;
    }
    moments.sum = sums[0] + sums[1] + sums[2] + sums[3];
    moments.squares = squares[0] + squares[1] + squares[2] + squares[3];
    for (; i < end; i++) {
        moments.sum += pass->source[i];
        moments.squares += square(pass->source[i]);
    }
    floats_extremes(&pass->source[begin], end - begin, &moments.low, &moments.high);
    pass->moments[begin / PIECE] = moments;
}

static bool measure(const float *values, size_t count, Run *run, Moments *total)
{
    size_t pieces = (count + PIECE - 1) / PIECE;
    Pass pass = {values, .moments = run_alloc(run, pieces, sizeof(Moments))};

    if (!pass.moments || !parallel_for(run, count, PIECE, measure_piece, &pass))
        return false;
    *total = pass.moments[0];
    for (const Moments *piece = &pass.moments[1]; piece < &pass.moments[pieces]; piece++)
        *total = (Moments){total->sum + piece->sum, total->squares + piece->squares,
                           (float)lesser(total->low, piece->low), (float)greater(total->high, piece->high)};
    run_free(run, pass.moments);
    return true;
}

static void rescale_piece(void *context, size_t begin, size_t end)
{
    const Pass pass = *(const Pass *)context;
    size_t i = begin;

    for (; i + LANES <= end; i += LANES) {
        Floats values = (lanes_load(&pass.source[i]) - pass.shift) * pass.scale + pass.offset;
        lanes_store(&pass.target[i], pass.multiplies ? values * lanes_load(&pass.target[i]) : values);
    }
    for (; i < end; i++)
        pass.target[i] =
            ((pass.source[i] - pass.shift) * pass.scale + pass.offset) * (pass.multiplies ? pass.target[i] : 1);
}

static double ratio_or_zero(double numerator, double denominator)
{
    return denominator > 0 ? numerator / denominator : 0;
}

bool relief_build(const TerrainSpec *spec, Run *run, Heightfield *field)
{
    size_t count = (size_t)(spec->samples * spec->samples), bands = spec->bands.count;
    float *product = run_alloc_raw(run, count, sizeof(float));
    float *scratch = run_alloc_raw(run, bands > 1 ? count : 0, sizeof(float));
    Moments moments;

    *field = (Heightfield){product, (uint32_t)spec->samples, spec->spacing};

    /* Normalise each band, and multiply it into the product. */
    for (size_t i = 0; i < bands; i++) {
        float *band = i ? scratch : product;
        if (!run_stage(run, "synthesising", 0.7 * square((double)(i + 1) / (double)bands))
            || !band_synthesise(spec, i, run, band) || !measure(band, count, run, &moments))
            return false;

        Pass pass = {band,
                     product,
                     (float)(moments.sum / (double)count),
                     (float)ratio_or_zero(1, moments.high - moments.low),
                     (float)spec->band_offset,
                     .multiplies = i > 0};
        if (!parallel_for(run, count, PIECE, rescale_piece, &pass))
            return false;
    }
    run_free(run, scratch);
    if (!measure(product, count, run, &moments))
        return false;

    /* Scale the product to a mean of 0 and the requested root mean square. */
    double mean = moments.sum / (double)count,
           deviation = sqrt(greater(0, moments.squares / (double)count - square(mean)));
    Pass pass = {product, product, (float)mean, .scale = (float)ratio_or_zero(spec->height_rms, deviation)};
    return parallel_for(run, count, PIECE, rescale_piece, &pass);
}
