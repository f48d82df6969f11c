/* Marching cubes over bricks, 64 cubes at a time.
 *
 * A brick owns the cubes and the edges that start at its samples. Shifting and comparing its layers of air bits gives
 * the edges and the cubes that the wall crosses. A first pass counts the vertices and triangles of each brick. A second
 * pass writes them directly to their final place in the mesh. The index of a vertex is the number of crossed edges
 * before its own edge, so bricks can share vertices without a table, a lock or welding. */
#include "engine/geometry/field/isosurface.h"

#include <string.h>

#include "engine/core/parallel.h"
#include "engine/geometry/field/cube_cases.h"

enum {
    BRICKS_PER_PIECE = 128,
    CORNERS = BRICK_SIDE + 1, /* cube corners along one axis of a brick */

    /* One sample before the brick and two after it are enough for the gradient at both ends of any edge. */
    PADDED = BRICK_SIDE + 3,
};

#define FIRST_COLUMN UINT64_C(0x0101010101010101)

/* The part of the wall that one brick owns. */
typedef struct Patch {
    uint64_t crossed[BRICK_SIDE][3]; /* by layer and axis: the edges that carry a vertex */
    uint16_t earlier[BRICK_SIDE][3]; /* by layer and axis: how many of this patch's vertices come earlier */
    uint32_t around[8]; /* this brick and its seven neighbours toward +x, +y and +z, in cube corner order */
    size_t first_vertex, first_triangle;
    uint32_t vertex_count, triangle_count;
} Patch;

typedef struct Extraction {
    const Field *field;
    Run *run;
    Mesh *mesh;
    Patch *patches;
    CubeCase cases[CUBE_CASES];
    int16_t uniform[2][BRICK_SAMPLES]; /* the values of an all-rock brick and of an all-air brick */
    uint16_t edge_slots[3 * 8];        /* by edge number: its offset in EdgeVertices from its cube's first slot */
} Extraction;

/* Sets bit i of corners[c] if corner c of the layer's cube i is air. Returns a bit for each cube that the wall
 * crosses. */
static uint64_t gather_corners(const Field *field, const Patch *patch, int layer, uint64_t corners[8])
{
    uint64_t some = 0, all = UINT64_MAX;

    for (int up = 0; up < 8; up += 4) {
        int z = layer + up / 4;
        uint64_t air[4], *face = &corners[up];
        for (int i = 0; i < 4; i++) {
            uint32_t brick = patch->around[z / BRICK_SIDE * 4 + i];
            air[i] = brick == NO_INDEX ? 0 : field->bricks[brick].air[z % BRICK_SIDE];
        }
        uint64_t next_row = air[0] >> 8 | air[2] << 56, next_row_beside = air[1] >> 8 | air[3] << 56;
        face[0] = air[0];
        face[1] = (air[0] & ~FIRST_COLUMN) >> 1 | (air[1] & FIRST_COLUMN) << 7;
        face[2] = next_row;
        face[3] = (next_row & ~FIRST_COLUMN) >> 1 | (next_row_beside & FIRST_COLUMN) << 7;
        some |= face[0] | face[1] | face[2] | face[3];
        all &= face[0] & face[1] & face[2] & face[3];
    }
    return some & ~all;
}

static inline unsigned case_of(const uint64_t corners[8], int cube)
{
    unsigned air = 0;

#pragma GCC unroll 8
    for (int corner = 0; corner < 8; corner++)
        air |= (unsigned)(corners[corner] >> cube & 1) << corner;
    return air;
}

static void count_patches(void *context, size_t begin, size_t end)
{
    const Extraction *extraction = context;
    const Field *field = extraction->field;

    for (size_t i = begin; i < end; i++) {
        Patch *patch = &extraction->patches[i];
        *patch = (Patch){.around = {(uint32_t)i}};
        for (int n = 1; n < 8; n++)
            patch->around[n] =
                cell_table_get(&field->places, cell_offset(field->bricks[i].place, n & 1, n >> 1 & 1, n >> 2));

        for (int z = 0; z < BRICK_SIDE; z++) {
            uint64_t corners[8];
            for (uint64_t cubes = gather_corners(field, patch, z, corners); cubes; cubes &= cubes - 1)
                patch->triangle_count += extraction->cases[case_of(corners, __builtin_ctzll(cubes))].triangle_count;
            for (int axis = 0; axis < 3; axis++) {
                patch->crossed[z][axis] = corners[0] ^ corners[1 << axis];
                patch->earlier[z][axis] = (uint16_t)patch->vertex_count;
                patch->vertex_count += (uint32_t)__builtin_popcountll(patch->crossed[z][axis]);
            }
        }
    }
}

