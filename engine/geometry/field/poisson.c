/* Kazhdan and Hoppe's "Screened Poisson surface reconstruction", on the field's bricks instead of an octree.
 *
 * The unknown u is 0 in the rock and -2 in the air. Each normal is weighted by the area that its point represents, and
 * spread onto the grid by a B-spline. This gives a vector field V. Then u minimises
 *
 *     the sum over the grid's edges of (grad u - V)^2  +  SCREENING * the sum over the points of area * (u + 1)^2,
 *
 * with u = 0 outside the bricks. That is a sparse, positive definite system, which conjugate gradients solve. The
 * points constrain u all round a tunnel, so the number of steps depends on the tunnel's width and not on its length.
 * Lengths are in cells. */
#include "engine/geometry/field/poisson.h"

#include <string.h>

#include "engine/core/parallel.h"

#define SCREENING 8.0F
#define TOLERANCE 1e-3    /* the solver stops when the residual's norm falls to this fraction of its first value */
#define SELF_OVERLAP 0.55 /* the integral of the squared B-spline: the density measured on a plane of density 1 */

enum {
    MAX_STEPS = 2000,
    PADDED = BRICK_SIDE + 2,
    BRICKS_PER_PIECE = 256,
};

/* The screening term of one point. It pulls u, interpolated from the eight samples round the point, toward -1. */
typedef struct Constraint {
    uint32_t samples[8];
    float weights[8]; /* trilinear */
    float area;
} Constraint;

/* The linear system. Each vector has a value for each sample of each brick, followed by one brick of zeros that
 * represents all missing bricks. */
typedef struct System {
    const Field *field;
    Run *run;
    size_t size;               /* the length of a vector, without the brick of zeros */
    uint32_t (*neighbours)[6]; /* by brick: the bricks before and after it along x, y and z */
    ARRAY(Constraint) constraints;
    float *u, *residual, *direction, *product;
} System;

static uint32_t brick_at(const System *system, Cell place)
{
    uint32_t index = cell_table_get(&system->field->places, place);

    return index == NO_INDEX ? (uint32_t)system->field->brick_count : index;
}

/* Lists the vector indices of a cube of samples, `side` samples wide, with x counting fastest. */
static void number_cube(const System *system, Cell low, int side, uint32_t *samples)
{
    Cell place = brick_place_of(low);
    uint32_t brick = brick_at(system, place);

    for (Cell at = low; at.z < low.z + side; at.z++) {
        for (at.y = low.y; at.y < low.y + side; at.y++) {
            for (at.x = low.x; at.x < low.x + side; at.x++) {
                Cell here = brick_place_of(at);
                if (here.x != place.x || here.y != place.y || here.z != place.z)
                    brick = brick_at(system, place = here);
                *samples++ = brick * BRICK_SAMPLES + brick_sample_of(at);
            }
        }
    }
}

/* The quadratic B-spline, and its slope, at the three samples nearest to a coordinate. */
typedef struct BSpline {
    int first;
    float weights[3], slopes[3];
} BSpline;

static BSpline spline_at(double coordinate)
{
    double nearest = floor(coordinate + 0.5);
    float t = (float)(coordinate - nearest);

    return (BSpline){(int)nearest - 1,
                     {(0.5F - t) * (0.5F - t) / 2, 0.75F - t * t, (0.5F + t) * (0.5F + t) / 2},
                     {t - 0.5F, -2 * t, t + 0.5F}};
}

/* The weights of a point on the 27 nearest samples, and the derivatives of those weights along the point's normal. */
typedef struct Splat {
    uint32_t samples[27];
    float weights[27], changes[27];
} Splat;

static Splat splat_of(const System *system, const SurfacePoint *point)
{
    Vec3 at = vec_scale(vec_widen(point->position), 1 / system->field->cell);
    BSpline x = spline_at(at.x), y = spline_at(at.y), z = spline_at(at.z);
    Splat splat;

    number_cube(system, (Cell){x.first, y.first, z.first}, 3, splat.samples);
    for (int i = 0; i < 27; i++) {
        float a = x.weights[i % 3], b = y.weights[i / 3 % 3], c = z.weights[i / 9];
        splat.weights[i] = a * b * c;
        splat.changes[i] = point->normal.x * x.slopes[i % 3] * b * c + point->normal.y * a * y.slopes[i / 3 % 3] * c
                         + point->normal.z * a * b * z.slopes[i / 9];
    }
    return splat;
}

