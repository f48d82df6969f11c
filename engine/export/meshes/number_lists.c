#include "engine/export/meshes/number_lists.h"

#include "engine/export/progress.h"

bool write_vectors_as_text(const Vec3f *vectors, size_t count, VectorStyle style, Output *output)
{
    for (size_t i = 0; i < count && poll_progress(output->run, i, count); i++) {
        const float coordinates[] = {vectors[i].x, vectors[i].y, vectors[i].z};

        output_text(output, i ? style.between : "");
        for (size_t axis = 0; axis < COUNT_OF(coordinates); axis++) {
            output_text(output, axis ? style.comma : style.open);
            output_decimal(output, coordinates[axis] * style.scale, style.decimals);
        }
        output_text(output, style.close);
    }
    return !output->run->failed;
}
