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

TEST(a_resumed_search_finds_the_path_of_a_new_one)
{
    const uint32_t side = 60, from = side + 1, to = side * side - side - 2;
    Random random = random_stream(1, "lattice", 0);
    Points resumed = {0}, fresh = {0};
    Lattice original, copy;
    Run run;
    int searches = 0;

    run_begin(&run, NULL);
    ck_assert(lattice_create(side, side, &run, &original));
    for (uint32_t y = 1; y + 1 < side; y++)
        for (uint32_t x = 1; x + 1 < side; x++)
            original.costs[y * side + x] = (uint8_t)(LATTICE_EASY + random_below(&random, 40));
    original.heuristic_weight = 1.4;
    ck_assert(lattice_copy(&original, &run, &copy));
    for (; searches < 200 && lattice_find_path(&copy, from, to, &resumed, &run) && resumed.count; searches++) {
        ck_assert(lattice_find_path(&original, from, to, &fresh, &run));
        ck_assert_uint_eq(resumed.count, fresh.count);
        ck_assert_mem_eq(resumed.items, fresh.items, fresh.count * sizeof(Vec3));

        uint32_t node = lattice_node(&copy, fresh.items[5 + random_below(&random, fresh.count - 10)]);
        original.costs[node] = LATTICE_BLOCKED;
        ck_assert(lattice_block(&copy, node, &run) && copy.resumable);
    }
    ck_assert_int_gt(searches, 50);
    ck_assert(run_end(&run, NULL, NULL));
}
