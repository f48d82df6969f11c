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

void meter_init(Meter *meter)
{
    const char *terminal = getenv("TERM");

    *meter = (Meter){.visible = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0)};
    pthread_mutex_init(&meter->lock, NULL);
}

void meter_destroy(Meter *meter)
{
    meter_pause(meter);
    meter_resume(meter);
    pthread_mutex_destroy(&meter->lock);
}

void meter_show(Meter *meter, double fraction, const char *label)
{
    static const char bar[] = "##############################";
    const int width = sizeof bar - 1;

    if (!meter->visible)
        return;
    pthread_mutex_lock(&meter->lock);
    int64_t now = clock_now();
    if (!meter->drawn || now - meter->drawn_at >= REDRAW_INTERVAL) {
        fprintf(stderr, CLEAR_LINE "[%-*.*s] %3d%% %.40s", width, (int)(fraction * width), bar, (int)(fraction * 100),
                label);
        meter->drawn = true;
        meter->drawn_at = now;
    }
    pthread_mutex_unlock(&meter->lock);
}

void meter_pause(Meter *meter)
{
    pthread_mutex_lock(&meter->lock);
    if (meter->drawn)
        fputs(CLEAR_LINE, stderr);
    meter->drawn = false;
}

void meter_resume(Meter *meter)
{
    pthread_mutex_unlock(&meter->lock);
}
