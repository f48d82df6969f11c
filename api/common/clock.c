#include "api/common/clock.h"

#include <string.h>

#include "api/common/number.h"

/* This runs for every logged request, so each thread caches the text of the last second that it formatted. */
void clock_format(int64_t milliseconds, char text[CLOCK_TEXT_SIZE])
{
    static _Thread_local time_t known = -1;
    static _Thread_local char formatted[CLOCK_TEXT_SIZE - sizeof "000Z"];
    time_t seconds = milliseconds / 1000;

    if (seconds != known) {
        struct tm parts = {0};
        gmtime_r(&seconds, &parts);
        strftime(formatted, sizeof formatted, "%Y-%m-%dT%H:%M:%S.", &parts);
        known = seconds;
    }
    stpcpy(number_print(stpcpy(text, formatted), (uint64_t)milliseconds % 1000, 3), "Z");
}
