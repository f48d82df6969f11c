/* The styles of tunnels. docs/styles.md gives the sources of the dimensions. */
#ifndef ENGINE_TUNNEL_STYLES_H
#define ENGINE_TUNNEL_STYLES_H

#include "engine/spec/style.h"
#include "engine/tunnel/spec.h"

extern const char *const tunnel_style_names[];
extern const Style tunnel_styles[];

/* Applies the spec's style, but takes back what contradicts the given fields, and makes room for the robot. */
bool tunnel_apply_style(const TunnelSpec *given, Run *run, TunnelSpec *spec);

#endif
