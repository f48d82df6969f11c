/* The bracketed L-system (the paper's section 3.1 and table 1). */
#ifndef ENGINE_CAVE_GRAMMAR_H
#define ENGINE_CAVE_GRAMMAR_H

#include "engine/cave/spec.h"

#define TURTLE_SYMBOLS "FRLUDOABSZ0[]"

enum {
    LETTERS = 26,
    MAX_SYMBOLS = 1000000,
};

/* Both tables are by capital letter. */
typedef struct Grammar {
    const char *axiom;
    const char *rules[LETTERS];
    struct Choices {
        const Alternative *items;
        size_t count; /* 0 if the letter is no macro */
    } macros[LETTERS];
} Grammar;

static inline bool is_letter(char symbol)
{
    return symbol >= 'A' && symbol <= 'Z';
}

/* The spec's rules and macros over the built-in macros. Their names must be capital letters. */
Grammar grammar_from(const CaveSpec *spec);

/* How often a random rule draws the macro with this letter's number; 0 if it is no macro. */
double grammar_macro_weight(const Grammar *grammar, const CaveSpec *spec, int letter);

/* Rewrites a checked spec's axiom. Stores the symbols, and the rule for Z if that was drawn at random. */
bool grammar_expand(const CaveSpec *spec, Run *run, const char **symbols, const char **random_rule);

/* Fails with WW_BAD_SPEC, naming the string and the position, for an unknown symbol, an unbalanced bracket, or growth
 * that could pass MAX_SYMBOLS with any seed. Otherwise stores how many steps the turtle takes on average. */
bool grammar_check(const CaveSpec *spec, Run *run, double *steps);

#endif
