/* Rasterises triangles with edge functions (Pineda, "A parallel algorithm for polygon rasterization"), working on the
 * four samples of a pixel at once. Vertices are snapped to integers, so that no sample falls in a crack between
 * neighbouring triangles. */
#include "engine/export/pictures/depth_buffer.h"

#include <assert.h>

#include "engine/core/quad.h"
#include "engine/export/progress.h"

enum {
    LEVELS = 1 << 15, /* height levels; a float then has 8 bits left for the light */
    LIGHTS = 255,

    /* The units of snapped coordinates. DEPTH_BUFFER_MAX_SIDE keeps the coordinates below 2^15, so an edge function
     * fits in 32 bits. */
    SAMPLE_BITS = 4,
    SAMPLE = 1 << SAMPLE_BITS,
    PIXEL = 2 * SAMPLE,
};

#define COARSE_SAMPLE 0.75 /* m: samples farther apart than this may miss a narrow passage altogether */
#define FLOOR_NORMAL 0.7F  /* a vertex is on a floor if its normal's z is at least this */
#define AMBIENT_LIGHT 0.36F

/* The sun is at the upper left, as on maps. With light from elsewhere, people see hollows as bumps. */
static const Vec3f sun = {-0.48F, 0.48F, 0.73F};

/* A vertex in snapped coordinates, in which the first sample is at (0, 0). */
typedef struct ScreenVertex {
    uint16_t x, y;
    uint16_t level, light;
} ScreenVertex;

/* Maps a vertex's x, y, z and the cosine of its normal's angle to the sun to the four members of a ScreenVertex. */
typedef struct Projection {
    Floats origin, scale, least, most;
} Projection;

static Projection make_projection(const View *view, const DepthBuffer *depth)
{
    double scale = view->scale * PIXEL, inset = 0.25 / view->scale;

    return (Projection){
        .origin = {(float)(view->left + inset), (float)(view->top - inset), (float)depth->base,
                   -AMBIENT_LIGHT / (1 - AMBIENT_LIGHT)},
        .scale = {(float)scale, (float)-scale, (float)(1 / depth->step), LIGHTS * (1 - AMBIENT_LIGHT)},
        .least = {0, 0, 2, LIGHTS * AMBIENT_LIGHT},
        .most = {(float)(view->width * PIXEL - SAMPLE), (float)(view->height * PIXEL - SAMPLE), LEVELS - 1, LIGHTS - 1},
    };
}

static bool project(const Mesh *mesh, Projection projection, Run *run, ScreenVertex *corners, DepthBuffer *depth)
{
    int least = LEVELS, most = 0;

    for (size_t i = 0; i < mesh->vertex_count && poll_cancel(run, i); i++) {
        Vec3f at = mesh->positions[i], normal = mesh->normals[i];
        Floats given = {at.x, at.y, at.z, normal.x * sun.x + normal.y * sun.y + normal.z * sun.z};
        Floats mapped = (given - projection.origin) * projection.scale;
        Ints snapped = lanes_truncate(lanes_min(lanes_max(mapped, projection.least), projection.most));
        int level = snapped[2], unseen = normal.z > 0 ? 0 : LEVELS;

        corners[i] = (ScreenVertex){(uint16_t)snapped[0], (uint16_t)snapped[1], (uint16_t)level, (uint16_t)snapped[3]};
        least = level + unseen < least ? level + unseen : least;
        most = level - unseen > most ? level - unseen : most;
    }
    depth->lowest = depth->base + lesser(least, most) * depth->step;
    depth->highest = depth->base + most * depth->step;
    return !run->failed;
}

/* Returns twice the signed area of the triangle a, b, (x, y). It is positive if the triangle runs counter-clockwise in
 * the world, as seen from above. */
KERNEL int32_t edge_function(ScreenVertex a, ScreenVertex b, int32_t x, int32_t y)
{
    return (b.y - a.y) * (x - a.x) - (b.x - a.x) * (y - a.y);
}

/* Returns the range of samples between the smallest and the largest of three snapped coordinates. */
KERNEL PixelSpan samples_between(int32_t a, int32_t b, int32_t c)
{
    int32_t low = a < b ? a : b, high = a > b ? a : b;

    low = c < low ? c : low;
    high = c > high ? c : high;
    return (PixelSpan){(low + SAMPLE - 1) >> SAMPLE_BITS, (high >> SAMPLE_BITS) + 1};
}

/* Returns whether a triangle faces up and its bounding box holds a sample. It avoids branches, because the processor
 * would often mispredict them. */
KERNEL bool may_show(ScreenVertex a, ScreenVertex b, ScreenVertex c)
{
    PixelSpan columns = samples_between(a.x, b.x, c.x), rows = samples_between(a.y, b.y, c.y);

    return (-edge_function(a, b, c.x, c.y) & (columns.begin - columns.end) & (rows.begin - rows.end)) < 0;
}

/* An edge function's values at the four samples of one pixel, and its change from one pixel to the next. */
typedef struct EdgeWalk {
    Ints values;
    int32_t across, down;
} EdgeWalk;

KERNEL EdgeWalk begin_walk(ScreenVertex from, ScreenVertex to, int column, int row)
{
    int32_t across = (to.y - from.y) * SAMPLE, down = (from.x - to.x) * SAMPLE;
    Ints offsets = (across & (Ints){0, -1, 0, -1}) + (down & (Ints){0, 0, -1, -1});

    return (EdgeWalk){edge_function(from, to, column * PIXEL, row * PIXEL) + offsets, 2 * across, 2 * down};
}

