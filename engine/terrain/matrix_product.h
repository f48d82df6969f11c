/* The matrix product that sums the waves of a band; see band.c. */
#ifndef ENGINE_TERRAIN_MATRIX_PRODUCT_H
#define ENGINE_TERRAIN_MATRIX_PRODUCT_H

#include <stddef.h>

#include "engine/core/isa.h"

enum {
    TILE_ROWS = 4,
    TILE_COLUMNS = 32,
};

/* tile[r][c] = the sum over k, in order, of left[k][r] * right[k][c]. */
typedef void TileProduct(size_t depth, const float (*left)[TILE_ROWS], const float (*right)[TILE_COLUMNS],
                         float tile[TILE_ROWS][TILE_COLUMNS]);
ISA_DECLARE(TileProduct, tile_product);

#endif
