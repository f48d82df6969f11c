/* Tunnel networks, after Cano, Tardioli and Mosteo, "Procedural generation of tunnel networks for unsupervised
 * training and testing in underground applications". */
#include "engine/difficulty/measure.h"
#include "engine/drawing/names.h"
#include "engine/spec/kind.h"
#include "engine/tunnel/checks.h"
#include "engine/tunnel/fittings.h"
#include "engine/tunnel/ground_truth.h"
#include "engine/tunnel/layout/grid.h"
#include "engine/tunnel/layout/layout.h"
#include "engine/tunnel/resolve.h"
#include "engine/tunnel/styles.h"
#include "engine/tunnel/surface/overlap.h"
#include "engine/tunnel/surface/surface.h"
#include "engine/tunnel/workings/workings.h"
#include "engine/world/graph.h"

enum {
    MAX_LAYOUTS = 24 /* in one attempt at a fitted world */
};

static bool find_overlaps(const TunnelSpec *spec, Run *run, Overlaps *overlaps)
{
    Network network;

    return drawn_build(spec, run, &network) && overlap_find(&network, 1, tunnel_least_wall(spec), run, overlaps);
}

/* Finds where the walls of drawn tunnels would merge. The best advice comes from seeing which of those places tidying
 * would repair, and which ones straight legs would. The first sort becomes flaws of the drawing. */
static bool check_drawing(TunnelSpec *spec, Run *run, double *length, Overlaps *overlaps)
{
    if (!drawn_measure(spec, run, length))
        return false;
    if (*length > MAX_NETWORK_LENGTH)
        return run_fail(run, WW_BAD_SPEC, "/tunnels", "they are %.1f km long, and the limit is %g km; draw less",
                        *length / 1e3, MAX_NETWORK_LENGTH / 1e3);
    if (!find_overlaps(spec, run, overlaps) || !overlaps->count || overlaps->items->type == OVERLAP_TANGLE
        || !spec->common.fitted)
        return !run->failed;

    TunnelSpec other = *spec;
    Overlaps left;
    if (!spec->drawing.new_nodes.count && drawing_tidy(&other.drawing, run) && other.drawing.flaws.count) {
        *spec = other;
        find_overlaps(spec, run, overlaps);
    }
    other.drawing = spec->drawing;
    other.drawing.curve = CURVE_STRAIGHT;
    if (!run->failed && spec->drawing.curve != CURVE_STRAIGHT && find_overlaps(&other, run, &left))
        overlap_blame_spline(overlaps, &left);
    return !run->failed;
}

static bool validate(const void *given, Run *run, size_t *memory)
{
    TunnelSpec spec;
    Overlaps overlaps = {0};
    double drawn_length = 0;

    if (!tunnel_resolve(given, run, &spec)
        || (spec.drawing.chains.count && !grid_is_asked(&spec) && !check_drawing(&spec, run, &drawn_length, &overlaps)))
        return false;

    /* Report all mistakes at once. Overlaps mean little if the sizes are wrong. */
    if (tunnel_check_fields(given, &spec, run))
        overlap_refuse(&overlaps, &spec.drawing, WW_BAD_SPEC, run);
    return drawing_refuse_flaws(&spec.drawing, run) && (!grid_is_asked(&spec) || grid_check(&spec, run, &drawn_length))
        && tunnel_check_cost(&spec, drawn_length, run, memory);
}

/* Fails with WW_INFEASIBLE unless the graph has the spec's length, if that is given. Cave-ins shorten a network, so
 * `aim` is corrected for the next layout. */
static bool check_length(const TunnelSpec *spec, const Graph *graph, double *aim, Run *run)
{
    GraphShape shape;

    if (isnan(spec->length) || !graph_measure(graph, run, &shape)
        || fabs(shape.length - spec->length) < 0.9 * LENGTH_TOLERANCE * spec->length)
        return !run->failed;
    if (spec->cave_ins.count > 0 && (spec->grown.count > 0 || workings_asked(spec))) {
        *aim = greater(spec->length, *aim + (spec->length - shape.length) / 2);
        return run_fail(run, WW_INFEASIBLE, "/cave_ins/count",
                        "leaves %.0f m of passage, which is not the length; use at most %d, or a greater length",
                        shape.length, (int)spec->cave_ins.count / 2);
    }
    return run_fail(run, WW_INFEASIBLE, "/length",
                    "with the other fields, the network comes to %.0f m; use that, or leave more of them open",
                    shape.length);
}

