#include "engine/world/check.h"

#include <inttypes.h>

#include "engine/geometry/mesh/validation.h"
#include "engine/objects/faces.h"
#include "engine/world/graph.h"
#include "engine/world/route.h"

#define CHECK_FAILED "the world failed its own check, which is a bug; try another seed, and please report this spec: "

/* If `count` is zero, records that the guarantee `name` holds. Otherwise fails the run. */
static bool require_none(Emitter *checks, const char *name, size_t count, const char *of_what)
{
    if (count)
        return run_fail(checks->output->run, WW_INTERNAL, NULL, CHECK_FAILED "%zu %s", count, of_what);
    emit_boolean(checks, name, true);
    return true;
}

static bool check_faces(const MeshReport *report, Emitter *checks)
{
    return require_none(checks, "finite_vertices", report->non_finite_vertices, "vertices are not finite")
        && require_none(checks, "no_zero_area_triangles", report->zero_area_triangles, "triangles have no area")
        && require_none(checks, "faces_toward_air", report->bad_normals, "normals point away from their faces");
}

static bool check_closed(const MeshReport *report, Emitter *checks)
{
    return require_none(checks, "closed_manifold", report->irregular_vertices, "vertices lie on a hole or a pinch")
        && require_none(checks, "distinct_vertices", report->repeated_vertices, "vertices coincide with others")
        && require_none(checks, "one_surface", report->components - 1, "surfaces are cut off from the rest");
}

static bool check_genus(const World *world, Run *run, Emitter *checks)
{
    GraphShape shape;
    Mesh shell = mesh_shell(&world->mesh);
    int64_t genus = mesh_genus(&shell);

    if (!graph_measure(&world->graph, run, &shape))
        return false;
    if (genus != (int64_t)shape.loops)
        return run_fail(run, WW_INTERNAL, NULL,
                        CHECK_FAILED "the surface has genus %" PRId64 ", but the graph has %zu loops", genus,
                        shape.loops);
    emit_boolean(checks, "genus_equals_loops", true);
    return true;
}

static bool report_route(RouteFault fault, size_t mission, Run *run)
{
    return !fault.what
        || run_fail(run, WW_INTERNAL, NULL, CHECK_FAILED "in mission %zu, %s at (%.1f, %.1f, %.1f)", mission,
                    fault.what, fault.place.x, fault.place.y, fault.place.z);
}

static bool check_routes(World *world, Run *run, Emitter *checks)
{
    if (!world->index.boxes && !mesh_index_build(&world->mesh, run, &world->index))
        return false;
    for (size_t i = 0; i < world->missions.count; i++) {
        const Mission *mission = &world->missions.items[i];
        RouteFault fault;
        if (!mission->route.count && world->traits & TRAIT_GROUND)
            continue;
        if (!route_check(mission, &world->robot, &world->index, run, &fault) || !report_route(fault, i, run))
            return false;
    }
    mesh_index_free(&world->index, run);
    emit_boolean(checks, "routes_fit_robot", true);
    return true;
}

static bool check_mesh(World *world, Run *run, Emitter *checks)
{
    bool enclosed = world->traits & TRAIT_ENCLOSED;
    Mesh shell = mesh_shell(&world->mesh);
    MeshReport report;

    if (!mesh_validate(&shell, enclosed, run, &report))
        return false;
    for (size_t i = shell.triangle_count; i < world->mesh.triangle_count; i++)
        report.zero_area_triangles += !(vec_largest(mesh_face_normal(&world->mesh, i)) > 0);
    if (enclosed && report.air_volume <= 0)
        return run_fail(run, WW_INTERNAL, NULL, CHECK_FAILED "the faces point into the rock");
    return check_faces(&report, checks) && (!enclosed || check_closed(&report, checks))
        && (!(world->traits & TRAIT_AXES) || check_genus(world, run, checks)) && check_routes(world, run, checks);
}

static bool check_objects_on_ground(const World *world, Run *run)
{
    Mesh objects = {0};
    MeshIndex index;

    if (!(world->traits & TRAIT_OBJECTS))
        return true;
    if (!solids_append_faces(&world->solids, run, &objects) || !mesh_index_build(&objects, run, &index))
        return false;
    for (size_t i = 0; i < world->missions.count; i++)
        if (!report_route(route_check_objects(&world->missions.items[i], &world->robot, &index), i, run))
            return false;
    mesh_index_free(&index, run);
    mesh_free(&objects, run);
    return true;
}

static bool check_ground(const World *world, Run *run, Emitter *checks)
{
    const Ground *ground = &world->ground;
    size_t infinite = 0, misfits = 0;

    for (size_t i = 0; i < (size_t)ground->field.samples * ground->field.samples; i++)
        infinite += !isfinite(ground->field.heights[i]);
    if (!require_none(checks, "finite_heights", infinite, "heights are not finite"))
        return false;
    for (size_t i = 0; i < world->missions.count; i++) {
        const Mission *mission = &world->missions.items[i];
        RouteFault fault;
        misfits += mission->travel == TRAVEL_DRIVE
                && (!route_fits_on_ground(&world->robot, ground, mission->start)
                    || !route_fits_on_ground(&world->robot, ground, mission->goal));
        if (mission->route.count
            && (!route_check_on_ground(mission, &world->robot, ground, run, &fault) || !report_route(fault, i, run)))
            return false;
    }
    return check_objects_on_ground(world, run)
        && require_none(checks, "routes_fit_robot", misfits, "missions start or end where the robot does not fit");
}

bool world_check(World *world, Run *run)
{
    Output text = output_to_memory(run);
    Emitter checks = {.output = &text};
    bool meshless = world->traits & TRAIT_GROUND && !world->mesh.triangles;

    return (meshless ? check_ground(world, run, &checks) : check_mesh(world, run, &checks))
        && output_keep(&text, &world->checks);
}
