/* A priority queue, stored as a binary heap. A queue whose members are all zero is empty and ready to use. */
#ifndef ENGINE_CORE_QUEUE_H
#define ENGINE_CORE_QUEUE_H

#include "engine/core/array.h"

typedef struct QueueEntry {
    double priority;
    uint32_t item;
} QueueEntry;

typedef ARRAY(QueueEntry) Queue;

bool queue_push(Run *run, Queue *queue, double priority, uint32_t item);

/* Removes and returns the entry with the lowest priority. A tie goes to the lowest item. The queue must not be
 * empty. */
QueueEntry queue_pop(Queue *queue);

#endif
