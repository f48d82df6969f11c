/* Expands the paper's bracketed L-system. Each iteration replaces every symbol that has a rule, all at once. A macro is
 * a letter that is replaced immediately by one of its strings, picked at random. */
#include "engine/cave/grammar.h"

#include <assert.h>

enum {
    CANDIDATE_RULES = 24, /* the most random rules that are tried to get near a target length */
};

/* The paper names the five macros, but their strings are ours. Each string leaves the turtle level, with its step and
 * angle unchanged. A 0 keeps the branches inside a room from counting as dead ends. */
static const Alternative curves[] = {
    {"FLFLFLFF", 2}, {"FRFRFRFF", 2}, {"FLFLFRFRFRFLF", 2}, {"OFRFRFLFLFA", 1}, {"AFLFLFLFLFLFO", 1},
};

static const Alternative ascents[] = {
    {"FUFFFDFF", 3}, {"FUFUFFDFDF", 2}, {"FDFFFUFF", 3}, {"FDFDDFFUUFUF", 1}, {"FULFLFLFDFF", 1},
};

static const Alternative rooms[] = {
    {"F[0LLFRFRFRF][0RRFLFLFLF]FFF[LLLFZ]F", 3},           /* a lens, three passages wide */
    {"F[0LLLFFRRRFRRRFF]FFFF", 2},                         /* a loop around a column */
    {"F[0UUFFDDFDDFF][0RFFLLFF]FFFF", 2},                  /* an upper passage that leaves an arch */
    {"F[0LLFRRFFRRF][0RRUFLLDFFLLDF]FFF[RRRFZ]F", 2},      /* a hall with a raised walkway */
    {"FS[0LLLLFF][0LLFF][0RRFF][0RRRRFF][0UUUFF]BFFF", 1}, /* a dome */
};

static const Alternative splits[] = {
    {"FUFFD[LFLFLFZ]RFRFF", 2},
    {"FUFFD[RFRFRFZ]LFLFF", 2},
    {"FDFFU[OLFLFFAZ]RFRFF", 2},
    {"FDFDFUU[ORFRFFAZ]LFLFF", 1},
};

static const Alternative lines[] = {{"FFFF", 3}, {"FFFFFF", 2}, {"BFFFFS", 1}};

/* clang-format off */
#define BUILT_IN(letter, strings) [(letter) - 'A'] = {strings, COUNT_OF(strings)}
/* clang-format on */

Grammar grammar_from(const CaveSpec *spec)
{
    Grammar grammar = {spec->axiom, .macros = {BUILT_IN('C', curves), BUILT_IN('H', ascents), BUILT_IN('Q', rooms),
                                               BUILT_IN('T', splits), BUILT_IN('I', lines)}};

    for (const Macro *macro = spec->macros.items; macro < spec->macros.items + spec->macros.count; macro++) {
        assert(is_letter(macro->symbol[0]));
        grammar.macros[macro->symbol[0] - 'A'] = (struct Choices){macro->alternatives.items, macro->alternatives.count};
    }
    for (size_t i = 0; i < spec->rules.count; i++) {
        assert(is_letter(spec->rules.items[i].symbol[0]));
        grammar.rules[spec->rules.items[i].symbol[0] - 'A'] = spec->rules.items[i].string;
    }
    return grammar;
}

double grammar_macro_weight(const Grammar *grammar, const CaveSpec *spec, int letter)
{
    assert(letter >= 0 && letter < LETTERS);
    for (size_t i = 0; i < spec->random_rule.weights.count; i++)
        if (spec->random_rule.weights.items[i].symbol[0] == 'A' + letter)
            return spec->random_rule.weights.items[i].weight;
    return grammar->macros[letter].count > 0;
}

static const char *pick_string(struct Choices choices, Random *random)
{
    const char *chosen = "";
    double total = 0;

    for (size_t i = 0; i < choices.count; i++)
        if (random_weighted_pick(random, choices.items[i].weight, &total))
            chosen = choices.items[i].string;
    return chosen;
}

