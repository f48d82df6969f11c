/* A tunnel spec, as parsed. */
#ifndef ENGINE_TUNNEL_SPEC_H
#define ENGINE_TUNNEL_SPEC_H

#include "engine/drawing/drawing.h"
#include "engine/dressing/debris.h"
#include "engine/world/robot.h"

#define MAX_NETWORK_LENGTH 100e3 /* m */
#define MAX_ENTRIES 12
#define JUNCTION_SPACING 30 /* m: the usual value */
#define CONNECTOR_SHARE 0.7 /* the usual length of a connector, as a share of the longest span */

typedef enum ProfileShape {
    PROFILE_ROUND,
    PROFILE_ARCHED,
    PROFILE_RECTANGULAR,
} ProfileShape;

/* The paper's randomly grown tunnels. */
typedef struct GrownSpec {
    int64_t count;
    Range length;
    Range horizontal_tendency, horizontal_noise;
    Range vertical_tendency, vertical_noise;
    Range segment_length, segment_length_noise;
} GrownSpec;

typedef struct ConnectorSpec {
    int64_t count;
    Range span, segment_length, node_noise;
} ConnectorSpec;

typedef struct RulesSpec {
    double spacing, junction_spacing, junction_angle, max_slope;
} RulesSpec;

typedef struct FloorSpec {
    bool off;
    double depth, roughness;
} FloorSpec;

typedef struct GridSpec {
    int64_t rows, columns;
    double spacing;
} GridSpec;

enum {
    DECLINE_SPIRAL,
    DECLINE_SWITCHBACK,
};

typedef struct LevelsSpec {
    double spacing, slope;
    int64_t decline, raises;
} LevelsSpec;

typedef struct PanelsSpec {
    int64_t entries;
    double spacing, crosscut_spacing;
    Range crosscut_angle;
    double roll;
} PanelsSpec;

typedef struct BoresSpec {
    double spacing, cross_spacing, curve_radius, slope;
} BoresSpec;

typedef struct BlastingSpec {
    double round, overbreak;
} BlastingSpec;

typedef struct FittingsSpec {
    double bolts, lamps, ducts, pipes, cables, conveyor, rails, walkway; /* shares of the network's length */
    double lamp_spacing, gauge;
    double supports, props, stoppings, stores; /* in a kilometre */
} FittingsSpec;

enum {
    MATERIAL_ROCK,
    MATERIAL_COAL,
    MATERIAL_CONCRETE,
};

enum {
    CAVE_IN_REMOVE,
    CAVE_IN_BLOCK,
    CAVE_IN_HEAP,
};

typedef struct CaveInSpec {
    int64_t count, mode;
} CaveInSpec;

typedef struct ChamberSpec {
    int64_t count;
    Range radius;
    double roughness;
} ChamberSpec;

typedef struct RockSpec {
    int64_t count;
    Range radius;
} RockSpec;

enum {
    MESHER_FIELD,
    MESHER_POISSON,
};

typedef struct TunnelSpec {
    CommonSpec common;
    double length;
    Drawing drawing;
    GridSpec grid;
    LevelsSpec levels;
    PanelsSpec panels;
    BoresSpec bores;
    GrownSpec grown;
    ConnectorSpec connectors;
    RulesSpec rules;
    CaveInSpec cave_ins;
    ChamberSpec chambers;
    RockSpec rocks;
    FittingsSpec fittings;
    DebrisSpec debris;
    int64_t material;
    BlastingSpec blasting;
    ProfileSpec profile;
    Range radius, roughness;
    double noise_wavelength;
    FloorSpec floor;
    double resolution;
    int64_t surface_seed;
    int64_t mesher;
    int64_t start, goal;
    struct MissionsSpec {
        int64_t count;
    } missions;
    Robot robot;

    /* These are not fields; tunnel_resolve sets them. Release 0.1.0 took every tunnel for a row of balls, and a spec
     * that it builds must keep its world. Otherwise the walls and the collision rules follow the true sections. */
    bool true_sections;
    bool cornered; /* some tunnel is not round */
} TunnelSpec;

extern const SpecField tunnel_fields[], tunnel_grown_fields[], tunnel_connector_fields[], tunnel_grid_fields[],
    tunnel_profile_fields[], tunnel_levels_fields[], tunnel_panels_fields[], tunnel_bores_fields[],
    tunnel_fittings_fields[];

#endif