static void clear_missing(const System *system, float *vector)
{
    memset(&vector[system->size], 0, BRICK_SAMPLES * sizeof *vector);
}

static void scatter(const Constraint *constraint, float amount, float *vector)
{
    for (int corner = 0; corner < 8; corner++)
        vector[constraint->samples[corner]] += amount * constraint->weights[corner];
}

/* Makes the constraints, and stores the system's right-hand side in `residual`. The right-hand side is minus the
 * divergence of V, plus the pull of each point toward -1. */
static bool gather_points(System *system, const PointCloud *cloud)
{
    float *density = system->product;
    Run *run = system->run;

    for (size_t i = 0; i < cloud->count && (i % 4096 || run_poll(run, 0)); i++) {
        Splat splat = splat_of(system, &cloud->items[i]);
        for (int j = 0; j < 27; j++)
            density[splat.samples[j]] += splat.weights[j];
    }
    if (run->failed || !array_reserve(run, &system->constraints, cloud->count))
        return false;
    for (size_t i = 0; i < cloud->count && (i % 4096 || run_poll(run, 0)); i++) {
        Splat splat = splat_of(system, &cloud->items[i]);
        Vec3 at = vec_scale(vec_widen(cloud->items[i].position), 1 / system->field->cell);
        Constraint *constraint = &system->constraints.items[system->constraints.count++];
        Cell low = cell_at(at, 1);
        float local_density = 0;

        for (int j = 0; j < 27; j++)
            local_density += density[splat.samples[j]] * splat.weights[j];
        constraint->area = (float)SELF_OVERLAP / local_density;
        at = vec_sub(at, (Vec3){XYZ(low)});
        for (int j = 0; j < 8; j++)
            constraint->weights[j] =
                (float)((j & 1 ? at.x : 1 - at.x) * (j & 2 ? at.y : 1 - at.y) * (j & 4 ? at.z : 1 - at.z));
        number_cube(system, low, 2, constraint->samples);
        for (int j = 0; j < 27; j++)
            system->residual[splat.samples[j]] -= 2 * constraint->area * splat.changes[j];
        scatter(constraint, -SCREENING * constraint->area, system->residual);
    }
    clear_missing(system, system->residual);
    return !run->failed;
}

/* product = minus the Laplacian of direction */
static void apply_laplacian(void *context, size_t begin, size_t end)
{
    const System *system = context;
    const int last = BRICK_SIDE - 1;
    float padded[PADDED][PADDED][PADDED];

    for (size_t brick = begin; brick < end; brick++) {
        typedef float Cube[BRICK_SIDE][BRICK_SIDE][BRICK_SIDE];
        const uint32_t *beside = system->neighbours[brick];
        Cube *in = (Cube *)system->direction, *out = (Cube *)system->product;

        for (int a = 0; a < BRICK_SIDE; a++) {
            for (int b = 0; b < BRICK_SIDE; b++) {
                memcpy(&padded[a + 1][b + 1][1], in[brick][a][b], sizeof in[0][0][0]);
                padded[a + 1][b + 1][0] = in[beside[0]][a][b][last];
                padded[a + 1][b + 1][PADDED - 1] = in[beside[1]][a][b][0];
                padded[a + 1][0][b + 1] = in[beside[2]][a][last][b];
                padded[a + 1][PADDED - 1][b + 1] = in[beside[3]][a][0][b];
                padded[0][a + 1][b + 1] = in[beside[4]][last][a][b];
                padded[PADDED - 1][a + 1][b + 1] = in[beside[5]][0][a][b];
            }
        }
        for (int z = 1; z <= BRICK_SIDE; z++)
            for (int y = 1; y <= BRICK_SIDE; y++)
                for (int x = 1; x <= BRICK_SIDE; x++)
                    out[brick][z - 1][y - 1][x - 1] = 6 * padded[z][y][x] - (padded[z][y][x - 1] + padded[z][y][x + 1])
                                                    - (padded[z][y - 1][x] + padded[z][y + 1][x])
                                                    - (padded[z - 1][y][x] + padded[z + 1][y][x]);
    }
}

