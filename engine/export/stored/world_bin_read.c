/* Reads world.bin. The checksum catches accidental damage, but the reader does not rely on it. Every count, index,
 * number and text is checked before an exporter can see it. */
#include <libdeflate.h>
#include <stdio.h>

#include "engine/export/progress.h"
#include "engine/export/stored/world_bin.h"
#include "engine/objects/catalogue.h"
#include "engine/spec/document.h"

#define LARGEST_NUMBER 1e12 /* far beyond any world, and small enough that no exporter's arithmetic overflows */

/* The smallest size, in bytes, that each kind of record can have in the file. */
enum {
    POINT_SIZE = 24,
    EDGE_SIZE = 16,
    MISSION_SIZE = 72,
    AXIS_POINT_SIZE = 80,
    PART_SIZE = 16,
    SOLID_SIZE = 76,
};

/* It is safe to go on reading after damage is found: numbers are then zero, arrays empty and texts NULL. */
typedef struct Reader {
    Input input; /* the rest of the current section */
    Run *run;
    World *world;
    uint32_t geometry_checksum;
} Reader;

static void require(Reader *reader, bool condition)
{
    reader->input.damaged |= !condition;
}

static double read_number(Reader *reader)
{
    double number = input_f64(&reader->input);

    require(reader, fabs(number) <= LARGEST_NUMBER);
    return number;
}

static double read_non_negative(Reader *reader)
{
    double number = read_number(reader);

    require(reader, number >= 0);
    return number;
}

static uint32_t read_below(Reader *reader, size_t limit)
{
    uint32_t number = input_u32(&reader->input);

    require(reader, number < limit);
    return number;
}

static Vec3 read_point(Reader *reader)
{
    Vec3 point;

    point.x = read_number(reader);
    point.y = read_number(reader);
    point.z = read_number(reader);
    return point;
}

/* Reads an array's count and allocates its items, unless the section is too short to hold them. */
static void *read_array(Reader *reader, size_t record_size, size_t item_size, size_t *count, size_t *capacity)
{
    uint64_t claimed = input_u64(&reader->input);

    require(reader, claimed <= reader->input.size / record_size);
    void *items = claimed && !reader->input.damaged ? run_alloc(reader->run, claimed, item_size) : NULL;
    *count = *capacity = items ? claimed : 0;
    return items;
}

#define READ_ARRAY(reader, array, record_size)                                                                         \
    ((array)->items = read_array(reader, record_size, sizeof *(array)->items, &(array)->count, &(array)->capacity))

static void read_points(Reader *reader, Points *points)
{
    READ_ARRAY(reader, points, POINT_SIZE);
    for (size_t i = 0; i < points->count && poll_cancel(reader->run, i); i++)
        points->items[i] = read_point(reader);
}

/* Returns a copy that belongs to the run, or NULL if the text is absent or cannot be read. */
static const char *read_text(Reader *reader)
{
    uint32_t length = input_u32(&reader->input);

    if (length == WORLD_BIN_NO_TEXT)
        return NULL;

    Input bytes = input_take(&reader->input, length);
    char *text = bytes.damaged ? NULL : run_alloc(reader->run, (size_t)length + 1, 1);
    if (text) {
        memcpy(text, bytes.bytes, length);
        require(reader, strlen(text) == length);
    }
    return text;
}

