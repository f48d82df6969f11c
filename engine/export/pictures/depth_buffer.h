/* A depth buffer of a mesh as seen from straight above, with four samples in each pixel.
 *
 * Only faces that point up are drawn. A roof points down, toward the air, so an enclosed world shows its floors and
 * lower walls. */
#ifndef ENGINE_EXPORT_PICTURES_DEPTH_BUFFER_H
#define ENGINE_EXPORT_PICTURES_DEPTH_BUFFER_H

#include "engine/export/pictures/view.h"
#include "engine/geometry/mesh/mesh.h"

enum {
    DEPTH_BUFFER_MAX_SIDE = 1024, /* px */
};

/* A sample's whole part is its height level, which is at least 1. Its fraction is the light that falls there. So of two
 * samples, the greater one is visible. A sample is 0 where there is no surface. */
typedef struct DepthPixel {
    float samples[4]; /* upper left, upper right, lower left, lower right */
} DepthPixel;

typedef struct DepthBuffer {
    int width, height;      /* px, the same as the view's */
    DepthPixel *pixels;     /* row after row, from the top */
    double base, step;      /* m: the height of level 0, and the height between two levels */
    double lowest, highest; /* m: the range of heights of the vertices whose normals point up */
} DepthBuffer;

/* The view's sides must be at most DEPTH_BUFFER_MAX_SIDE. The pixels belong to the run. Rendering also needs 8 bytes
 * for each vertex, which it frees again. False means that the run has failed. */
bool depth_buffer_render(const Mesh *mesh, Box bounds, const View *view, Run *run, DepthBuffer *depth);

/* Returns the height, in metres, of the surface that is visible at a point, or minus infinity if there is none. */
double depth_buffer_height(const DepthBuffer *depth, CanvasPoint position);

#endif
