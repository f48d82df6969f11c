#include "engine/tunnel/ground_truth.h"

#include "engine/core/parallel.h"
#include <stdio.h>

#include "engine/geometry/point_grid.h"
#include "engine/world/graph.h"

/* Returns how many metres on each side of a stop count as junction: twice the largest radius that meets there, or 0 if
 * the node is not a junction. */
static double junction_extent(const Network *network, const Stop *stop)
{
    const Node *node = &network->nodes.items[stop->node];
    double radius = 0;

    for (uint32_t i = node->last_stop; node->passages > 2 && i != NO_INDEX; i = network->stops.items[i].earlier)
        radius = greater(radius, network->tunnels.items[network->stops.items[i].tunnel].profile.radius);
    return 2 * radius;
}

static void mark_junctions(const Network *network, const Tunnel *tunnel, AxisPoint *points, size_t count)
{
    for (uint32_t i = tunnel->first_stop; i <= tunnel->last_stop; i++) {
        double extent = junction_extent(network, &network->stops.items[i]), at = stop_sample(network, i)->distance;
        for (size_t j = (size_t)greater(0, (at - extent) / AXIS_SPACING); j < count && points[j].distance < at + extent;
             j++)
            points[j].junction |= points[j].distance > at - extent;
    }
}

static double surface_below(const MeshIndex *index, Vec3 point, double reach, double lowest)
{
    Hit hit = mesh_index_cast(index, point, vec_raise(point, -reach));

    if (!isfinite(hit.distance))
        hit = mesh_index_cast(index, point, (Vec3){point.x, point.y, lowest - 1});
    return hit.from_air ? point.z - hit.distance : -INFINITY;
}

/* Fails the run for an axis point that has no floor under it. Passages that overlap share one floor at their mean
 * height, and that floor buries the lower passage if their heights differ too much. */
static bool refuse_buried(const Network *network, const Drawing *drawing, const AxisPoint *point, Run *run)
{
    const Tunnel *lower = &network->tunnels.items[point->tunnel], *upper = NULL;
    double highest = 0.1;

    for (uint32_t i = 0; i < network->samples.count; i++) {
        const Sample *sample = &network->samples.items[i];
        double rise = sample_rise_over(sample, point->position),
               apart = vec_distance(point->position, sample->position);
        if (rise > highest && apart < lower->profile.reach + sample_tunnel(network, i)->profile.reach) {
            highest = rise;
            upper = sample_tunnel(network, i);
        }
    }
    if (!upper || upper->origin != ORIGIN_DRAWN)
        return run_fail(run, WW_INTERNAL, NULL, "the axis of tunnel %u has no floor under it, which is a bug",
                        point->tunnel);

    char pointer[32];
    snprintf(pointer, sizeof pointer, "/tunnels/%u", drawing_chain_number(drawing, upper->number));
    return run_fail(run, WW_INFEASIBLE, pointer,
                    "its floor would bury a passage of tunnel %u near (%.1f, %.1f, %.1f); bring them to one height "
                    "there, or move them apart",
                    drawing_chain_number(drawing, lower->number), point->position.x, point->position.y,
                    point->position.z);
}

static bool add_axis(const Network *network, uint32_t number, Run *run, World *world)
{
    const Tunnel *tunnel = &network->tunnels.items[number];
    const Sample *sample = stop_sample(network, tunnel->first_stop), *last = stop_sample(network, tunnel->last_stop);
    size_t count = (size_t)ceil(last->distance / AXIS_SPACING - 0.01) + 1;

    if (!array_reserve(run, &world->axes, count))
        return false;

    AxisPoint *points = &world->axes.items[world->axes.count];
    for (size_t i = 0; i < count; i++) {
        double distance = i + 1 < count ? (double)i * AXIS_SPACING : last->distance;
        while (sample + 1 < last && sample[1].distance <= distance)
            sample++;

        double share = (distance - sample->distance) / greater(sample[1].distance - sample->distance, 1e-9);
        Vec3 position = vec_mix(sample->position, sample[1].position, share);
        points[i] = (AxisPoint){number,
                                0,
                                distance,
                                position,
                                vec_unit(vec_mix(sample->tangent, sample[1].tangent, share)),
                                mix(greater(sample->section.half_width, sample->section.roof),
                                    greater(sample[1].section.half_width, sample[1].section.roof), share),
                                0};
    }
    world->axes.count += count;
    mark_junctions(network, tunnel, points, count);
    return true;
}

