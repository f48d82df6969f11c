/* NumPy's .npy format: the header of any array, and the reader of a stored heightmap.npy. */
#ifndef ENGINE_EXPORT_NPY_H
#define ENGINE_EXPORT_NPY_H

#include "engine/export/binary.h"
#include "engine/geometry/heightfield/heightfield.h"

/* Fills in `field->heights`, which belong to the run. The caller must set `field->samples` first. Fails with WW_DAMAGED
 * if the file is not an array of that size, or if a height is not finite. */
bool npy_read_heights(Input file, Run *run, Heightfield *field);

enum {
    NPY_HEADER_SIZE = 128 /* bytes; the format requires a multiple of 64 */
};

/* Makes the header of an array of one to three dimensions. `type` is NumPy's code, such as "<f4". */
void npy_make_header(const char *type, const size_t *shape, size_t dimensions, char header[NPY_HEADER_SIZE]);

#endif
