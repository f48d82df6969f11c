/* The styles of caves. docs/styles.md compares karst with real surveys. */
#ifndef ENGINE_CAVE_STYLES_H
#define ENGINE_CAVE_STYLES_H

#include "engine/cave/spec.h"
#include "engine/spec/style.h"

extern const char *const cave_style_names[];
extern const Style cave_styles[];

/* Applies the spec's style, but takes back what contradicts the given fields. */
bool cave_apply_style(const CaveSpec *given, Run *run, CaveSpec *spec);

#endif
