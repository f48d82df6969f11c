#include "engine/cave/spec.h"

#define RADIUS_LIMITS .unit = "m", .min = 0.2, .max = 30
#define STRING_LIMITS .min = 0, .max = 10000
#define SYMBOLS .min = 0, .max = 26

/* clang-format off */
#define LAYER(member, usual_frequency, usual_amplitude, most, meaning, text)                                           \
    {SPEC_FIELD(NoiseSpec, member, SPEC_OBJECT), .help = (text), .fields = (const SpecField[]){                        \
        {SPEC_FIELD(Layer, frequency, SPEC_NUMBER), .unit = "1/m", .min = 0.001, .max = 10,                            \
         .fallback = #usual_frequency, .help = "Features a metre."},                                                   \
        {SPEC_FIELD(Layer, amplitude, SPEC_NUMBER), .min = 0, .max = (most), .fallback = #usual_amplitude,             \
         .help = (meaning)},                                                                                           \
        {0}}}
/* clang-format on */

#define OF_RADIUS "How far it moves the wall, as a share of the radius there."
#define IN_METRES "How far it moves the wall, in metres."

static const SpecField noise_fields[] = {
    LAYER(simplex, 0.16, 0.3, 0.8, OF_RADIUS, "Simplex noise: smooth swellings."),
    LAYER(scallops, 1.2, 0.12, 1, IN_METRES, "The fine Voronoi layer: cups that flowing water leaves."),
    LAYER(rocks, 0.5, 0.16, 0.8, OF_RADIUS, "The middle Voronoi layer: slabs and cracks."),
    LAYER(blocks, 0.21, 0.3, 0.8, OF_RADIUS, "The coarse Voronoi layer: angular blocks."),
    LAYER(curl, 0.018, 0.75, 1.5,
          "At 0 all passages are round; at 1 they range from low and wide to five times as tall as wide.",
          "Curl noise, read at each structural point: tubes, canyons and crawls."),
    LAYER(strata, 1.5, 0.22, 1, IN_METRES, "Beds of harder and softer rock: ledges, and the bands of colour."),
    {0},
};

static const SpecField rule = {SPEC_FIELD(Rule, string, SPEC_TEXT), STRING_LIMITS,
                               .help = "What the symbol is rewritten as."};

static const SpecField alternative_fields[] = {
    {SPEC_FIELD(Alternative, string, SPEC_TEXT), STRING_LIMITS, .required = true, .help = "Symbols, but no macros."},
    {SPEC_FIELD(Alternative, weight, SPEC_NUMBER), .min = 0.001, .max = 1000, .fallback = "1",
     .help = "How often it is chosen, against the macro's other strings."},
    {0},
};

static const SpecField alternative = {
    .type = SPEC_OBJECT, .fields = alternative_fields, .help = "One string that the macro stands for."};

static const SpecField macro = {SPEC_FIELD(Macro, alternatives, SPEC_LIST),
                                .item = &alternative,
                                .item_size = sizeof(Alternative),
                                .min = 1,
                                .max = 32,
                                .help = "The macro's strings."};

static const SpecField macro_weight = {SPEC_FIELD(MacroWeight, weight, SPEC_NUMBER), .min = 0, .max = 1000,
                                       .help = "A macro's weight."};

const SpecField cave_random_rule_fields[] = {
    {SPEC_FIELD(RandomRuleSpec, macros, SPEC_INTEGER), .min = 1, .max = 100,
     .help = "How many macros make up the rule. Set by difficulty."},
    {SPEC_FIELD(RandomRuleSpec, bracket_frequency, SPEC_NUMBER), .min = 0, .max = 1,
     .help = "The probability that a macro starts a side branch. Set by difficulty."},
    {SPEC_FIELD(RandomRuleSpec, weights, SPEC_MAP), .item = &macro_weight, .item_size = sizeof(MacroWeight), SYMBOLS,
     .help = "How often each macro is drawn. One that is not named has weight 1."},
    {SPEC_FIELD(RandomRuleSpec, target_length, SPEC_NUMBER), .unit = "m", .min = 10, .max = 50e3,
     .help = "Of several rules drawn, the one whose passages come nearest to this is kept. Set by difficulty, unless "
             "`macros`, `iterations` or `axiom` is given."},
    {0},
};

const SpecField cave_turtle_fields[] = {
    {SPEC_FIELD(TurtleSpec, step, SPEC_NUMBER), .unit = "m", .min = 0.5, .max = 50,
     .help = "How far F moves. Set by radius."},
    {SPEC_FIELD(TurtleSpec, step_change, SPEC_NUMBER), .min = 1, .max = 4,
     .help = "B multiplies the step by this and S divides it, within a factor of 4 in all. 1.25 if absent."},
    {SPEC_FIELD(TurtleSpec, angle, SPEC_NUMBER), .unit = "degrees", .min = 0, .max = 180,
     .help = "How far R, L, U and D turn. 22 if absent."},
    {SPEC_FIELD(TurtleSpec, angle_change, SPEC_NUMBER), .unit = "degrees", .min = 0, .max = 90,
     .help = "O adds this to the angle and A takes it away. 11 if absent."},
    {SPEC_FIELD(TurtleSpec, wander, SPEC_NUMBER), .unit = "degrees", .min = 0, .max = 45,
     .help = "Each step strays from the heading by up to this, without changing it. Set by difficulty."},
    {0},
};

const SpecField cave_pitch_fields[] = {
    {SPEC_FIELD(PitchSpec, spacing, SPEC_NUMBER), .unit = "m", .min = 5, .max = 10000,
     .help = "The mean length of passage from one pitch to the next. 80 if absent."},
    {SPEC_FIELD(PitchSpec, depth, SPEC_RANGE), .unit = "m", .min = 1, .max = 200,
     .help = "Most are nearer the least. From 4 to 30 if absent."},
    {0},
};

const SpecField cave_channel_fields[] = {
    {SPEC_FIELD(ChannelSpec, swing, SPEC_NUMBER), .unit = "degrees", .min = 0, .max = 90,
     .help = "How far the channel's bends turn from its course. 60 if absent."},
    {SPEC_FIELD(ChannelSpec, braiding, SPEC_NUMBER), .min = 0, .max = 0.6,
     .help = "The share of the length that is in side channels, most of which rejoin it. 0.35 if absent."},
    {0},
};

static const SpecField passage_fields[] = {
    {SPEC_FIELD(Chain, nodes, SPEC_LIST), .item = &drawing_index_field, .item_size = sizeof(int64_t), .min = 2,
     .max = MAX_DRAWN_NODES, .required = true, .help = "The nodes that the passage curves through, in order."},
    {SPEC_FIELD(Chain, radius, SPEC_RANGE), RADIUS_LIMITS, .help = "Overrides the top-level `radius`."},
    {0},
};

static const SpecField passage = {.type = SPEC_OBJECT, .fields = passage_fields, .help = "A drawn passage."};

static const SpecField bounds_fields[] = {
    {SPEC_FIELD(Box, min, SPEC_VECTOR), .length = 3, .unit = "m", .min = -100e3, .max = 100e3,
     .help = "The lowest x, y and z."},
    {SPEC_FIELD(Box, max, SPEC_VECTOR), .length = 3, .unit = "m", .min = -100e3, .max = 100e3,
     .help = "The highest x, y and z."},
    {0},
};

static const SpecField speleothem_fields[] = {
    {SPEC_FIELD(SpeleothemSpec, density, SPEC_NUMBER), .min = 0, .max = 1, .fallback = "0.3",
     .help = "How closely drips crowd within a patch: 1 is about four a square metre, and 0 is none at all."},
    {SPEC_FIELD(SpeleothemSpec, coverage, SPEC_NUMBER), .min = 0, .max = 1, .fallback = "0.45",
     .help = "Roughly the share of the ceiling that the patches cover."},
    {SPEC_FIELD(SpeleothemSpec, patch_frequency, SPEC_NUMBER), .unit = "1/m", .min = 0.001, .max = 10,
     .fallback = "0.06", .help = "Patches a metre."},
    {SPEC_FIELD(SpeleothemSpec, max_length, SPEC_NUMBER), .unit = "m", .min = 0.1, .max = 20, .fallback = "3",
     .help = "The longest that a stalactite grows. Most stay far shorter."},
    {0},
};

static const SpecField missions_fields[] = {
    {SPEC_FIELD(struct CaveMissions, count, SPEC_INTEGER), .min = 1, .max = 100, .fallback = "1",
     .help = "The first runs from `start` to `goal`, the others between random nodes."},
    {0},
};

static const SpecField robot_fields[] = ROBOT_FIELDS("0.35");

const SpecField cave_fields[] = {
    {LENGTH_FIELD(CaveSpec)},
    {SPEC_FIELD(CaveSpec, axiom, SPEC_TEXT), .min = 1, .max = 10000,
     .help = "The string that rewriting starts from. \"Z\" if absent."},
    {SPEC_FIELD(CaveSpec, rules, SPEC_MAP), .item = &rule, .item_size = sizeof(Rule), SYMBOLS,
     .help = "Production rules by capital letter, such as {\"Z\": \"I[Q[C[T[TQ]]]]\"}. A random rule for Z if absent."},
    {SPEC_FIELD(CaveSpec, macros, SPEC_MAP), .item = &macro, .item_size = sizeof(Macro), SYMBOLS,
     .help = "Macros by capital letter. They add to, or replace, the built-in C, H, Q, T and I."},
    {SPEC_FIELD(CaveSpec, iterations, SPEC_INTEGER), .min = 0, .max = 64,
     .help = "How many times the rules are applied. 2 if absent, or 1 for a short `length`."},
    {SPEC_FIELD(CaveSpec, random_rule, SPEC_OBJECT), .fields = cave_random_rule_fields,
     .help = "How the rule is drawn when `rules` is absent."},
    {SPEC_FIELD(CaveSpec, turtle, SPEC_OBJECT), .fields = cave_turtle_fields, .help = "How the symbols are drawn."},
    {SPEC_FIELD(CaveSpec, pitches, SPEC_OBJECT), .added = true, .tailors = true, .fields = cave_pitch_fields,
     .if_empty = "{\"spacing\": 80}",
     .help = "Shafts and steep ramps that the turtle drops down, whatever `max_slope` is."},
    {SPEC_FIELD(CaveSpec, channel, SPEC_OBJECT), .added = true, .tailors = true, .fields = cave_channel_fields,
     .if_empty = "{\"swing\": 60}", .help = "One winding, braided channel, in place of the L-system."},
    {DRAWING_FIELD(CaveSpec, nodes, SPEC_LIST), .nameable = true, .item = &drawing_node_field,
     .item_size = sizeof(Vec3), .min = 0, .max = MAX_DRAWN_NODES,
     .help =
         "The points of a drawn guide, as a list or by name. One node with no `passages` is where the turtle starts."},
    {.name = "passages",
     .type = SPEC_LIST,
     .offset = offsetof(CaveSpec, drawing.chains),
     .item = &passage,
     .item_size = sizeof(Chain),
     .min = 0,
     .max = MAX_DRAWN_NODES,
     .help = "A drawn guide, in place of the L-system. Passages may cross."},
    DRAWING_FIELDS(CaveSpec),
    {SPEC_FIELD(CaveSpec, connect_dead_ends, SPEC_NUMBER), .min = 0, .max = 1,
     .help = "The share of dead ends that winding passages join up. Set by difficulty; 0 for a drawn guide."},
    {SPEC_FIELD(CaveSpec, max_slope, SPEC_NUMBER), .unit = "degrees", .min = 0, .max = 90,
     .help = "The steepest that a generated passage runs. Set by difficulty and the robot."},
    {SPEC_FIELD(CaveSpec, direction, SPEC_VECTOR), .length = 3, .min = -1e6, .max = 1e6,
     .help = "The way that the cave prefers to run, such as [1, 0, -0.2]. None if absent."},
    {SPEC_FIELD(CaveSpec, direction_strength, SPEC_NUMBER), .min = 0, .max = 1,
     .help = "How far each step bends toward `direction`. 0.12 if absent."},
    {SPEC_FIELD(CaveSpec, bounds, SPEC_OBJECT), .fields = bounds_fields,
     .help = "A box that the mesh stays within. None if absent."},
    {SPEC_FIELD(CaveSpec, radius, SPEC_RANGE), RADIUS_LIMITS,
     .help = "From the tightest squeeze to the largest hall. Set by difficulty and the robot."},
    {SPEC_FIELD(CaveSpec, radius_frequency, SPEC_NUMBER), .unit = "1/m", .min = 0.001, .max = 1, .fallback = "0.022",
     .styled = true, .help = "Swells from squeeze to hall and back, a metre."},
    {SPEC_FIELD(CaveSpec, aspect, SPEC_NUMBER), .added = true, .min = 0.25, .max = 4,
     .help = "A passage's usual height over its width, before any floor. 1 if absent."},
    {SPEC_FIELD(CaveSpec, floor, SPEC_BOOLEAN), .added = true, .tailors = true,
     .help = "Whether the cave has a level floor. If absent, only when the robot drives."},
    {SPEC_FIELD(CaveSpec, benches, SPEC_NUMBER), .added = true, .tailors = true, .unit = "m", .min = 0, .max = 3,
     .help = "The height of ledges along the foot of both walls. They need a floor."},
    {SPEC_FIELD(CaveSpec, collapses, SPEC_NUMBER), .added = true, .unit = "1/km", .min = 0, .max = 100,
     .help = "Places where the roof has fallen, and left a dome over heaps of blocks."},
    {DEBRIS_FIELD(CaveSpec)},
    {SPEC_FIELD(CaveSpec, material, SPEC_CHOICE), .added = true,
     .choices = (const char *const[]){"limestone", "basalt", NULL},
     .help = "What the walls look like. Limestone if absent."},
    {SPEC_FIELD(CaveSpec, noise, SPEC_OBJECT), .styled = true, .fields = noise_fields,
     .help = "What warps the metaballs."},
    {SPEC_FIELD(CaveSpec, speleothems, SPEC_OBJECT), .styled = true, .fields = speleothem_fields,
     .help = "Stalactites and stalagmites."},
    {SPEC_FIELD(CaveSpec, resolution, SPEC_NUMBER), .unit = "m", .min = 0.05, .max = 5,
     .help = "Side of the mesher's cells; half the value gives four times the triangles. About 0.25 if absent."},
    {SPEC_FIELD(CaveSpec, surface_seed, SPEC_INTEGER), .min = 0, .max = WW_MAX_SEED,
     .help = "Seeds the walls and the speleothems, and never changes the graph. Equal to `seed` if absent."},
    {SPEC_FIELD(CaveSpec, start, SPEC_INTEGER), .added = true, .nameable = true, .min = 0, .max = 1e6,
     .help = "The node where the first mission starts. If absent, the first node of the longest part that the robot "
             "can get around in."},
    {SPEC_FIELD(CaveSpec, goal, SPEC_INTEGER), .added = true, .nameable = true, .min = 0, .max = 1e6,
     .help = "The node where the first mission ends. The farthest from the start if absent."},
    {SPEC_FIELD(CaveSpec, missions, SPEC_OBJECT), .fields = missions_fields, .help = "Trips for the robot."},
    {SPEC_FIELD(CaveSpec, robot, SPEC_OBJECT), .fields = robot_fields, .shorthand = true,
     .help = "The robot that must fit. It flies unless `travel` is `drive`, which gives the cave a floor."},
    {0},
};
