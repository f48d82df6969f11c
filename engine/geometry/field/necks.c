/* Finds and fills necks (see handles.h). Each air sample close to a wall is tested on its own, with the test in
 * simple_point.h. All necks are found first and filled afterwards, so the result does not depend on the order. */
#include "engine/geometry/field/handles.h"

#include "engine/core/parallel.h"
#include "engine/core/simd.h"
#include "engine/geometry/field/simple_point.h"

#define SHALLOW 0.3 /* cells: air samples farther from the wall are rarely necks, and are not tested */

typedef struct Search {
    const Field *field;
    uint64_t (*necks)[BRICK_SIDE]; /* for each brick, a bit for each sample, laid out as Brick.air */
} Search;

/* Copies the air bits of a brick and of one more sample on each side, as rows of ten bits. */
static void gather_air(const Field *field, Cell place, uint16_t rows[BRICK_SIDE + 2][BRICK_SIDE + 2])
{
    static const Brick rock;
    const Brick *bricks[27];

    for (int i = 0; i < 27; i++)
        bricks[i] = field_brick(field, cell_offset(place, i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1)) ?: &rock;
    for (unsigned z = BRICK_SIDE - 1; z <= 2 * BRICK_SIDE; z++) {
        for (unsigned y = BRICK_SIDE - 1; y <= 2 * BRICK_SIDE; y++) {
            const Brick **three = &bricks[z / BRICK_SIDE * 9 + y / BRICK_SIDE * 3];
            unsigned layer = z % BRICK_SIDE, shift = y % BRICK_SIDE * BRICK_SIDE;
            rows[z + 1 - BRICK_SIDE][y + 1 - BRICK_SIDE] =
                (uint16_t)((three[0]->air[layer] >> (shift + 7) & 1) | (three[1]->air[layer] >> shift & 0xFF) << 1
                           | (three[2]->air[layer] >> shift & 1) << 9);
        }
    }
}

/* Returns a bit for each air sample of a layer that is within SHALLOW of the wall. */
static uint64_t shallow_air(const Brick *brick, unsigned layer)
{
    typedef int16_t Shorts __attribute__((vector_size(2 * LANES)));
    uint64_t shallow = 0;

    for (unsigned i = 0; brick->values && brick->air[layer] && i < BRICK_LAYER; i += LANES) {
        Shorts values;
        memcpy(&values, &brick->values[layer * BRICK_LAYER + i], sizeof values);
        shallow |=
            (uint64_t)lanes_mask(__builtin_convertvector(values, Ints) > (int)(-SHALLOW / FIELD_BAND * FIELD_ROCK))
            << i;
    }
    return shallow & brick->air[layer];
}

static void find_necks(void *context, size_t begin, size_t end)
{
    const Search *search = context;

    for (size_t i = begin; i < end; i++) {
        const Brick *brick = &search->field->bricks[i];
        uint16_t rows[BRICK_SIDE + 2][BRICK_SIDE + 2];
        bool gathered = false;

        for (unsigned z = 0; z < BRICK_SIDE; z++) {
            for (uint64_t samples = shallow_air(brick, z); samples; samples &= samples - 1) {
                unsigned x = (unsigned)__builtin_ctzll(samples) % BRICK_SIDE,
                         y = (unsigned)__builtin_ctzll(samples) / BRICK_SIDE;
                uint32_t air = 0;
                if (!gathered)
                    gather_air(search->field, brick->place, rows);
                gathered = true;
#pragma GCC unroll 9
                for (unsigned row = 0; row < 9; row++)
                    air |= (uint32_t)(rows[z + row / 3][y + row % 3] >> x & 7) << 3 * row;
                if (centre_joins(air, 2))
                    search->necks[i][z] |= samples & -samples;
            }
        }
    }
}

bool field_fill_necks(Field *field, Run *run)
{
    Search search = {field, run_alloc(run, field->brick_count, sizeof *search.necks)};

    if (!search.necks || !parallel_for(run, field->brick_count, 256, find_necks, &search))
        return false;
    for (size_t i = 0; i < field->brick_count; i++)
        for (unsigned z = 0; z < BRICK_SIDE; z++)
            for (uint64_t necks = search.necks[i][z]; necks; necks &= necks - 1)
                if (!field_raise(
                        field,
                        brick_sample_place(&field->bricks[i], z * BRICK_LAYER + (unsigned)__builtin_ctzll(necks)),
                        FIELD_PLUG, run))
                    return false;
    run_free(run, search.necks);
    return true;
}
