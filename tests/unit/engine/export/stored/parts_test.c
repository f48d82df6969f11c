#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/engine/export/sample.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

enum {
    HEADER_SIZE = 8,
    SECTION_HEADER_SIZE = 12,
    CHECKSUM_SIZE = 4,
};

typedef struct Parts {
    Bytes world_bin, glb;
} Parts;

static Parts parts_of(const World *world)
{
    return (Parts){exported(world, "world.bin"), exported(world, ww_world_part(world, 1))};
}

static Parts sample_parts(void)
{
    World world = sample_world();
    return parts_of(&world);
}

static void parts_free(Parts parts)
{
    free(parts.world_bin.data);
    free(parts.glb.data);
}

static World *load(Parts parts)
{
    WwError *error = NULL;
    World *world = load_parts(parts.world_bin, parts.glb, NULL, &error);

    ck_assert_msg(world, "%s", error->message);
    return world;
}

/* Makes the checksum right again after an edit. */
static void reseal(Bytes file)
{
    uint32_t checksum = libdeflate_crc32(0, file.data, file.size - CHECKSUM_SIZE);

    memcpy(file.data + file.size - CHECKSUM_SIZE, &checksum, CHECKSUM_SIZE);
}

static void add_empty_section(Bytes *file, const char tag[4])
{
    file->size -= CHECKSUM_SIZE;
    bytes_append(file, tag, 4);
    bytes_append(file, (char[8 + CHECKSUM_SIZE]){0}, 8 + CHECKSUM_SIZE);
    reseal(*file);
}

static void remove_section(Bytes *file, const char tag[4])
{
    size_t start = HEADER_SIZE;

    while (memcmp(file->data + start, tag, 4) != 0)
        start += SECTION_HEADER_SIZE + bytes_u32(*file, start + 4);

    size_t size = SECTION_HEADER_SIZE + bytes_u32(*file, start + 4);
    file->size -= size;
    memmove(file->data + start, file->data + start + size, file->size - start);
    reseal(*file);
}

static void expect_round_trip(const World *original)
{
    Parts parts = parts_of(original);
    World *loaded = load(parts);
    const WwFile *file;

    ck_assert_uint_eq(ww_world_traits(loaded), original->traits);
    ck_assert_str_eq(ww_world_summary(loaded), original->summary);
    ck_assert_mem_eq(&loaded->robot, &original->robot, offsetof(Robot, preset));
    for (size_t i = 0; (file = ww_file(i)); i++)
        if (file->internal || (ww_file_available(file->name, original->traits, NULL) && !file_needs_real_world(file)))
            ck_assert_msg(file_hash(loaded, file->name) == file_hash(original, file->name), "%s differs", file->name);
    ww_world_free(loaded);
    parts_free(parts);
}

TEST(a_world_is_stored_as_two_parts)
{
    World world = sample_world();

    ck_assert_str_eq(ww_world_part(&world, 0), "world.bin");
    ck_assert_str_eq(ww_world_part(&world, 1), "mesh.glb");
    ck_assert_ptr_null(ww_world_part(&world, 2));
}

TEST(a_loaded_world_exports_the_same_bytes)
{
    World full = sample_world();
    World bare = {.id = "a", .kind = "b", .spec = "{}", .summary = "{}", .metrics = "", .mesh = full.mesh};
    World *grown = make_world("{'kind': 'tunnel', 'difficulty': 3, 'seed': 5, 'missions': {'count': 2}}");

    expect_round_trip(&full);
    expect_round_trip(&bare);
    expect_round_trip(grown);
    ww_world_free(grown);
}

TEST(a_loaded_world_keeps_its_objects)
{
    static const char *const specs[] = {
        "{'kind': 'tunnel', 'style': 'coal', 'length': 60, 'artifacts': 2, 'seed': 1, 'resolution': 0.5}",
        "{'kind': 'cave', 'style': 'karst', 'length': 50, 'artifacts': 2, 'seed': 1}",
        "{'kind': 'terrain', 'samples': 200, 'artifacts': 2, 'seed': 1, 'missions': {'count': 1}}",
    };

    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        World *world = make_world("%s", specs[i]);

        ck_assert(world->solids.count > 0);
        expect_round_trip(world);
        ww_world_free(world);
    }
}

/* This file is spelled out from docs/files.md, and does not come from our writer. Existing stores hold files like it,
 * so every release must load it. */
