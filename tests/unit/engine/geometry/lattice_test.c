#include "engine/geometry/lattice.h"

#include "engine/core/random.h"
#include "tests/unit/unit.h"

enum {
    WIDTH = 37,
    HEIGHT = 23,
    NODES = WIDTH * HEIGHT,
};

/* A flood fill, which gives each open node the lowest node number of its region. */
static void flood(const uint8_t *costs, uint32_t firsts[NODES])
{
    static const int steps[] = {1, -1, WIDTH, -WIDTH};

    for (uint32_t node = 0; node < NODES; node++)
        firsts[node] = node;
    for (bool changed = true; changed;) {
        changed = false;
        for (int node = 0; node < NODES; node++) {
            for (int i = 0; i < 4 && costs[node]; i++) {
                if (costs[node + steps[i]] && firsts[node + steps[i]] < firsts[node]) {
                    firsts[node] = firsts[node + steps[i]];
                    changed = true;
                }
            }
        }
    }
}

TEST(regions_are_those_of_a_flood_and_paths_exist_within_them_alone)
{
    Random random = {1};
    uint32_t firsts[NODES];
    Points path = {0};
    Lattice lattice, copy;
    Run run;

    run_begin(&run, NULL);
    ck_assert(lattice_create(WIDTH, HEIGHT, &run, &lattice));
    for (int percent = 0; percent <= 100; percent += 10) {
        for (int y = 1; y + 1 < HEIGHT; y++)
            for (int x = 1; x + 1 < WIDTH; x++)
                lattice.costs[y * WIDTH + x] =
                    (int)random_below(&random, 100) < percent ? LATTICE_EASY : LATTICE_BLOCKED;
        flood(lattice.costs, firsts);
        ck_assert(lattice_find_regions(&lattice, &run) && lattice_copy(&lattice, &run, &copy));
        for (uint32_t node = 0; node < NODES; node++) {
            uint32_t other = (uint32_t)random_below(&random, NODES);
            bool joined = lattice.costs[node] && firsts[node] == firsts[other];

            ck_assert(!lattice.costs[node] || lattice_region_first(&lattice, node) == firsts[node]);
            ck_assert(lattice_connected(&lattice, node, other) == joined);
            ck_assert(lattice_find_path(&copy, node, other, &path, &run) && (path.count > 0) == joined);
        }
    }
    ck_assert(run_end(&run, NULL, NULL));
}
