/* From a request's body and query to a job: what /v1/generate and /v1/jobs share. */
#ifndef API_HANDLERS_JOB_REQUEST_H
#define API_HANDLERS_JOB_REQUEST_H

#include "api/http/exchange.h"
#include "storage/jobs.h"

/* Points into both. */
StoreJobRequest job_request_for(const WwSpec *spec, const char *client);

/* Sets the exchange's spec. False means that a problem is ready to send. A large spec takes a while to read, so this
 * belongs in a reading step. */
bool job_request_read(Exchange *exchange);

/* Sets the exchange's job. Belongs in a writing step. */
StoreStatus job_request_submit(Exchange *exchange);

/* Looks at the exchange's job again. */
StoreStatus job_request_refresh(Exchange *exchange);

#endif