bool ground_truth_axes(const Network *network, Run *run, World *world)
{
    for (uint32_t i = 0; i < network->tunnels.count; i++)
        if (!add_axis(network, i, run, world))
            return false;
    return true;
}

typedef struct FloorSearch {
    const Network *network;
    World *world;
} FloorSearch;

static void find_floors(void *context, size_t begin, size_t end)
{
    const FloorSearch *search = context;

    for (AxisPoint *point = &search->world->axes.items[begin]; point < &search->world->axes.items[end]; point++)
        point->floor_z =
            surface_below(&search->world->index, point->position,
                          search->network->tunnels.items[point->tunnel].profile.reach, search->world->bounds.min.z);
}

bool ground_truth_floors(const Network *network, const Drawing *drawing, Run *run, World *world)
{
    if (!parallel_for(run, world->axes.count, 256, find_floors, &(FloorSearch){network, world}))
        return false;
    for (size_t i = 0; i < world->axes.count; i++)
        if (!isfinite(world->axes.items[i].floor_z))
            return refuse_buried(network, drawing, &world->axes.items[i], run);
    return true;
}

/* Whether the tunnels at two samples overlap when seen from above, at heights too different for one floor. */
static bool lies_over(const Network *network, uint32_t first, uint32_t second)
{
    Vec3 offset = vec_sub(network->samples.items[first].position, network->samples.items[second].position);
    double apart = hypotenuse(offset.x, offset.y);

    /* Sections of different heights share a floor, and not an axis. */
    if (network->true_sections)
        offset.z -= network->samples.items[first].section.depth - network->samples.items[second].section.depth;
    return apart < sample_breadth(network, first) + sample_breadth(network, second)
        && fabs(offset.z) > apart + SAMPLE_SPACING;
}

bool ground_truth_traits(const Network *network, Run *run, World *world)
{
    PointGrid grid = {.range = 2 * network_widest_reach(network)};
    Indices near = {0};
    Vec3 last = {INFINITY, 0, 0};

    for (uint32_t i = 0; i < network->samples.count; i++) {
        Vec3 at = network->samples.items[i].position;

        if (vec_distance(at, last) < sample_tunnel(network, i)->profile.radius / 2)
            continue;
        last = at;
        if (!point_grid_near(&grid, vec_flat(at), &near, run) || !point_grid_add(&grid, vec_flat(at), i, run))
            return false;
        for (size_t j = 0; j < near.count; j++)
            if (lies_over(network, i, near.items[j]))
                return true;
    }
    world->traits |= TRAIT_MAPPED;
    return true;
}

static void emit_profile(Emitter *json, const Profile *profile)
{
    emit_object(json, "profile");
    spec_emit(json, tunnel_profile_fields,
              &(ProfileSpec){profile->shape, 2 * profile->section.half_width, 2 * profile->section.roof});
    emit_object_end(json);
}

static void emit_tunnels(Emitter *json, const Network *network)
{
    static const char *const origins[] = {
        [ORIGIN_DRAWN] = "drawn", [ORIGIN_GROWN] = "grown", [ORIGIN_CONNECTOR] = "connector"};

    emit_array(json, "tunnels");
    for (size_t i = 0; i < network->tunnels.count; i++) {
        const Tunnel *tunnel = &network->tunnels.items[i];
        emit_object(json, NULL);
        emit_array(json, "nodes");
        for (uint32_t stop = tunnel->first_stop; stop <= tunnel->last_stop; stop++)
            if (network->nodes.items[network->stops.items[stop].node].number != NO_INDEX)
                emit_integer(json, NULL, network->stops.items[stop].node);
        emit_array_end(json);
        emit_exact(json, "radius", tunnel->profile.radius);
        if (tunnel->profile.sized)
            emit_profile(json, &tunnel->profile);
        emit_exact(json, "roughness", tunnel->profile.roughness);
        emit_string(json, "origin", origins[tunnel->origin]);
        emit_decimal(json, "length", tunnel_length(network, tunnel), 3);
        emit_object_end(json);
    }
    emit_array_end(json);
}

