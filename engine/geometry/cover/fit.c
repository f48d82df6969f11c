/* Fits slabs to the surface. For each of the six directions, we take the crossings that face that way, and look for a
 * level at which the rectangle round them lies wholly in the rock. A slab rises from there until it meets the air. If
 * no level reaches most of the crossings, as at an overpass or among ledges, they are split in two. Crossings that
 * some slab already comes close to are dropped, and so are very small groups. */
#include "engine/geometry/cover/cube.h"

/* A crossing that is this near to a slab, in steps of the lattice, needs no slab of its own. */
#define ERROR 0.35
#define FLOOR_ERROR 0.07

#define MIN_SHARE 0.6 /* of a group's crossings, that one slab must reach */

enum {
    MIN_GROUP = 20,  /* crossings; sealing covers a smaller group with fewer slabs */
    MIN_FLOOR = 6,   /* the same for floors, where things come to rest */
    MAX_RELIEF = 18, /* levels; floors have no limit. A slab whose box spans a passage slows every step there */
    WIDENING = 3,    /* columns */
    FITTED = DIRECTIONS,
};

/* Marks the crossings that the newest slab comes close to, by setting their direction to FITTED. */
static void drop_fitted_crossings(Cube *cube, Window window, int base)
{
    const Crossings *crossings = &cube->voxels.crossings;
    const double errors[] = {ERROR, cube->limits.exact_floors ? FLOOR_ERROR : ERROR};

    for (Crossing *crossing = crossings->items; crossing < crossings->items + crossings->count; crossing++) {
        if (crossing->direction == FITTED)
            continue;
        Vec3f at = voxels_view(crossing->at, window.direction);
        if (at.x <= (float)window.u || at.x >= (float)window.last_u || at.y <= (float)window.v
            || at.y >= (float)window.last_v || at.z < (float)base)
            continue;
        const float *near = &cube->heights[(int)at.y][(int)at.x], *far = &cube->heights[(int)at.y + 1][(int)at.x];
        double across = at.x - (float)(int)at.x;
        double height = mix(mix(near[0], near[1], across), mix(far[0], far[1], across), at.y - (float)(int)at.y);
        if (at.z <= height + errors[crossing->direction == DIRECTION_UP])
            crossing->direction = FITTED;
    }
}

/* Crossings that face the same way, next to each other in the cube's list. */
typedef struct Group {
    int direction;
    Crossing *first, *end;
} Group;

/* Returns the box round a group, as seen in its direction. */
static Box group_box(Group group)
{
    Box box = box_empty();

    for (const Crossing *crossing = group.first; crossing < group.end; crossing++)
        box = box_include(box, vec_widen(voxels_view(crossing->at, group.direction)));
    return box;
}

/* The window reaches one column past the crossings, so that neighbouring slabs overlap. */
static Window window_round(Box box, int direction)
{
    return (Window){direction, (int)box.min.x - 1, (int)box.min.y - 1, (int)box.max.x + 1, (int)box.max.y + 1};
}

/* Returns the levels from which a crossing can be reached through rock. */
static uint64_t levels_under(const Cube *cube, const Crossing *crossing)
{
    Vec3f at = voxels_view(crossing->at, crossing->direction);
    uint64_t air = cube->voxels.air[crossing->direction].columns[(int)at.y][(int)at.x];

    return levels_between(run_start(~air, (int)at.z), (int)at.z + 1);
}

/* Moves the crossings for which `condition` holds to the front of the group, and gives the end of those. */
#define partition(group, condition)                                                                                    \
    ({                                                                                                                 \
        Crossing *kept = (group).first;                                                                                \
        for (Crossing *crossing = kept; crossing < (group).end; crossing++) {                                          \
            Crossing moved = *crossing;                                                                                \
            if (condition) {                                                                                           \
                *crossing = *kept;                                                                                     \
                *kept++ = moved;                                                                                       \
            }                                                                                                          \
        }                                                                                                              \
        kept;                                                                                                          \
    })

static void fit_slab(Cube *cube, Group group, int level)
{
    Box box = group_box(group);
    Window window = window_round(box, group.direction);
    int base = run_start(cube_rock_levels(cube, window), level);

    /* Widen the slab, so that the rock behind its seams with other slabs is filled too. That works best deep down. */
    level = base > level - WIDENING ? base : level - WIDENING;
    window = cube_widen(cube, window, level, WIDENING);
    drop_fitted_crossings(cube, window, cube_add_slab(cube, window, level, (float)box.max.z + 0.5f, NULL));
}

/* Returns the level at which a window is in the rock and reaches the most crossings, or -1 if none reaches enough. Only
 * the top of each run of levels needs a vote. */
static int choose_level(const Cube *cube, Group group, Window window)
{
    uint64_t rock = cube_rock_levels(cube, window);
    int votes[VOXELS] = {0}, level = 0;

    for (const Crossing *crossing = group.first; crossing < group.end; crossing++)
        for (uint64_t tops = rock & ~(rock >> 1) & levels_under(cube, crossing); tops; tops &= tops - 1)
            votes[__builtin_ctzll(tops)]++;
    for (int i = 1; i < VOXELS; i++)
        level = votes[i] > votes[level] ? i : level;
    return votes[level] >= MIN_SHARE * (double)(group.end - group.first) ? level : -1;
}

/* NOLINTNEXTLINE(misc-no-recursion): each call halves a side of the box, or fits most of the group */
static void fit_group(Cube *cube, Group group, long min_count)
{
    group.end = partition(group, crossing->direction == group.direction);
    if (group.end - group.first < min_count)
        return;

    Box box = group_box(group);
    Vec3 size = vec_sub(box.max, box.min), centre = vec_mix(box.min, box.max, 0.5);
    bool too_high = group.direction != DIRECTION_UP && size.z >= MAX_RELIEF;
    int level = too_high ? -1 : choose_level(cube, group, window_round(box, group.direction));
    Group front = group;

    if (level >= 0) {
        front.end = partition(group, levels_under(cube, crossing) >> level & 1);
        fit_slab(cube, front, level);
    } else {
        /* Split the group across its longest side. */
        Vec3 across =
            too_high || size.z == vec_largest(size) ? (Vec3){0, 0, 1} : (Vec3){size.x >= size.y, size.x < size.y, 0};

        front.end = partition(
            group, vec_dot(vec_sub(vec_widen(voxels_view(crossing->at, group.direction)), centre), across) < 0);
        if (front.end == front.first)
            return;
        fit_group(cube, front, min_count);
    }
    fit_group(cube, (Group){group.direction, front.end, group.end}, min_count);
}

/* Takes the directions in the order of their number of crossings, but floors first. */
void cube_fit(Cube *cube)
{
    Crossings *crossings = &cube->voxels.crossings;
    long min_floor = cube->limits.exact_floors ? 1 : MIN_FLOOR;

    for (int direction = DIRECTION_UP; crossings->count;) {
        Group all = {direction, crossings->items, crossings->items + crossings->count};
        Group group = {direction, partition(all, crossing->direction != direction), all.end};
        size_t counts[DIRECTIONS] = {0};

        fit_group(cube, group, direction == DIRECTION_UP ? min_floor : MIN_GROUP);

        /* Keep only the crossings of other directions that are still not fitted. */
        all.end = group.first;
        crossings->count = (size_t)(partition(all, crossing->direction != FITTED) - all.first);
        for (size_t i = 0; i < crossings->count; i++)
            counts[crossings->items[i].direction]++;
        for (int i = 0; i < DIRECTIONS; i++)
            direction = counts[i] > counts[direction] ? i : direction;
    }
}
