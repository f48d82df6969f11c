#include "engine/difficulty/score.h"

Parts parts_none(void)
{
#define X(name) .name = NAN,
    return (Parts){PARTS(X)};
#undef X
}

static double hundredths(double x)
{
    return round(100 * x) / 100;
}

/* Writes a part to the JSON, and returns its term of the score. The part is rounded first, so that the score can be
 * recomputed from world.json. */
static double record_part(Emitter *json, const char *name, double part, double weight)
{
    if (isnan(part))
        return 0;
    emit_decimal(json, name, hundredths(part), 2);
    return weight * logarithm(1 + hundredths(part));
}

bool score_record(const Parts *parts, const Scale *scale, Run *run, World *world)
{
    Output text = output_to_memory(run);
    Emitter json = {.output = &text};
    double sum = scale->offset;

    emit_object(&json, "difficulty_parts");
#define X(name) sum += record_part(&json, #name, parts->name, scale->weights.name);
    PARTS(X)
#undef X
    emit_object_end(&json);
    world->score = hundredths(sum);
    emit_decimal(&json, "difficulty", score_difficulty(world), 2);
    emit_members(&json, world->metrics);
    return output_keep(&text, &world->metrics);
}
