#include "engine/tunnel/spec.h"

#define RADIUS_LIMITS .unit = "m", .min = 0.3, .max = 30
#define ROUGHNESS_LIMITS .min = 0, .max = 0.6

const SpecField tunnel_profile_fields[] = {
    {SPEC_FIELD(ProfileSpec, shape, SPEC_CHOICE),
     .choices = (const char *const[]){"round", "arched", "rectangular", NULL},
     .help = "An arched tunnel has upright walls under a round roof. Round if absent."},
    {SPEC_FIELD(ProfileSpec, width, SPEC_NUMBER), .unit = "m", .min = 0.6, .max = 60,
     .help = "From wall to wall. Twice `radius` if absent."},
    {SPEC_FIELD(ProfileSpec, height, SPEC_NUMBER), .unit = "m", .min = 0.6, .max = 60,
     .help = "From floor to roof, with the axis halfway. Set by the shape, the width and the robot."},
    {0},
};

#define PROFILE_ROW(Struct)                                                                                            \
    SPEC_FIELD(Struct, profile, SPEC_OBJECT), .added = true, .tailors = true, .shorthand = true,                       \
        .fields = tunnel_profile_fields

static const SpecField drawn_fields[] = {
    {SPEC_FIELD(Chain, nodes, SPEC_LIST), .item = &drawing_index_field, .item_size = sizeof(int64_t), .min = 2,
     .max = MAX_DRAWN_NODES, .required = true,
     .help = "The nodes that the tunnel passes, in order. Repeat the first at the end to close a circuit."},
    {SPEC_FIELD(Chain, radius, SPEC_RANGE), RADIUS_LIMITS, .help = "Overrides the top-level `radius`."},
    {SPEC_FIELD(Chain, roughness, SPEC_RANGE), ROUGHNESS_LIMITS, .help = "Overrides the top-level `roughness`."},
    {PROFILE_ROW(Chain), .help = "Each of its fields overrides that of the top-level `profile`."},
    {0},
};

static const SpecField drawn_tunnel = {.type = SPEC_OBJECT, .fields = drawn_fields, .help = "A drawn tunnel."};

const SpecField tunnel_grown_fields[] = {
    {SPEC_FIELD(GrownSpec, count, SPEC_INTEGER), .min = 0, .max = 2000,
     .help = "How many tunnels to grow. Set by difficulty; 0 for a drawn network that names no `grown` field."},
    {SPEC_FIELD(GrownSpec, length, SPEC_RANGE), .unit = "m", .min = 5, .max = MAX_NETWORK_LENGTH,
     .help = "The sum of a tunnel's segments (the paper's L). Set by difficulty."},
    {SPEC_FIELD(GrownSpec, horizontal_tendency, SPEC_RANGE), .unit = "degrees", .min = -90, .max = 90,
     .help = "Mean turn to the left from one segment to the next (HT). Set by difficulty."},
    {SPEC_FIELD(GrownSpec, horizontal_noise, SPEC_RANGE), .unit = "degrees", .min = 0, .max = 90,
     .help = "Each turn differs from the mean by up to this (HN). Set by difficulty."},
    {SPEC_FIELD(GrownSpec, vertical_tendency, SPEC_RANGE), .unit = "degrees", .min = -45, .max = 45,
     .help = "Mean climb of the segments (VT). Set by difficulty."},
    {SPEC_FIELD(GrownSpec, vertical_noise, SPEC_RANGE), .unit = "degrees", .min = 0, .max = 45,
     .help = "Each climb differs from the mean by up to this (VN). Set by difficulty."},
    {SPEC_FIELD(GrownSpec, segment_length, SPEC_RANGE), .unit = "m", .min = 2, .max = 1000,
     .help = "Mean distance between nodes (BSL). Set by difficulty and radius."},
    {SPEC_FIELD(GrownSpec, segment_length_noise, SPEC_RANGE), .unit = "m", .min = 0, .max = 500,
     .help = "Each segment differs from the mean by up to this (SLN). Up to 0.3 of the shortest mean if absent."},
    {0},
};

