/* Runs the unit tests, each in a process of its own: all of them, or those whose file or name holds the argument. */
#include <stdlib.h>
#include <string.h>

#include "tests/unit/unit.h"

enum {
    MAX_TESTS = 2048,
    TIMEOUT = 600, /* seconds; only there to end a hang, even under sanitizers or emulation */
};

static const TTest *tests[MAX_TESTS];
static size_t test_count;

void unit_register(const TTest *test)
{
    if (test_count == MAX_TESTS)
        abort();
    tests[test_count++] = test;
}

int main(int argc, char **argv)
{
    Suite *suite = suite_create("worldwell");
    const char *wanted = argc > 1 ? argv[1] : "", *file = "";
    TCase *group = NULL;

    for (size_t i = 0; i < test_count; i++) {
        if (!strstr(tests[i]->file, wanted) && !strstr(tests[i]->name, wanted))
            continue;
        if (strcmp(tests[i]->file, file) != 0) {
            file = tests[i]->file;
            group = tcase_create(file);
            tcase_set_timeout(group, TIMEOUT);
            suite_add_tcase(suite, group);
        }
        tcase_add_test(group, tests[i]);
    }

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);

    int succeeded = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
