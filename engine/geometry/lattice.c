/* Paths are found by weighted A*. A diagonal move is allowed only if both nodes beside it are open, so the regions need
 * to consider only the four straight moves. Regions are found by union-find on the strips of neighbouring rows. */
#include "engine/geometry/lattice.h"

#include <assert.h>
#include <string.h>

#include "engine/core/sets.h"

enum {
    SMOOTHING_PASSES = 12
};

typedef struct Visit {
    float cost;
    uint32_t search : 28;
    uint32_t move : 3; /* the index in MOVES of the move that reached this node */
    uint32_t settled : 1;
} Visit;

typedef struct Change {
    uint32_t node;
    Visit before;
} Change;

static const int MOVES[8][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}};

bool lattice_create(size_t width, size_t height, Run *run, Lattice *lattice)
{
    *lattice = (Lattice){width, height, .costs = run_alloc(run, width, height), .heuristic_weight = 1,
                         .capacity = width * height};
    return !run->failed;
}

bool lattice_copy(const Lattice *lattice, Run *run, Lattice *copy)
{
    *copy = (Lattice){lattice->width,
                      lattice->height,
                      .costs = run_copy(run, lattice->costs, lattice->capacity, 1),
                      .heuristic_weight = lattice->heuristic_weight,
                      .capacity = lattice->capacity,
                      .keeps_history = true};
    return !run->failed;
}

void lattice_free(Lattice *lattice, Run *run)
{
    run_free(run, lattice->costs);
    run_free(run, lattice->strips.items);
    run_free(run, lattice->regions);
    run_free(run, lattice->visits);
    run_free(run, lattice->queue.items);
    run_free(run, lattice->history.items);
    *lattice = (Lattice){0};
}

void lattice_reshape(Lattice *lattice, size_t width, size_t height, Run *run)
{
    assert(width * height <= lattice->capacity);
    run_free(run, lattice->regions);
    lattice->regions = NULL;
    lattice->width = width;
    lattice->height = height;
    memset(lattice->costs, LATTICE_BLOCKED, width * height);
}

/* The border is blocked, so no strip continues into the next row. */
static bool list_strips(Lattice *lattice, Run *run)
{
    const uint8_t *costs = lattice->costs;
    uint32_t count = (uint32_t)(lattice->width * lattice->height);

    assert(count > 0 && costs[count - 1] == LATTICE_BLOCKED);
    lattice->strips.count = 0;
    for (uint32_t node = 0; node < count; node++) {
        if (costs[node] == LATTICE_BLOCKED)
            continue;
        Strip strip = {node, (uint32_t)((const uint8_t *)memchr(&costs[node], LATTICE_BLOCKED, count - node) - costs)};
        if (!array_push(run, &lattice->strips, strip))
            return false;
        node = strip.end;
    }
    return true;
}

bool lattice_find_regions(Lattice *lattice, Run *run)
{
    run_free(run, lattice->regions);
    lattice->regions = list_strips(lattice, run) ? sets_create(run, lattice->strips.count) : NULL;
    if (!lattice->regions)
        return false;

    /* Join each strip to those that it touches in the row below. `below` is the first strip that, if moved up one row,
     * would end after the start of strip i. */
    const Strip *strips = lattice->strips.items;
    for (uint32_t i = 0, below = 0; i < lattice->strips.count; i++) {
        while (strips[below].end + lattice->width <= strips[i].first)
            below++;
        for (uint32_t other = below; strips[other].first + lattice->width < strips[i].end; other++)
            sets_join(lattice->regions, i, other);
    }

    /* Point each strip straight at its root. A parent has a lower number than its children, so one pass is enough. */
    for (uint32_t i = 0; i < lattice->strips.count; i++)
        lattice->regions[i] = lattice->regions[lattice->regions[i]];
    return run_poll(run, 0);
}

uint32_t lattice_region_first(const Lattice *lattice, uint32_t node)
{
    size_t low = 0;

    assert(lattice->regions);
    for (size_t count = lattice->strips.count; count > 1; count -= count / 2)
        low += lattice->strips.items[low + count / 2].first <= node ? count / 2 : 0;
    return lattice->strips.items[lattice->regions[low]].first;
}

bool lattice_connected(const Lattice *lattice, uint32_t a, uint32_t b)
{
    return lattice->costs[a] && lattice->costs[b]
        && lattice_region_first(lattice, a) == lattice_region_first(lattice, b);
}

static Vec3 point_of(const Lattice *lattice, uint32_t node)
{
    uint32_t row = node / (uint32_t)lattice->width;

    return (Vec3){node - row * (uint32_t)lattice->width, row, 0};
}

static uint32_t neighbour_of(const Lattice *lattice, uint32_t node, int x, int y)
{
    return node + (uint32_t)(y * (int)lattice->width + x);
}

static bool is_waiting(const Lattice *lattice, uint32_t node)
{
    return lattice->visits[node].search == lattice->search && !lattice->visits[node].settled;
}

/* `to_goal` is the offset from the node to where the search ends. */
static double priority_of(const Lattice *lattice, uint32_t node, double to_goal_x, double to_goal_y)
{
    return lattice->visits[node].cost + lattice->heuristic_weight * LATTICE_EASY * hypotenuse(to_goal_x, to_goal_y);
}

