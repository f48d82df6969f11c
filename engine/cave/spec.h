/* A cave spec, as parsed. */
#ifndef ENGINE_CAVE_SPEC_H
#define ENGINE_CAVE_SPEC_H

#include "engine/drawing/drawing.h"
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

typedef struct CaveSpec {
    CommonSpec common;
    double length;
    const char *axiom;
    ARRAY(Rule) rules;
    ARRAY(Macro) macros;
    int64_t iterations;
    RandomRuleSpec random_rule;
    TurtleSpec turtle;
    Drawing drawing;
    double connect_dead_ends, max_slope;
    Vec3 direction;
    double direction_strength;
    Box bounds;
    Range radius;
    double radius_frequency;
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

extern const SpecField cave_fields[], cave_random_rule_fields[], cave_turtle_fields[];

/* Whether the cave has a floor of sediment, for a robot that does not fly. */
static inline bool cave_has_floor(const CaveSpec *spec)
{
    return spec->robot.travel == TRAVEL_DRIVE;
}

/* Whether the rule for Z is made at random. */
static inline bool cave_has_random_rule(const CaveSpec *spec)
{
    return !spec->drawing.chains.count && !spec->rules.count;
}

#endif
