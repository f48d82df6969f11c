/* Writes little-endian numbers to an output, and reads them back from bytes that may be damaged. */
#ifndef ENGINE_EXPORT_BINARY_H
#define ENGINE_EXPORT_BINARY_H

#include <assert.h>
#include <string.h>

#include "engine/core/output.h"
#include "engine/geometry/mesh/mesh.h"

/* The binary formats copy numbers, vectors and triangles straight from memory. */
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the processor must be little-endian");
_Static_assert(sizeof(Vec3f) == 12 && sizeof(Triangle) == 12, "vectors and triangles must have no padding");

static inline void output_u32(Output *output, uint32_t value)
{
    output_bytes(output, &value, sizeof value);
}

static inline void output_u64(Output *output, uint64_t value)
{
    output_bytes(output, &value, sizeof value);
}

static inline void output_f64(Output *output, double value)
{
    output_bytes(output, &value, sizeof value);
}

/* Bytes that are being read. A read past the end returns zeros and sets `damaged`, so a parser needs to check only
 * once, at its end. A parser may also set `damaged` itself. */
typedef struct Input {
    const uint8_t *bytes;
    size_t size; /* bytes that are left to read */
    bool damaged;
} Input;

/* Consumes the next `size` bytes, and returns them as a new input. If too few are left, both inputs are marked as
 * damaged and the new one is empty. */
static inline Input input_take(Input *input, uint64_t size)
{
    if (input->damaged || size > input->size) {
        input->damaged = true;
        return (Input){input->bytes, 0, true};
    }
    Input taken = {input->bytes, size, false};
    input->bytes += size;
    input->size -= size;
    return taken;
}

static inline uint64_t input_unsigned(Input *input, size_t size)
{
    Input taken = input_take(input, size);
    uint64_t value = 0;

    assert(size <= sizeof value);
    if (!taken.damaged)
        memcpy(&value, taken.bytes, size);
    return value;
}

static inline uint32_t input_u32(Input *input)
{
    return (uint32_t)input_unsigned(input, sizeof(uint32_t));
}

static inline uint64_t input_u64(Input *input)
{
    return input_unsigned(input, sizeof(uint64_t));
}

static inline double input_f64(Input *input)
{
    uint64_t bits = input_u64(input);
    double value;

    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Returns a tag of four characters as the number that has the same bytes in a file. */
static inline uint32_t tag_of(const char name[4])
{
    uint32_t tag;

    memcpy(&tag, name, sizeof tag);
    return tag;
}

#endif
