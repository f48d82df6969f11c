/* Greedy region growing. A piece starts as one triangle, and adds neighbouring triangles as long as their convex hull
 * stays behind the surface. Each of its vertices is then copied into the rock, to give the piece a thickness.
 * Neighbouring pieces copy a shared vertex in the same direction, so they leave no gap that a small body could slip
 * into. */
#include "engine/geometry/cover/convex.h"

#include "engine/geometry/cell_table.h"
#include "engine/geometry/mesh/index.h"
#include "engine/geometry/shapes/triangle.h"

#define MIN_COSINE 0.5 /* of the angle between a piece's first face and any other */
#define MIN_DEPTH 0.01 /* m */
#define MIN_WIDTH 5e-4 /* m: a narrower triangle starts no piece, as its hull and the gap that it leaves are tiny */

enum {
    MAX_VERTICES = 16
};

typedef struct Cover {
    const Mesh *mesh;
    MeshIndex index;
    CellTable edges; /* maps each directed edge to its triangle */
    bool *taken;
} Cover;

/* Each face after the first adds one vertex. `points` holds the vertices, followed by their copies in the rock. */
typedef struct Piece {
    uint32_t vertices[MAX_VERTICES], faces[MAX_VERTICES];
    Vec3 normals[MAX_VERTICES]; /* of the faces */
    Vec3 points[2 * MAX_VERTICES];
    size_t vertex_count, face_count;
} Piece;

static Cell edge_key(uint32_t from, uint32_t to)
{
    return (Cell){(int32_t)from, (int32_t)to, 0};
}

/* Returns the largest distance, in metres, that a point lies in front of any of the piece's faces. */
static double height_over(const Cover *cover, const Piece *piece, Vec3 point)
{
    double height = -INFINITY;

    for (size_t i = 0; i < piece->face_count; i++)
        height =
            greater(height, vec_dot(piece->normals[i], vec_sub(point, mesh_corner(cover->mesh, piece->faces[i], 0))));
    return height;
}

static bool lies_just_behind(const Cover *cover, Vec3 point, Vec3 normal)
{
    Hit hit =
        mesh_index_cast(&cover->index, vec_step(point, normal, -COVER_BULGE), vec_step(point, normal, COVER_THICKNESS));

    return isfinite(hit.distance) && !hit.from_air;
}

static bool can_add_face(const Cover *cover, const Piece *piece, Vec3 normal, Vec3 point)
{
    if (vec_dot(normal, piece->normals[0]) < MIN_COSINE || height_over(cover, piece, point) > COVER_BULGE)
        return false;
    for (size_t i = 0; i < piece->vertex_count; i++)
        if (vec_dot(normal, vec_sub(piece->points[i], point)) > COVER_BULGE)
            return false;

    /* The hull also covers the concave parts of the piece's outline, where other faces lie. Check that it stays behind
     * those faces too. */
    for (size_t i = 0; i < piece->vertex_count; i++)
        if (!lies_just_behind(cover, vec_mix(point, piece->points[i], 0.5), piece->normals[0]))
            return false;
    return true;
}

static void add_vertex(const Cover *cover, Piece *piece, uint32_t vertex)
{
    piece->points[piece->vertex_count] = vec_widen(cover->mesh->positions[vertex]);
    piece->vertices[piece->vertex_count++] = vertex;
}

static void add_face(Cover *cover, Piece *piece, uint32_t face)
{
    piece->normals[piece->face_count] = vec_unit(mesh_face_normal(cover->mesh, face));
    piece->faces[piece->face_count++] = face;
    cover->taken[face] = true;
}