const SpecField tunnel_connector_fields[] = {
    {SPEC_FIELD(ConnectorSpec, count, SPEC_INTEGER), .min = 0, .max = 2000,
     .help = "How many connectors to add; each closes one loop. Set by difficulty and `grown.count`."},
    {SPEC_FIELD(ConnectorSpec, span, SPEC_RANGE), .unit = "m", .min = 5, .max = 5000,
     .help = "Least and most distance between a connector's ends; one number is the most. Set by radius."},
    {SPEC_FIELD(ConnectorSpec, segment_length, SPEC_RANGE), .unit = "m", .min = 2, .max = 1000,
     .help = "Mean distance between its nodes (the paper's MSL). Set by difficulty and radius."},
    {SPEC_FIELD(ConnectorSpec, node_noise, SPEC_RANGE), .unit = "m", .min = 0, .max = 100,
     .help = "Inner nodes move up to this far sideways, and a third of it vertically (NPN). Set by difficulty."},
    {0},
};

static const SpecField rules_fields[] = {
    {SPEC_FIELD(RulesSpec, spacing, SPEC_NUMBER), .unit = "m", .min = 0, .max = 200, .fallback = "10",
     .help = "Least distance between axes, away from junctions. Wide or rough tunnels keep more, as their walls need."},
    {SPEC_FIELD(RulesSpec, junction_spacing, SPEC_NUMBER), .unit = "m", .min = 0, .max = 1000,
     .fallback = SPEC_DEFAULT(JUNCTION_SPACING), .adapts = true,
     .help = "Least distance between junctions. The default shrinks for a short `length`."},
    {SPEC_FIELD(RulesSpec, junction_angle, SPEC_NUMBER), .unit = "degrees", .min = 10, .max = 80, .fallback = "30",
     .help = "Least angle between passages that meet."},
    {SPEC_FIELD(RulesSpec, max_slope, SPEC_NUMBER), .unit = "degrees", .min = 0, .max = 90, .fallback = "30",
     .help = "Steepest axis. With a floor, the axis also stays within 0.85 of `robot.max_slope`."},
    {0},
};

static const SpecField floor_fields[] = {
    {SPEC_FIELD(FloorSpec, depth, SPEC_NUMBER), .unit = "m", .min = 0.1, .max = 30,
     .help = "How far the floor lies below the axis. About half the smallest radius if absent."},
    {SPEC_FIELD(FloorSpec, roughness, SPEC_NUMBER), .unit = "m", .min = 0, .max = 0.5,
     .help = "Greatest height of the floor's bumps. Set by difficulty and the robot."},
    {0},
};

const SpecField tunnel_grid_fields[] = {
    {SPEC_FIELD(GridSpec, rows, SPEC_INTEGER), .min = 1, .max = 1000, .help = "Nodes along Y. Set by difficulty."},
    {SPEC_FIELD(GridSpec, columns, SPEC_INTEGER), .min = 1, .max = 1000, .help = "Nodes along X. Set by difficulty."},
    {SPEC_FIELD(GridSpec, spacing, SPEC_NUMBER), .unit = "m", .min = 1, .max = 5000,
     .help = "Between neighbouring nodes. 25 if absent."},
    {0},
};

const SpecField tunnel_levels_fields[] = {
    {SPEC_FIELD(LevelsSpec, spacing, SPEC_NUMBER), .unit = "m", .min = 5, .max = 200,
     .help = "From one level down to the next. 15 if absent, or more for tall tunnels."},
    {SPEC_FIELD(LevelsSpec, slope, SPEC_NUMBER), .unit = "degrees", .min = 0.5, .max = 30,
     .help = "The steepest that the decline runs. 8.5 if absent, which is 15%, or less to suit the robot."},
    {SPEC_FIELD(LevelsSpec, decline, SPEC_CHOICE), .choices = (const char *const[]){"spiral", "switchback", NULL},
     .help = "How the decline winds. Set by the seed."},
    {SPEC_FIELD(LevelsSpec, raises, SPEC_BOOLEAN),
     .help = "Whether steep shafts join neighbouring levels. True if absent."},
    {0},
};

