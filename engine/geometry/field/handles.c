/* Limits the genus by region growing. The air is grown again from one sample, starting with the samples that are
 * deepest in the air (farthest from a wall). A sample is accepted only if it does not change the topology.
 *
 * The result has the topology of a ball, with a membrane of rejected samples across each loop, at the loop's narrowest
 * place. To open a loop, the deepest sample of a membrane is accepted, and growth then absorbs the rest of that
 * membrane. When the wanted number of loops are open, all samples that were not accepted become rock. */
#include "engine/geometry/field/handles.h"

#include <assert.h>

#include "engine/core/queue.h"
#include "engine/geometry/field/simple_point.h"

enum {
    LEVELS = 32, /* buckets of depth; each is first in, first out, which keeps the growing front smooth */
};

/* The state of a sample. Sample s of brick b has the number b * BRICK_SAMPLES + s. */
typedef enum State {
    UNSEEN,
    QUEUED,
    REJECTED,
    ACCEPTED,
    ROCK,
} State;

typedef struct Growth {
    Field *field;
    Run *run;
    uint8_t *states;
    uint32_t (*around)[27]; /* for each brick, the 3 x 3 x 3 bricks centred on it */
    struct {
        Indices samples;
        size_t next;
    } levels[LEVELS];
    size_t deepest; /* no level before this one has a sample waiting */
    Queue rejected; /* deepest first; may hold samples that were accepted later */
} Growth;

typedef struct Neighbourhood {
    uint32_t samples[27]; /* NO_INDEX in solid rock */
    uint32_t accepted;
} Neighbourhood;

static Neighbourhood neighbourhood_of(const Growth *growth, uint32_t sample)
{
    const uint32_t *bricks = growth->around[sample / BRICK_SAMPLES];
    unsigned x0 = sample % BRICK_SIDE + 7, y0 = sample / BRICK_SIDE % BRICK_SIDE + 7;
    unsigned z0 = sample / BRICK_LAYER % BRICK_SIDE + 7, i = 0;
    Neighbourhood near = {0};

    for (unsigned z = z0; z < z0 + 3; z++) {
        for (unsigned y = y0; y < y0 + 3; y++) {
            for (unsigned x = x0; x < x0 + 3; x++, i++) {
                uint32_t brick = bricks[z / 8 * 9 + y / 8 * 3 + x / 8];
                near.samples[i] = brick == NO_INDEX ? NO_INDEX : brick * BRICK_SAMPLES + z % 8 * 64 + y % 8 * 8 + x % 8;
                near.accepted |= (uint32_t)(brick != NO_INDEX && growth->states[near.samples[i]] == ACCEPTED) << i;
            }
        }
    }
    return near;
}

static int value_of(const Growth *growth, uint32_t sample)
{
    return brick_value(&growth->field->bricks[sample / BRICK_SAMPLES], sample % BRICK_SAMPLES);
}

/* Accepts the centre sample. Queues its unseen air neighbours along the axes, and all its rejected neighbours, because
 * they may now be acceptable. */
static bool accept_centre(Growth *growth, const Neighbourhood *near)
{
    growth->states[near->samples[13]] = ACCEPTED;
    for (uint32_t others = ALL & ~near->accepted; others; others &= others - 1) {
        uint32_t sample = near->samples[__builtin_ctz(others)];
        State state = sample == NO_INDEX ? ROCK : growth->states[sample];
        if (state != REJECTED && !(state == UNSEEN && (others & -others & dilate_as_air(CENTRE))))
            continue;

        size_t level = (size_t)(value_of(growth, sample) + FIELD_ROCK) / (FIELD_ROCK / LEVELS + 1) % LEVELS;
        growth->states[sample] = QUEUED;
        if (level < growth->deepest)
            growth->deepest = level;
        if (!array_push(growth->run, &growth->levels[level].samples, sample))
            return false;
    }
    return true;
}

static bool grow(Growth *growth)
{
    for (size_t iteration = 1; growth->deepest < LEVELS; iteration++) {
        __auto_type level = &growth->levels[growth->deepest];
        if (level->next == level->samples.count) {
            level->next = level->samples.count = 0;
            growth->deepest++;
            continue;
        }

        uint32_t sample = level->samples.items[level->next++];
        Neighbourhood near = neighbourhood_of(growth, sample);
        growth->states[sample] = REJECTED;
        if (centre_joins(near.accepted, 1)
                ? !accept_centre(growth, &near)
                : !queue_push(growth->run, &growth->rejected, value_of(growth, sample), sample))
            return false;
        if (iteration % 32768 == 0 && !run_poll(growth->run, 0))
            return false;
    }
    return true;
}

/* Opens the widest handle that is still closed. Returns false if there is none, or if the run has failed. */
static bool open_handle(Growth *growth)
{
    while (growth->rejected.count) {
        uint32_t sample = queue_pop(&growth->rejected).item;
        if (growth->states[sample] != REJECTED)
            continue;
        Neighbourhood near = neighbourhood_of(growth, sample);
        if (centre_joins(near.accepted, 2))
            return accept_centre(growth, &near);
    }
    return false;
}

/* Marks the rock, finds each brick's neighbours, and accepts the deepest air sample. */
static bool start_growth(Growth *growth)
{
    const Field *field = growth->field;
    uint32_t seed = 0;

    for (uint32_t sample = 0; sample < field->brick_count * BRICK_SAMPLES; sample++) {
        growth->states[sample] = value_of(growth, sample) < 0 ? UNSEEN : ROCK;
        if (value_of(growth, sample) < value_of(growth, seed))
            seed = sample;
    }
    for (size_t brick = 0; brick < field->brick_count; brick++)
        for (int i = 0; i < 27; i++)
            growth->around[brick][i] = cell_table_get(
                &field->places, cell_offset(field->bricks[brick].place, i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1));

    Neighbourhood near = neighbourhood_of(growth, seed);
    return accept_centre(growth, &near);
}

bool field_limit_handles(Field *field, size_t wanted, Run *run)
{
    Growth growth = {.field = field, .run = run};

    assert(field->brick_count > 0);
    if (field->brick_count >= NO_INDEX / BRICK_SAMPLES)
        return run_fail(run, WW_INFEASIBLE, "/resolution", "the field is too fine to repair; raise this value");
    growth.states = run_alloc_raw(run, field->brick_count, BRICK_SAMPLES);
    growth.around = run_alloc_raw(run, field->brick_count, sizeof *growth.around);
    if (run->failed || !start_growth(&growth))
        return false;

    /* Grow as far as possible, open one handle, and repeat. */
    for (size_t opened = 0; grow(&growth) && opened < wanted && open_handle(&growth);)
        opened++;

    /* Turn the air that was not accepted into rock. */
    for (uint32_t sample = 0; sample < field->brick_count * BRICK_SAMPLES && !run->failed; sample++)
        if (growth.states[sample] != ACCEPTED && growth.states[sample] != ROCK)
            field_raise(field, brick_sample_place(&field->bricks[sample / BRICK_SAMPLES], sample % BRICK_SAMPLES),
                        FIELD_PLUG, run);

    for (int i = 0; i < LEVELS; i++)
        run_free(run, growth.levels[i].samples.items);
    run_free(run, growth.rejected.items);
    run_free(run, growth.around);
    run_free(run, growth.states);
    return !run->failed;
}
