/* The first step of each route. The table in routes.c says on which thread the step runs. */
#ifndef API_HANDLERS_HANDLERS_H
#define API_HANDLERS_HANDLERS_H

#include "api/http/exchange.h"

Step generate_file;
Step jobs_create, jobs_list, jobs_show, jobs_cancel;
Step events_follow;
Step batches_create, batches_list, batches_show, batches_cancel;
Step shard_send;
Step worlds_list, worlds_show, worlds_delete, worlds_pin, worlds_unpin, worlds_download;
Step about_index, about_kinds, about_openapi, about_health, about_readiness;
Step dashboard_page, dashboard_asset;
Step metrics_show;

#endif
