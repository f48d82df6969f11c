/* Lines of text as a cave's axiom, rules and macros; what is accepted is expanded and drawn. */
#include <jansson.h>

#include "engine/cave/grammar.h"
#include "engine/cave/resolve.h"
#include "engine/cave/skeleton.h"
#include "engine/kinds.h"
#include "tests/fuzz/fuzz.h"

static void draw(const WwSpec *parsed)
{
    CaveSpec spec;
    const char *symbols, *rule;
    WwError *error = NULL;
    Skeleton skeleton;
    Run run;

    run_begin(&run, &(WwOptions){.memory_limit = 4 << 20});
    if (cave_resolve((const CaveSpec *)parsed->values, &run, &spec) && grammar_expand(&spec, 0, &run, &symbols, &rule))
        turtle_draw(symbols, &spec, &run, &skeleton);
    REQUIRE(run_end(&run, NULL, &error) || error->status != WW_INTERNAL);
    ww_error_free(error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_text(data, size), *rest = text;
    json_t *rules = json_object(), *macros = json_object();
    json_t *spec =
        json_pack("{ss si so so}", "kind", "cave", "iterations", (int)(size % 6), "rules", rules, "macros", macros);

    json_object_set_new(spec, "axiom", json_string(strsep(&rest, "\n")));
    for (char *line; (line = strsep(&rest, "\n")) && *line;)
        json_object_setn_new(strchr("CHQTI", *line) ? macros : rules, line, 1, json_string(line + 1));

    char *json = json_dumps(spec, 0);
    WwSpec *parsed = fuzz_parse(json, strlen(json), NULL, 0);
    if (parsed)
        draw(parsed);
    ww_spec_free(parsed);
    free(json);
    json_decref(spec);
    free(text);
    return 0;
}
