/* heightmap.npy as a stored part. */
#ifndef ENGINE_EXPORT_NPY_H
#define ENGINE_EXPORT_NPY_H

#include "engine/export/binary.h"
#include "engine/geometry/heightfield/heightfield.h"

/* Copies out the heights of a field whose `samples` is set. Fails with WW_DAMAGED. */
bool npy_read_heights(Input file, Run *run, Heightfield *field);

enum {
    NPY_HEADER_SIZE = 128 /* the format pads it to a multiple of 64 */
};

/* For an array of up to three dimensions. `type` is NumPy's code, such as "<f4". */
void npy_make_header(const char *type, const size_t *shape, size_t dimensions, char header[NPY_HEADER_SIZE]);

#endif