const SpecField tunnel_panels_fields[] = {
    {SPEC_FIELD(PanelsSpec, entries, SPEC_INTEGER), .min = 2, .max = MAX_ENTRIES,
     .help = "How many entries run side by side in a panel. The mains have one fewer, but at least two. 4 if absent."},
    {SPEC_FIELD(PanelsSpec, spacing, SPEC_NUMBER), .unit = "m", .min = 5, .max = 500,
     .help = "Between the centres of neighbouring entries. 18 if absent, or more for wide tunnels."},
    {SPEC_FIELD(PanelsSpec, crosscut_spacing, SPEC_NUMBER), .unit = "m", .min = 5, .max = 500,
     .help = "Between the centres of neighbouring crosscuts. 5/3 of `spacing` if absent."},
    {SPEC_FIELD(PanelsSpec, crosscut_angle, SPEC_RANGE), .unit = "degrees", .min = 45, .max = 90,
     .help = "Between a panel's crosscuts and its entries. From 60 to 90 if absent."},
    {SPEC_FIELD(PanelsSpec, roll, SPEC_NUMBER), .unit = "degrees", .min = 0, .max = 10,
     .help = "About the steepest that the seam rolls. 2 if absent."},
    {0},
};

const SpecField tunnel_bores_fields[] = {
    {SPEC_FIELD(BoresSpec, spacing, SPEC_NUMBER), .unit = "m", .min = 3, .max = 200,
     .help = "Between the axes of the two bores. Two and a half widths if absent."},
    {SPEC_FIELD(BoresSpec, cross_spacing, SPEC_NUMBER), .unit = "m", .min = 20, .max = 5000,
     .help = "Between cross passages. 250 if absent."},
    {SPEC_FIELD(BoresSpec, curve_radius, SPEC_NUMBER), .unit = "m", .min = 50, .max = 10000,
     .help = "Of the tightest curve. 300 if absent, or more for bores that are far apart."},
    {SPEC_FIELD(BoresSpec, slope, SPEC_NUMBER), .unit = "degrees", .min = 0, .max = 10,
     .help = "The steepest that the line runs. 2 if absent."},
    {0},
};

static const SpecField blasting_fields[] = {
    {SPEC_FIELD(BlastingSpec, round, SPEC_NUMBER), .unit = "m", .min = 1, .max = 20,
     .help = "How far each blast advances. 3.7 if absent."},
    {SPEC_FIELD(BlastingSpec, overbreak, SPEC_NUMBER), .unit = "m", .min = 0, .max = 1,
     .help = "The most that a round widens the tunnel by its end, where the wall steps back in. 0.25 if absent."},
    {0},
};

#define SHARE(member, text)                                                                                            \
    SPEC_FIELD(FittingsSpec, member, SPEC_NUMBER), .min = 0, .max = 1,                                                 \
        .help = "The share of the network that has " text ", longest tunnels first."
#define RATE(member, text)                                                                                             \
    SPEC_FIELD(FittingsSpec, member, SPEC_NUMBER), .unit = "1/km", .min = 0, .max = 1000, .help = (text)

const SpecField tunnel_fittings_fields[] = {
    {SHARE(bolts, "roof bolts")},
    {SHARE(lamps, "lamps")},
    {SHARE(ducts, "a ventilation duct")},
    {SHARE(pipes, "a pair of pipes")},
    {SHARE(cables, "a cable")},
    {SHARE(conveyor, "a belt conveyor, and then no track or walkway")},
    {SHARE(rails, "a track, where it slopes by 5 degrees or less")},
    {SHARE(walkway, "a raised walkway")},
    {SPEC_FIELD(FittingsSpec, lamp_spacing, SPEC_NUMBER), .unit = "m", .min = 2, .max = 500,
     .help = "Between lamps. 15 if absent."},
    {SPEC_FIELD(FittingsSpec, gauge, SPEC_NUMBER), .unit = "m", .min = 0.4, .max = 2,
     .help = "Between the rails. A track of over 1.2 m is in the middle, and a narrower one at a wall. 0.9 if absent."},
    {RATE(supports, "Steel sets, which stand in groups.")},
    {RATE(props, "Timber props near a wall.")},
    {RATE(stoppings, "Block walls across a passage, each with a doorway for the robot.")},
    {RATE(stores, "Barrels, crates and pallets at a wall.")},
    {0},
};

