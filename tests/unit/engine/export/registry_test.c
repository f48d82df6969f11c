#include <string.h>

#include "tests/unit/engine/export/sample.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static void expect_no_file(const char *name, uint32_t traits, const char *message)
{
    WwError *error = NULL;

    ck_assert_ptr_null(ww_file_available(name, traits, &error));
    ck_assert_int_eq(error->status, WW_NO_SUCH_FILE);
    ck_assert_str_eq(error->message, message);
    ww_error_free(error);
}

TEST(every_file_is_found_by_its_name_unless_it_is_internal)
{
    const WwFile *file;
    size_t count = 0;

    for (; (file = ww_file(count)); count++) {
        ck_assert(strchr(file->media_type, '/') && *file->summary && file->revision > 0);
        ck_assert_ptr_eq(ww_file_available(file->name, UINT32_MAX, NULL), file->internal ? NULL : file);
    }
    ck_assert_uint_ge(count, 7);
}

TEST(a_file_that_a_world_cannot_have_gets_the_reason)
{
    expect_no_file("axis.csv", TRAIT_ENCLOSED, "this world has no axis.csv: only tunnels have axes");
}

TEST(a_mistyped_file_gets_the_nearest_name)
{
    expect_no_file("mesh.gbl", TRAIT_AXES, "there is no file \"mesh.gbl\"; did you mean \"mesh.glb\"?");
    expect_no_file("World.JSON", TRAIT_AXES, "there is no file \"World.JSON\"; did you mean \"world.json\"?");
}

TEST(an_unknown_file_gets_the_list_of_those_that_the_world_has)
{
    expect_no_file(
        "", 0,
        "there is no file \"\"; the files are world.json, preview.png, mesh.glb, mesh.obj, mesh.ply, "
        "mesh.dae, mesh.stl, mesh.usda, mesh.meshopt.glb, collision.obj, gazebo.zip, mujoco.zip, pybullet.zip, "
        "unreal.zip, webots.zip, scans.npz");
}

typedef struct Watch {
    int polls_allowed; /* negative for any number */
    bool refuses;      /* every write */
    int polls;
    size_t bytes, bytes_at_poll;
    size_t longest_silence; /* bytes written between two polls */
    double fraction;
} Watch;

static bool watch_write(void *user, const void *bytes, size_t size)
{
    Watch *watch = user;

    (void)bytes;
    ck_assert_msg(!watch->refuses || !watch->bytes, "written to after a refusal");
    watch->bytes += size;
    if (watch->bytes - watch->bytes_at_poll > watch->longest_silence)
        watch->longest_silence = watch->bytes - watch->bytes_at_poll;
    return !watch->refuses;
}

static bool watch_progress(void *user, const char *stage, double fraction)
{
    Watch *watch = user;

    ck_assert(*stage && fraction >= watch->fraction && fraction <= 1);
    watch->fraction = fraction;
    watch->bytes_at_poll = watch->bytes;
    return watch->polls++ != watch->polls_allowed;
}

static WwStatus watch_export(const World *world, const char *name, size_t memory_limit, Watch *watch)
{
    WwOptions options = {.memory_limit = memory_limit, .progress = watch_progress, .user = watch};
    WwError *error = NULL;
    bool written = ww_export(world, name, watch_write, watch, &options, &error);
    WwStatus status = error ? error->status : WW_OK;

    ck_assert(written == !error);
    ww_error_free(error);
    return status;
}

TEST(an_export_of_an_unknown_file_writes_nothing)
{
    World world = sample_world();
    Watch watch = {.polls_allowed = -1};

    ck_assert_int_eq(watch_export(&world, "mesh.xyz", 0, &watch), WW_NO_SUCH_FILE);
    ck_assert_uint_eq(watch.bytes, 0);
}

/* The sample, or a small real world, whichever has the file. */
static World world_with(const WwFile *file)
{
    static World *real[2];
    World sample = sample_world();

    if (file->internal || (ww_file_available(file->name, sample.traits, NULL) && !file_needs_real_world(file)))
        return sample;
    if (!real[0]) {
        real[0] = make_world("{'nodes': [[0,0,0], [6,0,0]], 'tunnels': [[0,1]], 'radius': 2}");
        real[1] = make_world("{'kind': 'terrain', 'samples': 33}");
    }
    return *real[!ww_file_available(file->name, real[0]->traits, NULL)];
}

TEST(every_export_stops_at_a_refused_write_and_without_memory)
{
    const WwFile *file;

    for (size_t i = 0; (file = ww_file(i)); i++) {
        World world = world_with(file);

        ck_assert_int_eq(watch_export(&world, file->name, 0, &(Watch){.polls_allowed = -1, .refuses = true}),
                         WW_IO_FAILED);
        ck_assert_int_eq(watch_export(&world, file->name, 100, &(Watch){.polls_allowed = -1}), WW_NO_MEMORY);
    }
}

TEST(every_export_can_be_cancelled_at_any_poll)
{
    const WwFile *file;

    for (size_t i = 0; (file = ww_file(i)); i++) {
        World world = world_with(file);
        Watch whole = {.polls_allowed = -1};

        ck_assert_int_eq(watch_export(&world, file->name, 0, &whole), WW_OK);
        ck_assert_int_gt(whole.polls, 0);
        for (int polls = 0; polls < whole.polls; polls += 1 + whole.polls / (file->compressed ? 8 : 40)) {
            Watch cut = {.polls_allowed = polls};

            ck_assert_int_eq(watch_export(&world, file->name, 0, &cut), WW_CANCELLED);
            ck_assert_int_eq(cut.polls, polls + 1);
        }
    }
}

TEST(meshes_stream_in_little_memory_and_poll_as_they_go)
{
    static const char *const names[] = {"mesh.glb", "mesh.obj", "mesh.ply", "mesh.dae", "mesh.stl", "mesh.usda"};
    const size_t little = 256 << 10;
    World *world = make_world("{'nodes': [[0,0,0], [400,0,0]], 'tunnels': [{'nodes': [0,1]}], 'radius': 3,"
                              " 'resolution': 0.5}");

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Watch watch = {.polls_allowed = -1};

        ck_assert_int_eq(watch_export(world, names[i], little, &watch), WW_OK);
        ck_assert_uint_gt(watch.bytes, 4 * little);
        ck_assert_uint_lt(watch.longest_silence, little);
        ck_assert_double_gt(watch.fraction, 0.9);
    }
    ww_world_free(world);
}
