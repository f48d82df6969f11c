/* Closes every gap that the fitted slabs leave. The cells that are all rock, and within two steps of a cell that is
 * not, form a closed shell round the air. So nothing can escape if each of them lies inside a slab. We take each open
 * cell in turn, try a few slabs that hold it, and keep the one that holds the most other open cells. */
#include "engine/geometry/cover/cube.h"

enum {
    REACH = 10 /* columns that a slab may extend from its cell */
};

static const int depths[] = {0, 2, 5, 10}; /* how many levels under a cell to try a slab's rectangle */

/* The centre of a cell. */
typedef struct OpenCell {
    float at[3];
} OpenCell;

typedef ARRAY(OpenCell) OpenCells;

static bool is_filled(const Cube *cube, OpenCell cell)
{
    int x = (int)cell.at[0], y = (int)cell.at[1], z = (int)cell.at[2];

    return (cube->filled[0].columns[z][y] >> x | cube->filled[1].columns[x][z] >> y
            | cube->filled[2].columns[y][x] >> z)
         & 1;
}

static void list_open_cells(const Cube *cube, OpenCells *open)
{
    for (int y = CUBE_MARGIN; y < CUBE_MARGIN + CUBE_STRIDE; y++) {
        uint64_t near_air[VOXELS]; /* for each x: the cells with air within two steps along y and z */

        for (int x = 0; x < VOXELS; x++) {
            uint64_t air = ~cube_rock_levels(cube, (Window){DIRECTION_UP, x, y - 2, x, y + 3});
            near_air[x] = air << 2 | air << 1 | air | air >> 1 | air >> 2 | air >> 3;
        }
        for (int x = CUBE_MARGIN; x < CUBE_MARGIN + CUBE_STRIDE; x++) {
            const uint64_t *near = &near_air[x];
            uint64_t shell = (near[-2] | near[-1] | near[0] | near[1] | near[2] | near[3])
                           & levels_between(CUBE_MARGIN, CUBE_MARGIN + CUBE_STRIDE) & ~cube->filled[2].columns[y][x];
            uint64_t rock = shell ? cube_rock_levels(cube, (Window){DIRECTION_UP, x, y, x + 1, y + 1}) : 0;

            for (shell &= rock & rock >> 1; shell; shell &= shell - 1) {
                OpenCell cell = {{(float)x + 0.5f, (float)y + 0.5f, (float)__builtin_ctzll(shell) + 0.5f}};

                if (!is_filled(cube, cell))
                    array_push(cube->run, open, cell);
            }
        }
    }
}

typedef struct Candidate {
    Window window;
    int level;   /* at which the window is in the rock */
    int gain;    /* how many open cells the slab would reach */
    Box reached; /* round their centres */
} Candidate;

static Window columns_of(Vec3f at, int direction)
{
    return (Window){direction, (int)at.x, (int)at.y, (int)at.x + 1, (int)at.y + 1};
}

static void count_gain(const Cube *cube, const OpenCells *open, Candidate *candidate)
{
    const Window *window = &candidate->window;
    int base = run_start(cube_rock_levels(cube, *window), candidate->level);

    for (size_t i = 0; i < open->count; i++) {
        Vec3f at = voxels_view(open->items[i].at, window->direction);
        int u = (int)at.x, v = (int)at.y, level = (int)at.z;

        if (u >= window->u && u < window->last_u && v >= window->v && v < window->last_v && level >= base
            && run_start(cube_rock_levels(cube, columns_of(at, window->direction)), level) <= base) {
            candidate->gain++;
            candidate->reached = box_include(candidate->reached, vec_widen(at));
        }
    }
}

static void seal_first_cell(Cube *cube, const OpenCells *open)
{
    Candidate best = {0};

    for (int direction = 0; direction < DIRECTIONS; direction++) {
        Vec3f at = voxels_view(open->items[0].at, direction);
        Window columns = columns_of(at, direction);
        int deepest = run_start(cube_rock_levels(cube, columns), (int)at.z);

        for (size_t i = 0; i < COUNT_OF(depths) && (int)at.z - depths[i] >= deepest; i++) {
            int level = (int)at.z - depths[i];
            Candidate candidate = {cube_widen(cube, columns, level, REACH), .level = level, .reached = box_empty()};

            count_gain(cube, open, &candidate);
            best = candidate.gain > best.gain ? candidate : best;
        }
    }
    Vec3f held = voxels_view(open->items[0].at, best.window.direction);

    /* Keep only the part of the window that is needed, and a margin. */
    Window window = {best.window.direction, (int)best.reached.min.x, (int)best.reached.min.y,
                     (int)best.reached.max.x + 1, (int)best.reached.max.y + 1};
    cube_add_slab(cube, cube_widen(cube, window, best.level, 2), best.level, (float)best.reached.max.z + 1.5f, &held);
}

void cube_seal(Cube *cube)
{
    OpenCells open = {0};

    list_open_cells(cube, &open);
    while (open.count && !cube->run->failed) {
        size_t kept = 0;

        seal_first_cell(cube, &open);
        for (size_t i = 0; i < open.count; i++)
            if (!is_filled(cube, open.items[i]))
                open.items[kept++] = open.items[i];
        open.count = kept;
    }
    run_free(cube->run, open.items);
}
