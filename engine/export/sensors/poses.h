/* The LiDAR's pose for each scan, and the labels that come from it (the tunnel paper's Fig. 13). Poses are sampled
 * along lines: the tunnels' axes if the world has them, and otherwise the missions' routes. */
#ifndef ENGINE_EXPORT_SENSORS_POSES_H
#define ENGINE_EXPORT_SENSORS_POSES_H

#include "engine/export/options.h"
#include "engine/world/world.h"

typedef struct Pose {
    Vec3 position;
    Vec3 axes[3];            /* ahead, left and up */
    float yaw, offset;       /* degrees and m from the line; positive is to the left */
    int32_t line;            /* the index of the tunnel or mission */
    float distance;          /* m along the line */
    float junction_distance; /* m ahead to the next junction; -1 if the line ends first */
} Pose;

/* Returns as many random poses as the options ask for, which belong to the run. The world must have its mesh. NULL
 * means that the run has failed, with WW_INFEASIBLE if there is no room for the sensor. */
Pose *poses_sample(const World *world, const FileOptions *options, Run *run);

#endif
