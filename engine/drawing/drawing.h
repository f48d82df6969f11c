/* A network that the user draws in a spec: nodes, and chains of nodes that each describe one tunnel or passage. A leg
 * is the part of a chain between two nodes. Tunnels and caves share all of this. */
#ifndef ENGINE_DRAWING_DRAWING_H
#define ENGINE_DRAWING_DRAWING_H

#include "engine/spec/table.h"
#include "engine/world/world.h"

#define MAX_DRAWN_NODES 20000
#define MAX_DRAWN_LENGTH 100e3 /* m */
#define MIN_NODE_GAP 0.1       /* m: the shortest leg */
#define MAX_NAME_SIZE 100      /* bytes */

enum {
    CURVE_SPLINE,
    CURVE_STRAIGHT,
};

/* The size of a passage at a node, in metres. Both members are NAN where the spec gives null. */
typedef struct NodeSection {
    double width, height;
} NodeSection;

typedef struct ProfileSpec {
    int64_t shape;
    double width, height;
} ProfileSpec;

typedef struct Chain {
    ARRAY(int64_t) nodes;
    Range radius;
    Range roughness;     /* only for tunnels */
    ProfileSpec profile; /* only for tunnels */
} Chain;

/* Something that tidying repairs. */
typedef struct Flaw {
    const char *pointer, *what;
    const char *remedy; /* what the user can do instead */
    const char *repair; /* what tidying did */
} Flaw;

/* What differs between the kinds. */
typedef struct DrawingRules {
    const char *noun; /* the word for a chain in messages; its plural is the name of the spec's field */
    double tolerance; /* m: tidying joins nodes and legs that are closer than this */
} DrawingRules;

typedef struct Drawing {
    Points nodes;
    ARRAY(Chain) chains;
    ARRAY(const char *) names;   /* for each node of the spec, or empty */
    ARRAY(NodeSection) sections; /* for each node, or empty */
    Vec3 origin;
    int64_t curve, tidy;

    /* These are not fields. Tidying renumbers the nodes and the chains, and the lists are empty without it. */
    DrawingRules rules;
    ARRAY(Flaw) flaws;
    Indices given_nodes, given_chains; /* the number that each has in the spec; NO_INDEX for a new node */
    Indices new_nodes;                 /* the number of each of the spec's nodes; NO_INDEX if it was dropped */
} Drawing;

extern const SpecField drawing_node_field, drawing_index_field, drawing_name_field, drawing_section_field;

#define DRAWING_FIELD(Struct, member, field_type)                                                                      \
    .name = #member, .type = (field_type), .offset = offsetof(Struct, drawing.member)

/* The rows that follow `nodes` and the chains in both kinds' tables. */
#define DRAWING_FIELDS(Struct)                                                                                         \
    {DRAWING_FIELD(Struct, names, SPEC_LIST),                                                                          \
     .added = true,                                                                                                    \
     .item = &drawing_name_field,                                                                                      \
     .item_size = sizeof(char *),                                                                                      \
     .min = 0,                                                                                                         \
     .max = MAX_DRAWN_NODES,                                                                                           \
     .help = "A name for each node. It is filled in when `nodes` is given as a map."},                                 \
        {DRAWING_FIELD(Struct, sections, SPEC_LIST),                                                                   \
         .added = true,                                                                                                \
         .tailors = true,                                                                                              \
         .nameable = true,                                                                                             \
         .item = &drawing_section_field,                                                                               \
         .item_size = sizeof(NodeSection),                                                                             \
         .min = 0,                                                                                                     \
         .max = MAX_DRAWN_NODES,                                                                                       \
         .help = "The size of the passage at each node, as a list or by name."},                                       \
        {DRAWING_FIELD(Struct, curve, SPEC_CHOICE), .added = true,                                                     \
         .choices = (const char *const[]){"spline", "straight", NULL},                                                 \
         .help = "Whether drawn nodes are joined by a smooth curve, or by straight legs with rounded corners. A "      \
                 "spline if absent."},                                                                                 \
        {DRAWING_FIELD(Struct, origin, SPEC_VECTOR),                                                                   \
         .added = true,                                                                                                \
         .length = 3,                                                                                                  \
         .unit = "m",                                                                                                  \
         .min = -1e8,                                                                                                  \
         .max = 1e8,                                                                                                   \
         .help = "Subtracted from the nodes. Their middle if absent and they lie over 100 km from (0, 0, 0)."},        \
        {DRAWING_FIELD(Struct, tidy, SPEC_BOOLEAN), .added = true,                                                     \
         .help = "Merges nodes that coincide, joins legs that touch or cross, and keeps the largest part."}

/* For the kinds that are made of passages. */
#define LENGTH_TOLERANCE 0.05 /* the share by which the passages may miss the spec's `length` */
#define LENGTH_FIELD(Struct)                                                                                           \
    SPEC_FIELD(Struct, length, SPEC_NUMBER), .added = true, .tailors = true, .unit = "m", .min = 50, .max = 100e3,     \
        .help = "The length of all passages together, to within 5%. Set by difficulty if absent."

extern const SpecGuess passage_guesses[];

/* Fails with WW_BAD_SPEC, for a `length` that needs too many triangles. */
bool refuse_length(double length, double triangles, double resolution, Run *run);

/* Subtracts the origin, and tidies the drawing if the spec asks for that. Renumbers the mission's `ends`, which are the
 * spec's `start` and `goal`. Afterwards the chains use every node and form one network, and no leg is very short. A
 * drawing with no chains may have one node.
 *
 * A drawing that needs tidying is tidied even if the spec does not ask, so that its other faults can be found too. The
 * kind's validation must therefore call drawing_refuse_flaws. */
bool drawing_resolve(Drawing *drawing, DrawingRules rules, int64_t *ends[2], Run *run);

/* Replaces the nodes and the chains, which must all exist, and lists what was repaired in `flaws`. */
bool drawing_tidy(Drawing *drawing, Run *run);

/* Unless the spec asks for tidying, adds a WW_BAD_SPEC fault for each flaw. Returns whether the run is still good. */
bool drawing_refuse_flaws(const Drawing *drawing, Run *run);

/* Returns the curve between each two nodes of a chain, in the run's memory. NULL means that the run has failed. */
struct SplineSpan *drawing_fit(const Drawing *drawing, const Chain *chain, Run *run);

/* Returns half of the size that a given `share` of the sections stay under, in metres, or NAN if there are none. The
 * size is the smaller of the width and the height. */
double drawing_section_radius(const Drawing *drawing, double share, Run *run);

static inline NodeSection drawing_section(const Drawing *drawing, size_t node)
{
    return node < drawing->sections.count ? drawing->sections.items[node] : (NodeSection){NAN, NAN};
}

/* Messages call nodes and chains what the spec calls them. Both functions also take those that a generator added. */
typedef struct NodeLabel {
    char text[MAX_NAME_SIZE + 1];
} NodeLabel;

NodeLabel drawing_label(const Drawing *drawing, size_t node);

static inline uint32_t drawing_chain_number(const Drawing *drawing, size_t chain)
{
    return chain < drawing->given_chains.count ? drawing->given_chains.items[chain] : (uint32_t)chain;
}

/* Writes `stations`, which maps each of the spec's nodes to its number in the graph, if the two can differ. */
void drawing_emit_stations(Emitter *json, const Drawing *drawing);

#endif