static void fill(DepthBuffer *depth, ScreenVertex a, ScreenVertex b, ScreenVertex c)
{
    PixelSpan columns = samples_between(a.x, b.x, c.x), rows = samples_between(a.y, b.y, c.y);
    int left = columns.begin >> 1, right = (columns.end + 1) >> 1, top = rows.begin >> 1, bottom = (rows.end + 1) >> 1;
    EdgeWalk facing_a = begin_walk(b, c, left, top), facing_b = begin_walk(c, a, left, top);
    EdgeWalk facing_c = begin_walk(a, b, left, top);
    float inverse = 1 / (float)edge_function(a, b, c.x, c.y);

    for (int row = top; row < bottom; row++) {
        DepthPixel *pixels = &depth->pixels[(size_t)row * (size_t)depth->width];
        Ints at_a = facing_a.values, at_b = facing_b.values, at_c = facing_c.values;

        for (int column = left; column < right; column++) {
            Ints inside = (at_a | at_b | at_c) >= 0;
            Floats to_b = lanes_to_float(at_b & inside) * inverse, to_c = lanes_to_float(at_c & inside) * inverse;
            Floats level = (float)a.level + to_b * (float)(b.level - a.level) + to_c * (float)(c.level - a.level);
            Floats light = (float)a.light + to_b * (float)(b.light - a.light) + to_c * (float)(c.light - a.light);
            Floats seen = lanes_select(inside, quad_floor(level) + light * (1.0F / LIGHTS), lanes_of(0));

            lanes_store(pixels[column].samples, lanes_max(seen, lanes_load(pixels[column].samples)));
            at_a += facing_a.across;
            at_b += facing_b.across;
            at_c += facing_c.across;
        }
        facing_a.values += facing_a.down;
        facing_b.values += facing_b.down;
        facing_c.values += facing_c.down;
    }
}

/* Most triangles of a large mesh face down or fall between samples, so these are first removed from each batch. */
static bool draw_triangles(const Mesh *mesh, const ScreenVertex *corners, Run *run, DepthBuffer *depth)
{
    size_t count = mesh->triangle_count;
    Triangle kept[BATCH] = {0};

    for (size_t first = 0; first < count && poll_progress(run, first, count); first += BATCH) {
        size_t kept_count = 0, end = first + batch_size(first, count);

        for (size_t i = first; i < end; i++) {
            const uint32_t *vertices = mesh->triangles[i].corners;

            kept[kept_count] = mesh->triangles[i];
            kept_count += may_show(corners[vertices[0]], corners[vertices[1]], corners[vertices[2]]);
        }
        for (size_t i = 0; i < kept_count; i++)
            fill(depth, corners[kept[i].corners[0]], corners[kept[i].corners[1]], corners[kept[i].corners[2]]);
    }
    return !run->failed;
}

static float *find_sample(const DepthBuffer *depth, size_t column, size_t row)
{
    return &depth->pixels[row / 2 * (size_t)depth->width + column / 2].samples[row % 2 * 2 + column % 2];
}

/* Marks the sample nearest to each floor vertex, so that a passage that runs between the samples still shows as a
 * line. */
static bool scatter_floors(const Mesh *mesh, const ScreenVertex *corners, Run *run, DepthBuffer *depth)
{
    for (size_t i = 0; i < mesh->vertex_count && poll_cancel(run, i); i++) {
        if (mesh->normals[i].z < FLOOR_NORMAL)
            continue;
        ScreenVertex at = corners[i];
        float *sample = find_sample(depth, (at.x + SAMPLE / 2U) / SAMPLE, (at.y + SAMPLE / 2U) / SAMPLE);

        *sample = (float)greater(*sample, at.level + (double)at.light / LIGHTS);
    }
    return !run->failed;
}

bool depth_buffer_render(const Mesh *mesh, Box bounds, const View *view, Run *run, DepthBuffer *depth)
{
    assert(view->width <= DEPTH_BUFFER_MAX_SIDE && view->height <= DEPTH_BUFFER_MAX_SIDE);
    *depth = (DepthBuffer){.width = view->width,
                           .height = view->height,
                           .base = bounds.min.z,
                           .step = greater(bounds.max.z - bounds.min.z, 1) / LEVELS};
    depth->pixels = run_alloc(run, (size_t)view->width * (size_t)view->height, sizeof *depth->pixels);

    ScreenVertex *corners = run_alloc_raw(run, mesh->vertex_count, sizeof *corners);
    bool coarse = 0.5 / view->scale > COARSE_SAMPLE;
    bool rendered = depth->pixels && corners && project(mesh, make_projection(view, depth), run, corners, depth)
                 && draw_triangles(mesh, corners, run, depth) && (!coarse || scatter_floors(mesh, corners, run, depth));

    run_free(run, corners);
    return rendered;
}

double depth_buffer_height(const DepthBuffer *depth, CanvasPoint position)
{
    double sample = *find_sample(depth, (size_t)clamp(2 * position.x, 0, 2 * depth->width - 1),
                                 (size_t)clamp(2 * position.y, 0, 2 * depth->height - 1));

    return sample > 0 ? depth->base + floor(sample) * depth->step : -INFINITY;
}