/* Reads an id, a kind or a material's name. It may have only lower-case letters, digits, - and _. */
static const char *read_name(Reader *reader)
{
    const char *name = read_text(reader);

    require(reader, name && *name && !name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-_")]);
    return name;
}

static json_t *parse(Reader *reader, const char *text, size_t size)
{
    return json_read(text, size, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, reader->run, NULL);
}

static const char *read_object(Reader *reader)
{
    const char *text = read_text(reader);
    json_t *value = text ? parse(reader, text, strlen(text)) : NULL;

    require(reader, json_is_object(value));
    json_decref(value);
    return text;
}

/* A fragment is copied into world.json unchanged, so it must be valid JSON once it is put between `brackets`. */
static const char *read_fragment(Reader *reader, const char brackets[2])
{
    const char *text = read_text(reader);
    Output whole = output_to_memory(reader->run);

    if (!text || !*text)
        return text;
    output_char(&whole, brackets[0]);
    output_text(&whole, text);
    output_char(&whole, brackets[1]);

    json_t *value = output_finish(&whole) ? parse(reader, whole.bytes, whole.size) : NULL;
    require(reader, json_object_size(value) || json_array_size(value));
    json_decref(value);
    run_free(reader->run, whole.bytes);
    return text;
}

static void read_head(Reader *reader)
{
    World *world = reader->world;

    world->id = read_name(reader);
    world->kind = read_name(reader);
    world->spec = read_object(reader);
    world->revision = input_u32(&reader->input);
    world->traits = input_u32(&reader->input);
    world->robot.radius = read_non_negative(reader);
    world->robot.height = read_non_negative(reader);
    world->robot.max_slope = read_non_negative(reader);
    world->robot.max_step = read_non_negative(reader);
    world->bounds.min = read_point(reader);
    world->bounds.max = read_point(reader);

    Vec3 size = vec_sub(world->bounds.max, world->bounds.min);
    require(reader, size.x >= 0 && size.y >= 0 && size.z >= 0);
}

static void read_fragments(Reader *reader)
{
    World *world = reader->world;

    world->resolved = read_fragment(reader, "{}");
    world->metrics = read_fragment(reader, "{}");
    world->warnings = read_fragment(reader, "[]");
    world->ground_truth = read_fragment(reader, "{}");
    world->checks = read_fragment(reader, "{}");
    world->summary = read_object(reader);
}

static void read_graph(Reader *reader)
{
    Graph *graph = &reader->world->graph;

    read_points(reader, &graph->nodes);
    READ_ARRAY(reader, &graph->edges, EDGE_SIZE);
    for (size_t i = 0; i < graph->edges.count && poll_cancel(reader->run, i); i++) {
        Edge *edge = &graph->edges.items[i];

        edge->from = read_below(reader, graph->nodes.count);
        edge->to = read_below(reader, graph->nodes.count);
        edge->length = read_non_negative(reader);
    }
}

static void read_missions(Reader *reader)
{
    World *world = reader->world;

    READ_ARRAY(reader, &world->missions, MISSION_SIZE);
    for (size_t i = 0; i < world->missions.count && poll_cancel(reader->run, i); i++) {
        Mission *mission = &world->missions.items[i];

        mission->travel = read_below(reader, 2) ? TRAVEL_FLY : TRAVEL_DRIVE;
        mission->start = read_point(reader);
        mission->goal = read_point(reader);
        mission->yaw = read_number(reader);
        read_points(reader, &mission->route);
        mission->facts = read_fragment(reader, "{}");
    }
}

static void read_axes(Reader *reader)
{
    World *world = reader->world;

    READ_ARRAY(reader, &world->axes, AXIS_POINT_SIZE);
    for (size_t i = 0; i < world->axes.count && poll_cancel(reader->run, i); i++) {
        AxisPoint *point = &world->axes.items[i];

        point->tunnel = input_u32(&reader->input);
        point->junction = read_below(reader, 2);
        point->distance = read_non_negative(reader);
        point->position = read_point(reader);
        point->tangent = read_point(reader);
        point->radius = read_non_negative(reader);
        point->floor_z = read_number(reader);
        require(reader, i == 0 || point->tunnel >= point[-1].tunnel);
    }
}

static void read_bytes(Reader *reader, void *bytes, size_t size)
{
    Input taken = input_take(&reader->input, size);

    if (!taken.damaged)
        memcpy(bytes, taken.bytes, size);
}

static void read_parts(Reader *reader)
{
    Mesh *mesh = &reader->world->mesh;
    size_t capacity;

    mesh->parts = read_array(reader, PART_SIZE, sizeof(MeshPart), &mesh->part_count, &capacity);
    for (size_t i = 0; i < mesh->part_count; i++) {
        MeshPart *part = &mesh->parts[i];
        const char *name = read_name(reader);

        require(reader, name
                            && snprintf(part->material.name, sizeof part->material.name, "%s", name)
                                   < (int)sizeof part->material.name);
        read_bytes(reader, part->material.colour, 3);
        read_bytes(reader, &part->material.smoothness, 1);
        part->first_vertex = (uint32_t)mesh->vertex_count;
        part->first_triangle = (uint32_t)mesh->triangle_count;
        mesh->vertex_count += part->vertex_count = input_u32(&reader->input);
        mesh->triangle_count += part->triangle_count = input_u32(&reader->input);
        require(reader, part->vertex_count && part->triangle_count && mesh->vertex_count < NO_INDEX
                            && mesh->triangle_count < NO_INDEX);
    }
}

static void read_solids(Reader *reader)
{
    Solids *solids = &reader->world->solids;

    READ_ARRAY(reader, solids, SOLID_SIZE);
    for (size_t i = 0; i < solids->count && poll_cancel(reader->run, i); i++) {
        Solid *solid = &solids->items[i];

        solid->footprint.centre = read_point(reader);
        solid->footprint.along.x = read_number(reader);
        solid->footprint.along.y = read_number(reader);
        solid->footprint.half_width = read_number(reader);
        solid->footprint.half_depth = read_number(reader);
        solid->height = read_number(reader);
        solid->shape = (Shape)read_below(reader, SHAPE_COUNT);
        solid->role = (Role)read_below(reader, ROLE_COUNT);
        read_bytes(reader, solid->colour, 3);
        read_bytes(reader, &solid->variant, 1);
        require(reader, solid->footprint.half_width > 0 && solid->footprint.half_depth > 0 && solid->height > 0);
    }
}

/* This section follows PART and SOLD. */
static void read_objects(Reader *reader)
{
    World *world = reader->world;
    uint32_t shell_parts = read_below(reader, world->mesh.part_count + 1);

    require(reader, world->traits & TRAIT_OBJECTS && (shell_parts || !world->mesh.part_count));
    for (size_t i = shell_parts; i < world->mesh.part_count; i++)
        world->mesh.parts[i].objects = true;
    for (size_t i = 0; i < world->solids.count && poll_cancel(reader->run, i); i++) {
        Solid *solid = &world->solids.items[i];

        solid->footprint.along.z = read_number(reader);
        read_bytes(reader, &solid->paint, 1);
        read_bytes(reader, &solid->label, 1);
        require(reader, solid->paint < PAINT_COUNT && solid->label >= LABEL_OBJECTS
                            && solid->label < LABEL_OBJECTS + CLASS_COUNT);
    }
}

static void read_ground(Reader *reader)
{
    Ground *ground = &reader->world->ground;
    size_t samples = ground->field.samples = input_u32(&reader->input);

    ground->field.spacing = read_non_negative(reader);
    ground->border = read_non_negative(reader);
    ground->mesh_error = read_non_negative(reader);
    require(reader, samples >= 3 && samples * samples / 8 <= reader->input.size && ground->field.spacing >= 1e-6);
    for (Bitmap *set = ground->rougher; set < ground->rougher + COUNT_OF(ground->rougher); set++)
        if (!reader->input.damaged && bitmap_create(samples, samples, reader->run, set))
            read_bytes(reader, set->words, set->stride * samples * sizeof *set->words);
}

static void read_geometry_checksum(Reader *reader)
{
    reader->geometry_checksum = input_u32(&reader->input);
}

typedef struct Section {
    const char *tag;
    void (*read)(Reader *reader);
    bool required; /* must be false for any new section, because older files do not have it */
} Section;

static const Section sections[] = {
    {"HEAD", read_head, true},      {"TEXT", read_fragments, true}, {"GRPH", read_graph, false},
    {"MISN", read_missions, false}, {"AXES", read_axes, false},     {"PART", read_parts, false},
    {"SOLD", read_solids, false},   {"GRND", read_ground, false},   {"BULK", read_geometry_checksum, true},
    {"OBJS", read_objects, false},
};

static bool refuse(Run *run, const char *reason)
{
    return run_fail(run, WW_DAMAGED, NULL, "the stored world.bin is damaged: %s", reason);
}

static bool refuse_section(Run *run, const Section *section, const char *fault)
{
    return run_fail(run, WW_DAMAGED, NULL, "the stored world.bin is damaged: its %s section is %s", section->tag,
                    fault);
}

static bool refuse_newer(Run *run)
{
    return run_fail(run, WW_DAMAGED, NULL, "the stored world.bin is from a newer release; upgrade to load it");
}

/* Checks the header and the checksum, and leaves `file` holding the sections between them. */
static bool unwrap(Input *file, Run *run)
{
    const uint8_t *start = file->bytes;

    if (input_u32(file) != tag_of(WORLD_BIN_MAGIC))
        return refuse(run, "it does not start with " WORLD_BIN_MAGIC);

    uint32_t version = input_u32(file);
    if (version > WORLD_BIN_VERSION)
        return refuse_newer(run);
    if (version == 0 || file->size < sizeof(uint32_t))
        return refuse(run, "its header is malformed");

    Input body = input_take(file, file->size - sizeof(uint32_t));
    uint32_t checksum = libdeflate_crc32(0, start, (size_t)(file->bytes - start));
    if (input_u32(file) != checksum)
        return refuse(run, "its checksum is wrong");
    *file = body;
    return true;
}

/* As in PNG, a reader may skip an unknown section whose tag starts with a lower-case letter. */
static bool may_skip(uint32_t tag)
{
    uint8_t initial = (uint8_t)tag;

    return initial >= 'a' && initial <= 'z';
}

static bool read_section(Input *file, Reader *reader, bool seen[])
{
    uint32_t tag = input_u32(file);
    size_t index = 0;

    reader->input = input_take(file, input_u64(file));
    if (file->damaged)
        return refuse(reader->run, "a section runs past its end");
    while (index < COUNT_OF(sections) && tag_of(sections[index].tag) != tag)
        index++;
    if (index == COUNT_OF(sections))
        return may_skip(tag) || refuse_newer(reader->run);
    if (seen[index])
        return refuse_section(reader->run, &sections[index], "repeated");

    seen[index] = true;
    sections[index].read(reader);
    if (reader->run->failed)
        return false;
    return (!reader->input.damaged && !reader->input.size)
        || refuse_section(reader->run, &sections[index], "malformed");
}

bool world_bin_read(Input file, Run *run, World *world, uint32_t *geometry_checksum)
{
    Reader reader = {.run = run, .world = world};
    bool seen[COUNT_OF(sections)] = {false};

    if (!unwrap(&file, run))
        return false;
    while (file.size)
        if (!read_section(&file, &reader, seen))
            return false;
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (sections[i].required && !seen[i])
            return refuse_section(run, &sections[i], "missing");
    if (world->traits & TRAIT_GROUND ? !world->ground.field.samples || world->mesh.part_count
                                     : world->ground.field.samples || !world->mesh.part_count)
        return refuse(run, "it must describe either a mesh or a height field");
    *geometry_checksum = reader.geometry_checksum;
    return true;
}
