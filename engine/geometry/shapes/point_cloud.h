/* Points on a surface. */
#ifndef ENGINE_GEOMETRY_SHAPES_POINT_CLOUD_H
#define ENGINE_GEOMETRY_SHAPES_POINT_CLOUD_H

#include "engine/core/vector.h"

typedef struct SurfacePoint {
    Vec3f position, normal; /* the normal has unit length, and points toward the air */
} SurfacePoint;

typedef ARRAY(SurfacePoint) PointCloud;

/* Finds the first wall along a ray that starts in the air. `direction` has unit length. Returns false if there is no
 * wall within `reach` metres. */
typedef bool WallFinder(const void *surface, Vec3 origin, Vec3 direction, double reach, SurfacePoint *wall);

#endif
