/* The PNG writer, checked against libpng's reader. preview_test.c checks a canvas. */
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "engine/core/random.h"
#include "engine/export/pictures/png.h"
#include "tests/unit/engine/export/sample.h"
#include "tests/unit/unit.h"

static const Colour palette[] = {{1, 2, 3}, {40, 50, 60}, {255, 0, 128}, {9, 9, 9}};

/* What a test image's rows hold: random bytes below `limit`. A small limit gives many ties in the Paeth filter. */
typedef struct Noise {
    size_t row_size;
    unsigned limit;
} Noise;

static void fill_noise(const void *context, size_t row, uint8_t *pixels)
{
    const Noise *noise = context;
    Random random = random_stream(1, "pixels", row);

    for (size_t i = 0; i < noise->row_size; i++)
        pixels[i] = (uint8_t)(random_bits(&random) % noise->limit);
}

static WwStatus write_image(const PngImage *image, WwOptions options, Bytes *file)
{
    WwError *error = NULL;
    Run run;

    run_begin(&run, &options);
    Output output = output_to_callback(&run, bytes_collect, file);
    if (run_stage(&run, "exporting", 1) && png_write(image, &run, &output))
        output_finish(&output);

    WwStatus status = run_end(&run, NULL, &error) ? WW_OK : error->status;
    ww_error_free(error);
    return status;
}

static void fail_test(png_structp reader, png_const_charp message)
{
    (void)reader;
    ck_abort_msg("libpng: %s", message);
}

static void expect_round_trip(const PngImage *image, WwOptions options, int bit_depth, int colour_type)
{
    const Noise *noise = image->context;
    uint8_t *expected = malloc(noise->row_size);
    png_colorp colours = NULL;
    int colour_count = 0;
    Bytes file = {0};

    ck_assert_int_eq(write_image(image, options, &file), WW_OK);

    FILE *stream = fmemopen(file.data, file.size, "r");
    png_structp reader = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, fail_test, fail_test);
    png_infop info = png_create_info_struct(reader);
    png_init_io(reader, stream);
    png_read_png(reader, info, PNG_TRANSFORM_IDENTITY, NULL);
    png_get_PLTE(reader, info, &colours, &colour_count);

    ck_assert(png_get_image_width(reader, info) == image->width && png_get_image_height(reader, info) == image->height);
    ck_assert(png_get_bit_depth(reader, info) == bit_depth && png_get_color_type(reader, info) == colour_type);
    ck_assert_uint_eq(colour_count, image->palette_size);
    ck_assert(!image->palette || memcmp(colours, image->palette, image->palette_size * sizeof(Colour)) == 0);
    for (size_t row = 0; row < image->height; row++) {
        fill_noise(noise, row, expected);
        ck_assert_msg(memcmp(png_get_rows(reader, info)[row], expected, noise->row_size) == 0, "row %zu differs", row);
    }
    png_destroy_read_struct(&reader, &info, NULL);
    fclose(stream);
    free(expected);
    free(file.data);
}

TEST(a_png_of_each_format_decodes_to_its_rows)
{
    static const size_t sizes[][2] = {{1, 1}, {1, 9}, {37, 1}, {37, 11}, {8193, 7}};

    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        size_t width = sizes[i][0], height = sizes[i][1];
        PngImage rgb = {width, height, PIXELS_RGB, fill_noise, .context = &(Noise){3 * width, 256}};
        PngImage rough = {width, height, PIXELS_GREY_16, fill_noise, .context = &(Noise){2 * width, 256}};
        PngImage smooth = {width, height, PIXELS_GREY_16, fill_noise, .context = &(Noise){2 * width, 4}};
        PngImage indexed = {width, height, PIXELS_INDEXED, fill_noise, &(Noise){width, 4}, palette, COUNT_OF(palette)};

        expect_round_trip(&rgb, (WwOptions){0}, 8, PNG_COLOR_TYPE_RGB);
        expect_round_trip(&rough, (WwOptions){0}, 16, PNG_COLOR_TYPE_GRAY);
        expect_round_trip(&smooth, (WwOptions){0}, 16, PNG_COLOR_TYPE_GRAY);
        expect_round_trip(&indexed, (WwOptions){0}, 8, PNG_COLOR_TYPE_PALETTE);
    }
}

/* Random bytes do not compress, so these streams end just before, at and just after the 8192 bytes of one chunk. */
TEST(a_png_may_end_anywhere_in_a_chunk)
{
    for (size_t width = 4080; width < 4100; width++) {
        PngImage image = {width, 1, PIXELS_GREY_16, fill_noise, .context = &(Noise){2 * width, 256}};

        expect_round_trip(&image, (WwOptions){0}, 16, PNG_COLOR_TYPE_GRAY);
    }
}

static const Noise wide_noise = {16386, 256};
static const PngImage wide_image = {8193, 100, PIXELS_GREY_16, fill_noise, .context = &wide_noise};

TEST(a_height_map_needs_memory_for_only_a_few_rows)
{
    expect_round_trip(&wide_image, (WwOptions){.memory_limit = 10 * wide_noise.row_size}, 16, PNG_COLOR_TYPE_GRAY);
}

static bool cancel_half_way(void *last_fraction, const char *stage, double fraction)
{
    (void)stage;
    *(double *)last_fraction = fraction;
    return fraction < 0.5;
}

TEST(a_height_map_reports_progress_and_stops_at_a_cancel)
{
    double last_fraction = 0;
    WwOptions options = {.progress = cancel_half_way, .user = &last_fraction};
    Bytes file = {0};

    ck_assert_int_eq(write_image(&wide_image, options, &file), WW_CANCELLED);
    ck_assert_double_eq_tol(last_fraction, 0.5, 0.02);
    ck_assert(file.size > 40 * wide_noise.row_size && file.size < 52 * wide_noise.row_size);
    free(file.data);
}
