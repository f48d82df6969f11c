/* A priority queue: a binary heap. All zeros is an empty queue. */
#ifndef ENGINE_CORE_QUEUE_H
#define ENGINE_CORE_QUEUE_H

#include "engine/core/array.h"

typedef struct QueueEntry {
    double priority;
    uint32_t item;
} QueueEntry;

typedef ARRAY(QueueEntry) Queue;

bool queue_push(Run *run, Queue *queue, double priority, uint32_t item);

/* Removes the entry of the lowest priority; of equal ones, the lowest item. The queue must not be empty. */
QueueEntry queue_pop(Queue *queue);

#endif
