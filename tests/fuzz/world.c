/* Bytes that pick among small specs of every kind. A world may be refused, but must never fail its own checks. */
#include "tests/fuzz/fuzz.h"

enum {
    MAX_FIELDS = 14
};

/* Each # is replaced by a number from `min` to `max`. */
typedef struct Field {
    const char *name, *value;
    double min, max, step;
} Field;

static const Field specs[][MAX_FIELDS] = {
    {{"kind", "tunnel", .step = 1},
     {"nodes", "[[0,0,0],[#,#,0.#],[#,#,1.#],[#,#,#]]", 0, 30, 1},
     {"tunnels", "[[0,1,2],[#,3]]", 0, 2, 1},
     {"radius", "#", 1.2, 3, 0.1},
     {"roughness", "#", 0, 0.6, 0.05},
     {"resolution", "#", 0.4, 0.6, 0.1},
     {"rocks.count", "#", 0, 2, 1},
     {"cave_ins.count", "#", 0, 1, 1},
     {"cave_ins.mode", "block", .step = 1},
     {"goal", "#", 1, 3, 1}},
    {{"kind", "tunnel", .step = 1},
     {"grown.count", "#", 1, 3, 1},
     {"grown.length", "#", 8, 40, 1},
     {"radius", "#", 1.2, 2.5, 0.1},
     {"resolution", "0.6", .step = 1},
     {"grown.vertical_noise", "#", 0, 30, 1},
     {"robot.radius", "#", 0.1, 0.6, 0.05}},
    {{"kind", "cave", .step = 1},
     {"axiom", "FF[FR]F", .step = 1},
     {"iterations", "0", .step = 1},
     {"radius", "#", 1.2, 2.5, 0.1},
     {"resolution", "#", 0.4, 0.6, 0.1},
     {"speleothems.density", "#", 0, 1, 0.1},
     {"connect_dead_ends", "#", 0, 1, 1}},
    {{"kind", "indoor", .step = 1},
     {"size", "[#,#]", 4, 8, 1},
     {"hallways", "irregular", .step = 1},
     {"door_width", "#", 0.8, 1.6, 0.05},
     {"robot.radius", "#", 0.05, 0.7, 0.05},
     {"robot.height", "#", 0.1, 2, 0.1},
     {"doorway_probability", "#", 0, 1, 0.1}},
    {{"kind", "terrain", .step = 1},
     {"samples", "#", 33, 100, 1},
     {"spacing", "#", 0.05, 0.5, 0.05},
     {"missions.count", "#", 1, 3, 1},
     {"height_rms", "#", 0.02, 0.5, 0.02},
     {"robot.radius", "#", 0.1, 1, 0.1}},
    {{"kind", "tunnel", .step = 1},
     {"nodes", "[[0,0,0],[#,#,0.#],[#,#,0],[#,#,0],[#,#,#]]", 0, 30, 1},
     {"tunnels", "[[0,1,2],[#,3,4]]", 0, 3, 1},
     {"sections", "[null,[#,#],null,[#,#],null]", 0.5, 6, 0.5},
     {"profile", "arched", .step = 1},
     {"resolution", "#", 0.4, 0.6, 0.1},
     {"curve", "straight", .step = 1},
     {"tidy", "true", .step = 1}},
    {{"kind", "cave", .step = 1},
     {"nodes", "{\"0\":[0,0,0],\"1\":[#,#,0],\"2\":[#,#,0],\"3\":[#,#,#]}", 0, 12, 0.25},
     {"passages", "[[0,1,2],[#,3,#]]", 0, 3, 1},
     {"sections", "[[#,#],[#,#],null,[#,#]]", 0.2, 5, 0.4},
     {"resolution", "#", 0.3, 0.5, 0.1},
     {"goal", "#", 0, 3, 1},
     {"tidy", "true", .step = 1}},
    {{"kind", "tunnel", .step = 1},
     {"style", "hard_rock", .step = 1},
     {"length", "#", 50, 90, 5},
     {"resolution", "0.6", .step = 1},
     {"fittings", "{\"rails\":#,\"conveyor\":#,\"walkway\":#,\"bolts\":#}", 0, 1, 0.5},
     {"fittings.stoppings", "#", 0, 200, 10},
     {"robot.radius", "#", 0.1, 1.5, 0.1},
     {"artifacts", "#", 0, 4, 1}},
    {{"kind", "cave", .step = 1},
     {"style", "lava_tube", .step = 1},
     {"length", "50", .step = 1},
     {"radius", "#", 1.2, 3, 0.1},
     {"resolution", "0.6", .step = 1},
     {"aspect", "#", 0.25, 4, 0.25},
     {"collapses", "#", 0, 100, 10},
     {"artifacts", "#", 0, 4, 1}},
};

typedef struct Bytes {
    const uint8_t *data;
    size_t size;
} Bytes;

static unsigned take(Bytes *bytes)
{
    return bytes->size ? bytes->data[--bytes->size] : 0;
}

static WwSetting fill(Field field, Bytes *bytes, char text[128])
{
    unsigned choices = (unsigned)((field.max - field.min) / field.step + 1.5);
    char *end = text;

    for (const char *at = field.value; *at; at++)
        end += *at == '#' ? snprintf(end, 16, "%g", field.min + take(bytes) % choices * field.step)
                          : snprintf(end, 2, "%c", *at);
    return (WwSetting){field.name, text};
}

static bool discard(void *user, const void *bytes, size_t size)
{
    (void)user, (void)bytes, (void)size;
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const files[] = {"world.json", "mesh.glb",  "collision.obj",
                                        "map.pgm",    "cloud.ply", "mesh.meshopt.glb"};
    Bytes bytes = {data, size};
    const Field *fields = specs[take(&bytes) % (sizeof specs / sizeof *specs)];
    const char *file = files[take(&bytes) % (sizeof files / sizeof *files)];
    WwSetting settings[MAX_FIELDS];
    char texts[MAX_FIELDS][128];
    WwError *error = NULL;
    size_t count = 3;

    settings[0] = fill((Field){"seed", "#", 0, 255, 1}, &bytes, texts[0]);
    settings[1] = fill((Field){"difficulty", "#", 0, 10, 0.5}, &bytes, texts[1]);
    settings[2] = (WwSetting){"calibrate", take(&bytes) % 16 == 15 ? "true" : "false"}; /* seldom, since it is slow */
    for (; fields->name; count++)
        settings[count] = fill(*fields++, &bytes, texts[count]);

    WwSpec *spec = ww_spec_parse(NULL, 0, settings, count, 0, NULL);
    WwWorld *world = spec ? ww_generate(spec, NULL, &error) : NULL;
    if (world)
        ww_export(world, file, discard, NULL, NULL, &error);
    if (error && error->status == WW_INTERNAL)
        fprintf(stderr, "%s, %s: %s\n", ww_spec_json(spec), file, error->message);
    REQUIRE(!error || error->status != WW_INTERNAL);
    ww_error_free(error);
    ww_world_free(world);
    ww_spec_free(spec);
    return 0;
}
