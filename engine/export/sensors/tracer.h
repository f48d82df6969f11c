/* Casting rays by the million, with Embree. Its hits differ in the last bits between processors, so nothing but
 * scans.npz may depend on it. */
#ifndef ENGINE_EXPORT_SENSORS_TRACER_H
#define ENGINE_EXPORT_SENSORS_TRACER_H

#include "engine/geometry/mesh/mesh.h"

typedef struct Tracer {
    struct RTCDeviceTy *device;
    struct RTCSceneTy *scene;
} Tracer;

/* Its memory is Embree's, so call tracer_end even if this fails. */
bool tracer_begin(const Mesh *mesh, Run *run, Tracer *tracer);
void tracer_end(Tracer *tracer);

/* `axes` are the sensor's x, y and z in the world, and `directions` are in its own frame, with neighbours side by side.
 * A ray that hits nothing reads `reach`. Any number of threads may call it. */
void tracer_cast(const Tracer *tracer, Vec3 origin, const Vec3 axes[3], const Vec3f *directions, size_t count,
                 float reach, float *ranges);

#endif