static bool apply_system(System *system)
{
    if (!parallel_for(system->run, system->field->brick_count, BRICKS_PER_PIECE, apply_laplacian, system))
        return false;
    for (size_t i = 0; i < system->constraints.count && (i % 65536 || run_poll(system->run, 0)); i++) {
        const Constraint *constraint = &system->constraints.items[i];
        float value = 0;

        for (int corner = 0; corner < 8; corner++)
            value += system->direction[constraint->samples[corner]] * constraint->weights[corner];
        scatter(constraint, SCREENING * constraint->area * value, system->product);
    }
    return !system->run->failed;
}

static double dot(const System *system, const float *a, const float *b)
{
    double sum = 0;

    for (size_t i = 0; i < system->size; i += 4)
        sum += (a[i] * b[i] + a[i + 1] * b[i + 1]) + (a[i + 2] * b[i + 2] + a[i + 3] * b[i + 3]);
    return sum;
}

/* Solves for u by conjugate gradients, starting from u = 0. */
static bool solve(System *system)
{
    double squared = dot(system, system->residual, system->residual), enough = square(TOLERANCE) * squared;
    float beta = 0;

    for (int step = 0; step < MAX_STEPS && squared > enough; step++) {
        for (size_t i = 0; i < system->size; i++)
            system->direction[i] = system->residual[i] + beta * system->direction[i];
        if (!apply_system(system))
            return false;

        float alpha = (float)(squared / dot(system, system->direction, system->product));
        for (size_t i = 0; i < system->size; i++) {
            system->u[i] += alpha * system->direction[i];
            system->residual[i] -= alpha * system->product[i];
        }
        double next = dot(system, system->residual, system->residual);
        beta = (float)(next / squared);
        squared = next;
    }
    return true;
}

/* A BrickSampler that scales u + 1 to a distance, so that the wall is where u = -1. */
static void sample_solution(const void *shape, const BrickRequest *request, float distances[BRICK_SAMPLES])
{
    const System *system = shape;
    Cell first = cell_at(vec_add(request->origin, (Vec3){request->cell, request->cell, request->cell}), request->cell);
    const float *u = &system->u[(size_t)brick_at(system, brick_place_of(first)) * BRICK_SAMPLES];

    for (int i = 0; i < BRICK_SAMPLES; i++)
        distances[i] = (u[i] + 1) * FIELD_BAND * (float)request->cell;
}

bool poisson_reconstruct(const PointCloud *cloud, const FieldSource *source, Run *run, Field *field)
{
    Field places = *field;
    System system = {&places, run, places.brick_count * BRICK_SAMPLES,
                     .neighbours = run_alloc_raw(run, places.brick_count, sizeof *system.neighbours)};
    float **vectors[] = {&system.u, &system.residual, &system.direction, &system.product};

    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = run_alloc(run, system.size + BRICK_SAMPLES, sizeof(float));
    if (run->failed)
        return false;
    for (size_t i = 0; i < 6 * places.brick_count; i++) {
        int axis = (int)(i % 6 / 2), step = i % 2 ? 1 : -1;
        system.neighbours[i / 6][i % 6] = brick_at(&system, cell_offset(places.bricks[i / 6].place, step * (axis == 0),
                                                                        step * (axis == 1), step * (axis == 2)));
    }

    FieldSource solution = {source->cell, source->capsules, source->capsule_count, sample_solution, &system};
    if (!gather_points(&system, cloud) || !solve(&system) || !field_sample(&solution, run, field))
        return false;
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        run_free(run, *vectors[i]);
    run_free(run, system.neighbours);
    run_free(run, system.constraints.items);
    field_free(&places, run);
    return true;
}
