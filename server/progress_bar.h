/* A progress bar on standard error, drawn only when that is a terminal. Any thread may call these. */
#ifndef SERVER_PROGRESS_BAR_H
#define SERVER_PROGRESS_BAR_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct ProgressBar {
    pthread_mutex_t lock;
    bool visible, drawn;
    int64_t drawn_at;
} ProgressBar;

void progress_bar_init(ProgressBar *bar);
void progress_bar_destroy(ProgressBar *bar);

/* Redraws at most ten times a second. */
void progress_bar_show(ProgressBar *bar, double fraction, const char *label);

/* Between these two the bar is off the screen, and the caller alone may print. */
void progress_bar_pause(ProgressBar *bar);
void progress_bar_resume(ProgressBar *bar);

#endif
