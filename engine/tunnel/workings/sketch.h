/* A drawing in the making, and the length that it has yet to use. */
#ifndef ENGINE_TUNNEL_WORKINGS_SKETCH_H
#define ENGINE_TUNNEL_WORKINGS_SKETCH_H

#include "engine/tunnel/spec.h"

#define SHARED_PROFILE ((ProfileSpec){SPEC_ABSENT, NAN, NAN})

typedef struct Sketch {
    const TunnelSpec *spec;
    Drawing *drawing;
    Run *run;
    Random random;
    double left;          /* m */
    double width, height; /* m: of the spec's tunnels */
} Sketch;

/* These functions do nothing once the run has failed. Those that add something return its number. */
uint32_t sketch_node(Sketch *sketch, Vec3 position);
Vec3 sketch_position(const Sketch *sketch, uint32_t node);

/* Starts a tunnel at a node. It must then be extended. */
uint32_t sketch_tunnel(Sketch *sketch, uint32_t from, ProfileSpec profile);
uint32_t sketch_end(const Sketch *sketch, uint32_t tunnel);
uint32_t sketch_extend(Sketch *sketch, uint32_t tunnel, uint32_t to);

/* Adds a tunnel of one leg to a new node, and returns that node. */
uint32_t sketch_branch(Sketch *sketch, uint32_t from, Vec3 to, ProfileSpec profile);

/* Returns a profile of about this size, but large enough for the robot and the mesher. */
ProfileSpec sketch_small_profile(const Sketch *sketch, double width, double height);

void levels_draw(Sketch *sketch);
void panels_draw(Sketch *sketch);
void bores_draw(Sketch *sketch);

#endif