static Vec3 offset_to_goal(const Lattice *lattice, uint32_t node)
{
    return vec_sub(point_of(lattice, lattice->from), point_of(lattice, node));
}

static void change_visit(Lattice *lattice, uint32_t node, Visit visit, Run *run)
{
    lattice->resumable = lattice->resumable && lattice->history.count * sizeof(Change) < LATTICE_HISTORY_BYTES / 2
                      && array_push(run, &lattice->history, (Change){node, lattice->visits[node]});
    lattice->visits[node] = visit;
}

/* Does nothing for an entry of the queue that is out of date. */
static bool expand(Lattice *lattice, QueueEntry entry, Run *run)
{
    const uint8_t *costs = lattice->costs;
    uint32_t node = entry.item;

    if (!is_waiting(lattice, node))
        return true;

    Vec3 to_goal = offset_to_goal(lattice, node);
    if (entry.priority < priority_of(lattice, node, to_goal.x, to_goal.y))
        return true;
    change_visit(lattice, node, (Visit){lattice->visits[node].cost, lattice->search, lattice->visits[node].move, true},
                 run);
    for (unsigned move = 0; move < 8; move++) {
        int x = MOVES[move][0], y = MOVES[move][1];
        uint32_t next = neighbour_of(lattice, node, x, y);
        if (!costs[next] || !costs[neighbour_of(lattice, node, x, 0)] || !costs[neighbour_of(lattice, node, 0, y)])
            continue;

        Visit *visit = &lattice->visits[next];
        float cost = lattice->visits[node].cost + (float)costs[next] * (move < 4 ? 1 : (float)M_SQRT2);
        if (visit->search == lattice->search && (visit->settled || visit->cost <= cost))
            continue;
        change_visit(lattice, next, (Visit){cost, lattice->search, move, false}, run);
        if (!queue_push(run, &lattice->queue, priority_of(lattice, next, to_goal.x - x, to_goal.y - y), next))
            return false;
    }
    return true;
}

/* A search looks at a node only when it expands a neighbour. So all that it did before then still holds. */
bool lattice_block(Lattice *lattice, uint32_t node, Run *run)
{
    lattice->costs[node] = LATTICE_BLOCKED;
    for (unsigned move = 0; move < 8 && lattice->resumable; move++) {
        const Visit *neighbour = &lattice->visits[neighbour_of(lattice, node, MOVES[move][0], MOVES[move][1])];

        while (neighbour->search == lattice->search && neighbour->settled) {
            Change change = lattice->history.items[--lattice->history.count];
            Vec3 to_goal = offset_to_goal(lattice, change.node);

            lattice->visits[change.node] = change.before;
            if (is_waiting(lattice, change.node)
                && !queue_push(run, &lattice->queue, priority_of(lattice, change.node, to_goal.x, to_goal.y),
                               change.node))
                return false;
        }
    }
    return true;
}

static bool begin_search(Lattice *lattice, uint32_t from, uint32_t to, Run *run)
{
    if (lattice->resumable && lattice->from == from && lattice->to == to)
        return true;
    if (!lattice->visits)
        lattice->visits = run_alloc(run, lattice->capacity, sizeof(Visit));
    if (!lattice->visits)
        return false;
    lattice->from = from;
    lattice->to = to;
    lattice->resumable = lattice->keeps_history;
    lattice->history.count = lattice->queue.count = 0;
    lattice->visits[to] = (Visit){.search = ++lattice->search};
    return queue_push(run, &lattice->queue, INFINITY, to);
}

/* Moves each point toward the midpoint of its two neighbours, if the node there is open and costs at most a little
 * more. */
static void smooth_path(const Lattice *lattice, Points *path)
{
    for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
        for (size_t i = 1; i + 1 < path->count; i++) {
            Vec3 smoothed = vec_mix(path->items[i], vec_mix(path->items[i - 1], path->items[i + 1], 0.5), 0.5);
            unsigned cost = lattice->costs[lattice_node(lattice, smoothed)];
            if (cost && cost <= lattice->costs[lattice_node(lattice, path->items[i])] + LATTICE_EASY / 2U)
                path->items[i] = smoothed;
        }
    }
}

/* The search goes from `to` to `from`, so that following the moves backwards gives the path in the right order. */
bool lattice_find_path(Lattice *lattice, uint32_t from, uint32_t to, Points *path, Run *run)
{
    path->count = 0;
    if (!lattice->costs[from] || !lattice->costs[to] || (lattice->regions && !lattice_connected(lattice, from, to)))
        return true;
    if (!begin_search(lattice, from, to, run))
        return false;

    const Visit *visits = lattice->visits;
    for (size_t iteration = 1; visits[from].search != lattice->search; iteration++) {
        if (!lattice->queue.count)
            return true;
        if (!expand(lattice, queue_pop(&lattice->queue), run) || (iteration % 65536 == 0 && !run_poll(run, 0)))
            return false;
    }
    for (uint32_t node = from; array_push(run, path, point_of(lattice, node)) && node != to;)
        node = neighbour_of(lattice, node, -MOVES[visits[node].move][0], -MOVES[visits[node].move][1]);
    smooth_path(lattice, path);
    return !run->failed;
}
