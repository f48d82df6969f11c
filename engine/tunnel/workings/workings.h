/* Networks that are laid out as engineers plan them: `levels`, `panels` and `bores`. Each makes a drawing of a given
 * length, and the rest of the kind builds that as it builds a user's. */
#ifndef ENGINE_TUNNEL_WORKINGS_WORKINGS_H
#define ENGINE_TUNNEL_WORKINGS_WORKINGS_H

#include "engine/tunnel/layout/network.h"

/* Returns how many of the three layouts a spec asks for. */
static inline int workings_asked(const TunnelSpec *spec)
{
    return spec_any_given(tunnel_levels_fields, &spec->levels) + spec_any_given(tunnel_panels_fields, &spec->panels)
         + spec_any_given(tunnel_bores_fields, &spec->bores);
}

/* Fills in the fields of the layout that a spec asks for. The spec must have its profile. Fails with WW_BAD_SPEC if it
 * asks for another layout too, or if the tunnels would leave no rock between them. */
bool workings_resolve(TunnelSpec *spec, Run *run);

/* Builds a network of about `length` metres. Each `variant` gives another one. Fails with WW_INFEASIBLE if its walls
 * would merge. */
bool workings_build(TunnelSpec *spec, uint64_t variant, double length, Run *run, Network *network);

#endif
