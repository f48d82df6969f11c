/* An indexed triangle mesh. */
#ifndef ENGINE_GEOMETRY_MESH_MESH_H
#define ENGINE_GEOMETRY_MESH_MESH_H

#include "engine/core/vector.h"

#define MAX_TRIANGLES 40000000

/* Counter-clockwise as seen from the air. */
typedef struct Triangle {
    uint32_t corners[3];
} Triangle;

typedef struct Material {
    char name[16];      /* lower-case letters and _ */
    uint8_t colour[3];  /* sRGB */
    uint8_t smoothness; /* 0 is matt, 255 a mirror */
} Material;

/* Most formats use sRGB, but glTF and USD use linear colours. */
static inline double linear_of_srgb(uint8_t level)
{
    return level <= 10 ? level / 255.0 / 12.92 : exponential(2.4 * logarithm((level / 255.0 + 0.055) / 1.055));
}

static inline uint8_t srgb_of_linear(double light)
{
    return (uint8_t)(255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * exponential(logarithm(light) / 2.4) - 0.055)
                     + 0.5);
}

/* sRGB, from 0 to 1. */
static inline Vec3 material_colour(const Material *material)
{
    return (Vec3){material->colour[0] / 255.0, material->colour[1] / 255.0, material->colour[2] / 255.0};
}

static inline double material_roughness(const Material *material)
{
    return 1 - material->smoothness / 255.0;
}

/* Texture coordinates, from the lower left corner. */
typedef struct Uv {
    float u, v;
} Uv;

/* Consecutive triangles of one material. They use only the vertices in the part's range. */
typedef struct MeshPart {
    Material material;
    uint32_t first_vertex, vertex_count;
    uint32_t first_triangle, triangle_count;
    bool objects; /* these parts come last; the others are the shell */
} MeshPart;

typedef struct Mesh {
    Vec3f *positions;
    Vec3f *normals;      /* unit length, toward the air */
    uint8_t (*tints)[4]; /* linear RGBA for each vertex, or NULL */
    Uv *uvs;             /* for each vertex, or NULL; always NULL in a world's own mesh */
    Triangle *triangles;
    MeshPart *parts; /* in a finished mesh, these cover all of it, in order */
    size_t vertex_count, triangle_count, part_count;
} Mesh;

static inline Vec3 mesh_corner(const Mesh *mesh, size_t triangle, int corner)
{
    return vec_widen(mesh->positions[mesh->triangles[triangle].corners[corner]]);
}

/* A triangle's three corners, as an array that lasts until the end of the block. */
#define MESH_CORNERS(mesh, triangle)                                                                                   \
    ((Vec3[]){mesh_corner(mesh, triangle, 0), mesh_corner(mesh, triangle, 1), mesh_corner(mesh, triangle, 2)})

/* Returns a normal that points toward the air. Its length is twice the triangle's area. */
static inline Vec3 mesh_triangle_normal(const Mesh *mesh, const Triangle *triangle)
{
    Vec3 first = vec_widen(mesh->positions[triangle->corners[0]]);

    return vec_cross(vec_sub(vec_widen(mesh->positions[triangle->corners[1]]), first),
                     vec_sub(vec_widen(mesh->positions[triangle->corners[2]]), first));
}

static inline Vec3 mesh_face_normal(const Mesh *mesh, size_t triangle)
{
    return mesh_triangle_normal(mesh, &mesh->triangles[triangle]);
}

/* Returns the genus (the number of handles), from Euler's formula. The mesh must be one closed surface. */
static inline int64_t mesh_genus(const Mesh *mesh)
{
    return 1 - ((int64_t)mesh->vertex_count - (int64_t)mesh->triangle_count / 2) / 2;
}

/* Allocates positions, normals and triangles for `vertex_count` and `triangle_count`, without initialising them. False
 * means that the run has failed. */
bool mesh_allocate(Mesh *mesh, Run *run);

/* Finishes a mesh by giving it a single part with this material. */
bool mesh_set_material(Mesh *mesh, Material material, Run *run);

/* Returns a mesh that shares this one's arrays, and has only the shell's parts. */
Mesh mesh_shell(const Mesh *mesh);

/* Returns one sRGB colour (0 to 1) for a whole part: the mean of its vertex colours if it has them, and otherwise its
 * material's colour. */
Vec3 part_colour(const Mesh *mesh, const MeshPart *part);

/* Returns the area in m², estimated from one triangle in every `stride`. */
double mesh_area(const Mesh *mesh, size_t stride);

Box mesh_bounds(const Mesh *mesh);
Box mesh_part_bounds(const Mesh *mesh, const MeshPart *part);
void mesh_free(Mesh *mesh, Run *run);

#endif
