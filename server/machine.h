/* The cores and the memory that this process may use. A scheduler or a container may allow less than the machine
 * has. */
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
