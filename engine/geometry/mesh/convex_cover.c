/* A piece starts as one triangle and takes in its neighbours for as long as their hull stays behind the surface. Each
 * of its vertices is then copied into the rock. Neighbouring pieces copy a vertex the same way, so they leave no gap
 * for a small body to slip into. */
#include "engine/geometry/mesh/convex_cover.h"

#include "engine/geometry/cell_table.h"
#include "engine/geometry/mesh/index.h"
#include "engine/geometry/shapes/triangle.h"

#define MIN_COSINE 0.5 /* between a piece's first face and any other */
#define MIN_DEPTH 0.01 /* m */
#define MIN_WIDTH 5e-4 /* m: a narrower triangle has no hull to speak of, and leaves no gap to speak of */

enum {
    MAX_VERTICES = 16
};

typedef struct Cover {
    const Mesh *mesh;
    MeshIndex index;
    CellTable edges; /* the triangle that runs along each directed edge */
    bool *taken;
} Cover;

/* Each face after the first brings one vertex. */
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

/* m: the most that a point stands in front of any of the piece's faces. */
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

    /* The hull also spans the notches in the piece's outline, where other faces lie. */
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

/* On the way to the air before the first face, a point in the rock first meets a face's back. */
static bool is_in_rock(const Cover *cover, const Piece *piece, Vec3 point)
{
    Vec3 air = vec_step(triangle_centre(piece->points), piece->normals[0], 1e-3);
    Hit hit = mesh_index_cast(&cover->index, point, air);

    return isfinite(hit.distance) && !hit.from_air;
}

/* Judges a point, and the middle of each line from it to the piece's earlier points. */
static bool stays_in_rock(const Cover *cover, const Piece *piece, size_t count, Vec3 point)
{
    bool inside = is_in_rock(cover, piece, point);

    for (size_t i = 0; i < count && inside; i++)
        inside = is_in_rock(cover, piece, vec_mix(point, piece->points[i], 0.5));
    return inside;
}

/* Where the rock is thin, or a groove runs behind the piece, the copy stays nearer. */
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

bool mesh_cover(const Mesh *mesh, PieceVisitor *visit, void *context, Run *run)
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
