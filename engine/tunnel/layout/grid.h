/* A room-and-pillar mine, as a drawing. */
#ifndef ENGINE_TUNNEL_LAYOUT_GRID_H
#define ENGINE_TUNNEL_LAYOUT_GRID_H

#include "engine/tunnel/spec.h"

static inline bool grid_is_asked(const TunnelSpec *spec)
{
    return spec_any_given(tunnel_grid_fields, &spec->grid);
}

/* If the spec asks for a grid, settles its fields and draws it into `nodes` and `tunnels`. */
bool grid_draw(TunnelSpec *spec, Run *run);

/* For a resolved spec with a grid: fails with WW_BAD_SPEC unless the pillars keep some rock. */
bool grid_check(const TunnelSpec *spec, Run *run, double *length);

#endif
