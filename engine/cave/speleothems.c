/* A slow noise marks the wet patches of the ceiling, and a fast one the drips within them. Under each drip, the column
 * of cells down to the floor runs a cellular automaton whose state is the radius of the calcite there: in each
 * generation calcite thickens, and a bare cell takes some on when the one above or below it is thick enough. That
 * grows a slender cone from the ceiling and a stout one from the floor, which may meet. */
#include "engine/cave/speleothems.h"

#include "engine/cave/resolve.h"
#include "engine/geometry/curl_noise.h"
#include "engine/geometry/mesh/index.h"
#include "engine/geometry/point_grid.h"

#define DRIPS_AT_MOST 4.0 /* a square metre */

/* In cells. Each generation adds one GROWTH; a cone therefore widens by its threshold for each cell of length. */
#define GROWTH 0.06
#define STALACTITE_THRESHOLD (2.5 * GROWTH)
#define STALAGMITE_THRESHOLD (4.5 * GROWTH)

enum {
    MAX_FALL = 256, /* cells: a drip that falls farther builds nothing where it lands */
    GENERATIONS_A_CELL = 3,
    MAX_RADIUS = 4, /* cells */
};

typedef struct Dripping {
    Field *field;
    const CaveSpec *spec;
    Run *run;
    Speleothems *speleothems;
    PointGrid way; /* points along the skeleton */
    Indices near;
    ARRAY(Cell) drips;
} Dripping;

/* The cells from the ceiling down. Cell 0 is the rock above, and the last the rock below if the drip lands. */
typedef struct Fall {
    Cell top;
    int count;
    bool lands;
    double radii[MAX_FALL + 2];
    double room[MAX_FALL + 2]; /* the most that each may hold, for the robot to pass; NAN until asked */
} Fall;

static Vec3 position_of(const Field *field, Cell sample)
{
    return vec_scale((Vec3){sample.x, sample.y, sample.z}, field->cell);
}

static Random drip_stream(const Dripping *dripping, Cell sample, const char *stage)
{
    uint64_t place = (uint64_t)(uint32_t)sample.x << 42 ^ (uint64_t)(uint32_t)sample.y << 21 ^ (uint32_t)sample.z;

    return random_stream((uint64_t)dripping->spec->surface_seed, stage, place);
}

/* From 0 at the edge of a patch to 1 well within it. */
static double wetness(const Dripping *dripping, Cell sample)
{
    const SpeleothemSpec *spec = &dripping->spec->speleothems;
    double noise = noise_at(vec_scale(position_of(dripping->field, sample), spec->patch_frequency),
                            (uint32_t)dripping->spec->surface_seed);

    /* The logistic curve is close to the share of the noise that lies below a value. */
    return clamp(2 * (spec->coverage - 1 / (1 + exponential(1.7 * noise))) / greater(spec->coverage, 1e-9), 0, 1);
}

static bool find_drips(Dripping *dripping)
{
    const Field *field = dripping->field;
    double chance = dripping->spec->speleothems.density * DRIPS_AT_MOST * square(field->cell);

    for (const Brick *brick = field->bricks; brick < field->bricks + field->brick_count; brick++) {
        const Brick *above = field_brick(field, cell_offset(brick->place, 0, 0, 1));
        for (unsigned z = 0; z < BRICK_SIDE; z++) {
            uint64_t air_above = z + 1 < BRICK_SIDE ? brick->air[z + 1] : above ? above->air[0] : 0;
            for (uint64_t ceiling = brick->air[z] & ~air_above; ceiling; ceiling &= ceiling - 1) {
                Cell sample = brick_sample_place(brick, z * BRICK_LAYER + (unsigned)__builtin_ctzll(ceiling));
                Random random = drip_stream(dripping, sample, "drip");
                double draw = random_unit(&random);
                if (draw < chance && draw < chance * wetness(dripping, sample)
                    && !array_push(dripping->run, &dripping->drips, sample))
                    return false;
            }
        }
        if ((brick - field->bricks) % 4096 == 0 && !run_poll(dripping->run, 0))
            return false;
    }
    return true;
}

static bool mark_way(Dripping *dripping, const Graph *graph)
{
    double cell = dripping->field->cell;

    dripping->way.range = cave_core_radius(dripping->spec) + (MAX_RADIUS + 2) * cell;
    for (const Edge *edge = graph->edges.items; edge < graph->edges.items + graph->edges.count; edge++) {
        size_t steps = (size_t)ceil(edge->length / cell) + 1;
        for (size_t i = 0; i <= steps; i++) {
            Vec3 point =
                vec_mix(graph->nodes.items[edge->from], graph->nodes.items[edge->to], (double)i / (double)steps);
            if (!point_grid_add(&dripping->way, point, (uint32_t)dripping->way.points.count, dripping->run))
                return false;
        }
    }
    return true;
}

