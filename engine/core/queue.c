#include "engine/core/queue.h"

#include <assert.h>

static inline bool precedes(QueueEntry a, QueueEntry b)
{
    return (a.priority < b.priority) | ((a.priority == b.priority) & (a.item < b.item)); /* no branch to mispredict */
}

bool queue_push(Run *run, Queue *queue, double priority, uint32_t item)
{
    QueueEntry entry = {priority, item};

    if (!array_reserve(run, queue, 1))
        return false;

    size_t hole = queue->count++;
    for (; hole > 0 && precedes(entry, queue->items[(hole - 1) / 2]); hole = (hole - 1) / 2)
        queue->items[hole] = queue->items[(hole - 1) / 2];
    queue->items[hole] = entry;
    return true;
}

QueueEntry queue_pop(Queue *queue)
{
    assert(queue->count > 0);

    QueueEntry *items = queue->items, first = items[0], last = items[--queue->count];
    size_t hole = 0;

    for (size_t child = 1; child < queue->count; hole = child, child = 2 * hole + 1) {
        child += child + 1 < queue->count && precedes(items[child + 1], items[child]);
        if (!precedes(items[child], last))
            break;
        items[hole] = items[child];
    }
    items[hole] = last;
    return first;
}
