/* The World: everything that a kind produces, and everything that checks and exporters may read. */
#ifndef ENGINE_WORLD_WORLD_H
#define ENGINE_WORLD_WORLD_H

#include "engine/core/emit.h"
#include "engine/geometry/mesh/index.h"
#include "engine/geometry/shapes/solid.h"
#include "engine/world/ground.h"
#include "engine/world/robot.h"

#define ROUTE_SPACING 0.5 /* m: the largest distance between consecutive points of a route */
#define AXIS_SPACING 0.5  /* m between consecutive points of an axis, except for the last two */

/* Traits decide which checks apply and which files exist. They are stored in files, so never renumber one. */
enum {
    TRAIT_ENCLOSED = 1 << 0, /* the shell is one closed surface with the air inside */
    TRAIT_AXES = 1 << 1,     /* tunnels along `axes`, whose surface has a handle for each loop of the graph */
    TRAIT_GROUND = 1 << 2,   /* open `ground` and no mesh; world_mesh derives one */
    TRAIT_SOLIDS = 1 << 3,   /* a level floor at z = 0, and `solids` for all that stands on it */
    TRAIT_MAPPED = 1 << 4,   /* nothing passes over anything else, so a flat map can show it */
    TRAIT_OBJECTS = 1 << 5,  /* outside buildings: `solids` are objects, whose faces follow the shell's in the mesh */
};

typedef struct Edge {
    uint32_t from, to;
    double length; /* m, along the passage */
} Edge;

typedef struct Graph {
    Points nodes;
    ARRAY(Edge) edges;
} Graph;

typedef struct Mission {
    Travel travel;
    Vec3 start, goal;
    double yaw;        /* degrees counter-clockwise from +X, at the start */
    Points route;      /* on the floor for driving, in the air for flying; empty if there is no safe route */
    const char *facts; /* a fragment of further members for world.json, or NULL */
} Mission;

/* A point on the centre line of a tunnel. */
typedef struct AxisPoint {
    uint32_t tunnel;
    uint32_t junction; /* 1 where the tunnel is open to another, else 0 */
    double distance;   /* m from the tunnel's first node */
    Vec3 position, tangent;
    double radius;  /* m, without the roughness */
    double floor_z; /* m: the height of the surface straight below */
} AxisPoint;

typedef struct WwWorld {
    Heap heap; /* holds the world itself and all that it points to */

    /* Identity, set by the engine. */
    const char *id, *kind;
    const char *spec; /* canonical JSON */
    uint32_t revision;

    /* Set by the kind. */
    uint32_t traits;
    Robot robot;
    Box bounds;
    Mesh mesh;
    MeshIndex index; /* valid from world_index_mesh until world_check; not stored */
    Ground ground;
    Graph graph;
    ARRAY(Mission) missions;
    Solids solids;
    ARRAY(AxisPoint) axes; /* the points of all tunnels, one tunnel after another */
    double score;          /* for calibration: the difficulty before it is clamped to 0 to 10; not stored */

    /* Fragments of world.json (see emit.h), which no code reads back. NULL counts as empty. */
    const char *resolved, *metrics;
    const char *warnings;     /* the items of an array of strings */
    const char *ground_truth; /* the kind's own top-level members */
    const char *checks;       /* set by world_check */

    const char *summary; /* for ww_world_summary, set by the engine */
} World;

/* A kind calls this once its mesh has its final shape. Sets the index and the bounds. */
static inline bool world_index_mesh(World *world, Run *run)
{
    world->bounds = mesh_bounds(&world->mesh);
    return mesh_index_build(&world->mesh, run, &world->index);
}

/* Returns the bounds of open ground without its objects. */
static inline Box ground_bounds(const World *world)
{
    return world->traits & TRAIT_OBJECTS ? heightfield_bounds(&world->ground.field) : world->bounds;
}

/* Adds a sentence to the world's warnings. False means that the run has failed. */
bool world_warn(World *world, Run *run, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Returns the mission whose start the simulator files use. Every generated world has a mission. A stored world may have
 * none, and then the result is all zeros. */
static inline const Mission *world_first_mission(const World *world)
{
    static const Mission none;

    return world->missions.count ? world->missions.items : &none;
}

#endif
