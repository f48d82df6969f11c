#include "api/http/access_log.h"

#include <stdio.h>
#include <string.h>

#include "api/common/clock.h"
#include "api/common/number.h"

/* Room for the longest value of each text, and plenty for the member names and the numbers. */
#define LINE_SIZE (sizeof(AccessLogEntry) + CLOCK_TEXT_SIZE + STORE_NAME_SIZE + (size_t)2 * STORE_ID_SIZE + 256)

/* Percent-encodes whatever JSON would have to escape, or a terminal could act on. Cuts off what does not fit. */
static void copy_escaped(char *copy, size_t capacity, const char *text)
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

void access_log_begin(AccessLogEntry *entry, const char *method, const char *path)
{
    *entry = (AccessLogEntry){.began = clock_microseconds()};
    copy_escaped(entry->method, sizeof entry->method, method);
    copy_escaped(entry->path, sizeof entry->path, path);
}

/* Returns 0 if the client got no reply. A client that closes a stream of worlds leaves requests waiting. The 503 that
 * ends those requests is not a failure, and nobody reads it. */
static unsigned logged_status(const Exchange *exchange)
{
    const Reply *reply = &exchange->reply;

    return reply->begun && !(exchange->client_left && reply->status == 503) ? reply->status : 0;
}

/* This avoids printf, which would be a sixth of the cost of a small download. */
void access_log_end(const AccessLogEntry *entry, const Exchange *exchange, bool complete)
{
    int64_t elapsed = clock_microseconds() - entry->began;
    unsigned status = logged_status(exchange);
    char time[CLOCK_TEXT_SIZE], line[LINE_SIZE];
    struct timespec now;

    clock_gettime(CLOCK_REALTIME, &now);
    clock_format((int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000, time);
    metrics_count_request(exchange->service->metrics, status, entry->bytes, elapsed);

    char *end = stpcpy(stpcpy(line, "{\"time\":\""), time);
    end = stpcpy(stpcpy(end, "\",\"client\":\""), exchange->client.identity.name);
    end = stpcpy(stpcpy(end, "\",\"method\":\""), entry->method);
    end = stpcpy(stpcpy(end, "\",\"path\":\""), entry->path);
    end = number_print(stpcpy(end, "\",\"status\":"), status, 1);
    end = number_print(stpcpy(end, ",\"bytes\":"), entry->bytes, 1);
    end = number_print(stpcpy(end, ",\"seconds\":"), (uint64_t)elapsed / 1000000, 1);
    end = number_print(stpcpy(end, "."), (uint64_t)elapsed % 1000000, 6);
    end = stpcpy(stpcpy(end, ",\"complete\":"), complete ? "true" : "false");
    end = stpcpy(stpcpy(end, ",\"job\":\""), exchange->job.id);
    end = stpcpy(stpcpy(end, "\",\"world\":\""), exchange->spec ? ww_spec_id(exchange->spec) : "");
    end = stpcpy(end, "\"}\n");
    fwrite(line, 1, (size_t)(end - line), stderr);
}
