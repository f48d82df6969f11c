#include "engine/world/graph.h"

#include "tests/unit/unit.h"

TEST(ways_and_shape_of_a_square_with_a_tail_and_a_stray_node)
{
    Vec3 nodes[6] = {0};
    Edge edges[] = {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 0, 10}, {4, 3, 2}};
    Graph graph = {{nodes, 6, 6}, {edges, 5, 5}};
    GraphShape shape;
    Reach reach;
    ShortestPaths ways;
    Run run;

    run_begin(&run, NULL);
    ck_assert(graph_shortest_paths(&graph, 0, NULL, &run, &ways));
    ck_assert(ways.distances[4] == 5 && ways.arrival_edges[3] == 2 && isinf(ways.distances[5]));
    ck_assert(graph_reach(&graph, 0, NULL, &run, &reach) && reach.farthest == 4);
    ck_assert(graph_shortest_paths(&graph, 0, (bool[]){true, false, true, true, true}, &run, &ways));
    ck_assert(ways.distances[2] == 11 && ways.arrival_edges[3] == 3);
    ck_assert(graph_measure(&graph, &run, &shape));
    ck_assert(shape.pieces == 2 && shape.loops == 1 && shape.dead_ends == 1 && shape.junctions == 1
              && shape.length == 15);
    run_end(&run, NULL, NULL);
}