/* Appends a string with its macros replaced. Each use of a macro picks its own string. */
static void append_expanded(const Grammar *grammar, const char *string, Random *random, Output *output)
{
    for (; *string; string++) {
        if (is_letter(*string) && grammar->macros[*string - 'A'].count)
            output_text(output, pick_string(grammar->macros[*string - 'A'], random));
        else
            output_char(output, *string);
    }
}

/* Rewrites the axiom `iterations` times, and leaves the result in `text`. grammar_check has limited its size. */
static bool rewrite(const Grammar *grammar, int64_t iterations, Random random, Output *text)
{
    Output before = output_to_memory(text->run);

    text->size = 0;
    append_expanded(grammar, grammar->axiom, &random, text);
    for (int64_t i = 0; i < iterations && run_poll(text->run, 0); i++) {
        Output swapped = *text;
        *text = before;
        before = swapped;
        text->size = 0;
        for (const char *symbol = before.bytes; symbol < before.bytes + before.size; symbol++) {
            if (is_letter(*symbol) && grammar->rules[*symbol - 'A'])
                append_expanded(grammar, grammar->rules[*symbol - 'A'], &random, text);
            else
                output_char(text, *symbol);
        }
    }
    run_free(text->run, before.bytes);
    return output_finish(text);
}

/* Makes a random rule for Z. Each side branch starts with a turn, so that it does not lie on the main passage. The rule
 * ends in Z, so that the next rewrite continues from there. */
static bool make_random_rule(const Grammar *grammar, const CaveSpec *spec, Random *random, Run *run, const char **rule)
{
    Output text = output_to_memory(run);
    size_t open = 0;

    for (int64_t i = 0; i < spec->random_rule.macros; i++) {
        double total = 0;
        char chosen = 'F';
        for (int letter = 0; letter < LETTERS; letter++)
            if (random_weighted_pick(random, grammar_macro_weight(grammar, spec, letter), &total))
                chosen = (char)('A' + letter);

        if (i > 0 && random_unit(random) < spec->random_rule.bracket_frequency) {
            output_text(&text, random_below(random, 2) ? "[LLL" : "[RRR");
            open++;
        }
        output_char(&text, chosen);
        for (; open > 0 && (i + 1 == spec->random_rule.macros || random_below(random, 3)); open--)
            output_char(&text, ']');
    }
    output_char(&text, 'Z');
    return output_keep(&text, rule);
}

static double length_of(const Output *symbols, const CaveSpec *spec)
{
    size_t steps = 0;

    for (size_t i = 0; i < symbols->size; i++)
        steps += symbols->bytes[i] == 'F';
    return (double)steps * spec->turtle.step;
}

bool grammar_expand(const CaveSpec *spec, uint64_t variant, Run *run, const char **symbols, const char **random_rule)
{
    Random rules = random_stream((uint64_t)spec->common.seed, "rule", variant);
    Random strings = random_stream((uint64_t)spec->common.seed, "macros", variant);
    Grammar grammar = grammar_from(spec);
    Output text = output_to_memory(run);
    double target = spec->random_rule.target_length, least_miss = INFINITY;
    const char **rule = &grammar.rules['Z' - 'A'];

    *random_rule = NULL;

    /* Keep the random rule whose cave is nearest to the target length. Stop early if one is within 10% of it. */
    for (int i = 0; cave_has_random_rule(spec) && i < (isnan(target) ? 1 : CANDIDATE_RULES); i++) {
        if (!make_random_rule(&grammar, spec, &rules, run, rule)
            || !rewrite(&grammar, spec->iterations, strings, &text))
            return false;
        double miss = isnan(target) ? 0 : fabs(length_of(&text, spec) - target);
        if (miss < least_miss) {
            least_miss = miss;
            *random_rule = *rule;
        }
        if (miss < 0.1 * target)
            break;
    }
    if (*random_rule)
        *rule = *random_rule;
    return rewrite(&grammar, spec->iterations, strings, &text) && output_keep(&text, symbols);
}
