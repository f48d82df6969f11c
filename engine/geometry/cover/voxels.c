/* Each triangle is rasterised along each axis. The vertical columns alone decide what is air: a column starts as the
 * cube below left it, and each crossing flips all the bits above it. The other views are transposes of those bits, so
 * all views agree, even where a point lies exactly on the surface. */
#include "engine/geometry/cover/voxels.h"

#include <string.h>

#define GRAZING 0.2 /* a triangle is skipped along a horizontal axis if its normal has less than this share on it */
#define UP_BIAS 1.3 /* makes slopes of up to 52 degrees count as facing up */

/* A triangle in the lattice's coordinates. */
typedef struct Face {
    double corners[3][3], normal[3];
    int first[3], last[3]; /* the lattice points in its bounding box */
    int main_axis;
} Face;

/* Returns twice the signed area of the point (u, v) and a side. The result is never zero. The two triangles that share
 * a side get exactly opposite results, so that a column through the side hits just one of them. */
static inline double side_weight(const double *from, const double *to, int axis_u, int axis_v, int u, int v)
{
    double weight = (from[axis_u] - u) * (to[axis_v] - v) - (from[axis_v] - v) * (to[axis_u] - u);

    if (__builtin_expect(weight != 0, 1))
        return weight;
    return from[axis_v] > to[axis_v] || (from[axis_v] == to[axis_v] && from[axis_u] < to[axis_u]) ? 1e-200 : -1e-200;
}

static inline void add_crossing(Voxels *voxels, const Face *face, int axis, const double at[3], int margin, Run *run)
{
    int u = (int)at[(axis + 1) % 3], v = (int)at[(axis + 2) % 3], below = (int)at[axis];
    bool against = face->normal[axis] < 0, inside = axis == face->main_axis;

    if (at[axis] < 0 || below >= VOXELS - 1)
        return;
    if (axis == 2)
        voxels->air[DIRECTION_UP].columns[v][u] ^= UINT64_MAX << (below + 1);
    int depth = (int)(256 * (at[axis] - below));
    voxels->depths[axis][v][u][below] = (uint8_t)(against ? 255 - depth : depth);
    for (int i = 0; i < 3; i++)
        inside &= (at[i] >= margin) & (at[i] < VOXELS - margin);
    if (inside)
        array_push(run, &voxels->crossings,
                   (Crossing){{(float)at[0], (float)at[1], (float)at[2]}, (uint8_t)(2 * axis + against)});
}

__attribute__((always_inline)) static inline void rasterise(Voxels *voxels, const Face *face, int axis, int margin,
                                                            Run *run)
{
    const int axis_u = (axis + 1) % 3, axis_v = (axis + 2) % 3;
    const double *a = face->corners[0], *b = face->corners[1], *c = face->corners[2];

    for (int v = face->first[axis_v]; v <= face->last[axis_v]; v++) {
        for (int u = face->first[axis_u]; u <= face->last[axis_u]; u++) {
            double on_a = side_weight(b, c, axis_u, axis_v, u, v), on_b = side_weight(c, a, axis_u, axis_v, u, v);
            double on_c = side_weight(a, b, axis_u, axis_v, u, v), at[3];

            if (((on_a > 0) ^ (on_b > 0)) | ((on_a > 0) ^ (on_c > 0)))
                continue;
            at[axis_u] = u;
            at[axis_v] = v;
            at[axis] = (on_a * a[axis] + on_b * b[axis] + on_c * c[axis]) / (on_a + on_b + on_c);
            add_crossing(voxels, face, axis, at, margin, run);
        }
    }
}

static void add_triangle(Voxels *voxels, const Mesh *mesh, uint32_t triangle, int margin, Run *run)
{
    double scale = 1 / voxels->spacing;
    Vec3 normal = mesh_face_normal(mesh, triangle);
    Face face = {.normal = {XYZ(normal)}};

    for (int i = 0; i < 3; i++) {
        Vec3 corner = vec_scale(vec_sub(mesh_corner(mesh, triangle, i), voxels->origin), scale);
        memcpy(face.corners[i], &corner, sizeof corner);
    }
    for (int axis = 0; axis < 3; axis++) {
        double a = face.corners[0][axis], b = face.corners[1][axis], c = face.corners[2][axis];

        face.first[axis] = VOXELS - (int)(VOXELS - clamp(lesser(a, lesser(b, c)), 0, VOXELS));
        face.last[axis] = (int)(clamp(greater(a, greater(b, c)), -1, VOXELS - 1) + 1) - 1;
    }
    face.main_axis = fabs(normal.x) > fabs(normal.y) ? 0 : 1;
    if (greater(UP_BIAS * normal.z, -normal.z) >= fabs(face.normal[face.main_axis]))
        face.main_axis = 2;

    double grazing = GRAZING * vec_largest(normal);
    if (fabs(normal.x) > grazing)
        rasterise(voxels, &face, 0, margin, run);
    if (fabs(normal.y) > grazing)
        rasterise(voxels, &face, 1, margin, run);
    rasterise(voxels, &face, 2, margin, run);
}

/* Makes the view along the next axis: bit i of to[k][j] is bit k of from[j][i]. Each 64 x 64 matrix of bits is
 * transposed by swapping ever smaller blocks. */
static void turn_view(const VoxelBits *from, VoxelBits *to)
{
    for (int j = 0; j < VOXELS; j++) {
        uint64_t rows[VOXELS], mask = UINT32_MAX;

        memcpy(rows, from->columns[j], sizeof rows);
        for (int width = VOXELS / 2; width; width /= 2, mask ^= mask << width) {
            for (int i = 0; i < VOXELS; i = (i + width + 1) & ~width) {
                uint64_t swapped = (rows[i] >> width ^ rows[i + width]) & mask;

                rows[i] ^= swapped << width;
                rows[i + width] ^= swapped;
            }
        }
        for (int k = 0; k < VOXELS; k++)
            to->columns[k][j] = rows[k];
    }
}

static uint64_t reverse_bits(uint64_t bits)
{
    bits = (bits & 0x5555555555555555) << 1 | (bits >> 1 & 0x5555555555555555);
    bits = (bits & 0x3333333333333333) << 2 | (bits >> 2 & 0x3333333333333333);
    return __builtin_bswap64((bits & 0x0F0F0F0F0F0F0F0F) << 4 | (bits >> 4 & 0x0F0F0F0F0F0F0F0F));
}

bool voxels_fill(Voxels *voxels, const Mesh *mesh, const Indices *triangles, double rise, int margin, Run *run)
{
    for (int v = 0; v < VOXELS; v++) {
        for (int u = 0; u < VOXELS; u++) {
            uint64_t *column = &voxels->air[DIRECTION_UP].columns[v][u];
            *column = isinf(rise) ? 0 : -(*column >> (int)lesser(rise, VOXELS - 1) & 1);
        }
    }
    memset(voxels->depths, 0, sizeof voxels->depths);
    voxels->crossings.count = 0;
    for (size_t i = 0; i < triangles->count; i++)
        add_triangle(voxels, mesh, triangles->items[i], margin, run);

    turn_view(&voxels->air[DIRECTION_UP], &voxels->air[0]);
    turn_view(&voxels->air[0], &voxels->air[2]);
    for (int direction = 0; direction < DIRECTIONS; direction += 2)
        for (int v = 0; v < VOXELS; v++)
            for (int u = 0; u < VOXELS; u++)
                voxels->air[direction + 1].columns[v][u] = reverse_bits(voxels->air[direction].columns[v][u]);
    return !run->failed;
}
