/* A band is a sum of plane waves, cos(kx x + ky y + phase), with one wave for each ridge and octave. Summing them point
 * by point takes 20 seconds for the default map. Three exact identities turn the sum into a small matrix product.
 *
 * - A wave is a sum of products of a function of x and a function of y.
 * - The ridges at angles a and pi - a differ only in the sign of kx, so such a pair shares those functions.
 * - Around the map's centre a cosine is even and a sine is odd, so four sums in one quadrant give all four quadrants.
 *
 * Smoothing needs no filter either, because a Gaussian filter scales each wave by exp(-k^2 sigma^2 / 2). */
#include "engine/terrain/band.h"

#include <assert.h>

#include "engine/core/parallel.h"
#include "engine/terrain/matrix_product.h"

#define NEGLIGIBLE 1e-8 /* octaves with a smaller amplitude, relative to the first octave, are left out */

enum {
    ROWS_PER_TILE = TILE_ROWS / 2, /* each row of the map has one sum that is even in y and one that is odd */
    TILES_PER_PIECE = 8,
    EVEN = 0,
    ODD = 1,
};

/* One or two waves, written as the sum of weight[p][q] * f_p(kx x) * f_q(ky y) over the parities p and q. The function
 * f is the cosine for EVEN and the sine for ODD. */
typedef struct WavePair {
    double kx, ky; /* radians per sample */
    double weight[2][2];
} WavePair;

typedef struct Synthesis {
    Run *run;
    float *heights;
    size_t samples, half; /* `half` counts the samples from the centre to the edge */
    ARRAY(WavePair) pairs;
    float (*columns[2])[TILE_COLUMNS]; /* f(kx x) for each parity; each panel of columns has a row for each pair */
} Synthesis;

/* A cosine and a sine that advance by a fixed angle. */
typedef struct Phasor {
    double value[2], step[2];
} Phasor;

static Phasor phasor_at(const Synthesis *synthesis, double k, size_t index)
{
    double position = (double)index + (synthesis->samples % 2 ? 0 : 0.5);

    return (Phasor){{cosine(k * position), sine(k * position)}, {cosine(k), sine(k)}};
}

static inline void phasor_advance(Phasor *phasor)
{
    double even = phasor->value[EVEN] * phasor->step[EVEN] - phasor->value[ODD] * phasor->step[ODD];

    phasor->value[ODD] = phasor->value[ODD] * phasor->step[EVEN] + phasor->value[EVEN] * phasor->step[ODD];
    phasor->value[EVEN] = even;
}

double band_phase(const TerrainSpec *spec, size_t band, size_t ridge, size_t octave)
{
    assert(ridge >= 1 && ridge < 1 << 16 && octave < 1 << 16);

    Random random = random_stream((uint64_t)spec->common.seed, "phase", band << 32 | ridge << 16 | octave);

    return 2 * PI * random_unit(&random);
}

/* Returns an octave's wavenumber, in radians per metre. */
static double wavenumber(const TerrainSpec *spec, size_t octave)
{
    return 2 * PI / spec->longest_wavelength * exponential((double)octave * logarithm(spec->frequency_ratio));
}

static double amplitude(const TerrainSpec *spec, const Band *band, size_t octave)
{
    double blur = square(band->smoothing) * (square(wavenumber(spec, octave)) - square(wavenumber(spec, 0))) / 2;

    return exponential((band->dimension - 3) * (double)octave * logarithm(spec->frequency_ratio) - blur);
}

size_t band_octaves(const TerrainSpec *spec, size_t band)
{
    size_t count = 1;

    while (wavenumber(spec, count) * spec->spacing <= PI * (1 + 1e-9)
           && amplitude(spec, &spec->bands.items[band], count) > NEGLIGIBLE)
        count++;
    return count;
}

/* Adds size * cos(sign * kx x + ky y + phase). */
static void add_wave(WavePair *pair, double size, double sign, double phase)
{
    pair->weight[EVEN][EVEN] += size * cosine(phase);
    pair->weight[EVEN][ODD] -= size * sine(phase);
    pair->weight[ODD][EVEN] -= sign * size * sine(phase);
    pair->weight[ODD][ODD] -= sign * size * cosine(phase);
}

/* Fine octaves come first, so that the small terms are summed before the large. */
static bool list_pairs(Synthesis *synthesis, const TerrainSpec *spec, size_t index)
{
    const Band *band = &spec->bands.items[index];
    size_t ridges = (size_t)band->ridges;

    for (size_t octave = band_octaves(spec, index); octave-- > 0;) {
        double k = wavenumber(spec, octave) * spec->spacing, size = -amplitude(spec, band, octave);
        for (size_t ridge = 0; 2 * ridge <= ridges; ridge++) {
            double angle = PI * (double)ridge / (double)ridges;
            WavePair pair = {k * cosine(angle), k * sine(angle), {{0}}};
            if (ridge > 0)
                add_wave(&pair, size, 1, band_phase(spec, index, ridge, octave));
            if (2 * ridge < ridges)
                add_wave(&pair, size, -1, band_phase(spec, index, ridges - ridge, octave));
            if (!array_push(synthesis->run, &synthesis->pairs, pair))
                return false;
        }
    }
    return true;
}

