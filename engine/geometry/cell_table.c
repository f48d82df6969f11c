#include "engine/geometry/cell_table.h"

#include <assert.h>
#include <string.h>

/* Returns the slot that holds the cell, or the free slot where it belongs. Uses linear probing. */
static CellSlot *find(const CellTable *table, Cell cell)
{
    uint64_t hash = (uint32_t)cell.x * 0x9E3779B97F4A7C15 + (uint32_t)cell.y * 0xC2B2AE3D27D4EB4F
                  + (uint32_t)cell.z * UINT64_C(0x165667B19E3779F9);

    for (size_t i = hash >> 32;; i++) {
        CellSlot *slot = &table->slots[i & (table->capacity - 1)];
        if (slot->value == NO_INDEX || (slot->cell.x == cell.x && slot->cell.y == cell.y && slot->cell.z == cell.z))
            return slot;
    }
}

static bool grow(CellTable *table, Run *run)
{
    CellTable larger = {.count = table->count, .capacity = table->capacity ? 2 * table->capacity : 256};

    assert((larger.capacity & (larger.capacity - 1)) == 0);
    larger.slots = run_alloc_raw(run, larger.capacity, sizeof(CellSlot));
    if (!larger.slots)
        return false;
    memset(larger.slots, 0xFF, larger.capacity * sizeof(CellSlot));
    for (size_t i = 0; i < table->capacity; i++)
        if (table->slots[i].value != NO_INDEX)
            *find(&larger, table->slots[i].cell) = table->slots[i];
    run_free(run, table->slots);
    *table = larger;
    return true;
}

uint32_t cell_table_get(const CellTable *table, Cell cell)
{
    return table->capacity ? find(table, cell)->value : NO_INDEX;
}

uint32_t *cell_table_put(CellTable *table, Cell cell, Run *run)
{
    if (2 * table->count >= table->capacity && !grow(table, run))
        return NULL;

    CellSlot *slot = find(table, cell);
    table->count += slot->value == NO_INDEX;
    slot->cell = cell;
    return &slot->value;
}
