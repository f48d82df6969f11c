/* Warnings for the places where a world differs from what its drawing shows. */
#ifndef ENGINE_DRAWING_WARNINGS_H
#define ENGINE_DRAWING_WARNINGS_H

#include "engine/drawing/drawing.h"

/* A straight piece of the centre line of a drawn passage. */
typedef struct CentreLine {
    uint32_t from, to; /* indices of points; pieces that meet share one */
    uint32_t chain;
    double reach; /* m: about the farthest that the wall is from it */
} CentreLine;

typedef struct CentreLines {
    Points points;
    ARRAY(CentreLine) pieces;
} CentreLines;

/* Lists what tidying repaired. Warns if an unasked spline leaves the drawn lines by much more than `radius` metres, and
 * wherever passages are open to each other away from a junction. The world must have its indexed mesh. */
bool drawing_warn(const Drawing *drawing, const CentreLines *lines, double radius, Run *run, World *world);

#endif