static const SpecField cave_in_fields[] = {
    {SPEC_FIELD(CaveInSpec, count, SPEC_INTEGER), .min = 0, .max = 1e5, .fallback = "0",
     .help = "How many passages, each from one node to the next, have collapsed."},
    {SPEC_FIELD(CaveInSpec, mode, SPEC_CHOICE), .choices = (const char *const[]){"remove", "block", "heap", NULL},
     .fallback = "\"remove\"",
     .help = "Whether such a passage is gone, or is open from each end up to a rock fall. The fall is part of the "
             "walls with `block`, and made of objects with `heap`."},
    {0},
};

static const SpecField chamber_fields[] = {
    {SPEC_FIELD(ChamberSpec, count, SPEC_INTEGER), .min = 0, .max = 2000, .fallback = "0",
     .help = "How many junctions have one."},
    {SPEC_FIELD(ChamberSpec, radius, SPEC_RANGE), .unit = "m", .min = 0.5, .max = 60,
     .help = "Of its dome. From 1.7 to 2.8 of the widest tunnel's if absent."},
    {SPEC_FIELD(ChamberSpec, roughness, SPEC_NUMBER), ROUGHNESS_LIMITS,
     .help = "As for a tunnel. 0.6 of the top-level `roughness` if absent."},
    {0},
};

static const SpecField rock_fields[] = {
    {SPEC_FIELD(RockSpec, count, SPEC_INTEGER), .min = 0, .max = 1e5, .fallback = "0", .help = "How many."},
    {SPEC_FIELD(RockSpec, radius, SPEC_RANGE), .unit = "m", .min = 0.05, .max = 15,
     .help = "In plan; a rock is about as high. At least `resolution`, and from 1.2 to 2 times that if absent."},
    {0},
};

static const SpecField missions_fields[] = {
    {SPEC_FIELD(struct MissionsSpec, count, SPEC_INTEGER), .min = 1, .max = 100, .fallback = "1",
     .help = "The first runs from `start` to `goal`, the others between random nodes."},
    {0},
};

static const SpecField robot_fields[] = ROBOT_FIELDS("0.35");

