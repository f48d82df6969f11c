#include "engine/dressing/site.h"

#include "engine/objects/faces.h"

/* Metres. */
#define LANE_MARGIN 0.03
#define LOWEST_STEP 0.03  /* what a route passes over must be lower than this, or the route would leave the floor */
#define HEADROOM 0.1      /* between the robot and what it passes under */
#define SEARCH_CUBE 4.0   /* the side of the cubes in which a large solid searches for lanes */
#define LARGEST_REACH 6.0 /* between the middles of two objects that overlap, as a rule */
#define GROUND_STRIDE 0.1 /* of a ray over open ground */

Site site_begin(World *world, int64_t seed, Run *run)
{
    const Robot *robot = &world->robot;
    Site site = {world, run, (uint64_t)seed, .clearance = hypotenuse(robot->radius, ROUTE_SPACING / 2) + LANE_MARGIN};

    site.standing.range = LARGEST_REACH;
    site.grid.range = 0.87 * SEARCH_CUBE + hypotenuse(site.clearance, greater(robot->height, site.clearance));
    for (const Mission *mission = world->missions.items; mission < world->missions.items + world->missions.count;
         mission++) {
        for (size_t i = 0; i < mission->route.count; i++)
            site_keep_clear(&site, (LanePoint){mission->route.items[i], -INFINITY, mission->travel}, true);
        if (!mission->route.count) {
            site_keep_clear(&site, (LanePoint){mission->start, -INFINITY, mission->travel}, true);
            site_keep_clear(&site, (LanePoint){mission->goal, -INFINITY, mission->travel}, false);
        }
    }
    return site;
}

void site_keep_clear(Site *site, LanePoint point, bool reachable)
{
    double body = point.travel == TRAVEL_FLY ? site->clearance : site->world->robot.height + 0.2;

    point.top = greater(point.top, point.position.z + body);
    if (reachable)
        array_push(site->run, &site->reachable, (uint32_t)site->lanes.count);
    if (point_grid_add(&site->grid, point.position, (uint32_t)site->lanes.count, site->run))
        array_push(site->run, &site->lanes, point);
}

static bool blocks(const Site *site, const Solid *solid, const LanePoint *point)
{
    const Footprint *footprint = &solid->footprint;
    double distance = solid_plan_distance(solid, point->position), step = site->world->robot.max_step;

    if (distance >= site->clearance)
        return false;

    /* Find the heights of the part of the solid that is near the point. */
    double ahead = footprint_to_local(footprint, point->position).x, grade = footprint->along.z;
    double base = footprint->centre.z + grade * clamp(ahead, -footprint->half_width, footprint->half_width);
    double slack = fabs(grade) * lesser(site->clearance, footprint->half_width);
    double rise = base + solid->height - point->position.z;

    if (base - slack > point->top)
        return false;
    if (point->travel == TRAVEL_FLY)
        return rise + slack > -site->clearance;
    if (distance < ROUTE_SPACING)
        return rise > lesser(LOWEST_STEP, 0.9 * step) || fabs(grade) > grade_of(site->world->robot.max_slope) / 2;
    return rise > 0.95 * step;
}

static bool is_in_the_way(Site *site, const Solid *solid)
{
    const Footprint *footprint = &solid->footprint;
    Vec3 size = {2 * footprint->half_width, 2 * footprint->half_depth, solid->height};
    Vec3 cubes = {ceil(size.x * (1 + fabs(footprint->along.z)) / SEARCH_CUBE), ceil(size.y / SEARCH_CUBE),
                  ceil(size.z / SEARCH_CUBE)};

    for (int cube = 0; cube < (int)(cubes.x * cubes.y * cubes.z); cube++) {
        int x = cube % (int)cubes.x, y = cube / (int)cubes.x % (int)cubes.y, z = cube / (int)(cubes.x * cubes.y);
        Vec3 local = {size.x * ((x + 0.5) / cubes.x - 0.5), size.y * ((y + 0.5) / cubes.y - 0.5),
                      size.z * (z + 0.5) / cubes.z};

        point_grid_near(&site->grid, footprint_to_world(footprint, local), &site->near, site->run);
        for (size_t i = 0; i < site->near.count; i++)
            if (blocks(site, solid, &site->lanes.items[site->near.items[i]]))
                return true;
    }
    return false;
}

/* Far from the origin, 32-bit coordinates cannot hold a thin solid. */
static bool is_too_thin(const Solid *solid)
{
    const Footprint *footprint = &solid->footprint;

    return lesser(solid->height / 2, lesser(footprint->half_width, footprint->half_depth))
         < 0.001 + 1e-6 * vec_largest(footprint->centre);
}

static Role role_of(const Site *site, const Object *object, const Solid *solid, double floor)
{
    const Robot *robot = &site->world->robot;
    double bottom = solid->footprint.centre.z - floor;
    double tallness = world_first_mission(site->world)->travel == TRAVEL_FLY ? 2 * robot->radius : robot->height;

    if (object->flush)
        return ROLE_FLUSH;
    return bottom > tallness + HEADROOM             ? ROLE_OVERHEAD
         : bottom + solid->height < robot->max_step ? ROLE_LOW
                                                    : ROLE_OBSTACLE;
}

