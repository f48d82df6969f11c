#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/engine/export/sample.h"
#include "tests/unit/unit.h"

enum {
    JSON_START = 20
};

static size_t buffer_start(Bytes file)
{
    return JSON_START + bytes_u32(file, 12) + 8;
}

TEST(glb_chunks_are_aligned_and_add_up)
{
    World world = sample_world();

    /* Each height takes one more digit, so that every amount of padding occurs. */
    for (int digits = 0, height = 1; digits < 4; digits++, height *= 10) {
        world.mesh.positions = (Vec3f[]){{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, (float)height}};

        Bytes file = exported(&world, "mesh.glb");
        size_t buffer = buffer_start(file);
        ck_assert_mem_eq(file.data, "glTF\2\0\0", 8);
        ck_assert_uint_eq(bytes_u32(file, 8), file.size);
        ck_assert_mem_eq(file.data + 16, "JSON", 4);
        ck_assert_uint_eq(buffer % 4, 0);
        ck_assert_uint_eq(bytes_u32(file, buffer - 8), file.size - buffer);
        ck_assert_mem_eq(file.data + buffer - 4, "BIN", 4);
        free(file.data);
    }
}

TEST(glb_is_y_up_with_exact_bounds)
{
    static const float vectors[] = {0, -0.1F, -0.0F, 40,    -0.0F, -0.0F, 0, 0,    -20,  1.25F, 7,  -2.5F,
                                    0, 1,     -0.0F, -0.6F, 0.8F,  -0.0F, 0, 0.8F, 0.6F, 0,     -1, -0.0F};
    World world = sample_world();
    Bytes file = exported(&world, "mesh.glb");
    json_t *gltf = json_loadb(file.data + JSON_START, bytes_u32(file, 12), JSON_REJECT_DUPLICATES, NULL);
    int vertices, indices, index_type;
    Box box;

    ck_assert(!json_unpack(gltf, "{s[{si s[FFF] s[FFF]} {} {si si}]}", "accessors", "count", &vertices, "min",
                           &box.min.x, &box.min.y, &box.min.z, "max", &box.max.x, &box.max.y, &box.max.z, "count",
                           &indices, "componentType", &index_type));
    ck_assert(vertices == 4 && indices == 12 && index_type == 5125);
    ck_assert(box.min.x == 0 && box.min.y == (double)-0.1F && box.min.z == -20);
    ck_assert(box.max.x == 40 && box.max.y == 7 && box.max.z == 0);
    ck_assert_mem_eq(file.data + buffer_start(file), vectors, sizeof vectors);
    ck_assert_mem_eq(file.data + buffer_start(file) + sizeof vectors, world.mesh.triangles, 4 * sizeof(Triangle));
    json_decref(gltf);
    free(file.data);
}

/* Replaces the first `before` in the file's JSON with `after`, which has the same length, and expects loading to
 * fail. */
static void expect_edit_refused(const char *before, const char *after)
{
    World world = sample_world();
    Bytes world_bin = exported(&world, "world.bin"), glb = exported(&world, "mesh.glb");
    char *place = strstr(glb.data + JSON_START, before);

    ck_assert_msg(place && strlen(before) == strlen(after), "cannot replace %s", before);
    memcpy(place, after, strlen(before));
    expect_damage(world_bin, glb, "does not describe this world's mesh");
    free(world_bin.data);
    free(glb.data);
}

TEST(a_glb_that_misdescribes_its_buffer_is_refused)
{
    expect_edit_refused("{\"asset\"", "[\"asset\"");
    expect_edit_refused("\"POSITION\":0", "\"POSITION\":7");
    expect_edit_refused("\"NORMAL\"", "\"NORMAX\"");
    expect_edit_refused("\"mode\":4", "\"mode\":1");
    expect_edit_refused("5125", "5123");
    expect_edit_refused("VEC3", "VEC4");
    expect_edit_refused("\"count\":4", "\"count\":5");
    expect_edit_refused("\"count\":4", "\"count\":3");
    expect_edit_refused("\"count\":12", "\"count\":11");
    expect_edit_refused("\"count\":12", "\"count\":-3");
    expect_edit_refused("\"byteOffset\":96", "\"byteOffset\":97");
    expect_edit_refused("\"byteOffset\":96", "\"byteOffset\":-1");
    expect_edit_refused("\"buffer\":0", "\"buffer\":1");
}

static void expect_mesh_refused(const World *world, const char *words)
{
    Bytes world_bin = exported(world, "world.bin"), glb = exported(world, "mesh.glb");

    expect_damage(world_bin, glb, words);
    free(world_bin.data);
    free(glb.data);
}

TEST(a_glb_with_a_bad_index_or_vertex_is_refused_though_its_checksum_is_right)
{
    World bad_index = sample_world(), bad_normal = sample_world();

    bad_index.mesh.triangles = (Triangle[4]){{{0, 1, 2}}, {{0, 1, 4}}};
    bad_normal.mesh.normals = (Vec3f[4]){{0, 0, 1}, {0, NAN, 0}};
    expect_mesh_refused(&bad_index, "a vertex that does not exist");
    expect_mesh_refused(&bad_normal, "not finite");
}

TEST(a_mesh_with_an_unused_vertex_gets_an_error_instead_of_a_compact_glb)
{
    World world = sample_world();
    WwError *error = NULL;
    Bytes bytes = {0};

    world.mesh.triangles = (Triangle[4]){{{0, 1, 2}}, {{0, 2, 1}}, {{0, 1, 2}}, {{0, 2, 1}}};
    ck_assert(!ww_export(&world, "mesh.meshopt.glb", bytes_collect, &bytes, NULL, &error));
    ck_assert_int_eq(error->status, WW_DAMAGED);
    ww_error_free(error);
    free(bytes.data);
}
