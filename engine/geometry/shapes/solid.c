/* Every shape is a prism: two polygons with equally many corners (its ends), joined by a band of side faces. It is
 * defined in a box from -1 to 1 in x and y and from 0 to 1 in z, and then scaled to the solid's box. */
#include "engine/geometry/shapes/solid.h"

#include "engine/core/random.h"

enum {
    MAX_CORNERS = SOLID_MAX_CORNERS / 2,
};

/* The corners run counter-clockwise as seen from beyond the second end. */
typedef struct Prism {
    Vec3 ends[2][MAX_CORNERS];
    Vec3 normals[MAX_CORNERS]; /* of the side faces at each corner, if `smooth` is set */
    unsigned count;
    bool smooth;
} Prism;

static const Vec3 OCTAGON[MAX_CORNERS] = {
    {1, 0, 0},  {M_SQRT1_2, M_SQRT1_2, 0},   {0, 1, 0},  {-M_SQRT1_2, M_SQRT1_2, 0},
    {-1, 0, 0}, {-M_SQRT1_2, -M_SQRT1_2, 0}, {0, -1, 0}, {M_SQRT1_2, -M_SQRT1_2, 0}};

static Prism cylinder(bool upright)
{
    Prism prism = {.count = MAX_CORNERS, .smooth = true};

    for (unsigned i = 0; i < prism.count; i++) {
        Vec3 rim = OCTAGON[i];
        prism.normals[i] = upright ? rim : (Vec3){0, rim.x, 2 * rim.y};
        for (int end = 0; end < 2; end++)
            prism.ends[end][i] = upright ? vec_raise(rim, end) : (Vec3){2 * end - 1, rim.x, (1 + rim.y) / 2};
    }
    return prism;
}

/* A pyramid on an uneven base, cut off by a slanted plane. */
static Prism rock(uint8_t variant)
{
    Random random = random_stream(variant, "rock", 0);
    Prism prism = {.count = 5 + variant % 2U};
    double slant_x = random_between(&random, -0.2, 0.2), slant_y = random_between(&random, -0.2, 0.2);
    double taper = random_between(&random, 0.25, 0.6), highest = 0;

    for (unsigned i = 0; i < prism.count; i++) {
        Vec3 base = heading_of(360 * (i + random_between(&random, 0, 0.5)) / prism.count);
        double lean = 1 + slant_x * base.x + slant_y * base.y;
        prism.ends[0][i] = base;
        prism.ends[1][i] = vec_mix(base, (Vec3){0, 0, 1}, 1 - (1 - taper) / lean);
        highest = greater(highest, prism.ends[1][i].z);
    }
    for (unsigned i = 0; i < prism.count; i++)
        prism.ends[1][i].z /= highest;
    return prism;
}

/* Rolls a stump over, and stretches it to fill the box again. */
static Prism tumble(Prism prism, uint8_t variant)
{
    Random random = random_stream(variant, "block", 0);
    Vec3 roll = heading_of(random_between(&random, 100, 260));
    Range heights = {INFINITY, -INFINITY};
    double widest = 0;

    for (unsigned i = 0; i < 2 * prism.count; i++) {
        Vec3 *at = &prism.ends[i % 2][i / 2];
        double up = 1.3 * (at->z - 0.35);

        *at = (Vec3){at->x, roll.x * at->y - roll.y * up, roll.y * at->y + roll.x * up};
        heights = (Range){lesser(heights.min, at->z), greater(heights.max, at->z)};
        widest = greater(widest, hypotenuse(at->x, at->y));
    }
    for (unsigned i = 0; i < 2 * prism.count; i++) {
        Vec3 *at = &prism.ends[i % 2][i / 2];
        *at = (Vec3){at->x / widest, at->y / widest, (at->z - heights.min) / (heights.max - heights.min)};
    }
    return prism;
}

static Prism prism_of(const Solid *solid)
{
    switch (solid->shape) {
    case SHAPE_POST:
    case SHAPE_PIPE:
        return cylinder(solid->shape == SHAPE_POST);
    case SHAPE_WEDGE:
        return (Prism){{{{-1, 1, 0}, {1, 1, 0}, {1, 1, 1}}, {{-1, -1, 0}, {1, -1, 0}, {1, -1, 1}}}, .count = 3};
    case SHAPE_ROCK:
        return rock(solid->variant);
    case SHAPE_BLOCK:
        return tumble(rock(solid->variant), solid->variant);
    default:
        return (Prism){
            {{{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}}, {{-1, -1, 1}, {1, -1, 1}, {1, 1, 1}, {-1, 1, 1}}},
            .count = 4};
    }
}

static void add_above(double floor, MeshBuilder *builder, unsigned material, const Vec3 *corners, const Vec3 *normals,
                      unsigned count)
{
    if (corners[0].z > floor || corners[1].z > floor || corners[2].z > floor)
        mesh_add_face(builder, material, corners, normals, count);
}

static Prism placed_prism(const Solid *solid)
{
    const Footprint *footprint = &solid->footprint, turn = {.along = vec_flat(footprint->along)};
    Vec3 size = {footprint->half_width, footprint->half_depth, solid->height};
    Prism prism = prism_of(solid);

    for (unsigned i = 0; i < prism.count; i++) {
        Vec3 normal = prism.normals[i];
        for (int end = 0; end < 2; end++) {
            Vec3 at = prism.ends[end][i];
            prism.ends[end][i] = footprint_to_world(footprint, (Vec3){at.x * size.x, at.y * size.y, at.z * size.z});
        }
        if (prism.smooth)
            prism.normals[i] =
                footprint_to_world(&turn, vec_unit((Vec3){normal.x / size.x - footprint->along.z * normal.z / size.z,
                                                          normal.y / size.y, normal.z / size.z}));
    }
    return prism;
}

size_t solid_corners(const Solid *solid, Vec3 corners[SOLID_MAX_CORNERS])
{
    Prism prism = placed_prism(solid);

    for (unsigned i = 0; i < 2 * prism.count; i++)
        corners[i] = prism.ends[i % 2][i / 2];
    return 2 * (size_t)prism.count;
}

size_t solid_count_triangles(const Solid *solid)
{
    return 4 * ((size_t)prism_of(solid).count - 1);
}

void solid_add_faces(const Solid *solid, double floor, unsigned material, MeshBuilder *builder)
{
    Prism prism = placed_prism(solid);
    Vec3 reversed[MAX_CORNERS] = {0};

    for (unsigned i = 0; i < prism.count; i++)
        reversed[prism.count - 1 - i] = prism.ends[0][i];
    add_above(floor, builder, material, reversed, NULL, prism.count);
    add_above(floor, builder, material, prism.ends[1], NULL, prism.count);
    for (unsigned i = prism.count - 1, next = 0; next < prism.count; i = next++) {
        Vec3 corners[] = {prism.ends[0][i], prism.ends[0][next], prism.ends[1][next], prism.ends[1][i]};
        Vec3 normals[] = {prism.normals[i], prism.normals[next], prism.normals[next], prism.normals[i]};
        add_above(floor, builder, material, corners, prism.smooth ? normals : NULL, 4);
    }
}
