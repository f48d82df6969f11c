/* Writes world.bin field by field, so that neither padding nor the order of a struct's members reaches the file. */
#include "engine/export/stored/world_bin.h"

#include <libdeflate.h>

#include "engine/export/formats.h"
#include "engine/export/progress.h"

static void write_text(Output *output, const char *text)
{
    output_u32(output, text ? (uint32_t)strlen(text) : WORLD_BIN_NO_TEXT);
    if (text)
        output_text(output, text);
}

static void write_point(Output *output, Vec3 point)
{
    output_f64(output, point.x);
    output_f64(output, point.y);
    output_f64(output, point.z);
}

static void write_points(Output *output, const Points *points)
{
    output_u64(output, points->count);
    for (size_t i = 0; i < points->count && poll_cancel(output->run, i); i++)
        write_point(output, points->items[i]);
}

static void write_head(Output *output, const World *world)
{
    write_text(output, world->id);
    write_text(output, world->kind);
    write_text(output, world->spec);
    output_u32(output, world->revision);
    output_u32(output, world->traits);
    output_f64(output, world->robot.radius);
    output_f64(output, world->robot.height);
    output_f64(output, world->robot.max_slope);
    output_f64(output, world->robot.max_step);
    write_point(output, world->bounds.min);
    write_point(output, world->bounds.max);
}

static void write_fragments(Output *output, const World *world)
{
    write_text(output, world->resolved);
    write_text(output, world->metrics);
    write_text(output, world->warnings);
    write_text(output, world->ground_truth);
    write_text(output, world->checks);
    write_text(output, world->summary);
}

static void write_graph(Output *output, const World *world)
{
    const Graph *graph = &world->graph;

    write_points(output, &graph->nodes);
    output_u64(output, graph->edges.count);
    for (size_t i = 0; i < graph->edges.count && poll_cancel(output->run, i); i++) {
        output_u32(output, graph->edges.items[i].from);
        output_u32(output, graph->edges.items[i].to);
        output_f64(output, graph->edges.items[i].length);
    }
}

static void write_missions(Output *output, const World *world)
{
    output_u64(output, world->missions.count);
    for (size_t i = 0; i < world->missions.count; i++) {
        const Mission *mission = &world->missions.items[i];

        output_u32(output, mission->travel == TRAVEL_FLY);
        write_point(output, mission->start);
        write_point(output, mission->goal);
        output_f64(output, mission->yaw);
        write_points(output, &mission->route);
        write_text(output, mission->facts);
    }
}

static void write_axes(Output *output, const World *world)
{
    output_u64(output, world->axes.count);
    for (size_t i = 0; i < world->axes.count && poll_cancel(output->run, i); i++) {
        const AxisPoint *point = &world->axes.items[i];

        output_u32(output, point->tunnel);
        output_u32(output, point->junction);
        output_f64(output, point->distance);
        write_point(output, point->position);
        write_point(output, point->tangent);
        output_f64(output, point->radius);
        output_f64(output, point->floor_z);
    }
}

static void write_parts(Output *output, const World *world)
{
    output_u64(output, world->mesh.part_count);
    for (size_t i = 0; i < world->mesh.part_count; i++) {
        const MeshPart *part = &world->mesh.parts[i];

        write_text(output, part->material.name);
        output_bytes(output, part->material.colour, 3);
        output_bytes(output, &part->material.smoothness, 1);
        output_u32(output, part->vertex_count);
        output_u32(output, part->triangle_count);
    }
}

static void write_solids(Output *output, const World *world)
{
    output_u64(output, world->solids.count);
    for (size_t i = 0; i < world->solids.count && poll_cancel(output->run, i); i++) {
        const Solid *solid = &world->solids.items[i];

        write_point(output, solid->footprint.centre);
        output_f64(output, solid->footprint.along.x);
        output_f64(output, solid->footprint.along.y);
        write_point(output, (Vec3){solid->footprint.half_width, solid->footprint.half_depth, solid->height});
        output_u32(output, solid->shape);
        output_u32(output, solid->role);
        output_bytes(output, solid->colour, 3);
        output_bytes(output, &solid->variant, 1);
    }
}

/* What SOLD and PART lack, for objects outside buildings. */
static void write_objects(Output *output, const World *world)
{
    output_u32(output, (uint32_t)mesh_shell(&world->mesh).part_count);
    for (size_t i = 0; i < world->solids.count && poll_cancel(output->run, i); i++) {
        const Solid *solid = &world->solids.items[i];

        output_f64(output, solid->footprint.along.z);
        output_bytes(output, (uint8_t[]){solid->paint, solid->label}, 2);
    }
}

