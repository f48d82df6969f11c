/* libpng compresses only through zlib, which alone would take longer than drawing a preview. So this frames
 * libdeflate's output in the three chunks that a PNG needs. */
#include "engine/export/pictures/png.h"

#include <libdeflate.h>

enum {
    COMPRESSION_LEVEL = 1,
    BIT_DEPTH = 8,
    COLOUR_TYPE_RGB = 2,
    FILTER_UP = 2,
};

_Static_assert(sizeof(Colour) == 3, "a row of colours must be a row of PNG samples");

typedef uint8_t ByteLanes __attribute__((vector_size(16), aligned(1), may_alias));

static void put_big_endian(uint8_t bytes[4], uint32_t value)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(value >> (24 - 8 * i));
}

static void write_chunk(Output *output, const char type[4], const void *data, size_t size)
{
    uint8_t length[4], checksum[4];

    put_big_endian(length, (uint32_t)size);
    put_big_endian(checksum, libdeflate_crc32(libdeflate_crc32(0, type, 4), data, size));
    output_bytes(output, length, sizeof length);
    output_bytes(output, type, 4);
    output_bytes(output, data, size);
    output_bytes(output, checksum, sizeof checksum);
}

static void subtract(const uint8_t *row, const uint8_t *above, size_t size, uint8_t *difference)
{
    size_t i = 0;

    for (; i + sizeof(ByteLanes) <= size; i += sizeof(ByteLanes))
        *(ByteLanes *)&difference[i] = *(const ByteLanes *)&row[i] - *(const ByteLanes *)&above[i];
    for (; i < size; i++)
        difference[i] = (uint8_t)(row[i] - above[i]);
}

/* Each row as its difference from the one above, which turns background and upright lines into runs of zeros. */
static uint8_t *filter(const Canvas *canvas, Run *run, size_t *size)
{
    size_t stride = (size_t)canvas->width * sizeof(Colour), height = (size_t)canvas->height;
    const uint8_t *above = run_alloc(run, stride, 1);
    uint8_t *filtered = above ? run_alloc_raw(run, height, stride + 1) : NULL;

    for (size_t i = 0; filtered && i < height; i++) {
        const uint8_t *row = (const uint8_t *)canvas->pixels + i * stride;

        filtered[i * (stride + 1)] = FILTER_UP;
        subtract(row, above, stride, &filtered[i * (stride + 1) + 1]);
        above = row;
    }
    *size = height * (stride + 1);
    return filtered;
}

/* Replaces `*size` with that of the result. */
static uint8_t *compress(const uint8_t *bytes, size_t *size, Run *run)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(COMPRESSION_LEVEL);

    if (!compressor) {
        run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
        return NULL;
    }
    size_t capacity = libdeflate_zlib_compress_bound(compressor, *size);
    uint8_t *compressed = run_alloc_raw(run, capacity, 1);

    if (compressed)
        *size = libdeflate_zlib_compress(compressor, bytes, *size, compressed, capacity);
    libdeflate_free_compressor(compressor);
    return compressed;
}

bool canvas_write_png(const Canvas *canvas, Run *run, Output *output)
{
    uint8_t header[13] = {[8] = BIT_DEPTH, [9] = COLOUR_TYPE_RGB};
    size_t size;
    const uint8_t *filtered = filter(canvas, run, &size);
    const uint8_t *compressed = filtered ? compress(filtered, &size, run) : NULL;

    if (!compressed)
        return false;
    put_big_endian(&header[0], (uint32_t)canvas->width);
    put_big_endian(&header[4], (uint32_t)canvas->height);
    output_text(output, "\x89PNG\r\n\x1a\n");
    write_chunk(output, "IHDR", header, sizeof header);
    write_chunk(output, "IDAT", compressed, size);
    write_chunk(output, "IEND", "", 0);
    return !run->failed;
}
