/* Casts millions of rays with Embree. The last bits of its results differ between processors, so only scans.npz may
 * depend on them. */
#ifndef ENGINE_EXPORT_SENSORS_TRACER_H
#define ENGINE_EXPORT_SENSORS_TRACER_H

#include "engine/geometry/mesh/mesh.h"

typedef struct Tracer {
    struct RTCDeviceTy *device;
    struct RTCSceneTy *scene;
} Tracer;

/* The run does not free Embree's memory, so call tracer_end even if this fails. The mesh's triangles must stay valid
 * until then. False means that the run has failed. */
bool tracer_begin(const Mesh *mesh, Run *run, Tracer *tracer);
void tracer_end(Tracer *tracer);

/* Casts `count` rays from `origin`, and stores their ranges in metres. A ray that hits nothing gets `reach`. `axes` are
 * the sensor's x, y and z in the world. `directions` are in the sensor's frame, and neighbouring rays must be next to
 * each other in the array. Any number of threads may call this at once. */
void tracer_cast(const Tracer *tracer, Vec3 origin, const Vec3 axes[3], const Vec3f *directions, size_t count,
                 float reach, float *ranges);

#endif
