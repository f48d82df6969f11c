#include "tests/unit/engine/worlds.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "engine/geometry/field/isosurface.h"
#include "tests/unit/unit.h"

static WwSpec *try_spec(const char *quoted, WwError **error)
{
    char text[65536];
    size_t size = strlen(quoted);

    ck_assert_uint_lt(size, sizeof text);
    for (size_t i = 0; i < size; i++)
        text[i] = (char)(quoted[i] == '\'' ? '"' : quoted[i]);
    return ww_spec_parse(text, size, NULL, 0, 1, error);
}

WwSpec *parse_spec(const char *text)
{
    WwError *error = NULL;
    WwSpec *spec = try_spec(text, &error);

    ck_assert_msg(spec, "%s\n%.1000s", error->message, text);
    return spec;
}

static World *try_world(const char *text, WwError **error)
{
    WwSpec *spec = try_spec(text, error);
    World *world = spec ? ww_generate(spec, NULL, error) : NULL;
    ww_spec_free(spec);
    return world;
}

World *make_world(const char *format, ...)
{
    char spec[65536];
    WwError *error = NULL;
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(spec, sizeof spec, format, arguments);
    va_end(arguments);

    World *world = try_world(spec, &error);
    ck_assert_msg(world, "%s\n%.1000s", error->message, spec);
    return world;
}

void expect_refusal(const char *spec, WwStatus status, const char *pointer, const char *words)
{
    WwError *error = NULL;

    ck_assert_msg(!try_world(spec, &error), "accepted: %s", spec);
    ck_assert_msg(error->status == status && error->fault_count > 0 && strcmp(error->faults[0].pointer, pointer) == 0
                      && strstr(error->faults[0].detail, words),
                  "status %d, %s\n%.1000s", error->status, error->message, spec);
    ww_error_free(error);
}

static bool append(void *output, const void *bytes, size_t size)
{
    output_bytes(output, bytes, size);
    return true;
}

json_t *world_document(const World *world)
{
    Run run;

    run_begin(&run, NULL);
    Output text = output_to_memory(&run);
    ck_assert(ww_export(world, "world.json", append, &text, NULL, NULL));

    json_t *document = json_loadb(text.bytes, text.size, JSON_REJECT_DUPLICATES, NULL);
    ck_assert(run_end(&run, NULL, NULL) && document);
    return document;
}

static bool add_to_hash(void *user, const void *bytes, size_t size)
{
    uint64_t *hash = user;

    for (size_t i = 0; i < size; i++)
        *hash = (*hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001B3;
    return true;
}

uint64_t file_hash(const World *world, const char *name)
{
    uint64_t hash = 0xCBF29CE484222325;

    ck_assert(ww_export(world, name, add_to_hash, &hash, NULL, NULL));
    return hash;
}

static void sample_distance(const void *shape, const BrickRequest *request, float distances[BRICK_SAMPLES])
{
    Distance *const *distance = shape;

    for (int i = 0; i < BRICK_SAMPLES; i++) {
        Cell at = {i % BRICK_SIDE, i / BRICK_SIDE % BRICK_SIDE, i / BRICK_LAYER};
        distances[i] = (float)(*distance)(vec_step(request->origin, (Vec3){at.x, at.y, at.z}, request->cell));
    }
}

Field make_field(Distance *distance, Vec3 centre, double reach, Run *run)
{
    Capsule capsule = {centre, centre, reach + FIELD_BAND};
    Field field;

    ck_assert(field_sample(&(FieldSource){1, &capsule, 1, sample_distance, &distance}, run, &field));
    return field;
}

Mesh make_mesh(Distance *distance, Run *run)
{
    Field field = make_field(distance, (Vec3){0, 0, 0}, 26, run);
    Mesh mesh = {0};

    ck_assert(isosurface_extract(&field, run, &mesh));
    return mesh;
}

double ring_of_air(Vec3 at)
{
    return hypotenuse(hypotenuse(at.x, at.y) - 15, at.z) - 6.3;
}
