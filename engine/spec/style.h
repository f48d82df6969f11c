/* A style is a set of defaults for ordinary fields. No generator asks which style it has. */
#ifndef ENGINE_SPEC_STYLE_H
#define ENGINE_SPEC_STYLE_H

#include "engine/spec/kind.h"

/* Turns its arguments into a string, so that JSON needs no escapes. */
#define JSON_TEXT(...) #__VA_ARGS__

/* Two partial specs. At other difficulties, each number lies between its two values. */
typedef struct Style {
    const char *easiest; /* at difficulty 0 */
    const char *hardest; /* what is different at difficulty 10 */
} Style;

/* If a kind's spec names a style, gives the fields that it leaves open the style's values. */
bool style_apply(const Kind *kind, Run *run, void *spec);

#endif
