#include "engine/geometry/shapes/triangle.h"

double triangle_ray_distance(const Vec3 corners[3], Vec3 origin, Vec3 direction, bool *hits_front)
{
    /* The ray passes through the triangle if its triple products with all three sides have the same sign. */
    Vec3 a = vec_sub(corners[0], origin), b = vec_sub(corners[1], origin), c = vec_sub(corners[2], origin);
    double u = vec_dot(direction, vec_cross(b, c)), v = vec_dot(direction, vec_cross(c, a));
    double w = vec_dot(direction, vec_cross(a, b)), sum = u + v + w, slack = 1e-9 * fabs(sum);

    *hits_front = sum < 0;
    if (sum == 0 || (lesser(u, lesser(v, w)) < -slack && greater(u, greater(v, w)) > slack))
        return INFINITY;

    double distance = vec_dot(a, vec_cross(b, c)) / sum;
    return distance >= 0 ? distance : INFINITY;
}

/* Returns whether a side of the first triangle goes through the second. `skipped` is a corner of the first triangle
 * whose two sides are left out, or -1. */
static bool pierces(const Vec3 first[3], const Vec3 second[3], int skipped)
{
    Vec3 normal = triangle_normal(second);
    bool above[3], hits_front;

    for (int i = 0; i < 3; i++)
        above[i] = vec_dot(normal, vec_sub(first[i], second[0])) > 0;
    for (int i = 0, before = 2; i < 3; before = i++)
        if (i != skipped && before != skipped && above[i] != above[before]
            && triangle_ray_distance(second, first[before], vec_sub(first[i], first[before]), &hits_front) <= 1)
            return true;
    return false;
}

bool triangles_cross(const Vec3 first[3], const Vec3 second[3])
{
    int shared = 0, in_first = -1, in_second = -1;

    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            if (first[i].x == second[j].x && first[i].y == second[j].y && first[i].z == second[j].z) {
                shared++;
                in_first = i;
                in_second = j;
            }
        }
    }
    if (shared >= 2)
        return vec_dot(vec_unit(triangle_normal(first)), vec_unit(triangle_normal(second))) < -0.9;
    return pierces(first, second, in_first) || pierces(second, first, in_second);
}

/* Returns the distance from a point to a convex polygon that lies in a plane with this normal. */
static double polygon_distance(const Vec3 *corners, int count, Vec3 normal, Vec3 point)
{
    double nearest = INFINITY;
    bool over = vec_dot(normal, normal) > 0 && count > 2;

    for (int i = 0, before = count - 1; i < count; before = i++) {
        Vec3 side = vec_sub(corners[i], corners[before]);
        over = over && vec_dot(vec_cross(side, vec_sub(point, corners[before])), normal) >= 0;
        nearest = lesser(nearest, segment_distance(corners[before], corners[i], point));
    }
    return over ? fabs(vec_dot(vec_sub(point, corners[0]), vec_unit(normal))) : nearest;
}

double triangle_distance(const Vec3 corners[3], Vec3 point)
{
    return polygon_distance(corners, 3, triangle_normal(corners), point);
}

/* Keeps the part of a polygon above (side 1) or below (side -1) a height. Returns its number of corners. */
static int clip(const Vec3 *corners, int count, double height, double side, Vec3 *kept)
{
    int kept_count = 0;

    for (int i = 0, before = count - 1; i < count; before = i++) {
        double from = side * (corners[before].z - height), to = side * (corners[i].z - height);
        if ((from < 0) != (to < 0))
            kept[kept_count++] = vec_mix(corners[before], corners[i], from / (from - to));
        if (to >= 0)
            kept[kept_count++] = corners[i];
    }
    return kept_count;
}

double triangle_plan_distance(const Vec3 corners[3], Vec3 point, double low, double high)
{
    Vec3 above[6], between[12], normal = triangle_normal(corners);
    int count = clip(above, clip(corners, 3, low, 1, above), high, -1, between);
    double extent = 0;

    for (int i = 0; i < count; i++) {
        between[i].z = 0;
        extent = greater(extent, vec_distance(between[i], between[0]));
    }

    /* A vertical face, or a single corner, has no area as seen from above, so only its outline counts. */
    bool covers = fabs(normal.z) > 1e-9 * vec_length(normal) && extent > 1e-9;
    return polygon_distance(between, count, (Vec3){0, 0, covers ? normal.z : 0}, vec_flat(point));
}
