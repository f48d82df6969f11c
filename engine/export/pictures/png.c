/* A PNG holds rows that are filtered, then compressed, then framed in chunks. See https://www.w3.org/TR/png/.
 *
 * Previews and textures are RGB and small. They are compressed by libdeflate, because zlib (and so libpng) takes longer
 * to compress a preview than we take to draw it. But libdeflate needs all its input at once, and a height map can have
 * 8193 x 8193 pixels. So the other formats go through zlib, one row at a time. */
#include "engine/export/pictures/png.h"

#include <assert.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    COMPRESSION_LEVEL = 1,
    CHUNK_SIZE = 8192, /* bytes of zlib's output in each IDAT chunk */
    MAX_PALETTE_SIZE = 256,
};

/* A filter stores each byte as its difference from a prediction. The numbers are the PNG standard's. */
typedef enum Filter {
    FILTER_NONE = 0,
    FILTER_UP = 2,    /* turns the background and vertical lines into runs of zeros */
    FILTER_PAETH = 4, /* suits smooth heights */
} Filter;

typedef struct Encoding {
    uint8_t bit_depth, colour_type; /* as in the IHDR chunk */
    size_t pixel_size;              /* bytes */
    Filter filter;
} Encoding;

static const Encoding encodings[] = {
    [PIXELS_RGB] = {8, 2, 3, FILTER_UP},
    [PIXELS_GREY_16] = {16, 0, 2, FILTER_PAETH},
    [PIXELS_INDEXED] = {8, 3, 1, FILTER_NONE},
};

_Static_assert(sizeof(Colour) == 3, "a row of colours must be a row of PNG samples");

/* ---- Chunks ---- */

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

static void write_header(const PngImage *image, Output *output)
{
    uint8_t header[13] = {[8] = encodings[image->format].bit_depth, [9] = encodings[image->format].colour_type};

    put_big_endian(&header[0], (uint32_t)image->width);
    put_big_endian(&header[4], (uint32_t)image->height);
    output_text(output, "\x89PNG\r\n\x1a\n");
    write_chunk(output, "IHDR", header, sizeof header);
    if (image->palette)
        write_chunk(output, "PLTE", image->palette, image->palette_size * sizeof(Colour));
}

/* ---- Filters ---- */

typedef uint8_t ByteLanes __attribute__((vector_size(16), aligned(1), may_alias));

static void filter_up(const uint8_t *row, const uint8_t *above, size_t size, uint8_t *filtered)
{
    size_t i = 0;

    for (; i + sizeof(ByteLanes) <= size; i += sizeof(ByteLanes))
        *(ByteLanes *)&filtered[i] = *(const ByteLanes *)&row[i] - *(const ByteLanes *)&above[i];
    for (; i < size; i++)
        filtered[i] = (uint8_t)(row[i] - above[i]);
}

/* Predicts each byte by whichever of three neighbours is nearest to left + up - corner. */
static void filter_paeth(const uint8_t *row, const uint8_t *above, size_t size, size_t pixel_size, uint8_t *filtered)
{
    filter_up(row, above, pixel_size, filtered); /* the first pixel has no neighbour on its left */
    for (size_t i = pixel_size; i < size; i++) {
        int left = row[i - pixel_size], up = above[i], corner = above[i - pixel_size];
        int to_left = abs(up - corner), to_up = abs(left - corner), to_corner = abs(left + up - 2 * corner);
        int nearer = to_left <= to_up ? left : up, to_nearer = to_left <= to_up ? to_left : to_up;

        filtered[i] = (uint8_t)(row[i] - (to_nearer <= to_corner ? nearer : corner));
    }
}

typedef struct Rows {
    const PngImage *image;
    size_t size;     /* bytes in a row of pixels; a filtered row has one more, which names its filter */
    uint8_t *pixels; /* two rows, which take turns as the current row and the one above it; zeros at first */
} Rows;

