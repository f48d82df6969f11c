/* Leases tell the nodes that share a database when one of them has died: a dead node stops renewing its leases. */
#ifndef STORAGE_QUEUE_LEASES_H
#define STORAGE_QUEUE_LEASES_H

#include "storage/store.h"

enum {
    RENEWAL_INTERVAL = 3, /* seconds */
    ORPHAN_TIME = 60000,  /* milliseconds that a run waits for a node with the capability to make it */
};

/* The periodic task that renews this node's leases, and queues again the runs whose leases have expired. */
void leases_renew(Store *store);

#endif
