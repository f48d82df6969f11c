/* A tunnel spec, as parsed. */
#ifndef ENGINE_TUNNEL_SPEC_H
#define ENGINE_TUNNEL_SPEC_H

#include "engine/drawing/drawing.h"
#include "engine/world/robot.h"

#define MAX_NETWORK_LENGTH 100e3 /* m */
#define JUNCTION_SPACING 30      /* m: the usual value */
#define CONNECTOR_SHARE 0.7      /* the usual length of a connector, as a share of the longest span */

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
    CAVE_IN_REMOVE,
    CAVE_IN_BLOCK,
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
    GrownSpec grown;
    ConnectorSpec connectors;
    RulesSpec rules;
    CaveInSpec cave_ins;
    ChamberSpec chambers;
    RockSpec rocks;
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
    tunnel_profile_fields[];

#endif
