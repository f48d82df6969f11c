/* Where the LiDAR stands for each scan, and the labels that follow (the tunnel paper's Fig. 13). */
#ifndef ENGINE_EXPORT_SENSORS_POSES_H
#define ENGINE_EXPORT_SENSORS_POSES_H

#include "engine/spec/scans.h"
#include "engine/world/world.h"

typedef struct Pose {
    Vec3 position;
    Vec3 axes[3];            /* ahead, left and up */
    float yaw, offset;       /* degrees and m, to the left of the line */
    int32_t line;            /* the tunnel, or else the mission */
    float distance;          /* m along it */
    float junction_distance; /* m on along a tunnel; -1 if it ends first */
} Pose;

/* The world must have its mesh. NULL means that the run has failed. */
Pose *poses_draw(const World *world, const ScanSpec *scans, uint64_t seed, Run *run);

#endif
