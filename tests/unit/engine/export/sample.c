#include "tests/unit/engine/export/sample.h"

#include <stdlib.h>
#include <string.h>

#include "tests/unit/unit.h"

/* clang-format off */
#define ALL_OF(array) {(array), COUNT_OF(array), COUNT_OF(array)}
/* clang-format on */

static Vec3f positions[] = {{0, 0, -0.1F}, {40, 0, -0.0F}, {0, 20, 0}, {1.25F, 2.5F, 7}};
static Vec3f normals[] = {{0, 0, 1}, {-0.6F, 0, 0.8F}, {0, -0.6F, 0.8F}, {0, 0, -1}};
static Triangle triangles[] = {{{0, 1, 2}}, {{0, 3, 1}}, {{1, 3, 2}}, {{2, 3, 0}}};
static Vec3 nodes[] = {{2, 2, 1}, {12, 2, 1.5}};
static Edge edges[] = {{0, 1, 10.0125}};
static Vec3 route[] = {{2, 2, 0}, {2.5, 2, 0}, {3, 2.125, 0}};

static Mission missions[] = {
    {TRAVEL_DRIVE, {2, 2, 0}, {3, 2.125, 0}, 12.5, ALL_OF(route), "\"length\":1.015"},
    {TRAVEL_FLY, {2, 2, 1}, {12, 2, 1.5}, -90, {0}, NULL},
};

static AxisPoint axes[] = {
    {0, 0, 0, {2, 2, 1}, {1, 0, 0}, 1.5, -0.25},
    {3, 1, 0.5, {2.5, -2, 1.0004}, {0.6, -0.7999996, 0}, 2, 0},
};

static MeshPart whole = {{"rock", {162, 151, 139}, 12}, .vertex_count = 4, .triangle_count = 4};

World sample_world(void)
{
    return (World){
        .id = "0b5c1e52-7d0a-5c3e-9f41-2a6b8d90c7e3",
        .kind = "tunnel",
        .spec = "{\"kind\":\"tunnel\",\"seed\":7}",
        .revision = 3,
        .traits = TRAIT_ENCLOSED | TRAIT_AXES,
        .robot = {0.35, 0.6, 30, 0.15},
        .bounds = {{0, 0, -0.1}, {40, 20, 7}},
        .mesh = {positions, normals, NULL, NULL, triangles, &whole, COUNT_OF(positions), COUNT_OF(triangles), 1},
        .graph = {ALL_OF(nodes), ALL_OF(edges)},
        .missions = ALL_OF(missions),
        .axes = ALL_OF(axes),
        .resolved = "\"radius\":1.5",
        .metrics = "\"difficulty\":2",
        .warnings = "\"One.\",\"Two.\"",
        .ground_truth = "\"tunnels\":[]",
        .checks = "\"closed\":true",
        .summary = "{\"warnings\":[]}",
    };
}

bool file_needs_real_world(const WwFile *file)
{
    return strstr(file->name, ".zip") || strcmp(file->name, "collision.obj") == 0
        || strcmp(file->name, "scans.npz") == 0;
}

void bytes_append(Bytes *bytes, const void *more, size_t size)
{
    char *grown = realloc(bytes->data, bytes->size + size + 1);

    if (!grown)
        abort();
    memcpy(grown + bytes->size, more, size);
    *bytes = (Bytes){grown, bytes->size + size};
    grown[bytes->size] = '\0';
}

uint32_t bytes_u32(Bytes bytes, size_t offset)
{
    uint32_t value;

    ck_assert_uint_le(offset + sizeof value, bytes.size);
    memcpy(&value, bytes.data + offset, sizeof value);
    return value;
}

bool bytes_collect(void *bytes, const void *more, size_t size)
{
    bytes_append(bytes, more, size);
    return true;
}

Bytes exported(const World *world, const char *name)
{
    Bytes bytes = {0};
    WwError *error = NULL;

    ck_assert_msg(ww_export(world, name, bytes_collect, &bytes, NULL, &error), "%s: %s", name, error->message);
    return bytes;
}

typedef struct PartStore {
    Bytes world_bin, glb;
    void *lent;
} PartStore;

/* Lends a copy of exactly the part's size, and frees the previous copy. A sanitizer then catches a loader that reads
 * past the end of a part, or uses a part after asking for the next. */
static bool lend(void *user, const char *name, const void **bytes, size_t *size)
{
    PartStore *store = user;
    Bytes part = strcmp(name, "world.bin") == 0 ? store->world_bin : store->glb;

    free(store->lent);
    store->lent = part.data ? malloc(part.size ? part.size : 1) : NULL;
    if (!store->lent)
        return false;
    *bytes = memcpy(store->lent, part.data, part.size);
    *size = part.size;
    return true;
}

World *load_parts(Bytes world_bin, Bytes glb, const WwOptions *options, WwError **error)
{
    PartStore store = {world_bin, glb, NULL};
    World *world = ww_world_load(lend, &store, options, error);

    free(store.lent);
    return world;
}

void expect_damage(Bytes world_bin, Bytes glb, const char *words)
{
    WwError *error = NULL;

    ck_assert_msg(!load_parts(world_bin, glb, NULL, &error), "loaded, though expected: %s", words);
    ck_assert_msg(error->status == WW_DAMAGED && strstr(error->message, words), "status %d, \"%s\", not \"%s\"",
                  error->status, error->message, words);
    ww_error_free(error);
}
