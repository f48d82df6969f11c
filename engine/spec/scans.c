#include "engine/spec/scans.h"

#include <stdio.h>

#include "engine/spec/table.h"

#define ANGLES(limit) .unit = "degrees", .min = -(limit), .max = (limit)

const SpecField scan_fields[] = {
    {SPEC_FIELD(ScanSpec, count, SPEC_INTEGER), .min = 1, .max = 1e6, .fallback = "1000", .help = "How many poses."},
    {SPEC_FIELD(ScanSpec, beams, SPEC_INTEGER), .min = 1, .max = 8192, .fallback = "360", .help = "Rays in each ring."},
    {SPEC_FIELD(ScanSpec, rings, SPEC_INTEGER), .min = 1, .max = 256, .fallback = "1", .help = "One makes a 2D LiDAR."},
    {SPEC_FIELD(ScanSpec, field_of_view, SPEC_NUMBER), .unit = "degrees", .min = 1, .max = 360, .fallback = "360",
     .help = "The angle that a ring sweeps, centred ahead."},
    {SPEC_FIELD(ScanSpec, elevation, SPEC_RANGE), ANGLES(90), .fallback = "[-15, 15]",
     .help = "Of the lowest and the highest ring. A single ring lies midway."},
    {SPEC_FIELD(ScanSpec, max_range, SPEC_NUMBER), .unit = "m", .min = 0.1, .max = 1000, .fallback = "50",
     .help = "What a ray reads if it hits nothing nearer."},
    {SPEC_FIELD(ScanSpec, noise, SPEC_NUMBER), .unit = "m", .min = 0, .max = 10, .fallback = "0",
     .help = "Deviation of the Gaussian noise on each hit."},
    {SPEC_FIELD(ScanSpec, yaw, SPEC_RANGE), ANGLES(180), .fallback = "[-45, 45]",
     .help = "The sensor's turn to the left of the axis or the route."},
    {SPEC_FIELD(ScanSpec, pitch, SPEC_RANGE), ANGLES(90), .fallback = "0", .help = "Its tilt, nose down."},
    {SPEC_FIELD(ScanSpec, roll, SPEC_RANGE), ANGLES(180), .fallback = "0", .help = "Its tilt, left side up."},
    {SPEC_FIELD(ScanSpec, offset, SPEC_RANGE), .unit = "m", .min = -30, .max = 30, .fallback = "[-1, 1]",
     .help = "Its shift to the left, drawn again wherever a wall would be nearer than the robot's radius."},
    {SPEC_FIELD(ScanSpec, height, SPEC_RANGE), .unit = "m", .min = 0.01, .max = 30,
     .help = "Above the floor. If absent: on a tunnel's axis, on a route that flies, or at the robot's top."},
    {0},
};

bool scans_validate(const void *values, const char *group, Run *run)
{
    const ScanSpec *scans = values;
    double rays = (double)(scans->count * scans->rings * scans->beams);
    char pointer[32];

    snprintf(pointer, sizeof pointer, "/%s/count", group);
    return rays <= MAX_RAYS
        || run_fail(run, WW_BAD_SPEC, pointer,
                    "count, rings and beams make %.0f million rays, and the limit is %.0f million; lower one of them",
                    rays / 1e6, MAX_RAYS / 1e6);
}
