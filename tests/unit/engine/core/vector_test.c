#include "engine/core/vector.h"

#include "tests/unit/unit.h"

static bool equal(Vec3 a, Vec3 b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

TEST(axes_are_right_handed_and_zero_has_no_direction)
{
    ck_assert(equal(vec_cross((Vec3){1, 2, 3}, (Vec3){4, 5, 6}), (Vec3){-3, 6, -3}));
    ck_assert(equal(vec_unit((Vec3){0, -4, 0}), (Vec3){0, -1, 0}));
    ck_assert(equal(vec_unit((Vec3){0}), (Vec3){0}));
}

TEST(the_nearest_point_of_a_segment_lies_between_its_ends)
{
    Vec3 from = {1, 0, 0}, to = {9, 0, 0};

    ck_assert(segment_share(from, to, (Vec3){3, 3, 4}) == 0.25 && segment_distance(from, to, (Vec3){3, 3, 4}) == 5);
    ck_assert(segment_distance(from, to, (Vec3){-2, 4, 0}) == 5 && segment_distance(from, to, (Vec3){12, 0, 4}) == 5);
    ck_assert(segment_distance(from, from, to) == 8);
}

TEST(a_box_holds_its_points_and_clamps_others)
{
    Vec3 point = {-1, 2, -3};
    Box single = box_include(box_empty(), point), box = box_around(point, (Vec3){1, -2, 3}, 1);

    ck_assert(equal(single.min, point) && equal(single.max, point));
    ck_assert(equal(box.min, (Vec3){-2, -3, -4}) && equal(box.max, (Vec3){2, 3, 4}));
    ck_assert(equal(box_clamp(box, (Vec3){-9, 1, 9}), (Vec3){-2, 1, 4}));
}