static void grow(Cover *cover, Piece *piece)
{
    const Mesh *mesh = cover->mesh;

    for (size_t side = 0; side < 3 * piece->face_count && piece->vertex_count < MAX_VERTICES; side++) {
        const uint32_t *own = mesh->triangles[piece->faces[side / 3]].corners;
        uint32_t from = own[side % 3], to = own[(side + 1) % 3],
                 face = cell_table_get(&cover->edges, edge_key(to, from));

        if (face == NO_INDEX || cover->taken[face])
            continue;
        const uint32_t *corners = mesh->triangles[face].corners;
        uint32_t vertex = corners[0] ^ corners[1] ^ corners[2] ^ from ^ to;
        if (can_add_face(cover, piece, vec_unit(mesh_face_normal(mesh, face)), vec_widen(mesh->positions[vertex]))) {
            add_face(cover, piece, face);
            add_vertex(cover, piece, vertex);
        }
    }
}

/* Casts a ray from the point to the air just in front of the piece's first face. If the point is in the rock, the ray
 * first hits the back of a face. */
static bool is_in_rock(const Cover *cover, const Piece *piece, Vec3 point)
{
    Vec3 air = vec_step(triangle_centre(piece->points), piece->normals[0], 1e-3);
    Hit hit = mesh_index_cast(&cover->index, point, air);

    return isfinite(hit.distance) && !hit.from_air;
}

/* Returns whether the point is in the rock, and also the midpoint between it and each of the piece's first `count`
 * points. */
static bool stays_in_rock(const Cover *cover, const Piece *piece, size_t count, Vec3 point)
{
    bool inside = is_in_rock(cover, piece, point);

    for (size_t i = 0; i < count && inside; i++)
        inside = is_in_rock(cover, piece, vec_mix(point, piece->points[i], 0.5));
    return inside;
}

/* Returns a copy of a vertex, moved into the rock. It is moved less far where the rock is thin, or where a groove runs
 * behind the piece. */
static Vec3 copy_into_rock(const Cover *cover, const Piece *piece, size_t vertex)
{
    Vec3 point = piece->points[vertex],
         inward = vec_scale(vec_widen(cover->mesh->normals[piece->vertices[vertex]]), -1);
    double depth = COVER_THICKNESS;

    for (size_t i = 0; i < piece->face_count; i++)
        if (vec_dot(inward, piece->normals[i]) > -MIN_COSINE / 2)
            inward = vec_scale(piece->normals[0], -1);
    while (depth > MIN_DEPTH
           && !stays_in_rock(cover, piece, piece->vertex_count + vertex, vec_step(point, inward, depth)))
        depth /= 2;
    return vec_step(point, inward, depth);
}

bool mesh_convex_cover(const Mesh *mesh, PieceVisitor *visit, void *context, Run *run)
{
    Cover cover = {mesh, .taken = run_alloc(run, mesh->triangle_count, sizeof(bool))};

    if (!cover.taken || !mesh_index_build(mesh, run, &cover.index))
        return false;
    for (size_t side = 0; side < 3 * mesh->triangle_count; side++) {
        const uint32_t *corners = mesh->triangles[side / 3].corners;
        uint32_t *face = cell_table_put(&cover.edges, edge_key(corners[side % 3], corners[(side + 1) % 3]), run);
        if (!face)
            return false;
        *face = (uint32_t)(side / 3);
    }

    /* Grow a piece from each face that is not yet in one. */
    for (uint32_t face = 0; face < mesh->triangle_count; face++) {
        Piece piece = {0};

        if (face % 256 == 0 && !run_poll(run, (double)face / (double)mesh->triangle_count))
            return false;
        for (int corner = 0; corner < 3; corner++)
            add_vertex(&cover, &piece, mesh->triangles[face].corners[corner]);
        if (cover.taken[face] || triangle_width(piece.points) < MIN_WIDTH)
            continue;
        add_face(&cover, &piece, face);
        grow(&cover, &piece);
        for (size_t i = 0; i < piece.vertex_count; i++)
            piece.points[piece.vertex_count + i] = copy_into_rock(&cover, &piece, i);
        visit(context, piece.points, 2 * piece.vertex_count);
    }
    mesh_index_free(&cover.index, run);
    run_free(run, cover.edges.slots);
    run_free(run, cover.taken);
    return !run->failed;
}
