/* Turns a floor plan into walls, floors and a ceiling. Each cell is cut into four strips along x and along y: the wall
 * on its grid line, a jamb, a door and another jamb. The strips cross in rectangles called plots, each of which is all
 * floor, all wall or all doorway. Plots are cut into layers at the top of the doors and at the ceiling, which gives
 * blocks. The shell is exactly the faces between a solid block and an empty one, so no face overlaps another or ends in
 * the middle of its edge. */
#include "engine/indoor/building.h"

#include <string.h>

#define CEILING_THICKNESS 0.2 /* m */

enum {
    STRIPS = 4,
    DOOR_STRIP = 2,
};

typedef enum Layer {
    LAYER_DOORS,
    LAYER_LINTELS,
    LAYER_CEILING,
    LAYER_COUNT,
} Layer;

typedef enum PlotType {
    PLOT_FLOOR,
    PLOT_DOORWAY,
    PLOT_WALL,
} PlotType;

typedef struct Plot {
    uint8_t type, paint;
} Plot;

typedef struct Building {
    const Plan *plan;
    const IndoorSpec *spec;
    Tile size; /* in plots */
    Plot *plots;
    double heights[LAYER_COUNT + 1];
    const Solids *solids;
    size_t first_furniture; /* the index in `solids` of the first piece of furniture */
} Building;

/* Returns the x or y at which a strip begins, in metres. */
static double strip_start(const Building *building, int strip)
{
    double door = building->spec->door_width;
    const double starts[STRIPS] = {-WALL_THICKNESS / 2, WALL_THICKNESS / 2, (CELL_SIZE - door) / 2,
                                   (CELL_SIZE + door) / 2};
    int cell = strip / STRIPS;

    return cell * CELL_SIZE + starts[strip % STRIPS];
}

static bool is_thickened(const Plan *plan, Tile cell, Tile strip)
{
    unsigned sides = plan->cells[plan_index(plan, cell)].narrowed;

    return (sides >> SIDE_WEST & 1 && strip.x == 1) || (sides >> SIDE_EAST & 1 && strip.x == 3)
        || (sides >> SIDE_SOUTH & 1 && strip.y == 1) || (sides >> SIDE_NORTH & 1 && strip.y == 3);
}

/* A plot on a grid line touches two cells, and a plot on a corner touches four. It is floor if they all belong to the
 * same room, or are all hallway. */
static Plot classify_plot(const Plan *plan, Tile plot)
{
    Tile cell = {plot.x / STRIPS, plot.y / STRIPS}, strip = {plot.x % STRIPS, plot.y % STRIPS};
    int32_t occupant = plan_occupant(plan, cell);
    bool open = plan_is_open(plan, cell);

    if (!open)
        return (Plot){PLOT_WALL, PAINT_WALL_TOP};
    for (int y = cell.y - !strip.y; y <= cell.y; y++)
        for (int x = cell.x - !strip.x; x <= cell.x; x++)
            open = open && plan_occupant(plan, (Tile){x, y}) == occupant && !is_thickened(plan, (Tile){x, y}, strip);
    if (open)
        return (Plot){PLOT_FLOOR,
                      occupant == CELL_HALLWAY ? PAINT_HALLWAY : (uint8_t)plan->rooms.items[occupant].design->floor};

    unsigned doors = plan->cells[plan_index(plan, cell)].doors;
    if ((!strip.x && strip.y == DOOR_STRIP && doors >> SIDE_WEST & 1)
        || (!strip.y && strip.x == DOOR_STRIP && doors >> SIDE_SOUTH & 1))
        return (Plot){PLOT_DOORWAY, PAINT_HALLWAY};
    return (Plot){PLOT_WALL, PAINT_WALL_TOP};
}

static Plot *plot_at(const Building *building, Tile plot)
{
    return &building->plots[plot.y * building->size.x + plot.x];
}

static bool is_solid(const Building *building, Tile plot, int layer)
{
    if (plot.x < 0 || plot.y < 0 || plot.x >= building->size.x || plot.y >= building->size.y || layer >= LAYER_COUNT)
        return false;
    if (layer == LAYER_CEILING)
        return building->spec->ceiling;
    return plot_at(building, plot)->type >= (layer == LAYER_DOORS ? PLOT_WALL : PLOT_DOORWAY);
}

static void add_plot_faces(const Building *building, Tile plot, MeshBuilder *builder)
{
    double west = strip_start(building, plot.x), east = strip_start(building, plot.x + 1);
    double south = strip_start(building, plot.y), north = strip_start(building, plot.y + 1);
    const Vec3 ring[SIDE_COUNT] = {{east, south, 0}, {east, north, 0}, {west, north, 0}, {west, south, 0}};

    for (int layer = 0; layer <= LAYER_COUNT; layer++) {
        bool solid = is_solid(building, plot, layer), solid_below = layer == 0 || is_solid(building, plot, layer - 1);
        double bottom = building->heights[layer];
        Vec3 level[SIDE_COUNT];

        for (int i = 0; i < SIDE_COUNT; i++)
            level[solid ? SIDE_COUNT - 1 - i : i] = vec_raise(ring[i], bottom);
        if (solid && !solid_below)
            mesh_add_face(builder, layer == LAYER_CEILING ? PAINT_CEILING : PAINT_WALL, level, NULL, 4);
        else if (!solid && solid_below)
            mesh_add_face(builder, layer == 0 ? plot_at(building, plot)->paint : PAINT_WALL_TOP, level, NULL, 4);

        for (Side side = 0; solid && side < SIDE_COUNT; side++) {
            Vec3 from = ring[side], to = ring[(side + 1) % SIDE_COUNT];
            double top = building->heights[layer + 1];
            if (!is_solid(building, tile_beside(plot, side), layer))
                mesh_add_face(
                    builder, PAINT_WALL,
                    (Vec3[]){vec_raise(from, bottom), vec_raise(to, bottom), vec_raise(to, top), vec_raise(from, top)},
                    NULL, 4);
        }
    }
}

