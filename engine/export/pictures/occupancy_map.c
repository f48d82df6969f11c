/* map.pgm and map.yaml: the occupancy grid that ROS's map server reads. */
#include "engine/export/formats.h"
#include "engine/world/occupancy.h"

enum {
    OCCUPIED = 0,
    UNKNOWN = 205,
    FREE = 254,
};

bool export_map_pgm(const World *world, Run *run, Output *output)
{
    Occupancy map;

    if (!export_stage(run, 0.5) || !world_occupancy(world, run, &map))
        return false;

    size_t width = map.frame.width, height = map.frame.height;
    uint8_t *row = run_alloc(run, width, 1);
    output_format(output, "P5\n%zu %zu\n255\n", width, height);
    export_stage(run, 1);
    for (size_t y = height; y-- > 0 && run_poll(run, 1 - (double)y / (double)height);) {
        for (size_t x = 0; x < width; x++)
            row[x] = bitmap_get(&map.blocked, x, y) ? OCCUPIED : bitmap_get(&map.known, x, y) ? FREE : UNKNOWN;
        output_bytes(output, row, width);
    }
    return !run->failed;
}

/* With a free_thresh above 0.196, ROS would load the grey of unknown pixels as free space. */
bool export_map_yaml(const World *world, Run *run, Output *output)
{
    MapFrame frame = occupancy_frame(world);

    output_format(output,
                  "image: map.pgm\nmode: trinary\nresolution: %.2f\norigin: [%.3f, %.3f, 0.0]\n"
                  "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n",
                  frame.pixel, frame.origin.x, frame.origin.y);
    return export_stage(run, 1);
}
