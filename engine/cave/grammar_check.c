/* Checks a grammar without expanding it. For each letter it tracks only two numbers from one rewrite to the next: the
 * most symbols that the letter can become, and the mean number of steps among them. */
#include "engine/cave/grammar.h"

#include <stdio.h>
#include <string.h>

enum {
    BRANCH_SYMBOLS = 5 /* the symbols that a random rule can put around a macro: [LLL and ] */
};

/* The size of a string after some rewrites. */
typedef struct Growth {
    double most_symbols, mean_steps;
} Growth;

static bool is_macro(const Grammar *grammar, char symbol)
{
    return is_letter(symbol) && grammar->macros[symbol - 'A'].count;
}

static bool is_blank(char symbol)
{
    return strchr(" \t\r\n", symbol);
}

static void check_name(const char *table, const char *name, const char *taken, const char *reason, Run *run)
{
    if (!is_letter(name[0]) || name[1])
        run_fail(run, WW_BAD_SPEC, table, "\"%s\" is no symbol; use one capital letter", name);
    else if (strchr(taken, name[0]))
        run_fail(run, WW_BAD_SPEC, table, "%s %s; use another letter", name, reason);
}

static bool check_names(const CaveSpec *spec, Run *run)
{
    char macros[LETTERS + 6] = "CHQTI";

    for (size_t i = 0; i < spec->macros.count; i++) {
        check_name("/macros", spec->macros.items[i].symbol, TURTLE_SYMBOLS, "already moves the turtle", run);
        macros[5 + i] = spec->macros.items[i].symbol[0];
    }
    for (size_t i = 0; i < spec->rules.count; i++)
        check_name("/rules", spec->rules.items[i].symbol, macros,
                   "is a macro, and is replaced before any rule could see it", run);
    for (size_t i = 0; i < spec->random_rule.weights.count; i++) {
        const char *name = spec->random_rule.weights.items[i].symbol;
        if (strlen(name) != 1 || !strchr(macros, name[0]))
            run_fail(run, WW_BAD_SPEC, "/random_rule/weights", "\"%s\" is no macro; use one of %s", name, macros);
    }
    return !run->failed;
}

/* In the messages, positions count from 1. */
static void check_string(const Grammar *grammar, const char *string, bool allows_macros, const char *pointer, Run *run)
{
    size_t depth = 0, outermost = 0;

    for (size_t i = 0; string[i]; i++) {
        char symbol = string[i];
        bool known =
            strchr(TURTLE_SYMBOLS, symbol) || is_blank(symbol) || (is_letter(symbol) && grammar->rules[symbol - 'A']);
        if (is_macro(grammar, symbol) && !allows_macros) {
            run_fail(run, WW_BAD_SPEC, pointer,
                     "the macro %c at position %zu is inside a macro; write its symbols out, or make this a rule",
                     symbol, i + 1);
            return;
        }
        if (!known && !is_macro(grammar, symbol)) {
            run_fail(run, WW_BAD_SPEC, pointer,
                     "unknown symbol '%c' at position %zu; use one of %s, a macro, or a letter that has a rule", symbol,
                     i + 1, TURTLE_SYMBOLS);
            return;
        }
        if (symbol == ']' && depth == 0) {
            run_fail(run, WW_BAD_SPEC, pointer, "the ] at position %zu closes no branch; remove it, or add a [", i + 1);
            return;
        }
        if (symbol == '[' && depth++ == 0)
            outermost = i + 1;
        depth -= symbol == ']';
    }
    if (depth)
        run_fail(run, WW_BAD_SPEC, pointer, "the [ at position %zu is never closed; add a ]", outermost);
}

static bool check_strings(const Grammar *grammar, Run *run)
{
    char pointer[64];

    check_string(grammar, grammar->axiom, true, "/axiom", run);
    for (int letter = 0; letter < LETTERS; letter++) {
        snprintf(pointer, sizeof pointer, "/rules/%c", 'A' + letter);
        if (grammar->rules[letter])
            check_string(grammar, grammar->rules[letter], true, pointer, run);
        for (size_t i = 0; i < grammar->macros[letter].count; i++) {
            snprintf(pointer, sizeof pointer, "/macros/%c/%zu/string", 'A' + letter, i);
            check_string(grammar, grammar->macros[letter].items[i].string, false, pointer, run);
        }
    }
    return !run->failed;
}

static Growth growth_of(const char *string, const Growth letters[LETTERS])
{
    Growth sum = {0, 0};

    for (; *string; string++) {
        Growth symbol = is_letter(*string) ? letters[*string - 'A'] : (Growth){1, 0};
        sum = (Growth){sum.most_symbols + symbol.most_symbols, sum.mean_steps + symbol.mean_steps};
    }
    return sum;
}