static size_t count_panels(const Synthesis *synthesis)
{
    return (synthesis->half + TILE_COLUMNS - 1) / TILE_COLUMNS;
}

static void tabulate_columns(void *context, size_t begin, size_t end)
{
    const Synthesis *synthesis = context;

    for (size_t i = begin; i < end; i++) {
        Phasor phasor = phasor_at(synthesis, synthesis->pairs.items[i].kx, 0);
        for (size_t column = 0; column < count_panels(synthesis) * TILE_COLUMNS; column++, phasor_advance(&phasor))
            for (int parity = EVEN; parity <= ODD; parity++)
                synthesis->columns[parity][column / TILE_COLUMNS * synthesis->pairs.count + i][column % TILE_COLUMNS] =
                    (float)phasor.value[parity];
    }
}

/* Tabulates weight * f(ky y). For each tile of a piece and each parity in x, `rows` gets a row for each pair. */
static void tabulate_rows(const Synthesis *synthesis, size_t first_row, float (*rows)[TILE_ROWS])
{
    for (size_t i = 0; i < synthesis->pairs.count; i++) {
        const WavePair *pair = &synthesis->pairs.items[i];
        Phasor phasor = phasor_at(synthesis, pair->ky, first_row);
        for (size_t row = 0; row < (size_t)TILES_PER_PIECE * ROWS_PER_TILE; row++, phasor_advance(&phasor))
            for (size_t in_x = EVEN; in_x <= ODD; in_x++)
                for (size_t in_y = EVEN; in_y <= ODD; in_y++)
                    rows[(row / ROWS_PER_TILE * 2 + in_x) * synthesis->pairs.count + i]
                        [row % ROWS_PER_TILE * 2 + in_y] = (float)(pair->weight[in_x][in_y] * phasor.value[in_y]);
    }
}

/* Writes part of a row to all four quadrants. `even` and `odd` are its sums by parity in x, and each is indexed by
 * parity in y. */
static void unfold(const Synthesis *synthesis, size_t row, size_t first_column, float even[2][TILE_COLUMNS],
                   float odd[2][TILE_COLUMNS])
{
    size_t after = synthesis->samples / 2, before = synthesis->half - 1;
    float *upper = &synthesis->heights[(after + row) * synthesis->samples];
    float *lower = &synthesis->heights[(before - row) * synthesis->samples];

    for (size_t i = 0, column = first_column; i < TILE_COLUMNS && column < synthesis->half; i++, column++) {
        upper[after + column] = (even[EVEN][i] + even[ODD][i]) + (odd[EVEN][i] + odd[ODD][i]);
        upper[before - column] = (even[EVEN][i] + even[ODD][i]) - (odd[EVEN][i] + odd[ODD][i]);
        lower[after + column] = (even[EVEN][i] - even[ODD][i]) + (odd[EVEN][i] - odd[ODD][i]);
        lower[before - column] = (even[EVEN][i] - even[ODD][i]) - (odd[EVEN][i] - odd[ODD][i]);
    }
}

static void synthesise_rows(void *context, size_t begin, size_t end)
{
    const Synthesis *synthesis = context;
    size_t depth = synthesis->pairs.count;
    float (*rows)[TILE_ROWS] = run_alloc_raw(synthesis->run, depth * 2 * TILES_PER_PIECE, sizeof *rows);
    TileProduct *multiply = ISA_PICK(synthesis->run->isa, tile_product);

    assert(end - begin <= (size_t)TILES_PER_PIECE * ROWS_PER_TILE);
    if (!rows)
        return;
    tabulate_rows(synthesis, begin, rows);
    for (size_t panel = 0; panel < count_panels(synthesis); panel++) {
        for (size_t tile = 0, row = begin; row < end; tile++) {
            float sums[2][TILE_ROWS][TILE_COLUMNS];
            for (size_t in_x = EVEN; in_x <= ODD; in_x++)
                multiply(depth, &rows[(2 * tile + in_x) * depth], &synthesis->columns[in_x][panel * depth], sums[in_x]);
            for (size_t i = 0; i < ROWS_PER_TILE && row < end; i++, row++)
                unfold(synthesis, row, panel * TILE_COLUMNS, &sums[EVEN][2 * i], &sums[ODD][2 * i]);
        }
    }
    run_free(synthesis->run, rows);
}

bool band_synthesise(const TerrainSpec *spec, size_t band, Run *run, float *heights)
{
    Synthesis synthesis = {run, .samples = (size_t)spec->samples, .half = ((size_t)spec->samples + 1) / 2};

    assert(band < spec->bands.count);
    synthesis.heights = heights;
    if (!list_pairs(&synthesis, spec, band))
        return false;
    for (int parity = EVEN; parity <= ODD; parity++)
        synthesis.columns[parity] =
            run_alloc_raw(run, count_panels(&synthesis) * synthesis.pairs.count, sizeof(float[TILE_COLUMNS]));

    bool done = !run->failed && parallel_for(run, synthesis.pairs.count, 64, tabulate_columns, &synthesis)
             && parallel_for(run, synthesis.half, (size_t)TILES_PER_PIECE * ROWS_PER_TILE, synthesise_rows, &synthesis);
    run_free(run, synthesis.columns[EVEN]);
    run_free(run, synthesis.columns[ODD]);
    run_free(run, synthesis.pairs.items);
    return done;
}