static void write_ground(Output *output, const World *world)
{
    const Ground *ground = &world->ground;

    output_u32(output, ground->field.samples);
    output_f64(output, ground->field.spacing);
    output_f64(output, ground->border);
    output_f64(output, ground->mesh_error);
    for (const Bitmap *set = ground->rougher; set < ground->rougher + COUNT_OF(ground->rougher); set++)
        output_bytes(output, set->words, set->stride * set->height * sizeof *set->words);
}

typedef struct Section {
    const char *tag;
    void (*write)(Output *output, const World *world);
    uint32_t needs; /* unless this is 0, only a world with one of these traits gets the section */
} Section;

static const Section sections[] = {
    {"HEAD", write_head, 0},
    {"TEXT", write_fragments, 0},
    {"GRPH", write_graph, 0},
    {"MISN", write_missions, 0},
    {"PART", write_parts, 0},
    {"AXES", write_axes, TRAIT_AXES},
    {"SOLD", write_solids, TRAIT_SOLIDS | TRAIT_OBJECTS},
    {"OBJS", write_objects, TRAIT_OBJECTS},
    {"GRND", write_ground, TRAIT_GROUND},
};

/* Counts bytes and computes their CRC-32. It also passes them on, unless `destination` is NULL. */
typedef struct ByteCounter {
    Output *destination;
    uint64_t size;
    uint32_t checksum;
} ByteCounter;

static bool count_bytes(void *user, const void *bytes, size_t size)
{
    ByteCounter *counter = user;

    counter->size += size;
    counter->checksum = libdeflate_crc32(counter->checksum, bytes, size);
    if (counter->destination)
        output_bytes(counter->destination, bytes, size);
    return true;
}

/* A section's size comes before its contents. To avoid holding the contents in memory, we write them twice: once only
 * to count the bytes, and once to the file. */
static bool write_section(const Section *section, const World *world, Run *run, Output *output)
{
    ByteCounter counter = {0};
    Output nowhere = output_to_callback(run, count_bytes, &counter);

    section->write(&nowhere, world);
    if (!output_finish(&nowhere))
        return false;
    run_free(run, nowhere.bytes);
    output_u32(output, tag_of(section->tag));
    output_u64(output, counter.size);
    section->write(output, world);
    return !run->failed;
}

static bool write_checksum_section(const World *world, Run *run, Output *output)
{
    uint32_t checksum;

    if (!world_bin_geometry_checksum(world, run, &checksum))
        return false;
    output_u32(output, tag_of("BULK"));
    output_u64(output, sizeof checksum);
    output_u32(output, checksum);
    return true;
}

bool export_world_bin(const World *world, Run *run, Output *output)
{
    const size_t steps = COUNT_OF(sections) + 1; /* the last step is the geometry's checksum */
    ByteCounter counter = {.destination = output};
    Output checksummed = output_to_callback(run, count_bytes, &counter);

    output_u32(&checksummed, tag_of(WORLD_BIN_MAGIC));
    output_u32(&checksummed, WORLD_BIN_VERSION);
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (!export_stage(run, (double)(i + 1) / (double)steps)
            || ((!sections[i].needs || world->traits & sections[i].needs)
                && !write_section(&sections[i], world, run, &checksummed)))
            return false;
    if (!export_stage(run, 1) || !write_checksum_section(world, run, &checksummed) || !output_finish(&checksummed))
        return false;
    output_u32(output, counter.checksum);
    return true;
}

static bool add_to_checksum(const void *items, size_t count, size_t size, Run *run, uint32_t *checksum)
{
    for (size_t first = 0; first < count && poll_cancel(run, first); first += BATCH)
        *checksum = libdeflate_crc32(*checksum, (const char *)items + first * size, batch_size(first, count) * size);
    return !run->failed;
}

bool world_bin_geometry_checksum(const World *world, Run *run, uint32_t *checksum)
{
    const Mesh *mesh = &world->mesh;
    const Heightfield *field = &world->ground.field;

    *checksum = 0;
    return add_to_checksum(mesh->positions, mesh->vertex_count, sizeof(Vec3f), run, checksum)
        && add_to_checksum(mesh->normals, mesh->vertex_count, sizeof(Vec3f), run, checksum)
        && add_to_checksum(mesh->triangles, mesh->triangle_count, sizeof(Triangle), run, checksum)
        && add_to_checksum(mesh->tints, mesh->tints ? mesh->vertex_count : 0, sizeof *mesh->tints, run, checksum)
        && add_to_checksum(field->heights, (size_t)field->samples * field->samples, sizeof(float), run, checksum);
}
