/* Grows stalactites and stalagmites (the paper's section 3.3). Low-frequency noise marks the wet patches of the
 * ceiling, and drips are placed at random within them. Under each drip, the column of cells down to the floor runs a
 * cellular automaton. A cell's state is the radius of the calcite in it. In each generation calcite thickens, and a
 * bare cell gains some when the cell above or below it is thick enough. This grows a slender cone from the ceiling and
 * a stout cone from the floor, which may meet. */
#include "engine/cave/speleothems.h"

#include <assert.h>

#include "engine/cave/resolve.h"
#include "engine/geometry/curl_noise.h"
#include "engine/geometry/mesh/index.h"
#include "engine/geometry/point_grid.h"

#define MAX_DRIP_DENSITY 4.0 /* drips per square metre */

/* These radii are in cells. Each generation adds one GROWTH, so a cone widens by about its threshold for each cell of
 * its length. */
#define GROWTH 0.06
#define STALACTITE_THRESHOLD (2.5 * GROWTH)
#define STALAGMITE_THRESHOLD (4.5 * GROWTH)

enum {
    MAX_COLUMN_CELLS = 256, /* cells: a drip that falls farther builds nothing where it lands */
    GENERATIONS_PER_CELL = 3,
    MAX_RADIUS = 4, /* cells */
};

typedef struct Grower {
    Field *field;
    const CaveSpec *spec;
    Run *run;
    Speleothems *speleothems;
    PointGrid skeleton; /* points along the skeleton */
    Indices near;
    ARRAY(Cell) drips;
} Grower;

/* The cells under a drip, from the ceiling down. Cell 0 is the rock above. If the drip lands, the last cell is the rock
 * below. */
typedef struct DripColumn {
    Cell top;
    int count;
    bool lands;
    double radii[MAX_COLUMN_CELLS + 2];
    double room[MAX_COLUMN_CELLS + 2]; /* the largest radii that let the robot pass; NAN until computed */
} DripColumn;

static Vec3 position_of(const Field *field, Cell sample)
{
    return vec_scale((Vec3){sample.x, sample.y, sample.z}, field->cell);
}

static Random drip_stream(const Grower *grower, Cell sample, const char *stage)
{
    uint64_t place = (uint64_t)(uint32_t)sample.x << 42 ^ (uint64_t)(uint32_t)sample.y << 21 ^ (uint32_t)sample.z;

    return random_stream((uint64_t)grower->spec->surface_seed, stage, place);
}

/* Returns 0 outside a wet patch and at its edge, rising to 1 well inside it. */
static double wetness(const Grower *grower, Cell sample)
{
    const SpeleothemSpec *spec = &grower->spec->speleothems;
    double noise = noise_at(vec_scale(position_of(grower->field, sample), spec->patch_frequency),
                            (uint32_t)grower->spec->surface_seed);

    /* The logistic curve approximates the cumulative distribution of the noise. */
    return clamp(2 * (spec->coverage - 1 / (1 + exponential(1.7 * noise))) / greater(spec->coverage, 1e-9), 0, 1);
}

static bool find_drips(Grower *grower)
{
    const Field *field = grower->field;
    double chance = grower->spec->speleothems.density * MAX_DRIP_DENSITY * square(field->cell);

    for (const Brick *brick = field->bricks; brick < field->bricks + field->brick_count; brick++) {
        const Brick *above = field_brick(field, cell_offset(brick->place, 0, 0, 1));
        for (unsigned z = 0; z < BRICK_SIDE; z++) {
            uint64_t air_above = z + 1 < BRICK_SIDE ? brick->air[z + 1] : above ? above->air[0] : 0;
            for (uint64_t ceiling = brick->air[z] & ~air_above; ceiling; ceiling &= ceiling - 1) {
                Cell sample = brick_sample_place(brick, z * BRICK_LAYER + (unsigned)__builtin_ctzll(ceiling));
                Random random = drip_stream(grower, sample, "drip");
                double draw = random_unit(&random);
                if (draw < chance && draw < chance * wetness(grower, sample)
                    && !array_push(grower->run, &grower->drips, sample))
                    return false;
            }
        }
        if ((brick - field->bricks) % 4096 == 0 && !run_poll(grower->run, 0))
            return false;
    }
    return true;
}

static bool index_skeleton(Grower *grower, const Graph *graph)
{
    double cell = grower->field->cell;

    grower->skeleton.range = cave_core_radius(grower->spec) + (MAX_RADIUS + 2) * cell;
    for (const Edge *edge = graph->edges.items; edge < graph->edges.items + graph->edges.count; edge++) {
        size_t steps = (size_t)ceil(edge->length / cell) + 1;
        for (size_t i = 0; i <= steps; i++) {
            Vec3 point =
                vec_mix(graph->nodes.items[edge->from], graph->nodes.items[edge->to], (double)i / (double)steps);
            if (!point_grid_add(&grower->skeleton, point, (uint32_t)grower->skeleton.points.count, grower->run))
                return false;
        }
    }
    return true;
}

/* Returns the largest radius, in cells, that one cell of a column may have. It allows for the surface lying up to a
 * cell beyond the samples that become rock. */
static double room_at(Grower *grower, DripColumn *column, int index)
{
    if (isnan(column->room[index])) {
        Vec3 point = position_of(grower->field, cell_offset(column->top, 0, 0, -index));
        double nearest = grower->skeleton.range;
        point_grid_near(&grower->skeleton, point, &grower->near, grower->run);
        for (size_t i = 0; i < grower->near.count; i++)
            nearest =
                lesser(nearest, vec_distance(point, grower->skeleton.points.items[grower->near.items[i]].position));
        column->room[index] =
            lesser((nearest - cave_core_radius(grower->spec)) / grower->field->cell - 1.2, MAX_RADIUS);
    }
    return column->room[index];
}