static size_t plot_count(const Building *building)
{
    return (size_t)building->size.x * (size_t)building->size.y;
}

/* The items are the plots, then the furniture's solids. */
static void add_faces(const void *context, size_t item, MeshBuilder *builder)
{
    const Building *building = context;

    if (item < plot_count(building)) {
        add_plot_faces(building, (Tile){(int)item % building->size.x, (int)item / building->size.x}, builder);
    } else {
        const Solid *solid = &building->solids->items[building->first_furniture + item - plot_count(building)];
        solid_add_faces(solid, 0, solid->paint, builder);
    }
}

static bool add_block(const Building *building, Tile first, Tile end, Layer bottom, Layer top, Solids *solids, Run *run)
{
    Vec3 low = {strip_start(building, first.x), strip_start(building, first.y), building->heights[bottom]};
    Vec3 high = {strip_start(building, end.x), strip_start(building, end.y), low.z};
    Solid block = {{vec_mix(low, high, 0.5), {1, 0, 0}, (high.x - low.x) / 2, (high.y - low.y) / 2},
                   building->heights[top + 1] - low.z,
                   SHAPE_BOX,
                   .role = bottom == LAYER_DOORS ? ROLE_WALL : ROLE_OVERHEAD};

    memcpy(block.colour, paints[PAINT_WALL].colour, sizeof block.colour);
    return array_push(run, solids, block);
}

static bool is_untaken_wall(const Building *building, const bool *taken, Tile first, int end_x)
{
    for (Tile plot = first; plot.x < end_x; plot.x++)
        if (!is_solid(building, plot, LAYER_DOORS) || taken[plot.y * building->size.x + plot.x])
            return false;
    return true;
}

/* Adds the shell again as a few large boxes, for simulators that handle collisions with boxes best. Each box grows east
 * as far as it can, and then north. */
static bool add_shell_solids(const Building *building, Solids *solids, Run *run)
{
    bool *taken = run_alloc(run, (size_t)building->size.x, (size_t)building->size.y);

    for (Tile plot = {0, 0}; !run->failed && plot.y < building->size.y; plot.y++) {
        for (plot.x = 0; plot.x < building->size.x; plot.x++) {
            Tile end = {plot.x + 1, plot.y + 1};
            if (plot_at(building, plot)->type == PLOT_DOORWAY)
                add_block(building, plot, end, LAYER_LINTELS, LAYER_LINTELS, solids, run);
            if (!is_untaken_wall(building, taken, plot, end.x))
                continue;
            while (is_untaken_wall(building, taken, (Tile){end.x, plot.y}, end.x + 1))
                end.x++;
            while (is_untaken_wall(building, taken, (Tile){plot.x, end.y}, end.x))
                end.y++;
            for (int y = plot.y; y < end.y; y++)
                memset(&taken[y * building->size.x + plot.x], true, (size_t)(end.x - plot.x));
            add_block(building, plot, end, LAYER_DOORS, LAYER_LINTELS, solids, run);
        }
    }
    run_free(run, taken);
    return !run->failed
        && (!building->spec->ceiling
            || add_block(building, (Tile){0, 0}, building->size, LAYER_CEILING, LAYER_CEILING, solids, run));
}

static bool add_furniture_solids(Building *building, Solids *solids, Run *run)
{
    const Plan *plan = building->plan;

    building->first_furniture = solids->count;
    for (const Room *room = plan->rooms.items; room < plan->rooms.items + plan->rooms.count; room++) {
        for (size_t i = 0; i < room->objects.count; i++) {
            if (!array_reserve(run, solids, OBJECT_MAX_PARTS))
                return false;
            solids->count += object_solids(&room->objects.items[i], &solids->items[solids->count]);
        }
    }
    return true;
}

bool building_extrude(const Plan *plan, const IndoorSpec *spec, Run *run, World *world)
{
    Building building = {plan,
                         spec,
                         {plan->size.x * STRIPS + 1, plan->size.y * STRIPS + 1},
                         .heights = {0, spec->door_height, spec->wall_height, spec->wall_height + CEILING_THICKNESS},
                         .solids = &world->solids};

    building.plots = run_alloc(run, plot_count(&building), sizeof(Plot));
    for (Tile plot = {0, 0}; building.plots && plot.y < building.size.y; plot.y++)
        for (plot.x = 0; plot.x < building.size.x; plot.x++)
            *plot_at(&building, plot) = classify_plot(plan, plot);

    return !run->failed && add_shell_solids(&building, &world->solids, run)
        && add_furniture_solids(&building, &world->solids, run)
        && mesh_build(paints, PAINT_COUNT, add_faces, &building,
                      plot_count(&building) + world->solids.count - building.first_furniture, run, &world->mesh)
        && world_index_mesh(world, run);
}