const SpecField tunnel_fields[] = {
    {LENGTH_FIELD(TunnelSpec)},
    {DRAWING_FIELD(TunnelSpec, nodes, SPEC_LIST), .nameable = true, .item = &drawing_node_field,
     .item_size = sizeof(Vec3), .min = 0, .max = MAX_DRAWN_NODES,
     .help = "The points that drawn tunnels pass, as a list or by name. One node with no `tunnels` is where growth "
             "starts."},
    {.name = "tunnels",
     .type = SPEC_LIST,
     .offset = offsetof(TunnelSpec, drawing.chains),
     .item = &drawn_tunnel,
     .item_size = sizeof(Chain),
     .min = 0,
     .max = MAX_DRAWN_NODES,
     .help = "Drawn tunnels. They join where they share a node."},
    DRAWING_FIELDS(TunnelSpec),
    {SPEC_FIELD(TunnelSpec, grid, SPEC_OBJECT), .fields = tunnel_grid_fields,
     .help = "A room-and-pillar mine, in place of `nodes` and `tunnels`. Its nodes are numbered row by row."},
    {SPEC_FIELD(TunnelSpec, levels, SPEC_OBJECT), .added = true, .tailors = true, .fields = tunnel_levels_fields,
     .if_empty = "{\"raises\": true}",
     .help = "Lays out a hard-rock mine: a decline, and levels of drives with crosscuts, stubs and bays."},
    {SPEC_FIELD(TunnelSpec, panels, SPEC_OBJECT), .added = true, .tailors = true, .fields = tunnel_panels_fields,
     .if_empty = "{\"entries\": 4}",
     .help = "Lays out a coal mine: main entries, and panels of rooms and pillars off them."},
    {SPEC_FIELD(TunnelSpec, bores, SPEC_OBJECT), .added = true, .tailors = true, .fields = tunnel_bores_fields,
     .if_empty = "{\"cross_spacing\": 250}",
     .help = "Lays out a railway: twin bores with long curves, and cross passages."},
    {SPEC_FIELD(TunnelSpec, grown, SPEC_OBJECT), .fields = tunnel_grown_fields,
     .help = "Tunnels that grow at random from a node of the network."},
    {SPEC_FIELD(TunnelSpec, connectors, SPEC_OBJECT), .fields = tunnel_connector_fields,
     .help = "Tunnels that join two nodes of the network."},
    {SPEC_FIELD(TunnelSpec, rules, SPEC_OBJECT), .fields = rules_fields,
     .help = "What grown tunnels and connectors obey. Drawn tunnels need not."},
    {SPEC_FIELD(TunnelSpec, cave_ins, SPEC_OBJECT), .styled = true, .fields = cave_in_fields,
     .help = "Collapses, which always leave a way from `start` to `goal`."},
    {SPEC_FIELD(TunnelSpec, chambers, SPEC_OBJECT), .fields = chamber_fields, .help = "Domed rooms at junctions."},
    {SPEC_FIELD(TunnelSpec, rocks, SPEC_OBJECT), .fields = rock_fields,
     .help = "Rocks on the floor, beside the robot's way."},
    {SPEC_FIELD(TunnelSpec, fittings, SPEC_OBJECT), .added = true, .tailors = true, .fields = tunnel_fittings_fields,
     .help = "What people have installed. What would block the robot is left out."},
    {DEBRIS_FIELD(TunnelSpec)},
    {SPEC_FIELD(TunnelSpec, material, SPEC_CHOICE), .added = true,
     .choices = (const char *const[]){"rock", "coal", "concrete", NULL},
     .help = "What the walls look like. Rock if absent."},
    {SPEC_FIELD(TunnelSpec, blasting, SPEC_OBJECT), .added = true, .tailors = true, .fields = blasting_fields,
     .if_empty = "{\"round\": 3.7}", .help = "The saw teeth that drilling and blasting leave in walls and roof."},
    {PROFILE_ROW(TunnelSpec), .help = "The tunnels' cross-section, or just its shape. A circle of `radius` if absent."},
    {SPEC_FIELD(TunnelSpec, radius, SPEC_RANGE), RADIUS_LIMITS,
     .help = "From the axis to the wall. Set by difficulty and the robot."},
    {SPEC_FIELD(TunnelSpec, roughness, SPEC_RANGE), ROUGHNESS_LIMITS,
     .help = "The farthest that noise moves the wall, as a share of the radius. Set by difficulty."},
    {SPEC_FIELD(TunnelSpec, noise_wavelength, SPEC_NUMBER), .unit = "m", .min = 0.2, .max = 500,
     .help = "Typical distance between the wall's bulges. Set by radius."},
    {SPEC_FIELD(TunnelSpec, floor, SPEC_OBJECT), .fields = floor_fields, .switchable = true,
     .help = "The floor, or false for round tunnels and flying missions."},
    {SPEC_FIELD(TunnelSpec, resolution, SPEC_NUMBER), .unit = "m", .min = 0.05, .max = 5,
     .help = "Side of the mesher's cells; half the value gives four times the triangles. Set by radius."},
    {SPEC_FIELD(TunnelSpec, surface_seed, SPEC_INTEGER), .min = 0, .max = WW_MAX_SEED,
     .help = "Seeds the noise of walls and floor, and never changes the network. Equal to `seed` if absent."},
    {SPEC_FIELD(TunnelSpec, mesher, SPEC_CHOICE), .choices = (const char *const[]){"field", "poisson", NULL},
     .fallback = "\"field\"",
     .help = "Takes the surface straight from the walls' field, or reconstructs it from rings of points as the paper "
             "does."},
    {SPEC_FIELD(TunnelSpec, start, SPEC_INTEGER), .nameable = true, .min = 0, .max = 1e6,
     .help = "The node where the first mission starts. The first tunnel's first node if absent."},
    {SPEC_FIELD(TunnelSpec, goal, SPEC_INTEGER), .nameable = true, .min = 0, .max = 1e6,
     .help = "The node where the first mission ends. The farthest from the start if absent."},
    {SPEC_FIELD(TunnelSpec, missions, SPEC_OBJECT), .fields = missions_fields, .help = "Trips for the robot."},
    {SPEC_FIELD(TunnelSpec, robot, SPEC_OBJECT), .fields = robot_fields, .shorthand = true,
     .help = "The robot that must fit."},
    {0},
};
