/* Writes long lists of numbers for the text formats. */
#ifndef ENGINE_EXPORT_MESHES_NUMBER_LISTS_H
#define ENGINE_EXPORT_MESHES_NUMBER_LISTS_H

#include "engine/core/output.h"
#include "engine/core/vector.h"

enum {
    POSITION_DECIMALS = 5, /* vertices can be 0.8 mm apart, and thin triangles must keep their area */
    NORMAL_DECIMALS = 4,
};

/* A vector is written as `open`, its coordinates separated by `comma`, and `close`. The text `between` separates the
 * vectors. Each coordinate is first multiplied by `scale`. */
typedef struct VectorStyle {
    const char *open, *comma, *close, *between;
    int decimals;
    double scale;
} VectorStyle;

/* Reports its progress as that of the current stage. False means that the run has failed. */
bool write_vectors_as_text(const Vec3f *vectors, size_t count, VectorStyle style, Output *output);

#endif
