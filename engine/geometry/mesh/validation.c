#include "engine/geometry/mesh/validation.h"

#include <string.h>

#include "engine/core/parallel.h"
#include "engine/core/quad.h"
#include "engine/geometry/mesh/components.h"

enum {
    FAN_LANES = 2 * LANES, /* outer edges that are searched at once; few vertices have more */
    HASHED_AT_ONCE = 32,
};

/* ---- Faces ---- */

/* A triangle can be in several spans, so it is counted only in the span of its first corner. */
static MeshReport validate_faces(const Span *span)
{
    const Mesh *mesh = span->mesh;
    Vec3 origin = vec_widen(mesh->positions[0]);
    MeshReport report = {0}; /* its `air_volume` is six times too large; mesh_validate divides it */
    NormalSums sums = {0};

    for (const Triangle *triangle = span->triangles; triangle < span->triangles + span->triangle_count; triangle++) {
        Vec3 normal = span_add_normal(span, triangle, &sums);
        if (span_local_index(span, triangle->corners[0]) == SPAN_SIZE)
            continue;
        report.zero_area_triangles += vec_dot(normal, normal) == 0;
        report.air_volume -= vec_dot(normal, vec_sub(vec_widen(mesh->positions[triangle->corners[0]]), origin));
    }
    for (uint32_t i = 0; i < span->count; i++) {
        Vec3 position = vec_widen(mesh->positions[span->first + i]), normal = vec_widen(mesh->normals[span->first + i]);
        report.non_finite_vertices += !isfinite(position.x + position.y + position.z);
        report.bad_normals +=
            !(fabs(vec_dot(normal, normal) - 1) < 1e-4 && vec_dot(normal, normal_sum_at(&sums, i)) > 0);
    }
    return report;
}

/* ---- Fans ----
 *
 * Each triangle at a vertex has one "outer edge", the side opposite that vertex. A vertex is regular if its outer edges
 * form one loop. To test this, walk from each edge to the first edge that starts where it ends. If the walk first
 * returns to its start after as many steps as there are edges, it has used each edge once. */

typedef struct OuterEdges {
    uint32_t *from, *to; /* grouped by vertex; `from` has FAN_LANES of padding at the end, for SIMD reads */
} OuterEdges;

/* Returns the index of the first edge that starts at `vertex`, or at least `count` if there is none. */
static inline uint32_t find_edge(const uint32_t *from, uint32_t count, uint32_t vertex)
{
    Bits lanes[2];

    for (uint32_t first = 0;; first += FAN_LANES) {
        memcpy(lanes, &from[first], sizeof lanes);
        uint32_t matches = lanes_mask(lanes[0] == vertex) | lanes_mask(lanes[1] == vertex) << LANES;
        if (matches || first + FAN_LANES >= count)
            return first + (uint32_t)__builtin_ctz(matches | 1U << FAN_LANES);
    }
}

static bool is_one_loop(const uint32_t *from, const uint32_t *to, uint32_t count)
{
    uint32_t edge = 0;

    if (count < 3)
        return false;
    for (uint32_t step = 1; step < count; step++) {
        edge = find_edge(from, count, to[edge]);
        if (edge == 0 || edge >= count)
            return false;
    }
    return to[edge] == from[0];
}

static inline void add_edge(OuterEdges edges, uint32_t *next, uint32_t from, uint32_t to)
{
    edges.from[*next] = from;
    edges.to[(*next)++] = to;
}

static size_t count_irregular(const Span *span)
{
    const Triangle *end = span->triangles + span->triangle_count;
    size_t room = 3 * span->triangle_count + FAN_LANES, irregular = 0;
    uint32_t *block = run_alloc_raw(span->run, 2 * room, sizeof *block), bounds[SPAN_SIZE + 3] = {0};

    if (!block)
        return 0;
    OuterEdges edges = {block, block + room};
    memset(&edges.from[room - FAN_LANES], 0, FAN_LANES * sizeof *block);

    /* Do a counting sort, after which the outer edges of vertex i lie from bounds[i] to bounds[i + 1]. */
    for (const Triangle *triangle = span->triangles; triangle < end; triangle++) {
        bounds[span_local_index(span, triangle->corners[0]) + 2]++;
        bounds[span_local_index(span, triangle->corners[1]) + 2]++;
        bounds[span_local_index(span, triangle->corners[2]) + 2]++;
    }
    for (uint32_t i = 1; i <= SPAN_SIZE; i++)
        bounds[i + 1] += bounds[i];
    for (const Triangle *triangle = span->triangles; triangle < end; triangle++) {
        uint32_t a = triangle->corners[0], b = triangle->corners[1], c = triangle->corners[2];
        add_edge(edges, &bounds[span_local_index(span, a) + 1], b, c);
        add_edge(edges, &bounds[span_local_index(span, b) + 1], c, a);
        add_edge(edges, &bounds[span_local_index(span, c) + 1], a, b);
    }
    for (uint32_t i = 0; i < span->count; i++)
        irregular += !is_one_loop(&edges.from[bounds[i]], &edges.to[bounds[i]], bounds[i + 1] - bounds[i]);
    run_free(span->run, block);
    return irregular;
}

