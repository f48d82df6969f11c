#include "engine/core/nearest.h"

#include <assert.h>
#include <string.h>

enum {
    MAX_NAME_LENGTH = 64,
    MAX_EDITS = 2,
};

static int lower_case(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* Levenshtein's distance, ignoring case. */
static size_t edit_distance(const char *given, size_t length, const char *name)
{
    size_t row[MAX_NAME_LENGTH + 1];

    assert(length <= MAX_NAME_LENGTH);
    for (size_t i = 0; i <= length; i++)
        row[i] = i;
    for (; *name; name++) {
        size_t diagonal = row[0]++;

        for (size_t i = 1; i <= length; i++) {
            size_t replace = diagonal + (lower_case(given[i - 1]) != *name);
            size_t skip = 1 + (row[i] < row[i - 1] ? row[i] : row[i - 1]);

            diagonal = row[i];
            row[i] = replace < skip ? replace : skip;
        }
    }
    return row[length];
}

Nearest nearest_to(const char *given)
{
    return (Nearest){.given = given, .edits = MAX_EDITS + 1};
}

void nearest_offer(Nearest *nearest, const char *name)
{
    size_t length = strlen(nearest->given);
    size_t edits = length <= MAX_NAME_LENGTH ? edit_distance(nearest->given, length, name) : nearest->edits;

    if (edits < nearest->edits)
        *nearest = (Nearest){nearest->given, name, edits};
}
