/* A sparse signed-distance field: negative in the air, positive in the rock.
 *
 * All space is rock, except near a set of capsules. There the field is sampled in "bricks" of 8 x 8 x 8 samples, and
 * only the bricks near a wall store their values. Each sample is computed once, so neighbouring bricks cannot
 * disagree. */
#ifndef ENGINE_GEOMETRY_FIELD_FIELD_H
#define ENGINE_GEOMETRY_FIELD_FIELD_H

#include "engine/geometry/cell_table.h"
#include "engine/geometry/shapes/point_cloud.h"

enum {
    BRICK_SIDE = 8,
    BRICK_LAYER = BRICK_SIDE * BRICK_SIDE,
    BRICK_SAMPLES = BRICK_SIDE * BRICK_LAYER, /* x counts fastest, then y, then z */
    FIELD_BAND = 2,                           /* cells: distances are clamped to plus or minus this */
    FIELD_ROCK = INT16_MAX,                   /* the stored value for a distance of FIELD_BAND */
};

_Static_assert(BRICK_SIDE == 8, "the air bits of a layer must fill one 64-bit word");

typedef struct Brick {
    Cell place;               /* in bricks from the origin */
    uint64_t air[BRICK_SIDE]; /* a bit for each sample, a word for each layer */
    int16_t *values;          /* NULL if all are FIELD_ROCK or all are -FIELD_ROCK */
} Brick;

typedef struct Field {
    double cell;   /* m between samples */
    Brick *bricks; /* in Morton order, so that neighbours in space are mostly neighbours in memory */
    size_t brick_count;
    CellTable places;        /* the index of the brick at each place */
    ARRAY(int16_t *) blocks; /* the allocations that hold the bricks' values */
} Field;

/* All points within `reach` of a line segment. */
typedef struct Capsule {
    Vec3 from, to;
    double reach; /* m: must extend FIELD_BAND cells beyond the air that the capsule encloses */
} Capsule;

typedef struct BrickRequest {
    Vec3 origin; /* m: the position of the first sample */
    double cell;
    const uint32_t *capsules; /* the indices of the capsules that reach the brick, in ascending order */
    size_t capsule_count;
} BrickRequest;

/* Computes a brick's distances, in metres. Called from many threads. */
typedef void BrickSampler(const void *shape, const BrickRequest *request, float distances[BRICK_SAMPLES]);

/* A kind's description of its air, from which field_sample makes a field. */
typedef struct FieldSource {
    double cell;
    const Capsule *capsules;
    size_t capsule_count;
    BrickSampler *sampler;
    const void *shape;
} FieldSource;

/* Samples every brick that a capsule reaches. The field is in the run's memory. False means that the run has failed. */
bool field_sample(const FieldSource *source, Run *run, Field *field);
void field_free(Field *field, Run *run);

/* Returns the brick at a place, or NULL if there is only solid rock there. */
static inline const Brick *field_brick(const Field *field, Cell place)
{
    uint32_t index = cell_table_get(&field->places, place);
    return index == NO_INDEX ? NULL : &field->bricks[index];
}

static inline int16_t brick_value(const Brick *brick, unsigned sample)
{
    if (brick && brick->values)
        return brick->values[sample];
    return brick && brick->air[0] ? -FIELD_ROCK : FIELD_ROCK;
}

/* A sample also has global coordinates, in cells from the origin. The next three functions convert between those
 * coordinates and a brick with an index inside it. */
static inline Cell brick_place_of(Cell sample)
{
    return (Cell){sample.x >> 3, sample.y >> 3, sample.z >> 3};
}

static inline unsigned brick_sample_of(Cell sample)
{
    return (unsigned)((sample.z & 7) * BRICK_LAYER + (sample.y & 7) * BRICK_SIDE + (sample.x & 7));
}

static inline Cell brick_sample_place(const Brick *brick, unsigned sample)
{
    return cell_offset((Cell){brick->place.x * BRICK_SIDE, brick->place.y * BRICK_SIDE, brick->place.z * BRICK_SIDE},
                       (int)(sample % BRICK_SIDE), (int)(sample / BRICK_SIDE % BRICK_SIDE),
                       (int)(sample / BRICK_LAYER));
}

/* A sample's distance, in cells. */
static inline double field_distance(const Field *field, Cell sample)
{
    return brick_value(field_brick(field, brick_place_of(sample)), brick_sample_of(sample))
         * ((double)FIELD_BAND / FIELD_ROCK);
}

/* Whether the sample nearest to a point is air. */
bool field_is_air(const Field *field, Vec3 point);

/* A WallFinder whose `surface` is a Field. */
WallFinder field_find_wall;

/* Adds rock by raising a sample's distance to at least `distance` cells. False means that the run has failed. */
bool field_raise(Field *field, Cell sample, double distance, Run *run);

#endif
