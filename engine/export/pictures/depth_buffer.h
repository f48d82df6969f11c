/* What is seen of a mesh from straight above: a depth buffer of the faces that look up, with four samples a pixel.
 *
 * A roof faces the air below it and is left out, so an enclosed world shows its floors and lower walls. */
#ifndef ENGINE_EXPORT_PICTURES_DEPTH_BUFFER_H
#define ENGINE_EXPORT_PICTURES_DEPTH_BUFFER_H

#include "engine/export/pictures/view.h"
#include "engine/geometry/mesh/mesh.h"

enum {
    DEPTH_BUFFER_MAX_SIDE = 1024, /* px */
};

/* A sample's whole part is a level of height, from 1 up, and its fraction the light that falls there. So the greater
 * of two samples is the one that is seen. It is 0 where there is nothing. */
typedef struct DepthPixel {
    float samples[4]; /* upper left, upper right, lower left, lower right */
} DepthPixel;

typedef struct DepthBuffer {
    int width, height;      /* px, as the view's */
    DepthPixel *pixels;     /* row after row, from the top */
    double base, step;      /* m: the height of level 0, and between levels */
    double lowest, highest; /* m, of the vertices that look up */
} DepthBuffer;

/* Besides the relief, it holds 8 bytes a vertex while it runs. */
bool depth_buffer_render(const Mesh *mesh, Box bounds, const View *view, Run *run, DepthBuffer *depth);

/* The height that is seen at a place on the canvas, or minus infinity. */
double depth_buffer_height(const DepthBuffer *depth, CanvasPoint position);

#endif