static void emit_ends(Emitter *json, const char *key, uint32_t from, uint32_t to)
{
    emit_array(json, key);
    emit_integer(json, NULL, from);
    emit_integer(json, NULL, to);
    emit_array_end(json);
}

/* These members name each node by its number before the cave-ins. */
static void emit_cave_ins(Emitter *json, const Network *network, const Features *features, const Graph *graph)
{
    const Graph *dropped = &features->dropped;

    emit_array(json, "cave_ins");
    for (size_t i = 0; i < features->cave_ins.count; i++) {
        emit_object(json, NULL);
        emit_ends(json, "nodes", features->cave_ins.items[i].from, features->cave_ins.items[i].to);
        emit_point(json, "position", features->cave_ins.items[i].position);
        emit_object_end(json);
    }
    emit_array_end(json);
    if (!features->cave_ins.count)
        return;

    emit_array(json, "node_numbers");
    for (size_t i = 0; i < graph->nodes.count; i++)
        emit_integer(json, NULL, network->nodes.items[i].number);
    emit_array_end(json);
    emit_object(json, "dropped");
    emit_array(json, "nodes");
    for (size_t number = 0, kept = 0; number < dropped->nodes.count; number++) {
        if (kept < graph->nodes.count && network->nodes.items[kept].number == number)
            kept++;
        else
            emit_integer(json, NULL, (int64_t)number);
    }
    emit_array_end(json);
    emit_array(json, "passages");
    for (size_t i = 0; i < dropped->edges.count; i++)
        emit_ends(json, NULL, dropped->edges.items[i].from, dropped->edges.items[i].to);
    emit_array_end(json);
    emit_object_end(json);
}

static void emit_chambers_and_rocks(Emitter *json, const Features *features)
{
    emit_array(json, "chambers");
    for (size_t i = 0; i < features->chambers.count; i++) {
        emit_object(json, NULL);
        emit_integer(json, "node", features->chambers.items[i].node);
        emit_point(json, "position", features->chambers.items[i].centre);
        emit_decimal(json, "radius", features->chambers.items[i].radius, 3);
        emit_object_end(json);
    }
    emit_array_end(json);
    emit_array(json, "rocks");
    for (size_t i = 0; i < features->rocks.count; i++) {
        emit_object(json, NULL);
        emit_point(json, "position", features->rocks.items[i].foot);
        emit_decimal(json, "radius", features->rocks.items[i].radius, 3);
        emit_decimal(json, "height", features->rocks.items[i].height, 3);
        emit_object_end(json);
    }
    emit_array_end(json);
}

static void emit_metrics(Emitter *json, const Network *network, const World *world)
{
    double steepest = 0;

    for (size_t i = 0; i < network->stops.count; i++)
        if (!stop_is_last(network, (uint32_t)i))
            steepest = greater(steepest, network->stops.items[i].steepest);
    graph_emit_metrics(json, &world->graph);
    emit_integer(json, "tunnels", (int64_t)network->tunnels.count);
    emit_decimal(json, "max_slope", steepest, 1);
    emit_integer(json, "vertices", (int64_t)world->mesh.vertex_count);
    emit_integer(json, "triangles", (int64_t)world->mesh.triangle_count);
}

bool tunnel_describe(const Network *network, const Features *features, const TunnelSpec *spec, Run *run, World *world)
{
    Output resolved = output_to_memory(run), metrics = output_to_memory(run), truth = output_to_memory(run);
    Emitter members = {.output = &truth};

    spec_emit_resolved(&(Emitter){.output = &resolved}, tunnel_fields, spec);
    emit_metrics(&(Emitter){.output = &metrics}, network, world);
    drawing_emit_stations(&members, &spec->drawing);
    emit_tunnels(&members, network);
    emit_cave_ins(&members, network, features, &world->graph);
    emit_chambers_and_rocks(&members, features);
    emit_members(&members, world->ground_truth);
    return output_keep(&resolved, &world->resolved) && output_keep(&metrics, &world->metrics)
        && output_keep(&truth, &world->ground_truth);
}