static Bytes first_release_world_bin(void)
{
    static const double robot_and_bounds[] = {0.35, 0.6, 30, 0.15, 0, 0, -0.1, 40, 20, 7};
    static const double graph_node[] = {1, 2, 3}, edge_length = 4.5;
    static const double mission[] = {1, 2, 3, 4, 5, 6, 90}, route_point[] = {7, 8, 9};
    static const double axis_point[] = {0.5, 1, 2, 3, 0, 1, 0, 2.5, -1};
    Mesh mesh = sample_world().mesh;
    uint32_t checksum = libdeflate_crc32(0, mesh.positions, 48);
    Bytes file = {0};

    checksum = libdeflate_crc32(libdeflate_crc32(checksum, mesh.normals, 48), mesh.triangles, 48);
#define TEXT(literal) bytes_append(&file, literal, sizeof(literal) - 1)
#define VALUE(variable) bytes_append(&file, &(variable), sizeof(variable))
    TEXT("WWLD\1\0\0\0");
    TEXT("HEAD\150\0\0\0\0\0\0\0\1\0\0\0a\1\0\0\0b\2\0\0\0{}\5\0\0\0\3\0\0\0");
    VALUE(robot_and_bounds);
    TEXT("TEXT\54\0\0\0\0\0\0\0\5\0\0\0\"r\":1\5\0\0\0\"m\":2\3\0\0\0\"w\"\5\0\0\0\"t\":3\377\377\377\377\2\0\0\0{}");
    TEXT("GRPH\70\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0");
    VALUE(graph_node);
    TEXT("\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0");
    VALUE(edge_length);
    TEXT("MISN\155\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0\1\0\0\0");
    VALUE(mission);
    TEXT("\1\0\0\0\0\0\0\0");
    VALUE(route_point);
    TEXT("\5\0\0\0\"f\":4");
    TEXT("AXES\130\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0\6\0\0\0\1\0\0\0");
    VALUE(axis_point);
    TEXT("PART\34\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0\4\0\0\0rock\242\227\213\14\4\0\0\0\4\0\0\0");
    TEXT("BULK\4\0\0\0\0\0\0\0");
    VALUE(checksum);
    TEXT("\0\0\0\0");
#undef TEXT
#undef VALUE
    reseal(file);
    return file;
}

TEST(a_world_stored_by_the_first_release_loads)
{
    World sample = sample_world();
    Parts parts = {first_release_world_bin(), exported(&sample, "mesh.glb")};
    World *world = load(parts);
    Bytes json = exported(world, "world.json"), axes = exported(world, "axis.csv");

    ck_assert_str_eq(json.data,
                     "{\"format\":1,\"id\":\"a\",\"kind\":\"b\",\"revision\":5,\"spec\":{},\"resolved\":{\"r\":1},"
                     "\"bounds\":{\"min\":[0,0,-0.1],\"max\":[40,20,7]},\"warnings\":[\"w\"],"
                     "\"graph\":{\"nodes\":[[1,2,3]],\"edges\":[{\"from\":0,\"to\":0,\"length\":4.5}]},"
                     "\"missions\":[{\"travel\":\"fly\",\"start\":[1,2,3],\"yaw\":90,\"goal\":[4,5,6],\"f\":4,"
                     "\"route\":[[7,8,9]]}],\"metrics\":{\"m\":2},\"checks\":{},\"t\":3}\n");
    ck_assert_str_eq(strchr(axes.data, '\n'), "\n6,0.5,1,2,3,0,1,0,2.5,-1,1\n");
    ck_assert_mem_eq(&world->robot, &sample.robot, sizeof(Robot));
    free(json.data);
    free(axes.data);
    ww_world_free(world);
    parts_free(parts);
}

TEST(optional_sections_may_be_absent_or_unknown)
{
    Parts parts = sample_parts();

    remove_section(&parts.world_bin, "AXES");
    add_empty_section(&parts.world_bin, "note");

    World *world = load(parts);
    ck_assert(world->axes.count == 0 && world->missions.count == 2);
    ww_world_free(world);
    parts_free(parts);
}

TEST(a_world_from_a_newer_release_is_refused_as_such)
{
    Parts section = sample_parts(), version = sample_parts();

    add_empty_section(&section.world_bin, "NEXT");
    version.world_bin.data[4] = 2;
    expect_damage(section.world_bin, section.glb, "from a newer release");
    expect_damage(version.world_bin, version.glb, "from a newer release");
    parts_free(section);
    parts_free(version);
}