/* ---- Repeated positions ----
 *
 * All threads fill one hash table. Which of two equal vertices is inserted first depends on timing, but the number of
 * repeats does not. */

typedef struct PositionTable {
    const Vec3f *positions;
    _Atomic uint32_t *slots; /* the low `bits` - 1 bits hold a vertex's index + 1, and the rest hold part of its hash */
    int bits;
    atomic_size_t count;
} PositionTable;

static uint64_t hash_position(Vec3f position)
{
    float coordinates[3] = {position.x + 0.0F, position.y + 0.0F, position.z + 0.0F}; /* -0 becomes 0 */
    uint32_t words[3];

    memcpy(words, coordinates, sizeof words);
    uint64_t sum =
        words[0] * 0x9E3779B97F4A7C15 + words[1] * 0xC2B2AE3D27D4EB4F + words[2] * UINT64_C(0x165667B19E3779F9);
    return (sum ^ sum >> 32) * 0x9E3779B97F4A7C15;
}

static size_t first_slot(const PositionTable *table, uint64_t hash)
{
    return hash >> (64 - table->bits);
}

/* Returns true if the table has a vertex at the same position. Otherwise inserts this vertex and returns false. */
static bool find_or_insert(const PositionTable *table, size_t vertex, uint64_t hash)
{
    uint32_t numbers = (UINT32_C(1) << (table->bits - 1)) - 1,
             entry = ((uint32_t)hash & ~numbers) | ((uint32_t)vertex + 1);

    for (size_t slot = first_slot(table, hash);; slot = (slot + 1) & (((size_t)1 << table->bits) - 1)) {
        uint32_t stored = atomic_load_explicit(&table->slots[slot], memory_order_relaxed);
        if (!stored && atomic_compare_exchange_strong(&table->slots[slot], &stored, entry))
            return false;
        if ((stored ^ entry) > numbers)
            continue;

        Vec3f position = table->positions[vertex], other = table->positions[(stored & numbers) - 1];
        if (other.x == position.x && other.y == position.y && other.z == position.z)
            return true;
    }
}

/* The table is larger than the cache, so the slots for a group of vertices are prefetched together. */
static void count_repeats_in_piece(void *context, size_t begin, size_t end)
{
    PositionTable *table = context;
    uint64_t hashes[HASHED_AT_ONCE];
    size_t count = 0;

    for (size_t first = begin; first < end; first += HASHED_AT_ONCE) {
        size_t size = end - first < HASHED_AT_ONCE ? end - first : HASHED_AT_ONCE;

        for (size_t i = 0; i < size; i++) {
            hashes[i] = hash_position(table->positions[first + i]);
            __builtin_prefetch(&table->slots[first_slot(table, hashes[i])]);
        }
        for (size_t i = 0; i < size; i++)
            count += find_or_insert(table, first + i, hashes[i]);
    }
    table->count += count;
}

static bool count_repeats(const Mesh *mesh, Run *run, size_t *repeats)
{
    PositionTable table = {mesh->positions, .bits = 65 - __builtin_clzll(mesh->vertex_count | 1)};

    table.slots = run_alloc(run, (size_t)1 << table.bits, sizeof *table.slots);
    bool done = table.slots && parallel_for(run, mesh->vertex_count, 16384, count_repeats_in_piece, &table);
    *repeats = table.count;
    run_free(run, (void *)table.slots);
    return done;
}

/* ---- The whole mesh ---- */

typedef struct Validation {
    MeshReport *parts;      /* one for each span, to be added up in order */
    Components *components; /* NULL to leave the topology out */
} Validation;

static void validate_span(void *context, const Span *span)
{
    const Validation *validation = context;
    MeshReport *part = &validation->parts[span->first / SPAN_SIZE];

    *part = validate_faces(span);
    if (validation->components) {
        part->irregular_vertices = count_irregular(span);
        components_add_span(validation->components, span);
    }
}

bool mesh_validate(const Mesh *mesh, bool with_topology, Run *run, MeshReport *report)
{
    Components components;
    Validation validation = {run_alloc(run, mesh_span_count(mesh), sizeof(MeshReport)),
                             with_topology ? &components : NULL};

    *report = (MeshReport){0};
    if (!validation.parts || (with_topology && !components_begin(&components, mesh, run))
        || !mesh_visit_spans(mesh, run, validate_span, &validation))
        return false;
    for (const MeshReport *part = validation.parts; part < validation.parts + mesh_span_count(mesh); part++) {
        report->non_finite_vertices += part->non_finite_vertices;
        report->zero_area_triangles += part->zero_area_triangles;
        report->bad_normals += part->bad_normals;
        report->air_volume += part->air_volume / 6;
        report->irregular_vertices += part->irregular_vertices;
    }
    run_free(run, validation.parts);
    if (!with_topology)
        return true;
    components_finish(&components, mesh, run);
    report->components = components.count;
    run_free(run, components.parents);
    return count_repeats(mesh, run, &report->repeated_vertices);
}
