/* Long lists of numbers, for the formats that are text. */
#ifndef ENGINE_EXPORT_MESHES_NUMBER_LISTS_H
#define ENGINE_EXPORT_MESHES_NUMBER_LISTS_H

#include "engine/core/output.h"
#include "engine/core/vector.h"

enum {
    POSITION_DECIMALS = 5, /* vertices may be 0.8 mm apart, and the slivers between them must keep their area */
    NORMAL_DECIMALS = 4,
};

/* Each vector is `open`, its coordinates with `comma` between them, and `close`; `between` parts the vectors. */
typedef struct VectorStyle {
    const char *open, *comma, *close, *between;
    int decimals;
    double scale;
} VectorStyle;

/* Reports its progress through the stage. False means that the run has failed. */
bool write_vectors_as_text(const Vec3f *vectors, size_t count, VectorStyle style, Output *output);

#endif