/* Call this for each row in order, from the top. */
static void filter_row(const Rows *rows, size_t y, uint8_t *filtered)
{
    const Encoding *encoding = &encodings[rows->image->format];
    uint8_t *row = &rows->pixels[y % 2 * rows->size], *above = &rows->pixels[(y + 1) % 2 * rows->size];

    rows->image->fill_row(rows->image->context, y, row);
    filtered[0] = (uint8_t)encoding->filter;
    if (encoding->filter == FILTER_UP)
        filter_up(row, above, rows->size, &filtered[1]);
    else if (encoding->filter == FILTER_PAETH)
        filter_paeth(row, above, rows->size, encoding->pixel_size, &filtered[1]);
    else
        memcpy(&filtered[1], row, rows->size);
}

/* ---- Compression ---- */

static void compress_at_once(const Rows *rows, Run *run, Output *output)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(COMPRESSION_LEVEL);

    if (!compressor) {
        run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
        return;
    }

    size_t size = rows->image->height * (rows->size + 1), capacity = libdeflate_zlib_compress_bound(compressor, size);
    uint8_t *filtered = run_alloc_raw(run, size, 1), *compressed = run_alloc_raw(run, capacity, 1);
    if (filtered && compressed) {
        for (size_t y = 0; y < rows->image->height; y++)
            filter_row(rows, y, &filtered[y * (rows->size + 1)]);
        write_chunk(output, "IDAT", compressed,
                    libdeflate_zlib_compress(compressor, filtered, size, compressed, capacity));
    }
    libdeflate_free_compressor(compressor);
}

static void compress_by_rows(const Rows *rows, Run *run, Output *output)
{
    size_t height = rows->image->height;
    uint8_t chunk[CHUNK_SIZE], *filtered = run_alloc_raw(run, rows->size + 1, 1);
    z_stream stream = {.next_out = chunk, .avail_out = CHUNK_SIZE};

    if (deflateInit(&stream, COMPRESSION_LEVEL) != Z_OK) {
        run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
        return;
    }
    for (size_t y = 0; filtered && y < height && run_poll(run, (double)y / (double)height); y++) {
        filter_row(rows, y, filtered);
        stream.next_in = filtered;
        stream.avail_in = (unsigned)rows->size + 1;

        /* zlib returns when it has taken the whole row, has filled the chunk, or has ended the stream. */
        while (deflate(&stream, y + 1 < height ? Z_NO_FLUSH : Z_FINISH) == Z_OK && !stream.avail_out) {
            write_chunk(output, "IDAT", chunk, CHUNK_SIZE);
            stream.next_out = chunk;
            stream.avail_out = CHUNK_SIZE;
        }
    }
    if (stream.avail_out < CHUNK_SIZE)
        write_chunk(output, "IDAT", chunk, CHUNK_SIZE - stream.avail_out);
    deflateEnd(&stream);
}

bool png_write(const PngImage *image, Run *run, Output *output)
{
    size_t row_size = image->width * encodings[image->format].pixel_size;
    Rows rows = {image, row_size, run_alloc(run, 2, row_size)};

    assert((image->format == PIXELS_INDEXED) == (image->palette != NULL) && image->palette_size <= MAX_PALETTE_SIZE);
    if (!rows.pixels)
        return false;
    write_header(image, output);
    if (image->format == PIXELS_RGB)
        compress_at_once(&rows, run, output);
    else
        compress_by_rows(&rows, run, output);
    write_chunk(output, "IEND", "", 0);
    return !run->failed;
}

static void copy_canvas_row(const void *context, size_t row, uint8_t *pixels)
{
    const Canvas *canvas = context;

    memcpy(pixels, &canvas->pixels[row * (size_t)canvas->width], (size_t)canvas->width * sizeof(Colour));
}

bool canvas_write_png(const Canvas *canvas, Run *run, Output *output)
{
    PngImage image = {(size_t)canvas->width, (size_t)canvas->height, PIXELS_RGB, copy_canvas_row, .context = canvas};

    return png_write(&image, run, output);
}
