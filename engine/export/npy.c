/* heightmap.npy: NumPy's format 1.0, which is a header in Python's syntax and then the array as it lies in memory. */
#include "engine/export/npy.h"

#include <assert.h>
#include <stdio.h>

#include "engine/export/formats.h"
#include "engine/export/progress.h"

enum {
    PREFIX_SIZE = 10 /* bytes for the magic string, the version and the length of the rest of the header */
};

void npy_make_header(const char *type, const size_t *shape, size_t dimensions, char header[NPY_HEADER_SIZE])
{
    static const char prefix[PREFIX_SIZE] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, NPY_HEADER_SIZE - PREFIX_SIZE, 0};
    char *at = header + PREFIX_SIZE, *end = header + NPY_HEADER_SIZE;

    assert(dimensions >= 1 && dimensions <= 3);
    memcpy(header, prefix, PREFIX_SIZE);
    at += snprintf(at, (size_t)(end - at), "{'descr': '%s', 'fortran_order': False, 'shape': (", type);
    for (size_t i = 0; i < dimensions; i++)
        at += snprintf(at, (size_t)(end - at), "%s%zu", i ? ", " : "", shape[i]);
    at += snprintf(at, (size_t)(end - at), "%s), }", dimensions == 1 ? "," : "");
    assert(at < end);
    memset(at, ' ', (size_t)(end - at));
    end[-1] = '\n';
}

static void make_header(size_t samples, char header[NPY_HEADER_SIZE])
{
    npy_make_header("<f4", (size_t[]){samples, samples}, 2, header);
}

bool export_heightmap_npy(const World *world, Run *run, Output *output)
{
    const Heightfield *field = &world->ground.field;
    char header[NPY_HEADER_SIZE];

    make_header(field->samples, header);
    output_bytes(output, header, sizeof header);
    export_stage(run, 1);
    for (size_t row = 0; row < field->samples && run_poll(run, (double)row / field->samples); row++)
        output_bytes(output, &field->heights[row * field->samples], field->samples * sizeof(float));
    return !run->failed;
}

bool npy_read_heights(Input file, Run *run, Heightfield *field)
{
    size_t count = (size_t)field->samples * field->samples;
    char header[NPY_HEADER_SIZE];

    assert(field->samples > 0);
    make_header(field->samples, header);
    if (file.size != NPY_HEADER_SIZE + count * sizeof(float) || memcmp(file.bytes, header, NPY_HEADER_SIZE) != 0)
        return run_fail(run, WW_DAMAGED, NULL,
                        "the stored heightmap.npy is damaged: it is not an array of the world's size");
    field->heights = run_copy(run, file.bytes + NPY_HEADER_SIZE, count, sizeof(float));
    for (size_t i = 0; field->heights && i < count && poll_progress(run, i, count); i++)
        if (!isfinite(field->heights[i]))
            return run_fail(run, WW_DAMAGED, NULL, "the stored heightmap.npy is damaged: a height is not finite");
    return !run->failed;
}
