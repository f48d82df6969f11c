#include "engine/scene/tracer.h"

#include <string.h>

#include "engine/geometry/shapes/triangle.h"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#define BYTES_PER_TRIANGLE 130 /* the memory that Embree needs while it builds its tree */

enum {
    PACKET = 8
};

static _Thread_local const Run *building; /* the run whose tree this thread is building */

/* Embree's pool may lend a build other threads, even on a device of one thread. They must not touch the run. */
static bool report_progress(void *run, double fraction)
{
    return run != building || run_poll(run, lesser(fraction, 1));
}

static void add_mesh(const Tracer *tracer, const Mesh *mesh)
{
    RTCGeometry geometry = rtcNewGeometry(tracer->device, RTC_GEOMETRY_TYPE_TRIANGLE);

    if (!geometry)
        return;

    /* Embree reads past the last vertex, so the vertices are copied to a padded buffer that Embree allocates. */
    void *positions = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, sizeof(Vec3f),
                                              mesh->vertex_count);
    if (positions)
        memcpy(positions, mesh->positions, mesh->vertex_count * sizeof(Vec3f));
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, mesh->triangles, 0,
                               sizeof(Triangle), mesh->triangle_count);
    rtcCommitGeometry(geometry);
    if (positions)
        rtcAttachGeometry(tracer->scene, geometry);
    rtcReleaseGeometry(geometry);
}

bool tracer_begin(const Mesh *mesh, Run *run, Tracer *tracer)
{
    /* The block allocated here is never used. It makes Embree's memory count toward the run's limit. */
    *tracer = (Tracer){.mesh = mesh};
    if (!run_alloc_raw(run, mesh->triangle_count, BYTES_PER_TRIANGLE))
        return false;
    tracer->device = rtcNewDevice("threads=1");
    tracer->scene = tracer->device ? rtcNewScene(tracer->device) : NULL;
    if (tracer->scene) {
        rtcSetSceneProgressMonitorFunction(tracer->scene, report_progress, run);
        add_mesh(tracer, mesh);
        building = run;
        rtcCommitScene(tracer->scene);
        building = NULL;
        rtcSetSceneProgressMonitorFunction(tracer->scene, NULL, NULL); /* the scene may outlive the run */
    }
    if (!run->failed && (!tracer->scene || rtcGetDeviceError(tracer->device) != RTC_ERROR_NONE))
        run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
    return !run->failed;
}

void tracer_end(Tracer *tracer)
{
    if (tracer->scene)
        rtcReleaseScene(tracer->scene);
    if (tracer->device)
        rtcReleaseDevice(tracer->device);
}

static void intersect(const Tracer *tracer, const int *valid, struct RTCRayHit8 *packet)
{
#if RTC_VERSION_MAJOR >= 4
    rtcIntersect8(valid, tracer->scene, packet, NULL);
#else
    struct RTCIntersectContext context;

    rtcInitIntersectContext(&context);
    context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
    rtcIntersect8(valid, tracer->scene, &context, packet);
#endif
}

/* Embree's results are undefined for larger numbers, and for NaN. */
static inline bool is_usable(Vec3f vector)
{
    return fabsf(vector.x) + fabsf(vector.y) + fabsf(vector.z) < 1e18F;
}

/* Casts up to PACKET rays, from the ray `first` on, with `nudge` added to their directions. A range is negated if the
 * ray hits nothing, or hits the back of a face. */
static void cast_packet(const Tracer *tracer, const Rays *given, size_t first, size_t count, Vec3 nudge, float *ranges,
                        uint32_t *faces)
{
    struct RTCRayHit8 packet = {0};
    struct RTCRay8 *rays = &packet.ray;
    const struct RTCHit8 *hits = &packet.hit;
    const Vec3 *axes = given->axes;
    int valid[PACKET] __attribute__((aligned(32))) = {0};

    for (size_t i = 0; i < count; i++) {
        Vec3 own = vec_add(vec_widen(given->directions[first + i]), nudge);
        Vec3f direction = vec_narrow(vec_step(vec_step(vec_scale(axes[0], own.x), axes[1], own.y), axes[2], own.z));
        Vec3f origin = given->origins ? given->origins[first + i] : vec_narrow(given->origin);

        valid[i] = -(is_usable(origin) & is_usable(direction));
        rays->org_x[i] = origin.x;
        rays->org_y[i] = origin.y;
        rays->org_z[i] = origin.z;
        rays->dir_x[i] = direction.x;
        rays->dir_y[i] = direction.y;
        rays->dir_z[i] = direction.z;
        rays->tfar[i] = given->reach > 0 ? given->reach : 0;
        rays->mask[i] = UINT32_MAX;
        packet.hit.primID[i] = packet.hit.geomID[i] = NO_FACE;
    }
    intersect(tracer, valid, &packet);
    for (size_t i = 0; i < count; i++) {
        float facing = hits->Ng_x[i] * rays->dir_x[i] + hits->Ng_y[i] * rays->dir_y[i] + hits->Ng_z[i] * rays->dir_z[i];

        ranges[first + i] = facing < 0 ? rays->tfar[i] : -rays->tfar[i];
        if (faces)
            faces[first + i] = hits->primID[i];
    }
}

/* A ray that hits an edge exactly can slip between the edge's two faces. Embree's watertight mode prevents that, but is
 * a fifth slower. So we cast a ray that hits nothing again, in a very slightly different direction. A sensor's ray is
 * spared that if both its neighbours hit nothing too. */
void tracer_cast(const Tracer *tracer, const Rays *rays, float *ranges, uint32_t *faces)
{
    size_t count = rays->count;

    for (size_t first = 0; first < count; first += PACKET)
        cast_packet(tracer, rays, first, count - first < PACKET ? count - first : PACKET, (Vec3){0}, ranges, faces);
    for (size_t i = 0; i < count; i++) {
        if (ranges[i] < 0
            && (rays->origins || i == 0 || i + 1 == count || ranges[i - 1] < rays->reach || ranges[i + 1] >= 0)) {
            Vec3 nudge = vec_scale((Vec3){3e-6, 5e-6, 7e-6}, vec_length(vec_widen(rays->directions[i])));
            cast_packet(tracer, rays, i, 1, nudge, ranges, faces);
        }
        ranges[i] = fabsf(ranges[i]);
    }
}

typedef struct NearestSearch {
    const Mesh *mesh;
    Vec3 point;
    double distance;
    uint32_t face;
} NearestSearch;

/* Returns whether it has narrowed the search. */
static bool try_face(struct RTCPointQueryFunctionArguments *arguments)
{
    NearestSearch *search = arguments->userPtr;
    double distance = triangle_distance(MESH_CORNERS(search->mesh, arguments->primID), search->point);

    if (!(distance < search->distance))
        return false;
    search->distance = distance;
    search->face = arguments->primID;
    arguments->query->radius = (float)distance;
    return true;
}

double tracer_nearest(const Tracer *tracer, Vec3f point, uint32_t *face)
{
    NearestSearch search = {tracer->mesh, vec_widen(point), INFINITY, NO_FACE};
    struct RTCPointQuery query = {point.x, point.y, point.z, .radius = INFINITY};
    struct RTCPointQueryContext context;

    rtcInitPointQueryContext(&context);
    if (is_usable(point))
        rtcPointQuery(tracer->scene, &query, &context, try_face, &search);
    *face = search.face;
    return search.distance;
}
