/* A job's progress as server-sent events: the whole job each time it changes, until it has ended. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/common/clock.h"
#include "api/handlers/handlers.h"
#include "api/handlers/job_request.h"
#include "api/handlers/views.h"
#include "api/http/reply.h"
#include "storage/jobs.h"

enum {
    /* Milliseconds. Proxies drop a silent stream, and only a write shows that the client has gone. */
    HEARTBEAT_INTERVAL = 15000
};

static Step next_event;

/* Takes ownership of the text. */
static Next send_piece(Exchange *exchange, char *text)
{
    Reply *reply = &exchange->reply;

    if (!text)
        return reply_no_memory(exchange);
    free(reply->piece);
    reply->piece = text;
    reply->piece_size = strlen(text);
    reply->refill = store_state_is_final(exchange->job.state) || exchange_is_abandoned(exchange) ? NULL : next_event;
    exchange->deadline = clock_now() + HEARTBEAT_INTERVAL;
    return then_send();
}

static Next send_job(Exchange *exchange)
{
    json_t *view = view_job(&exchange->job);
    char *data = reply_dump(view), *event = NULL;

    if (data && asprintf(&event, "data: %s\n\n", data) < 0)
        event = NULL;
    free(data);
    json_decref(view);
    return send_piece(exchange, event);
}

static Next next_event(Exchange *exchange)
{
    const StoreJob *job = &exchange->job, sent = *job;
    StoreStatus status = job_request_refresh(exchange);

    if (status != STORE_OK)
        return reply_store_status(exchange, status, "job");
    if (job->state != sent.state || job->progress > sent.progress || strcmp(job->stage, sent.stage) != 0)
        return send_job(exchange);
    if (exchange_is_out_of_time(exchange))
        return send_piece(exchange, strdup(":\n\n"));
    return then_wait(job->run, next_event);
}

Next events_follow(Exchange *exchange)
{
    StoreStatus status = store_find_job(exchange->service->store, exchange->arguments[0], &exchange->job);

    if (status != STORE_OK)
        return reply_store_status(exchange, status, "job");
    exchange->waiter.wants_progress = true;
    exchange->reply.status = 200;
    exchange->reply.media_type = "text/event-stream";
    exchange->reply.length = REPLY_UNKNOWN_LENGTH;
    reply_header(exchange, "X-Accel-Buffering", "no"); /* or nginx holds the events back */
    return send_job(exchange);
}
