#ifndef API_COMMON_CLOCK_H
#define API_COMMON_CLOCK_H

#include <stdint.h>
#include <time.h>

enum {
    CLOCK_TEXT_SIZE = 40
};

/* Microseconds on the monotonic clock. */
static inline int64_t clock_microseconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

/* Milliseconds on the monotonic clock. All deadlines use this clock. */
static inline int64_t clock_now(void)
{
    return clock_microseconds() / 1000;
}

/* Writes a time, given in milliseconds since 1970, in the format of RFC 3339. */
void clock_format(int64_t milliseconds, char text[CLOCK_TEXT_SIZE]);

static inline struct timespec clock_timespec(int64_t milliseconds)
{
    return (struct timespec){.tv_sec = milliseconds / 1000, .tv_nsec = milliseconds % 1000 * 1000000};
}

#endif