/* Copies the values of a brick, and the padding round it from its neighbours. */
static void gather_values(const Extraction *extraction, Cell place, int16_t padded[PADDED][PADDED][PADDED])
{
    const int16_t *bricks[3][3][3];

    for (int i = 0; i < 27; i++) {
        const Brick *brick = field_brick(extraction->field, cell_offset(place, i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1));
        bricks[i / 9][i / 3 % 3][i % 3] =
            brick && brick->values ? brick->values : extraction->uniform[brick_value(brick, 0) < 0];
    }
    for (unsigned z = BRICK_SIDE - 1; z < BRICK_SIDE - 1 + PADDED; z++) {
#pragma GCC unroll 11
        for (unsigned y = BRICK_SIDE - 1; y < BRICK_SIDE - 1 + PADDED; y++) {
            const int16_t **three = bricks[z / BRICK_SIDE][y / BRICK_SIDE];
            unsigned start = z % BRICK_SIDE * BRICK_LAYER + y % BRICK_SIDE * BRICK_SIDE;
            int16_t *row = padded[z + 1 - BRICK_SIDE][y + 1 - BRICK_SIDE];

            row[0] = three[0][start + BRICK_SIDE - 1];
            memcpy(&row[1], &three[1][start], BRICK_SIDE * sizeof *row);
            memcpy(&row[BRICK_SIDE + 1], &three[2][start], 2 * sizeof *row);
        }
    }
}

/* Returns the smallest distance, in cells, between a vertex and a sample. This margin keeps vertices distinct and gives
 * every triangle an area. Far from the origin it grows, so that it remains two steps of a 32-bit float. */
static float corner_margin(Cell place)
{
    double farthest = greater(fabs((double)place.x), greater(fabs((double)place.y), fabs((double)place.z))) + 1;

    return (float)clamp(farthest * BRICK_SIDE * 0x1p-22, 1.0 / 64, 0.25);
}

static inline Vec3f edge_normal(const int16_t *from, const int16_t *to, int axis, float share)
{
    static const int strides[3] = {1, PADDED, PADDED * PADDED};
    float slope[3];

    for (int i = 0; i < 3; i++) {
        int near = from[-strides[i]] - from[strides[i]], far = to[-strides[i]] - to[strides[i]];
        slope[i] = (float)near + (float)(far - near) * share;
    }

    /* Beside a thin wall, the central difference can have the wrong sign. The difference between the edge's own ends
     * always has the right one. */
    float direct = (float)(*from - *to);
    if (slope[axis] * direct <= 0)
        slope[axis] = 2 * direct;

    float scale = 1 / sqrtf(slope[0] * slope[0] + slope[1] * slope[1] + slope[2] * slope[2]);
    return (Vec3f){slope[0] * scale, slope[1] * scale, slope[2] * scale};
}

static void write_vertices(const Extraction *extraction, const Patch *patch, Cell place)
{
    int16_t padded[PADDED][PADDED][PADDED];
    Vec3 origin = vec_scale((Vec3){place.x, place.y, place.z}, BRICK_SIDE);
    float margin = corner_margin(place);
    size_t vertex = patch->first_vertex;

    gather_values(extraction, place, padded);
    for (int z = 0; z < BRICK_SIDE; z++) {
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++) {
            Cell step = {axis == 0, axis == 1, axis == 2};
            for (uint64_t edges = patch->crossed[z][axis]; edges; edges &= edges - 1, vertex++) {
                int x = __builtin_ctzll(edges) % BRICK_SIDE, y = __builtin_ctzll(edges) / BRICK_SIDE;
                const int16_t *from = (const int16_t *)padded + (((z + 1) * PADDED + y + 1) * PADDED + x + 1);
                const int16_t *to = from + ((step.z * PADDED + step.y) * PADDED + step.x);
                float share = (float)clamp((float)*from / (float)(*from - *to), margin, 1 - margin);
                Vec3 at = vec_step(vec_add(origin, (Vec3){x, y, z}), (Vec3){step.x, step.y, step.z}, share);

                extraction->mesh->positions[vertex] = vec_narrow(vec_scale(at, extraction->field->cell));
                extraction->mesh->normals[vertex] = edge_normal(from, to, axis, share);
            }
        }
    }
}

/* The index of the vertex on each edge of a brick's cubes. edge_slot finds an edge by its axis and its lower corner. */
typedef struct EdgeVertices {
    uint32_t at[3 * CORNERS * CORNERS * CORNERS];
} EdgeVertices;

static inline unsigned edge_slot(unsigned axis, unsigned x, unsigned y, unsigned z)
{
    return ((z * CORNERS + y) * CORNERS + x) * 3 + axis;
}

/* Fills in the vertex indices from brick `which` of Patch.around. For the patch's own brick, that is all edges. For a
 * neighbour, it is only the edges on the shared boundary. */
