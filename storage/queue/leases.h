/* How the nodes that share a database learn that one of them has died: it stops renewing its leases. */
#ifndef STORAGE_QUEUE_LEASES_H
#define STORAGE_QUEUE_LEASES_H

#include "storage/store.h"

enum {
    RENEWAL_INTERVAL = 3, /* seconds */
    ORPHAN_TIME = 60000,  /* milliseconds that a run waits for a node with its revision to appear, or come back */
};

/* The chore: renews what this node holds, and queues again the runs that others have let lapse. */
void leases_renew(Store *store);

#endif
