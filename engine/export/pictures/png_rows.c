#include "engine/export/pictures/png_rows.h"

#include <png.h>

static void pass_on(png_structp png, png_bytep bytes, size_t size)
{
    output_bytes(png_get_io_ptr(png), bytes, size);
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

/* libpng would print these. With arguments that are right, it fails only for want of memory. */
static void give_up(png_structp png, png_const_charp message)
{
    run_fail(png_get_error_ptr(png), WW_NO_MEMORY, NULL, "a PNG could not be written: %s", message);
    png_longjmp(png, 1);
}

static void keep_quiet(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void write_all(png_structp png, png_infop info, const RowImage *image, uint8_t *pixels, Output *output)
{
    if (setjmp(png_jmpbuf(png)))
        return;
    png_set_write_fn(png, output, pass_on, flush_nothing);
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, image->palette ? 8 : 16,
                 image->palette ? PNG_COLOR_TYPE_PALETTE : PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (image->palette)
        png_set_PLTE(png, info, (png_const_colorp)image->palette, (int)image->palette_size);
    png_set_filter(png, 0, image->palette ? PNG_FILTER_NONE : PNG_FILTER_PAETH);
    png_set_compression_level(png, 1);
    png_write_info(png, info);
    for (size_t row = 0; row < image->height; row++) {
        if (!run_poll(output->run, (double)row / (double)image->height))
            return;
        image->fill_row(image->context, row, pixels);
        png_write_row(png, pixels);
    }
    png_write_end(png, info);
}

bool png_write_by_rows(const RowImage *image, Run *run, Output *output)
{
    uint8_t *pixels = run_alloc(run, image->width, 2);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, run, give_up, keep_quiet);
    png_infop info = png ? png_create_info_struct(png) : NULL;

    if (pixels && info)
        write_all(png, info, image, pixels, output);
    else
        run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
    png_destroy_write_struct(&png, &info);
    return !run->failed;
}
