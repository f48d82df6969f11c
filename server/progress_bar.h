/* A progress bar on standard error, drawn only when that is a terminal. Any thread may call these. */
#ifndef SERVER_PROGRESS_BAR_H
#define SERVER_PROGRESS_BAR_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct Meter {
    pthread_mutex_t lock;
    bool visible, drawn;
    int64_t drawn_at;
} Meter;

void meter_init(Meter *meter);
void meter_destroy(Meter *meter);

/* Redraws at most ten times a second. */
void meter_show(Meter *meter, double fraction, const char *label);

/* Between these two the bar is off the screen, and the caller alone may print. */
void meter_pause(Meter *meter);
void meter_resume(Meter *meter);

#endif