static void run_automaton(Grower *grower, DripColumn *column, int generations, bool builds_up)
{
    double *radii = column->radii;

    assert(column->count >= 2 && (size_t)column->count <= COUNT_OF(column->radii));
    radii[0] = GROWTH;
    radii[column->count - 1] = builds_up ? GROWTH : 0;
    while (generations-- > 0) {
        double above = 0;
        for (int i = 0; i < column->count; i++) {
            double radius = radii[i], below = i + 1 < column->count ? radii[i + 1] : 0;
            if (radius > 0 || above > STALACTITE_THRESHOLD || below > STALAGMITE_THRESHOLD)
                radii[i] = greater(0, lesser(radius + GROWTH, room_at(grower, column, i)));
            above = radius;
        }
    }
}

static bool deposit(const Grower *grower, Cell centre, double radius)
{
    int reach = (int)(radius + 1.5);

    for (int y = -reach; y <= reach; y++)
        for (int x = -reach; x <= reach; x++)
            if (!field_raise(grower->field, cell_offset(centre, x, y, 0), radius - hypotenuse(x, y), grower->run))
                return false;
    return true;
}

/* Records the speleothem that starts at one end of a column and is `cells` long. Records nothing if that is 0. */
static bool record_speleothem(const Grower *grower, const DripColumn *column, SpeleothemType type, int cells)
{
    const Field *field = grower->field;
    int base = type == STALACTITE ? 0 : column->count - 1, direction = type == STALACTITE ? 1 : -1;
    Vec3 rock = position_of(field, cell_offset(column->top, 0, 0, -base));
    Speleothem speleothem = {type, vec_raise(rock, -0.5 * direction * field->cell),
                             vec_raise(rock, -direction * (cells + 0.3) * field->cell),
                             column->radii[base + direction] * field->cell};

    return cells == 0 || array_push(grower->run, grower->speleothems, speleothem);
}

static bool grow_under_drip(Grower *grower, Cell sample)
{
    const Field *field = grower->field;
    Random random = drip_stream(grower, sample, "age");
    DripColumn column;
    int hanging = 0, standing = 0, air = 0;

    /* Measure the column of air under the drip. */
    while (air < MAX_COLUMN_CELLS && field_distance(field, cell_offset(sample, 0, 0, -air)) < 0)
        air++;
    if (air < 4)
        return true;
    column.top = cell_offset(sample, 0, 0, 1);
    column.count = air + 2;
    column.lands = air < MAX_COLUMN_CELLS;
    for (int i = 0; i < column.count; i++) {
        column.radii[i] = 0;
        column.room[i] = NAN;
    }

    /* Grow the calcite. Most drips are young, and many build no stalagmite. */
    double age = random_unit(&random),
           cells =
               1.5 + age * square(age) * wetness(grower, sample) * grower->spec->speleothems.max_length / field->cell;
    cells = lesser(cells, greater(1, grower->spec->speleothems.max_length / field->cell));
    run_automaton(grower, &column, (int)(cells * GENERATIONS_PER_CELL),
                  column.lands && random_unit(&random) < 0.8 * age);

    /* Add to the field the calcite that is attached to the ceiling or the floor. */
    while (hanging < air && column.radii[hanging + 1] > 0)
        hanging++;
    while (hanging + standing < air && column.radii[air - standing] > 0)
        standing++;
    for (int i = 0; i < column.count; i++)
        if (column.radii[i] > 0 && (i ? i <= hanging || (i > air - standing && standing) : hanging)
            && !deposit(grower, cell_offset(column.top, 0, 0, -i), column.radii[i]))
            return false;
    if (hanging == air)
        return record_speleothem(grower, &column, COLUMN, air);
    return record_speleothem(grower, &column, STALACTITE, hanging)
        && record_speleothem(grower, &column, STALAGMITE, standing);
}

bool speleothems_grow(Field *field, const Graph *graph, const CaveSpec *spec, Run *run, Speleothems *speleothems)
{
    Grower grower = {field, spec, run, .speleothems = speleothems};

    *speleothems = (Speleothems){0};
    if (spec->speleothems.density == 0)
        return true;
    if (!find_drips(&grower) || !index_skeleton(&grower, graph))
        return false;
    for (size_t i = 0; i < grower.drips.count; i++)
        if (!grow_under_drip(&grower, grower.drips.items[i])
            || (i % 256 == 0 && !run_poll(run, (double)i / (double)grower.drips.count)))
            return false;
    return true;
}

static bool stop_at_once(void *context, const Vec3 corners[3])
{
    (void)context;
    (void)corners;
    return false;
}

void speleothems_keep_meshed(Speleothems *speleothems, const MeshIndex *index, double cell)
{
    size_t kept = 0;

    for (size_t i = 0; i < speleothems->count; i++) {
        Speleothem one = speleothems->items[i];
        Vec3 place = one.type == COLUMN ? vec_mix(one.base, one.tip, 0.5) : one.tip;
        if (!mesh_index_visit(index, box_around(place, place, one.type == COLUMN ? one.radius + cell : 0.75 * cell),
                              stop_at_once, NULL))
            speleothems->items[kept++] = one;
    }
    speleothems->count = kept;
}