bool site_add(Site *site, Object object, double floor)
{
    World *world = site->world;
    Box box = footprint_bounds(&object.footprint, 0);

    if (isnan(floor) || !array_reserve(site->run, &world->solids, OBJECT_MAX_PARTS)
        || (world->traits & TRAIT_GROUND
            && greater(vec_largest(vec_flat(box.min)), vec_largest(vec_flat(box.max))) > world->bounds.max.x))
        return false;

    Solid *solids = &world->solids.items[world->solids.count];
    object.footprint.along.z = thousandths(object.footprint.along.z);
    size_t count = object_solids(&object, solids);
    for (size_t i = 0; i < count; i++) {
        if (is_too_thin(&solids[i]) || is_in_the_way(site, &solids[i]))
            return false;
        solids[i].role = role_of(site, &object, &solids[i], floor);
    }
    world->solids.count += count;
    return array_push(site->run, &site->objects, object);
}

bool site_is_taken(Site *site, const Object *object)
{
    const Footprint *mine = &object->footprint;

    for (; site->listed < site->objects.count; site->listed++)
        if (!site->objects.items[site->listed].flush)
            point_grid_add(&site->standing, site->objects.items[site->listed].footprint.centre, (uint32_t)site->listed,
                           site->run);
    point_grid_near(&site->standing, mine->centre, &site->near, site->run);
    for (size_t i = 0; i < site->near.count; i++) {
        const Object *other = &site->objects.items[site->near.items[i]];
        double rise = other->footprint.centre.z - mine->centre.z;

        if (rise < object->height && -rise < other->height && footprints_overlap(mine, &other->footprint))
            return true;
    }
    return false;
}

double site_cast(const Site *site, Vec3 from, Vec3 direction, double reach)
{
    const World *world = site->world;
    double distance =
        world->index.boxes ? mesh_index_cast(&world->index, from, vec_step(from, direction, reach)).distance : INFINITY;

    for (int i = 1; world->traits & TRAIT_GROUND && i * GROUND_STRIDE < lesser(distance, reach); i++) {
        Vec3 point = vec_step(from, direction, i * GROUND_STRIDE);
        if (point.z < heightfield_height(&world->ground.field, point))
            return i * GROUND_STRIDE;
    }
    return distance;
}

double site_floor(const Site *site, Vec3 point, double reach)
{
    const World *world = site->world;
    Hit hit = {INFINITY, .from_air = true};

    if (world->index.boxes)
        hit = mesh_index_cast(&world->index, point, vec_raise(point, -reach));

    double height = point.z - hit.distance;
    if (world->traits & TRAIT_GROUND)
        height = greater(height, heightfield_height(&world->ground.field, point));
    return (hit.from_air || isinf(hit.distance)) && height <= point.z && height >= point.z - reach ? height : NAN;
}

bool site_update(Site *site)
{
    World *world = site->world;
    Mesh *mesh = world->traits & TRAIT_GROUND ? &site->faces : &world->mesh;

    if (site->run->failed || site->meshed == site->objects.count)
        return !site->run->failed;
    site->meshed = site->objects.count;
    world->traits |= TRAIT_OBJECTS;
    mesh_index_free(&world->index, site->run);
    *mesh = mesh_shell(mesh);
    if (!solids_sort(&world->solids, site->run) || !solids_append_faces(&world->solids, site->run, mesh))
        return false;
    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        Box box = part->objects ? mesh_part_bounds(mesh, part) : world->bounds;
        world->bounds = box_include(box_include(world->bounds, box.min), box.max);
    }
    return mesh_index_build(mesh, site->run, &world->index);
}

bool site_finish(Site *site, int64_t artifacts)
{
    Run *run = site->run;
    Output text = output_to_memory(run);
    Emitter json = {.output = &text};

    if (!site_update(site) || (artifacts > 0 && !artifacts_hide(site, (size_t)artifacts)) || !site_update(site))
        return false;
    if (site->world->traits & TRAIT_GROUND) {
        mesh_index_free(&site->world->index, run);
        mesh_free(&site->faces, run);
    }
    point_grid_free(&site->grid, run);
    point_grid_free(&site->standing, run);
    run_free(run, site->lanes.items);
    run_free(run, site->reachable.items);
    if (!site->objects.count)
        return true;

    emit_array(&json, "objects");
    for (const Object *object = site->objects.items; object < site->objects.items + site->objects.count; object++) {
        emit_object(&json, NULL);
        emit_string(&json, "class", class_names[object->class]);
        object_emit_members(&json, object);
        emit_object_end(&json);
    }
    emit_array_end(&json);
    run_free(run, site->objects.items);
    return output_keep(&text, &site->world->ground_truth);
}
