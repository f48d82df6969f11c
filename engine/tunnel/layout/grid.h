/* A room-and-pillar mine. It is turned into drawn nodes and tunnels. */
#ifndef ENGINE_TUNNEL_LAYOUT_GRID_H
#define ENGINE_TUNNEL_LAYOUT_GRID_H

#include "engine/tunnel/spec.h"

static inline bool grid_is_asked(const TunnelSpec *spec)
{
    return spec_any_given(tunnel_grid_fields, &spec->grid);
}

/* If the spec asks for a grid, fills in the grid's absent fields and writes its `nodes` and `tunnels`. Fails with
 * WW_BAD_SPEC if the spec also draws its own, or if the grid has too few or too many nodes. */
bool grid_draw(TunnelSpec *spec, Run *run);

/* Takes a resolved spec with a grid, and stores the total length of its tunnels in metres. Fails with WW_BAD_SPEC if no
 * rock is left for pillars, or if the mine is too long. */
bool grid_check(const TunnelSpec *spec, Run *run, double *length);

#endif
