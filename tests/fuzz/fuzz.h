/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/worldwell.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "failed: %s\n", #condition), abort()))

/* A copy that ends in a NUL, to be cut into lines with strsep. */
static inline char *fuzz_text(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);

    REQUIRE(text);
    return text;
}

/* A spec is either refused with a reason, or has a canonical form that gives the same world. */
static inline WwSpec *fuzz_parse(const void *text, size_t size, const WwSetting *settings, size_t count)
{
    WwError *error = NULL;
    WwSpec *spec = ww_spec_parse(text, size, settings, count, 1, &error);

    REQUIRE(spec ? !error : error && *error->message && error->status != WW_INTERNAL);
    ww_error_free(error);
    if (spec) {
        WwSpec *again = ww_spec_parse(ww_spec_json(spec), strlen(ww_spec_json(spec)), NULL, 0, 2, NULL);
        REQUIRE(again && strcmp(ww_spec_id(again), ww_spec_id(spec)) == 0);
        ww_spec_free(again);
    }
    return spec;
}

#endif
