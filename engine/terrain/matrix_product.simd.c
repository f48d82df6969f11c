#include "engine/terrain/matrix_product.h"

#include "engine/core/simd.h"

/* Eight sums stay in registers, which is enough to keep the multipliers and adders busy. */
void ISA_NAME(tile_product)(size_t depth, const float (*left)[TILE_ROWS], const float (*right)[TILE_COLUMNS],
                            float tile[TILE_ROWS][TILE_COLUMNS])
{
    for (size_t column = 0; column < TILE_COLUMNS; column += 2 * (size_t)LANES) {
        Floats sums[TILE_ROWS][2] = {0};

        for (size_t k = 0; k < depth; k++) {
            Floats first = lanes_load(&right[k][column]), second = lanes_load(&right[k][column + LANES]);
#pragma GCC unroll 4
            for (int row = 0; row < TILE_ROWS; row++) {
                sums[row][0] += first * left[k][row];
                sums[row][1] += second * left[k][row];
            }
        }
#pragma GCC unroll 4
        for (int row = 0; row < TILE_ROWS; row++) {
            lanes_store(&tile[row][column], sums[row][0]);
            lanes_store(&tile[row][column + LANES], sums[row][1]);
        }
    }
}