static inline void number_edges(const Patch *owner, unsigned which, EdgeVertices *numbers)
{
    unsigned right = which & 1, back = which >> 1 & 1, up = which >> 2;
    uint64_t nearest = (right ? FIRST_COLUMN : UINT64_MAX) & (back ? 0xFF : UINT64_MAX);

    for (unsigned z = 0; z < (up ? 1 : BRICK_SIDE); z++) {
        for (unsigned axis = 0; axis < 3; axis++) {
            uint64_t crossed = owner->crossed[z][axis];
            uint32_t *layer = &numbers->at[edge_slot(axis, right * BRICK_SIDE, back * BRICK_SIDE, z + up * BRICK_SIDE)];

            for (uint64_t edges = crossed & nearest; edges; edges &= edges - 1) {
                unsigned bit = (unsigned)__builtin_ctzll(edges);
                layer[edge_slot(0, bit % BRICK_SIDE, bit / BRICK_SIDE, 0)] =
                    (uint32_t)owner->first_vertex + owner->earlier[z][axis]
                    + (uint32_t)__builtin_popcountll(crossed & ((UINT64_C(1) << bit) - 1));
            }
        }
    }
}

static void write_triangles(const Extraction *extraction, const Patch *patch)
{
    Triangle *triangle = &extraction->mesh->triangles[patch->first_triangle];
    uint32_t all_bits = 0;
    EdgeVertices numbers;

    memset(&numbers, 0xFF, sizeof numbers);
    for (unsigned i = 0; i < 8; i++)
        if (patch->around[i] != NO_INDEX)
            number_edges(&extraction->patches[patch->around[i]], i, &numbers);
    for (unsigned z = 0; z < BRICK_SIDE; z++) {
        uint64_t corners[8];
        for (uint64_t cubes = gather_corners(extraction->field, patch, (int)z, corners); cubes; cubes &= cubes - 1) {
            unsigned cube = (unsigned)__builtin_ctzll(cubes);
            const CubeCase *shape = &extraction->cases[case_of(corners, (int)cube)];
            const uint32_t *near = &numbers.at[edge_slot(0, cube % BRICK_SIDE, cube / BRICK_SIDE, z)];

            for (int i = 0; i < shape->triangle_count; i++, triangle++) {
                const uint16_t *places = extraction->edge_slots;
                const uint8_t *edges = shape->edges[i];
                *triangle = (Triangle){{near[places[edges[0]]], near[places[edges[1]]], near[places[edges[2]]]}};
                all_bits |= triangle->corners[0] | triangle->corners[1] | triangle->corners[2];
            }
        }
    }

    /* An edge without a vertex starts in a brick that was never sampled. */
    if (all_bits == NO_INDEX)
        run_fail(extraction->run, WW_INTERNAL, NULL, "the field has air beyond the reach of its capsules");
}

static void write_patches(void *context, size_t begin, size_t end)
{
    const Extraction *extraction = context;

    for (size_t i = begin; i < end; i++) {
        const Patch *patch = &extraction->patches[i];
        if (patch->vertex_count)
            write_vertices(extraction, patch, extraction->field->bricks[i].place);
        if (patch->triangle_count)
            write_triangles(extraction, patch);
    }
}

/* Gives each patch its range of vertices and triangles, and allocates the mesh. */
static bool allocate_mesh(const Extraction *extraction)
{
    Mesh *mesh = extraction->mesh;

    for (size_t i = 0; i < extraction->field->brick_count; i++) {
        Patch *patch = &extraction->patches[i];
        patch->first_vertex = mesh->vertex_count;
        patch->first_triangle = mesh->triangle_count;
        mesh->vertex_count += patch->vertex_count;
        mesh->triangle_count += patch->triangle_count;
    }
    if (mesh->triangle_count > MAX_TRIANGLES)
        return run_fail(extraction->run, WW_INFEASIBLE, "/resolution",
                        "the mesh needs %zu triangles, and the limit is %d; raise the resolution's value",
                        mesh->triangle_count, MAX_TRIANGLES);
    return mesh_allocate(mesh, extraction->run);
}

bool ISA_NAME(isosurface_extract)(const Field *field, Run *run, Mesh *mesh)
{
    Extraction extraction = {field, run, mesh, .patches = run_alloc_raw(run, field->brick_count, sizeof(Patch))};

    *mesh = (Mesh){0};
    for (unsigned air = 0; air < CUBE_CASES; air++)
        extraction.cases[air] = cube_case(air);
    for (int i = 0; i < BRICK_SAMPLES; i++) {
        extraction.uniform[0][i] = FIELD_ROCK;
        extraction.uniform[1][i] = -FIELD_ROCK;
    }
    for (unsigned edge = 0; edge < COUNT_OF(extraction.edge_slots); edge++)
        extraction.edge_slots[edge] = (uint16_t)edge_slot(edge / 8, edge & 1, edge >> 1 & 1, edge >> 2 & 1);

    bool done = extraction.patches
             && parallel_for(run, field->brick_count, BRICKS_PER_PIECE, count_patches, &extraction)
             && allocate_mesh(&extraction)
             && parallel_for(run, field->brick_count, BRICKS_PER_PIECE, write_patches, &extraction);
    run_free(run, extraction.patches);
    return done;
}
