/* A hash table from the cells of an unbounded grid to numbers. A table whose members are all zero is empty and ready to
 * use. */
#ifndef ENGINE_GEOMETRY_CELL_TABLE_H
#define ENGINE_GEOMETRY_CELL_TABLE_H

#include "engine/core/vector.h"

typedef struct Cell {
    int32_t x, y, z;
} Cell;

typedef struct CellSlot {
    Cell cell;
    uint32_t value; /* NO_INDEX in a free slot */
} CellSlot;

typedef struct CellTable {
    CellSlot *slots;
    size_t count, capacity; /* the capacity is a power of two */
} CellTable;

static inline Cell cell_at(Vec3 point, double size)
{
    return (Cell){(int32_t)floor(point.x / size), (int32_t)floor(point.y / size), (int32_t)floor(point.z / size)};
}

static inline Cell cell_offset(Cell cell, int x, int y, int z)
{
    return (Cell){cell.x + x, cell.y + y, cell.z + z};
}

/* Returns the cell's value, or NO_INDEX if it has none. */
uint32_t cell_table_get(const CellTable *table, Cell cell);

/* Returns a pointer to the cell's value, and adds the cell if it is new. A new cell holds NO_INDEX, which the caller
 * must replace before the next call. The next call may also invalidate the pointer. NULL means that the run has
 * failed. */
uint32_t *cell_table_put(CellTable *table, Cell cell, Run *run);

#endif
