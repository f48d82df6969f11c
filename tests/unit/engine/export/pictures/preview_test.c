#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "engine/export/pictures/legend.h"
#include "engine/export/pictures/palette.h"
#include "engine/export/pictures/png.h"
#include "tests/unit/engine/export/sample.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

/* Decodes with libpng, which checks the checksums of the chunks and of the compressed stream. The canvas has only its
 * size and `pixels`, which the caller must free(). */
static Canvas decode(const void *bytes, size_t size)
{
    png_image image = {.version = PNG_IMAGE_VERSION};

    ck_assert_msg(png_image_begin_read_from_memory(&image, bytes, size), "%s", image.message);
    ck_assert_uint_eq(image.format, PNG_FORMAT_RGB);

    Colour *pixels = calloc((size_t)image.width * image.height, sizeof *pixels);
    ck_assert_msg(png_image_finish_read(&image, NULL, pixels, 0, NULL) && !image.warning_or_error, "%s", image.message);
    return (Canvas){.width = (int)image.width, .height = (int)image.height, .pixels = pixels};
}

static Canvas preview_of(const World *world)
{
    Bytes file = exported(world, "preview.png");
    Canvas picture = decode(file.data, file.size);

    free(file.data);
    return picture;
}

static Colour colour_at(const Canvas *picture, const World *world, Vec3 point)
{
    View view = legend_fit_view(world->bounds);
    CanvasPoint position = view_to_canvas(&view, point);

    return picture->pixels[(int)position.y * picture->width + (int)position.x];
}

static int difference(Colour a, Colour b)
{
    return abs(a.red - b.red) + abs(a.green - b.green) + abs(a.blue - b.blue);
}

TEST(a_png_decodes_to_the_canvas)
{
    Run run;
    Canvas canvas;
    Random random = random_stream(1, "pixels", 0);

    run_begin(&run, NULL);
    Output file = output_to_memory(&run);
    ck_assert(canvas_create(37, 11, COLOUR_BACKGROUND, &run, &canvas));
    for (int i = 0; i < canvas.width * canvas.height; i++)
        memcpy(&canvas.pixels[i], &(uint64_t){random_bits(&random)}, sizeof(Colour));
    ck_assert(canvas_write_png(&canvas, &run, &file));

    Canvas decoded = decode(file.bytes, file.size);
    ck_assert(decoded.width == 37 && decoded.height == 11);
    ck_assert_mem_eq(decoded.pixels, canvas.pixels, sizeof(Colour) * 37 * 11);
    free(decoded.pixels);
    ck_assert(run_end(&run, NULL, NULL));
}

TEST(a_preview_has_x_to_the_right_and_y_upward_and_marks_the_mission)
{
    World world = sample_world();
    Vec3 route[] = {{5, 5, 0}, {20, 5, 0}};
    Mission mission = {.start = route[0], .goal = route[1], .route = {route, 2, 2}};

    world.missions.items = &mission;
    world.missions.count = 1;

    Canvas picture = preview_of(&world);
    View view = legend_fit_view(world.bounds);
    CanvasPoint origin = view_to_canvas(&view, world.bounds.min), far = view_to_canvas(&view, world.bounds.max);
    ck_assert(picture.width == 768 && origin.x < far.x && origin.y > far.y);
    ck_assert_int_gt(difference(colour_at(&picture, &world, (Vec3){3, 16, 0}), COLOUR_BACKGROUND), 150);
    ck_assert_int_eq(difference(colour_at(&picture, &world, (Vec3){37, 16, 0}), COLOUR_BACKGROUND), 0);
    ck_assert_int_eq(difference(colour_at(&picture, &world, mission.start), COLOUR_START), 0);
    ck_assert_int_eq(difference(colour_at(&picture, &world, mission.goal), COLOUR_GOAL), 0);
    ck_assert_int_eq(difference(colour_at(&picture, &world, (Vec3){12, 5, 0}), COLOUR_ROUTE), 0);
    free(picture.pixels);
}

TEST(an_overpass_takes_its_own_tint_and_hides_the_route_below)
{
    World *world = make_world("{'nodes': [[-30,0,0], [60,0,0], [80,30,5], [50,55,9], [0,30,14], [0,-30,14]],"
                              " 'tunnels': [{'nodes': [0,1]}, {'nodes': [1,2,3,4]}, {'nodes': [4,5]}],"
                              " 'radius': 3, 'roughness': 0, 'start': 0, 'goal': 1}");
    Canvas picture = preview_of(world);
    Colour lower = colour_at(&picture, world, (Vec3){30, 1, 0}), upper = colour_at(&picture, world, (Vec3){0, 15, 0});

    ck_assert_int_gt(difference(lower, upper), 100);
    ck_assert_int_lt(difference(colour_at(&picture, world, (Vec3){0, 1, 0}), upper), 20);
    ck_assert_int_lt(difference(colour_at(&picture, world, (Vec3){30, 0, 0}), COLOUR_ROUTE), 20);
    ck_assert_int_gt(difference(colour_at(&picture, world, (Vec3){0, 0, 0}), COLOUR_ROUTE), 80);
    free(picture.pixels);
    ww_world_free(world);
}

TEST(a_preview_keeps_its_size_whatever_the_bounds)
{
    static const Box boxes[] = {{{0, 0, 0}, {0, 0, 0}},
                                {{0, 0, 0}, {1e5, 3, 3}},
                                {{0, 0, 0}, {3, 1e5, 3}},
                                {{1e12, 1e12, 1e12}, {1e12, 1e12, 1e12}},
                                {{-1e12, -1e12, -1e12}, {1e12, 1e12, 1e12}}};

    for (size_t i = 0; i < COUNT_OF(boxes); i++) {
        World world = sample_world();

        world.bounds = boxes[i];

        Canvas picture = preview_of(&world);
        ck_assert_int_eq(picture.width > picture.height ? picture.width : picture.height, 768);
        ck_assert(picture.width >= 512 && picture.height >= 384);
        free(picture.pixels);
    }
}
