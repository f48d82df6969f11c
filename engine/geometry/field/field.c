#include "engine/geometry/field/field.h"

#include <assert.h>
#include <stdlib.h>

#include "engine/core/parallel.h"
#include "engine/core/simd.h"

enum {
    BRICKS_PER_BLOCK = 32 /* sampled together, and stored in one allocation */
};

/* A brick that at least one capsule reaches. */
typedef struct Candidate {
    Cell place;
    uint32_t first, count; /* the range of its capsules in Sampling.reaching */
    uint64_t order;
} Candidate;

/* Records that one capsule reaches one brick. */
typedef struct Contact {
    uint32_t candidate, capsule;
} Contact;

typedef struct Sampling {
    const FieldSource *source;
    Run *run;
    Field *field;
    ARRAY(Candidate) candidates;
    ARRAY(Contact) contacts;
    uint32_t *reaching;
} Sampling;

static uint64_t morton_order(Cell place)
{
    const uint32_t middle = 1U << 20;
    uint32_t x = (uint32_t)place.x + middle, y = (uint32_t)place.y + middle, z = (uint32_t)place.z + middle;
    uint64_t order = 0;

    for (int bit = 20; bit >= 0; bit--)
        order = order << 3 | (z >> bit & 1) << 2 | (y >> bit & 1) << 1 | (x >> bit & 1);
    return order;
}

static bool add_contact(Sampling *sampling, Cell place, uint32_t capsule)
{
    uint32_t *index = cell_table_put(&sampling->field->places, place, sampling->run);

    if (!index)
        return false;
    if (*index == NO_INDEX) {
        *index = (uint32_t)sampling->candidates.count;
        if (!array_push(sampling->run, &sampling->candidates, (Candidate){place, .order = morton_order(place)}))
            return false;
    }
    assert(sampling->candidates.items);
    sampling->candidates.items[*index].count++;
    return array_push(sampling->run, &sampling->contacts, (Contact){*index, capsule});
}

/* The squared gap, along one axis, between an interval and the samples of a brick. */
static double gap_squared(double low, double high, int32_t brick, double cell)
{
    double first = (double)brick * BRICK_SIDE * cell, last = first + (BRICK_SIDE - 1) * cell;

    return square(greater(0, greater(first - high, low - last)));
}

/* Adds a contact for each brick that a capsule reaches. Capsules are short, so the bounding box of the segment is a
 * good approximation of the segment. */
static bool add_capsule_contacts(Sampling *sampling, uint32_t index)
{
    const Capsule *capsule = &sampling->source->capsules[index];
    double cell = sampling->source->cell;
    Box core = box_around(capsule->from, capsule->to, 0), hull = box_around(capsule->from, capsule->to, capsule->reach);
    Cell low = cell_at(hull.min, BRICK_SIDE * cell), high = cell_at(hull.max, BRICK_SIDE * cell);

    for (int32_t z = low.z; z <= high.z; z++) {
        for (int32_t y = low.y; y <= high.y; y++) {
            double spare = square(capsule->reach) - gap_squared(core.min.z, core.max.z, z, cell)
                         - gap_squared(core.min.y, core.max.y, y, cell);
            for (int32_t x = low.x; x <= high.x; x++)
                if (gap_squared(core.min.x, core.max.x, x, cell) < spare
                    && !add_contact(sampling, (Cell){x, y, z}, index))
                    return false;
        }
    }
    return true;
}

static int compare_candidates(const void *a, const void *b)
{
    uint64_t first = ((const Candidate *)a)->order, second = ((const Candidate *)b)->order;

    return (first > second) - (first < second);
}

/* Lists the bricks in Morton order, and the capsules that reach each brick. */
static bool find_candidates(Sampling *sampling)
{
    Run *run = sampling->run;

    for (uint32_t i = 0; i < sampling->source->capsule_count; i++)
        if (!add_capsule_contacts(sampling, i) || (i % 64 == 0 && !run_poll(run, 0)))
            return false;

    Candidate *candidates = sampling->candidates.items;
    sampling->reaching = run_alloc_raw(run, sampling->contacts.count, sizeof(uint32_t));
    if (!sampling->reaching || !candidates)
        return !run->failed;

    /* Group the contacts by brick, with a counting sort. */
    for (uint32_t i = 0, total = 0; i < sampling->candidates.count; i++)
        candidates[i].first = total += candidates[i].count;
    for (size_t i = sampling->contacts.count; i-- > 0;)
        sampling->reaching[--candidates[sampling->contacts.items[i].candidate].first] =
            sampling->contacts.items[i].capsule;
    run_free(run, sampling->contacts.items);

    /* Sort the bricks, and store their new indices in the table of places. */
    qsort(candidates, sampling->candidates.count, sizeof *candidates, compare_candidates);
    for (uint32_t i = 0; i < sampling->candidates.count; i++) {
        uint32_t *index = cell_table_put(&sampling->field->places, candidates[i].place, run);
        if (!index)
            return false;
        *index = i;
    }
    return true;
}

/* Converts distances to stored values, and sets the brick's air bits. Returns false if the values need not be stored,
 * because they are all FIELD_ROCK or all -FIELD_ROCK. */