/* Calcite moves the surface up to a cell beyond the samples that it turns to rock. */
static double room_at(Dripping *dripping, Fall *fall, int index)
{
    if (isnan(fall->room[index])) {
        Vec3 point = position_of(dripping->field, cell_offset(fall->top, 0, 0, -index));
        double nearest = dripping->way.range;
        point_grid_near(&dripping->way, point, &dripping->near, dripping->run);
        for (size_t i = 0; i < dripping->near.count; i++)
            nearest =
                lesser(nearest, vec_distance(point, dripping->way.points.items[dripping->near.items[i]].position));
        fall->room[index] =
            lesser((nearest - cave_core_radius(dripping->spec)) / dripping->field->cell - 1.2, MAX_RADIUS);
    }
    return fall->room[index];
}

static void run_automaton(Dripping *dripping, Fall *fall, int generations, bool builds_up)
{
    double *radii = fall->radii;

    radii[0] = GROWTH;
    radii[fall->count - 1] = builds_up ? GROWTH : 0;
    while (generations-- > 0) {
        double above = 0;
        for (int i = 0; i < fall->count; i++) {
            double radius = radii[i], below = i + 1 < fall->count ? radii[i + 1] : 0;
            if (radius > 0 || above > STALACTITE_THRESHOLD || below > STALAGMITE_THRESHOLD)
                radii[i] = greater(0, lesser(radius + GROWTH, room_at(dripping, fall, i)));
            above = radius;
        }
    }
}

static bool deposit(const Dripping *dripping, Cell centre, double radius)
{
    int reach = (int)(radius + 1.5);

    for (int y = -reach; y <= reach; y++)
        for (int x = -reach; x <= reach; x++)
            if (!field_raise(dripping->field, cell_offset(centre, x, y, 0), radius - hypotenuse(x, y), dripping->run))
                return false;
    return true;
}

/* Lists the calcite that runs from one end of the fall for a number of cells of air. */
static bool list(const Dripping *dripping, const Fall *fall, SpeleothemType type, int cells)
{
    const Field *field = dripping->field;
    int base = type == STALACTITE ? 0 : fall->count - 1, way = type == STALACTITE ? 1 : -1;
    Vec3 rock = position_of(field, cell_offset(fall->top, 0, 0, -base));
    Speleothem speleothem = {type, vec_raise(rock, -0.5 * way * field->cell),
                             vec_raise(rock, -way * (cells + 0.3) * field->cell),
                             fall->radii[base + way] * field->cell};

    return cells == 0 || array_push(dripping->run, dripping->speleothems, speleothem);
}

static bool drip(Dripping *dripping, Cell sample)
{
    const Field *field = dripping->field;
    Random random = drip_stream(dripping, sample, "age");
    Fall fall;
    int hanging = 0, standing = 0, air = 0;

    while (air < MAX_FALL && field_distance(field, cell_offset(sample, 0, 0, -air)) < 0)
        air++;
    if (air < 4)
        return true;
    fall.top = cell_offset(sample, 0, 0, 1);
    fall.count = air + 2;
    fall.lands = air < MAX_FALL;
    for (int i = 0; i < fall.count; i++) {
        fall.radii[i] = 0;
        fall.room[i] = NAN;
    }

    /* Most drips are young. Many wash their floor clean instead of building on it. */
    double age = random_unit(&random),
           cells = 1.5
                 + age * square(age) * wetness(dripping, sample) * dripping->spec->speleothems.max_length / field->cell;
    cells = lesser(cells, greater(1, dripping->spec->speleothems.max_length / field->cell));
    run_automaton(dripping, &fall, (int)(cells * GENERATIONS_A_CELL), fall.lands && random_unit(&random) < 0.8 * age);

    while (hanging < air && fall.radii[hanging + 1] > 0)
        hanging++;
    while (hanging + standing < air && fall.radii[air - standing] > 0)
        standing++;
    for (int i = 0; i < fall.count; i++)
        if (fall.radii[i] > 0 && (i ? i <= hanging || (i > air - standing && standing) : hanging)
            && !deposit(dripping, cell_offset(fall.top, 0, 0, -i), fall.radii[i]))
            return false;
    if (hanging == air)
        return list(dripping, &fall, COLUMN, air);
    return list(dripping, &fall, STALACTITE, hanging) && list(dripping, &fall, STALAGMITE, standing);
}

bool speleothems_grow(Field *field, const Graph *graph, const CaveSpec *spec, Run *run, Speleothems *speleothems)
{
    Dripping dripping = {field, spec, run, .speleothems = speleothems};

    *speleothems = (Speleothems){0};
    if (spec->speleothems.density == 0)
        return true;
    if (!find_drips(&dripping) || !mark_way(&dripping, graph))
        return false;
    for (size_t i = 0; i < dripping.drips.count; i++)
        if (!drip(&dripping, dripping.drips.items[i])
            || (i % 256 == 0 && !run_poll(run, (double)i / (double)dripping.drips.count)))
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
