/* What this process may use of its machine. A scheduler or a container may grant less than there is. */
#ifndef SERVER_MACHINE_H
#define SERVER_MACHINE_H

#include <stdint.h>

enum {
    MAX_THREADS = 1024
};

unsigned machine_cores(void);

/* Bytes. */
uint64_t machine_memory(void);

#endif