/* Makes one layout, of about `length` metres if that is not NAN. */
static bool try_layout(TunnelSpec *spec, uint64_t variant, double length, Run *run, Network *network)
{
    if (workings_asked(spec))
        return workings_build(spec, variant, length, run, network);
    return drawn_build(spec, run, network) && network_grow(network, spec, variant, length, run);
}

/* Makes everything that depends on `seed` and not on `surface_seed`. A fitted spec gets another layout if its features
 * or its length do not fit the first. */
static bool lay_out(TunnelSpec *spec, Emitter *warnings, Run *run, Network *network, Features *features, World *world)
{
    const TunnelSpec resolved = *spec;
    const Emitter no_warnings = *warnings;
    double aim = spec->length;

    for (uint64_t layout = 0;; layout++) {
        *spec = resolved;
        *features = (Features){0};
        *warnings = no_warnings;
        warnings->output->size = 0;
        *network = (Network){0};

        bool laid = try_layout(spec, (uint64_t)(spec->common.attempt / 2) * MAX_LAYOUTS + layout, aim, run, network);
        if (laid ? !network_graph(network, run, &world->graph)
                       || !tunnel_choose_mission_ends(network, &world->graph, spec, run)
                 : !workings_asked(spec))
            return false;
        tunnel_warn_of_axes(network, spec, warnings);
        if (laid && cave_ins_apply(spec, run, network, &world->graph, features)
            && check_length(spec, &world->graph, &aim, run) && chambers_place(network, spec, run, features))
            break;
        if (!spec->common.fitted || !(spec->grown.count || workings_asked(spec)) || layout + 1 == MAX_LAYOUTS
            || !run_clear_spec_error(run))
            return false;
        network_free(network, run);
    }
    return rocks_place(network, spec, run, features) && ground_truth_axes(network, run, world)
        && ground_truth_traits(network, run, world);
}

/* Finds what needs the finished mesh: the floor under the axes, and the routes. */
static bool measure_on_mesh(const Network *network, const TunnelSpec *spec, Emitter *warnings, Run *run, World *world)
{
    return world_index_mesh(world, run) && ground_truth_floors(network, &spec->drawing, run, world)
        && tunnel_missions(network, spec, warnings, run, world);
}

/* Lays out the network, then wraps it in rock. */
static bool generate(const void *given, Run *run, World *world)
{
    Output text = output_to_memory(run);
    Emitter warnings = {.output = &text};
    Features features = {0};
    TunnelSpec spec;
    Network network;
    size_t obstacles = 0;

    if (!tunnel_resolve(given, run, &spec))
        return false;
    world->traits = TRAIT_ENCLOSED | TRAIT_AXES;
    world->robot = spec.robot;
    return run_stage(run, "growing", 0.05) && lay_out(&spec, &warnings, run, &network, &features, world)
        && surface_build(&network, &features, &spec, run, world) && run_stage(run, "routing", 0.8)
        && measure_on_mesh(&network, &spec, &warnings, run, world) && output_keep(&text, &world->warnings)
        && tunnel_warn_of_drawing(&network, &spec, run, world) && tunnel_dress(&network, &spec, run, world, &obstacles)
        && tunnel_describe(&network, &features, &spec, run, world) && run_stage(run, "scoring", 0.81)
        && measure_passages(features.rocks.count + obstacles, &tunnel_scale, run, world);
}

static bool default_surface(void *values)
{
    TunnelSpec *spec = values;
    bool given = spec->surface_seed != SPEC_ABSENT || spec->mesher != MESHER_FIELD;

    spec->surface_seed = SPEC_ABSENT;
    spec->mesher = MESHER_FIELD;
    return given;
}

const Kind tunnel_kind = {
    .public = {.name = "tunnel",
               .summary = "Mine-like networks of tunnels, drawn or grown, with a floor to drive on.",
               .revision = 1,
               .traits = TRAIT_ENCLOSED | TRAIT_AXES | TRAIT_MAPPED},
    .fields = tunnel_fields,
    .guesses = passage_guesses,
    .style_names = tunnel_style_names,
    .styles = tunnel_styles,
    .robot_offset = offsetof(TunnelSpec, robot),
    .spec_size = sizeof(TunnelSpec),
    .implied_by = {"nodes", "tunnels"},
    .rewrite = drawing_number_names,
    .validate = validate,
    .generate = generate,
    .default_surface = default_surface,
};
