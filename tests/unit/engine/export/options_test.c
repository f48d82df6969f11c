/* File options through the public functions. */
#include <stdlib.h>
#include <string.h>

#include "tests/unit/engine/export/sample.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static const WwFile *file_named(const char *name)
{
    return ww_file_available(name, UINT32_MAX, NULL);
}

TEST(each_file_takes_the_settings_that_it_knows_in_canonical_form)
{
    const WwFile *files[] = {file_named("mesh.glb"), file_named("scans.npz")};
    const WwSetting settings[] = {{"yaw", "[-1.50, 2]"}, {"noise", "null"}, {"rings", "+16"}};
    char *options[2];

    ck_assert(ww_file_options_parse(files, 2, settings, 3, NULL, options, NULL));
    ck_assert_ptr_null(options[0]);
    ck_assert_str_eq(options[1], "{\"rings\":16,\"yaw\":[-1.5,2]}");
    free(options[1]);
    ck_assert(ww_file_options_parse(files, 2, NULL, 0, NULL, options, NULL) && !options[0] && !options[1]);
}

TEST(a_limit_that_depends_on_the_spec_is_checked_when_the_spec_is_known)
{
    const WwFile *file = file_named("scans.npz");
    WwSpec *spec = parse_spec("{'kind': 'cave', 'scans': {'count': 100000}}");
    WwError *error = NULL;
    char *options;

    ck_assert(ww_file_options_parse(&file, 1, &(WwSetting){"rings", "16"}, 1, NULL, &options, NULL));
    free(options);
    ck_assert(!ww_file_options_parse(&file, 1, &(WwSetting){"rings", "16"}, 1, spec, &options, &error));
    ck_assert(!options && error->status == WW_BAD_SPEC);
    ck_assert_str_eq(error->faults[0].pointer, "/file/count");
    ww_error_free(error);
    ww_spec_free(spec);
}

TEST(an_export_refuses_wrong_options_before_it_writes)
{
    static const char *const cases[][3] = {
        {"scans.npz", "rings=16", "/file: must be a JSON object"},
        {"scans.npz", "[]", "/file: must be a JSON object"},
        {"scans.npz", "{\"ring\": 2}", "/file/ring: is not an option of scans.npz; did you mean \"rings\"?"},
        {"scans.npz", "{\"rings\": 2.5}", "/file/rings: must be a whole number"},
        {"mesh.glb", "{\"rings\": 2}", "/file/rings: is not an option of mesh.glb"},
    };
    World world = sample_world();
    Bytes bytes = {0};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        WwError *error = NULL;
        ck_assert(!ww_export_with(&world, cases[i][0], cases[i][1], bytes_collect, &bytes, NULL, &error));
        ck_assert_msg(error->status == WW_BAD_SPEC && strstr(error->message, cases[i][2]), "%s", error->message);
        ww_error_free(error);
    }
    ck_assert_uint_eq(bytes.size, 0);
    ck_assert(ww_export_with(&world, "mesh.glb", "{}", bytes_collect, &bytes, NULL, NULL) && bytes.size > 0);
    free(bytes.data);
}

TEST(an_option_gives_the_file_that_the_same_field_of_the_spec_does)
{
    World *plain = make_world("{'kind': 'indoor', 'size': [4, 4], 'scans': {'count': 5}}");
    World *given = make_world("{'kind': 'indoor', 'size': [4, 4], 'scans': {'count': 5, 'rings': 3, 'noise': 0.1}}");
    Bytes expected = exported(given, "scans.npz"), bytes = {0};

    ck_assert(
        ww_export_with(plain, "scans.npz", "{\"noise\": 0.1, \"rings\": \"3\"}", bytes_collect, &bytes, NULL, NULL));
    ck_assert(bytes.size == expected.size && memcmp(bytes.data, expected.data, bytes.size) == 0);
    free(bytes.data);
    free(expected.data);
    ww_world_free(plain);
    ww_world_free(given);
}
