/* The weights, as `make robots-fit` prints them. A change here changes world.json, so it needs a new revision. */
#include "engine/difficulty/score.h"

/* 90 worlds; cross-validated rank correlation 0.97 */
const Scale tunnel_scale = {-3.830,
                            {.visibility = -0.543,
                             .width = -1.401,
                             .look_alikes = 0.037,
                             .loops = 0.179,
                             .size = 1.709,
                             .surface = 1.298,
                             .clutter = 0.042,
                             .slope = 0.036}};

/* 80 worlds; cross-validated rank correlation 0.92 */
const Scale cave_scale = {-13.680,
                          {.clearance = -0.213,
                           .visibility = -1.656,
                           .dispersion = 0.914,
                           .width = -1.066,
                           .loops = -0.310,
                           .size = 2.950,
                           .surface = 2.563,
                           .clutter = 0.424,
                           .roughness = 0.434}};

/* 200 worlds; cross-validated rank correlation 0.74 */
const Scale indoor_scale = {8.532,
                            {.width = -1.216,
                             .tortuosity = 2.228,
                             .look_alikes = 0.198,
                             .loops = -1.121,
                             .dead_ends = 0.715,
                             .rooms = 0.321,
                             .openness = -3.013,
                             .clutter = 1.786}};

/* 70 worlds; cross-validated rank correlation 0.84 */
const Scale terrain_scale = {-2.969, {.clutter = 2.188, .roughness = 1.301, .blocked_lines = 0.057}};
