/* A cave spec, as parsed. */
#ifndef ENGINE_CAVE_SPEC_H
#define ENGINE_CAVE_SPEC_H

#include "engine/drawing/drawing.h"
#include "engine/dressing/debris.h"
#include "engine/world/robot.h"

typedef struct Rule {
    const char *symbol, *string;
} Rule;

typedef struct Alternative {
    const char *string;
    double weight;
} Alternative;

typedef struct Macro {
    const char *symbol;
    ARRAY(Alternative) alternatives;
} Macro;

typedef struct MacroWeight {
    const char *symbol;
    double weight;
} MacroWeight;

typedef struct RandomRuleSpec {
    int64_t macros;
    double bracket_frequency;
    ARRAY(MacroWeight) weights;
    double target_length;
} RandomRuleSpec;

typedef struct TurtleSpec {
    double step, step_change, angle, angle_change, wander;
} TurtleSpec;

typedef struct Layer {
    double frequency, amplitude;
} Layer;

typedef struct NoiseSpec {
    Layer simplex, scallops, rocks, blocks, curl, strata;
} NoiseSpec;

typedef struct SpeleothemSpec {
    double density, coverage, patch_frequency, max_length;
} SpeleothemSpec;

typedef struct PitchSpec {
    double spacing;
    Range depth;
} PitchSpec;

typedef struct ChannelSpec {
    double swing, braiding;
} ChannelSpec;

enum {
    MATERIAL_LIMESTONE,
    MATERIAL_BASALT,
};

typedef struct CaveSpec {
    CommonSpec common;
    double length;
    const char *axiom;
    ARRAY(Rule) rules;
    ARRAY(Macro) macros;
    int64_t iterations;
    RandomRuleSpec random_rule;
    TurtleSpec turtle;
    PitchSpec pitches;
    ChannelSpec channel;
    Drawing drawing;
    double connect_dead_ends, max_slope;
    Vec3 direction;
    double direction_strength;
    Box bounds;
    Range radius;
    double radius_frequency, aspect;
    int64_t floor;
    double benches, collapses;
    DebrisSpec debris;
    int64_t material;
    NoiseSpec noise;
    SpeleothemSpec speleothems;
    double resolution;
    int64_t surface_seed;
    int64_t start, goal;
    struct CaveMissions {
        int64_t count;
    } missions;
    Robot robot;
} CaveSpec;

extern const SpecField cave_fields[], cave_random_rule_fields[], cave_turtle_fields[], cave_pitch_fields[],
    cave_channel_fields[];

static inline bool cave_is_walked(const CaveSpec *spec)
{
    return spec->robot.travel == TRAVEL_DRIVE;
}

/* Whether sediment makes a floor that is level from side to side. */
static inline bool cave_has_floor(const CaveSpec *spec)
{
    return cave_is_walked(spec) || spec->floor == true;
}

/* Whether the L-system lays out the cave. */
static inline bool cave_has_grammar(const CaveSpec *spec)
{
    return !spec->drawing.chains.count && !spec_any_given(cave_channel_fields, &spec->channel);
}

/* Whether the spec has a field that only the L-system heeds. */
static inline bool cave_needs_grammar(const CaveSpec *spec)
{
    return spec->axiom || spec->rules.count || spec->macros.count || spec->iterations != SPEC_ABSENT
        || spec_any_given(cave_random_rule_fields, &spec->random_rule)
        || spec_any_given(cave_turtle_fields, &spec->turtle) || spec_any_given(cave_pitch_fields, &spec->pitches)
        || !isnan(spec->bounds.min.x);
}

/* Whether the rule for Z is made at random. */
static inline bool cave_has_random_rule(const CaveSpec *spec)
{
    return cave_has_grammar(spec) && !spec->rules.count;
}

#endif