/* A macro is replaced immediately, so its growth is that of its strings after the same number of rewrites. */
static void update_macros(const Grammar *grammar, Growth letters[LETTERS])
{
    for (int letter = 0; letter < LETTERS; letter++) {
        Growth macro = {0, 0};
        double total = 0;
        for (size_t i = 0; i < grammar->macros[letter].count; i++) {
            const Alternative *alternative = &grammar->macros[letter].items[i];
            Growth string = growth_of(alternative->string, letters);
            macro = (Growth){greater(macro.most_symbols, string.most_symbols),
                             macro.mean_steps + alternative->weight * string.mean_steps};
            total += alternative->weight;
        }
        if (total > 0)
            letters[letter] = (Growth){macro.most_symbols, macro.mean_steps / total};
    }
}

static Growth random_rule_growth(const Grammar *grammar, const CaveSpec *spec, const Growth letters[LETTERS])
{
    double count = (double)spec->random_rule.macros, most = 0, steps = 0, total = 0;

    for (int letter = 0; letter < LETTERS; letter++) {
        double weight = grammar_macro_weight(grammar, spec, letter);
        most = greater(most, weight > 0 ? letters[letter].most_symbols : 0);
        steps += weight * letters[letter].mean_steps;
        total += weight;
    }
    return (Growth){count * (most + BRANCH_SYMBOLS) + letters['Z' - 'A'].most_symbols,
                    total > 0 ? count * steps / total + letters['Z' - 'A'].mean_steps : 0};
}

static void rewrite_once_more(const Grammar *grammar, const CaveSpec *spec, Growth letters[LETTERS])
{
    Growth before[LETTERS];

    /* The cap prevents an overflow in a fast-growing rule that the axiom never uses. */
    for (int letter = 0; letter < LETTERS; letter++)
        before[letter] = (Growth){lesser(letters[letter].most_symbols, 1e18), lesser(letters[letter].mean_steps, 1e18)};
    for (int letter = 0; letter < LETTERS; letter++)
        if (grammar->rules[letter])
            letters[letter] = growth_of(grammar->rules[letter], before);
    if (cave_has_random_rule(spec))
        letters['Z' - 'A'] = random_rule_growth(grammar, spec, before);
    update_macros(grammar, letters);
}

/* Returns the letter of a string that grows the most, or NULL if it has no letters. */
static const char *fastest_in(const char *string, const Growth letters[LETTERS])
{
    const char *fastest = NULL;

    for (; *string; string++)
        if (is_letter(*string)
            && (!fastest || letters[*string - 'A'].most_symbols > letters[*fastest - 'A'].most_symbols))
            fastest = string;
    return fastest;
}

static bool refuse_growth(const Grammar *grammar, const Growth letters[LETTERS], int64_t iteration, Run *run)
{
    int worst = -1;

    for (int letter = 0; letter < LETTERS; letter++)
        if (grammar->rules[letter] && (worst < 0 || letters[letter].most_symbols > letters[worst].most_symbols))
            worst = letter;
    if (iteration == 0)
        return run_fail(run, WW_BAD_SPEC, "/axiom", "its macros can pass the limit of %d symbols; shorten it or them",
                        MAX_SYMBOLS);

    const char *fastest = worst < 0 ? NULL : fastest_in(grammar->rules[worst], letters);
    if (!fastest)
        return run_fail(run, WW_BAD_SPEC, "/iterations", "rewrite %d can pass the limit of %d symbols; use at most %d",
                        (int)iteration, MAX_SYMBOLS, (int)iteration - 1);

    char pointer[16];
    snprintf(pointer, sizeof pointer, "/rules/%c", 'A' + worst);
    return run_fail(run, WW_BAD_SPEC, pointer,
                    "grows explosively, most through the %c at position %d: rewrite %d can pass the limit of %d "
                    "symbols; set iterations to at most %d, or branch less",
                    *fastest, (int)(fastest - grammar->rules[worst]) + 1, (int)iteration, MAX_SYMBOLS,
                    (int)iteration - 1);
}

bool grammar_check(const CaveSpec *spec, Run *run, double *steps)
{
    Growth letters[LETTERS];

    if (!check_names(spec, run))
        return false;

    Grammar grammar = grammar_from(spec);
    if (!check_strings(&grammar, run))
        return false;
    for (int letter = 0; letter < LETTERS; letter++)
        letters[letter] = (Growth){1, 'A' + letter == 'F'};
    update_macros(&grammar, letters);
    for (int64_t iteration = 0;; iteration++) {
        Growth whole = growth_of(grammar.axiom, letters);
        if (whole.most_symbols > MAX_SYMBOLS)
            return refuse_growth(&grammar, letters, iteration, run);
        *steps = whole.mean_steps;
        if (iteration == spec->iterations)
            break;
        rewrite_once_more(&grammar, spec, letters);
    }

    const char *pointer = spec->random_rule.weights.count       ? "/random_rule/weights"
                        : spec->iterations && spec->rules.count ? "/rules"
                                                                : "/iterations";
    return *steps > 0
        || run_fail(run, WW_BAD_SPEC, pointer, "the turtle never moves; let the axiom lead to an F or to a macro");
}
