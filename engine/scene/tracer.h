/* Casts millions of rays with Embree. The last bits of its results differ between processors, so they must never decide
 * a world, a check or a score. */
#ifndef ENGINE_SCENE_TRACER_H
#define ENGINE_SCENE_TRACER_H

#include "engine/geometry/mesh/mesh.h"

#define NO_FACE UINT32_MAX

typedef struct Tracer {
    const Mesh *mesh;
    struct RTCDeviceTy *device;
    struct RTCSceneTy *scene;
} Tracer;

/* The run does not free Embree's memory, so call tracer_end even if this fails. The mesh must stay valid until then.
 * False means that the run has failed. Afterwards, any number of threads may use the tracer at once. */
bool tracer_begin(const Mesh *mesh, Run *run, Tracer *tracer);
void tracer_end(Tracer *tracer);

typedef struct Rays {
    const Vec3f *directions; /* in the frame of `axes` */
    size_t count;
    float reach;          /* in multiples of a direction's length, as ranges are */
    const Vec3 *axes;     /* that frame's x, y and z in the world */
    Vec3 origin;          /* of a sensor, whose neighbouring rays must be next to each other in the array */
    const Vec3f *origins; /* one for each ray, in place of `origin`; or NULL */
} Rays;

/* Stores each ray's range and, unless `faces` is NULL, the triangle that it hits. A ray that hits nothing gets its
 * reach and NO_FACE. */
void tracer_cast(const Tracer *tracer, const Rays *rays, float *ranges, uint32_t *faces);

/* Returns the distance to the nearest triangle, and stores its number. A point that is not finite gets infinity and
 * NO_FACE. */
double tracer_nearest(const Tracer *tracer, Vec3f point, uint32_t *face);

#endif
