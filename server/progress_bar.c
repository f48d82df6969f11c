#include "server/progress_bar.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/common/clock.h"

#define CLEAR_LINE "\r\033[K"

enum {
    REDRAW_INTERVAL = 100 /* milliseconds */
};

void progress_bar_init(ProgressBar *bar)
{
    const char *terminal = getenv("TERM");

    *bar = (ProgressBar){.visible = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0)};
    pthread_mutex_init(&bar->lock, NULL);
}

void progress_bar_destroy(ProgressBar *bar)
{
    progress_bar_pause(bar);
    progress_bar_resume(bar);
    pthread_mutex_destroy(&bar->lock);
}

void progress_bar_show(ProgressBar *bar, double fraction, const char *label)
{
    static const char filled[] = "##############################";
    const int width = sizeof filled - 1;

    if (!bar->visible)
        return;
    pthread_mutex_lock(&bar->lock);
    int64_t now = clock_now();
    if (!bar->drawn || now - bar->drawn_at >= REDRAW_INTERVAL) {
        fprintf(stderr, CLEAR_LINE "[%-*.*s] %3d%% %.40s", width, (int)(fraction * width), filled,
                (int)(fraction * 100), label);
        bar->drawn = true;
        bar->drawn_at = now;
    }
    pthread_mutex_unlock(&bar->lock);
}

void progress_bar_pause(ProgressBar *bar)
{
    pthread_mutex_lock(&bar->lock);
    if (bar->drawn)
        fputs(CLEAR_LINE, stderr);
    bar->drawn = false;
}

void progress_bar_resume(ProgressBar *bar)
{
    pthread_mutex_unlock(&bar->lock);
}
