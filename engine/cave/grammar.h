/* The bracketed L-system (the paper's section 3.1 and table 1). */
#ifndef ENGINE_CAVE_GRAMMAR_H
#define ENGINE_CAVE_GRAMMAR_H

#include "engine/cave/spec.h"

#define TURTLE_SYMBOLS "FRLUDOABSZ0[]"

enum {
    LETTERS = 26,
    MAX_SYMBOLS = 1000000,
};

/* `rules` and `macros` have an entry for each capital letter, from A. */
typedef struct Grammar {
    const char *axiom;
    const char *rules[LETTERS];
    struct Choices {
        const Alternative *items;
        size_t count; /* 0 if the letter is not a macro */
    } macros[LETTERS];
} Grammar;

static inline bool is_letter(char symbol)
{
    return symbol >= 'A' && symbol <= 'Z';
}

/* Returns the built-in macros together with the spec's rules and macros, which may replace them. The spec's names must
 * be capital letters. The grammar points into the spec. */
Grammar grammar_from(const CaveSpec *spec);

/* Returns the weight with which a random rule picks a letter (0 for A). It is 0 if the letter is not a macro. */
double grammar_macro_weight(const Grammar *grammar, const CaveSpec *spec, int letter);

/* Rewrites the axiom of a checked spec, and stores the result in `symbols`. Stores the rule for Z in `random_rule` if
 * it was made at random, and otherwise NULL. The run owns both strings. Each `variant` makes other random choices. */
bool grammar_expand(const CaveSpec *spec, uint64_t variant, Run *run, const char **symbols, const char **random_rule);

/* Checks a grammar without rewriting it. Fails with WW_BAD_SPEC, naming the string and the position, if a symbol is
 * unknown, a bracket is unbalanced, or any seed could give more than MAX_SYMBOLS symbols. Otherwise stores the mean
 * number of steps that the turtle takes. */
bool grammar_check(const CaveSpec *spec, Run *run, double *steps);

#endif