static bool quantise(const float *distances, double cell, Brick *brick, int16_t *values)
{
    typedef int16_t Shorts __attribute__((vector_size(2 * LANES)));
    float scale = (float)((FIELD_ROCK + 0.5) / (FIELD_BAND * cell));
    Ints some_below_rock = {0}, some_above_air = {0};

    for (int z = 0; z < BRICK_SIDE; z++) {
        uint64_t air = 0;
        for (int i = 0, sample = z * BRICK_LAYER; i < BRICK_LAYER; i += LANES, sample += LANES) {
            Ints lanes = lanes_truncate(lanes_clamp(lanes_load(&distances[sample]) * scale, -FIELD_ROCK, FIELD_ROCK));
            Shorts narrow = __builtin_convertvector(lanes, Shorts);
            memcpy(&values[sample], &narrow, sizeof narrow);
            air |= (uint64_t)lanes_mask(lanes < 0) << i;
            some_below_rock |= lanes < FIELD_ROCK;
            some_above_air |= lanes > -FIELD_ROCK;
        }
        brick->air[z] = air;
    }
    return lanes_any(some_below_rock) && lanes_any(some_above_air);
}

static void sample_block(void *context, size_t begin, size_t end)
{
    const Sampling *sampling = context;
    const FieldSource *source = sampling->source;
    Brick *bricks = sampling->field->bricks;
    int16_t values[BRICKS_PER_BLOCK][BRICK_SAMPLES];
    size_t owners[BRICKS_PER_BLOCK], kept = 0;

    assert(begin % BRICKS_PER_BLOCK == 0 && end - begin <= BRICKS_PER_BLOCK);
    for (size_t i = begin; i < end; i++) {
        const Candidate *candidate = &sampling->candidates.items[i];
        Vec3 place = {candidate->place.x, candidate->place.y, candidate->place.z};
        BrickRequest request = {vec_scale(place, BRICK_SIDE * source->cell), source->cell,
                                &sampling->reaching[candidate->first], candidate->count};
        float distances[BRICK_SAMPLES];

        source->sampler(source->shape, &request, distances);
        bricks[i].place = candidate->place;
        if (quantise(distances, source->cell, &bricks[i], values[kept]))
            owners[kept++] = i;
    }

    int16_t *block = kept ? run_copy(sampling->run, values, kept, sizeof values[0]) : NULL;
    sampling->field->blocks.items[begin / BRICKS_PER_BLOCK] = block;
    for (size_t i = 0; block && i < kept; i++)
        bricks[owners[i]].values = &block[i * BRICK_SAMPLES];
}

bool field_sample(const FieldSource *source, Run *run, Field *field)
{
    Sampling sampling = {.source = source, .run = run, .field = field};

    *field = (Field){.cell = source->cell};
    if (!find_candidates(&sampling))
        return false;

    field->brick_count = sampling.candidates.count;
    field->blocks.count = field->blocks.capacity = (field->brick_count + BRICKS_PER_BLOCK - 1) / BRICKS_PER_BLOCK;
    field->bricks = run_alloc(run, field->brick_count, sizeof(Brick));
    field->blocks.items = run_alloc(run, field->blocks.count, sizeof(int16_t *));
    if (run->failed || !parallel_for(run, field->brick_count, BRICKS_PER_BLOCK, sample_block, &sampling))
        return false;
    run_free(run, sampling.candidates.items);
    run_free(run, sampling.reaching);
    return true;
}

void field_free(Field *field, Run *run)
{
    for (size_t i = 0; i < field->blocks.count; i++)
        run_free(run, field->blocks.items[i]);
    run_free(run, field->blocks.items);
    run_free(run, field->bricks);
    run_free(run, field->places.slots);
    *field = (Field){0};
}

bool field_is_air(const Field *field, Vec3 point)
{
    double half = field->cell / 2;

    return field_distance(field, cell_at(vec_add(point, (Vec3){half, half, half}), field->cell)) < 0;
}

/* Allocates the values of a brick that was all air, and so had none stored. */
static bool store_values(Field *field, Brick *brick, Run *run)
{
    assert(!brick->values && brick->air[0]);
    brick->values = run_alloc_raw(run, BRICK_SAMPLES, sizeof(int16_t));
    for (int i = 0; brick->values && i < BRICK_SAMPLES; i++)
        brick->values[i] = -FIELD_ROCK;
    return brick->values && array_push(run, &field->blocks, brick->values);
}

bool field_raise(Field *field, Cell sample, double distance, Run *run)
{
    Brick *brick = (Brick *)field_brick(field, brick_place_of(sample));
    unsigned index = brick_sample_of(sample);
    int16_t value = (int16_t)(clamp(distance / FIELD_BAND, -1, 1) * FIELD_ROCK);

    if (value <= brick_value(brick, index))
        return true;
    if (!brick->values && !store_values(field, brick, run))
        return false;
    brick->values[index] = value;
    brick->air[index / BRICK_LAYER] &= ~((uint64_t)(value >= 0) << index % BRICK_LAYER);
    return true;
}
