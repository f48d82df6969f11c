/* /v1/generate: a download that first submits a job if its world is not stored. A cache hit writes nothing. */
#include <inttypes.h>

#include "api/handlers/download.h"
#include "api/handlers/handlers.h"
#include "api/handlers/job_request.h"
#include "api/http/reply.h"
#include "storage/jobs.h"

static Step poll_job;

static Next follow_job(Exchange *exchange, StoreStatus status)
{
    const StoreJob *job = &exchange->job;

    if (status != STORE_OK)
        return reply_store_status(exchange, status, "job");
    switch (job->state) {
    case STORE_STATE_SUCCEEDED:
        return then_read(download_find);
    case STORE_STATE_FAILED:
        return reply_run_failure(exchange, job->error);
    case STORE_STATE_CANCELLED:
        return reply_problem(exchange, 409, "job %s was cancelled; ask again to start another", job->id);
    default:
        if (!exchange_is_out_of_time(exchange))
            return then_wait(job->run, poll_job);
        return reply_problem(exchange, 503,
                             "the world is not ready yet; follow /v1/jobs/%s, or ask again with seed %" PRIu64, job->id,
                             job->seed);
    }
}

static Next poll_job(Exchange *exchange)
{
    return follow_job(exchange, job_request_refresh(exchange));
}

static Next submit(Exchange *exchange)
{
    return follow_job(exchange, job_request_submit(exchange));
}

static Next request_world(Exchange *exchange)
{
    return download_await_worker(exchange, submit);
}

Next generate_file(Exchange *exchange)
{
    WwError *error = NULL;

    if (!job_request_read(exchange, true))
        return then_send();

    const WwSpec *spec = exchange->spec;
    if (!ww_file_available(exchange->arguments[0], ww_spec_kind(spec)->traits, &error))
        return reply_error(exchange, error);
    if (!download_choose(exchange, exchange->arguments[0]))
        return then_send();
    reply_header(exchange, "Worldwell-World", "%s", ww_spec_id(spec));
    reply_header(exchange, "Worldwell-Seed", "%" PRIu64, ww_spec_seed(spec));
    exchange->download.repeatable = ww_spec_names_seed(spec) && !request_is(&exchange->request, "POST");
    return download_begin(exchange, ww_spec_id(spec), request_world);
}
