#include "api/journal.h"

#include <inttypes.h>
#include <stdio.h>

#include "api/clock.h"

/* Percent-encodes whatever JSON would have to escape, or a terminal could act on. Cuts off what does not fit. */
static void copy_plainly(char *copy, size_t capacity, const char *text)
{
    size_t length = 0;

    for (const unsigned char *at = (const unsigned char *)text; *at && length + 3 < capacity; at++) {
        if (*at > ' ' && *at <= '~' && *at != '"' && *at != '\\')
            copy[length++] = (char)*at;
        else
            length += (size_t)snprintf(copy + length, 4, "%%%02X", *at);
    }
    copy[length] = '\0';
}

void journal_begin(JournalEntry *entry, const char *method, const char *path)
{
    *entry = (JournalEntry){.began = clock_microseconds()};
    copy_plainly(entry->method, sizeof entry->method, method);
    copy_plainly(entry->path, sizeof entry->path, path);
}

void journal_end(const JournalEntry *entry, const Exchange *exchange, bool complete)
{
    int64_t elapsed = clock_microseconds() - entry->began;
    unsigned status = exchange->reply.begun ? exchange->reply.status : 0;
    char time[CLOCK_TEXT_SIZE];
    struct timespec now;

    clock_gettime(CLOCK_REALTIME, &now);
    clock_format((int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000, time);
    metrics_count_request(exchange->service->metrics, status, entry->bytes, elapsed);
    fprintf(stderr,
            "{\"time\":\"%s\",\"client\":\"%s\",\"method\":\"%s\",\"path\":\"%s\",\"status\":%u,\"bytes\":%" PRIu64
            ",\"seconds\":%.6f,\"complete\":%s,\"job\":\"%s\",\"world\":\"%s\"}\n",
            time, exchange->visitor.identity.name, entry->method, entry->path, status, entry->bytes,
            (double)elapsed / 1e6, complete ? "true" : "false", exchange->job.id,
            exchange->spec ? ww_spec_id(exchange->spec) : "");
}
