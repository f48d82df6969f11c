/* Little-endian numbers, written to an output and read back from bytes that are not trusted. */
#ifndef ENGINE_EXPORT_BINARY_H
#define ENGINE_EXPORT_BINARY_H

#include <string.h>

#include "engine/core/output.h"
#include "engine/geometry/mesh/mesh.h"

/* Binary formats take numbers, vectors and triangles straight from memory. */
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

/* A read past the end gives zeros and sets `damaged`, so a parser checks once. It may set `damaged` itself. */
typedef struct Input {
    const uint8_t *bytes;
    size_t size; /* what is left */
    bool damaged;
} Input;

/* Splits off the next bytes. If there are too few, both inputs are damaged and the new one is empty. */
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

/* Four characters as the number that they spell in a file. */
static inline uint32_t tag_of(const char name[4])
{
    uint32_t tag;

    memcpy(&tag, name, sizeof tag);
    return tag;
}

#endif
