/* /v1/jobs */
#include <string.h>

#include "api/handlers/handlers.h"
#include "api/handlers/job_request.h"
#include "api/handlers/listing.h"
#include "api/handlers/views.h"
#include "api/http/reply.h"
#include "storage/jobs.h"

static Step poll_job;

static Next report(Exchange *exchange, StoreStatus status)
{
    const StoreJob *job = &exchange->job;

    if (status != STORE_OK)
        return reply_store_status(exchange, status, "job");
    bool ended = store_state_is_final(job->state);
    if (!ended && !exchange_is_out_of_time(exchange))
        return then_wait(job->run, poll_job);
    if (!request_is(&exchange->request, "POST"))
        return reply_json(exchange, 200, view_job(job));
    reply_header(exchange, "Location", "/v1/jobs/%s", job->id);
    return reply_json(exchange, ended ? 200 : 202, view_job(job));
}

static Next poll_job(Exchange *exchange)
{
    return report(exchange, job_request_refresh(exchange));
}

static Next submit(Exchange *exchange)
{
    return report(exchange, job_request_submit(exchange));
}

Next jobs_create(Exchange *exchange)
{
    exchange_honour_preferred_wait(exchange);
    return job_request_read(exchange, false) ? then_write(submit) : then_send();
}

Next jobs_show(Exchange *exchange)
{
    exchange_honour_preferred_wait(exchange);
    return report(exchange, store_find_job(exchange->service->store, exchange->arguments[0], &exchange->job));
}

Next jobs_cancel(Exchange *exchange)
{
    StoreJob *job = &exchange->job;
    StoreStatus status = store_find_job(exchange->service->store, exchange->arguments[0], job);

    if (status == STORE_OK && !identity_may_cancel(&exchange->client.identity, job->client))
        return reply_problem(exchange, 403, "the job is another client's; only its owner or an admin may cancel it");
    store_job_clear(job);
    if (status == STORE_OK)
        status = store_cancel(exchange->service->store, exchange->arguments[0], job);
    if (status != STORE_OK)
        return reply_store_status(exchange, status, "job");
    if (job->state != STORE_STATE_CANCELLED)
        return reply_problem(exchange, 409, "the job has already %s, so there is nothing to cancel",
                             store_state_name(job->state));
    return reply_json(exchange, 200, view_job(job));
}

static void list_job(void *listing, const StoreJob *job)
{
    listing_add(listing, job->sequence, view_job(job));
}

Next jobs_list(Exchange *exchange)
{
    static const char *const filters[] = {"state", NULL};
    const char *name = request_parameter(&exchange->request, "state");
    StoreState state = 0;
    Listing listing;

    while (name && strcmp(name, store_state_name(state)) != 0)
        if (++state == STORE_STATE_COUNT)
            return reply_problem(exchange, 400, "state must be queued, running, succeeded, failed or cancelled");
    if (!listing_begin(&listing, exchange, filters))
        return then_send();

    StoreStatus status =
        store_list_jobs(exchange->service->store, name ? &state : NULL, listing.page, list_job, &listing);
    return listing_reply(&listing, exchange, status, "jobs");
}
