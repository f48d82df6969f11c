/* The rules that span the fields of a resolved tunnel spec, and the limits on its cost. */
#ifndef ENGINE_TUNNEL_CHECKS_H
#define ENGINE_TUNNEL_CHECKS_H

#include "engine/tunnel/spec.h"

/* Fails with WW_BAD_SPEC if fields contradict each other. */
bool tunnel_check_fields(const TunnelSpec *given, const TunnelSpec *spec, Run *run);

/* Fails with WW_BAD_SPEC if the network would exceed a limit. Otherwise estimates its peak memory in bytes.
 * `drawn_length` is in metres. */
bool tunnel_check_cost(const TunnelSpec *spec, double drawn_length, Run *run, size_t *memory);

#endif