TEST(missing_and_repeated_sections_are_refused)
{
    Parts missing = sample_parts(), repeated = sample_parts();

    remove_section(&missing.world_bin, "HEAD");
    add_empty_section(&repeated.world_bin, "GRPH");
    expect_damage(missing.world_bin, missing.glb, "HEAD section is missing");
    expect_damage(repeated.world_bin, repeated.glb, "GRPH section is repeated");
    parts_free(missing);
    parts_free(repeated);
}

TEST(a_part_that_is_cut_short_is_refused)
{
    Parts parts = sample_parts();

    for (size_t size = 0; size < parts.world_bin.size; size++)
        expect_damage((Bytes){parts.world_bin.data, size}, parts.glb, "world.bin");
    for (size_t size = 0; size < parts.glb.size; size += 7)
        expect_damage(parts.world_bin, (Bytes){parts.glb.data, size}, "mesh.glb");
    parts_free(parts);
}

TEST(a_changed_byte_of_the_world_or_its_mesh_is_refused)
{
    const size_t buffer_size = 144;
    Parts parts = sample_parts();

    for (size_t i = 0; i < parts.world_bin.size; i++) {
        parts.world_bin.data[i] ^= 1;
        expect_damage(parts.world_bin, parts.glb, "world.bin");
        parts.world_bin.data[i] ^= 1;
    }
    for (size_t i = parts.glb.size - buffer_size; i < parts.glb.size; i++) {
        parts.glb.data[i] ^= 1;
        expect_damage(parts.world_bin, parts.glb, "mesh.glb");
        parts.glb.data[i] ^= 1;
    }
    parts_free(parts);
}

TEST(whatever_loads_despite_a_changed_byte_exports_valid_json)
{
    Parts parts = sample_parts();
    size_t accepted = 0, refused = 0;

    for (size_t i = 0; i < parts.world_bin.size - CHECKSUM_SIZE; i++) {
        WwError *error = NULL;

        parts.world_bin.data[i] ^= 0x41;
        reseal(parts.world_bin);

        World *world = load_parts(parts.world_bin, parts.glb, NULL, &error);
        if (world)
            json_decref(world_document(world));
        else
            ck_assert_int_eq(error->status, WW_DAMAGED);
        accepted += world != NULL;
        refused += world == NULL;
        ww_world_free(world);
        ww_error_free(error);
        parts.world_bin.data[i] ^= 0x41;
    }
    ck_assert(accepted > 100 && refused > 100);
    parts_free(parts);
}

static void expect_section_refused(const World *world, const char *words)
{
    Parts parts = parts_of(world);

    expect_damage(parts.world_bin, parts.glb, words);
    parts_free(parts);
}

TEST(impossible_values_are_refused_though_the_checksum_is_right)
{
    World edge = sample_world(), bounds = sample_world(), fragment = sample_world(), yaw = sample_world();

    edge.graph.edges.items = &(Edge){0, 2, 1};
    bounds.bounds.max.x = -1;
    fragment.metrics = "\"a\":1},\"b\":{";
    yaw.missions.items = (Mission[2]){{.yaw = NAN}};
    expect_section_refused(&edge, "GRPH section is malformed");
    expect_section_refused(&bounds, "HEAD section is malformed");
    expect_section_refused(&fragment, "TEXT section is malformed");
    expect_section_refused(&yaw, "MISN section is malformed");
}

static bool cancel(void *user, const char *stage, double fraction)
{
    (void)user, (void)stage;
    return fraction < 0.5;
}

static WwStatus load_status(Parts parts, WwOptions options)
{
    WwError *error = NULL;

    ww_world_free(load_parts(parts.world_bin, parts.glb, &options, &error));

    WwStatus status = error ? error->status : WW_OK;
    ww_error_free(error);
    return status;
}

TEST(a_load_that_fails_for_another_reason_is_not_called_damage)
{
    Parts parts = sample_parts();
    WwOptions tight = {.memory_limit = 1};
    WwStatus status;

    ck_assert_int_eq(load_status((Parts){.world_bin = parts.world_bin}, (WwOptions){0}), WW_IO_FAILED);
    ck_assert_int_eq(load_status(parts, (WwOptions){.progress = cancel}), WW_CANCELLED);
    while ((status = load_status(parts, tight)) == WW_NO_MEMORY)
        tight.memory_limit += 8;
    ck_assert(status == WW_OK && tight.memory_limit > sizeof(World));
    parts_free(parts);
}
