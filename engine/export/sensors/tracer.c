#include "engine/export/sensors/tracer.h"

#include <string.h>

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#define BYTES_PER_TRIANGLE 130 /* the memory that Embree needs while it builds its tree */

enum {
    PACKET = 8
};

static bool report_progress(void *run, double fraction)
{
    return run_poll(run, lesser(fraction, 1));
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
    *tracer = (Tracer){0};
    if (!run_alloc_raw(run, mesh->triangle_count, BYTES_PER_TRIANGLE))
        return false;
    tracer->device = rtcNewDevice("threads=1");
    tracer->scene = tracer->device ? rtcNewScene(tracer->device) : NULL;
    if (tracer->scene) {
        rtcSetSceneProgressMonitorFunction(tracer->scene, report_progress, run);
        add_mesh(tracer, mesh);
        rtcCommitScene(tracer->scene);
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

/* Casts up to PACKET rays. A ray's range is negated if it hits nothing, or hits the back of a face. */
static void cast_packet(const Tracer *tracer, Vec3 origin, const Vec3 axes[3], const Vec3f *directions, size_t count,
                        float reach, float *ranges)
{
    struct RTCRayHit8 packet = {0};
    struct RTCRay8 *rays = &packet.ray;
    const struct RTCHit8 *hits = &packet.hit;
    int valid[PACKET] __attribute__((aligned(32))) = {0};

    for (size_t i = 0; i < count; i++) {
        Vec3f own = directions[i];
        Vec3f direction = vec_narrow(vec_step(vec_step(vec_scale(axes[0], own.x), axes[1], own.y), axes[2], own.z));

        valid[i] = -1;
        rays->org_x[i] = (float)origin.x;
        rays->org_y[i] = (float)origin.y;
        rays->org_z[i] = (float)origin.z;
        rays->dir_x[i] = direction.x;
        rays->dir_y[i] = direction.y;
        rays->dir_z[i] = direction.z;
        rays->tfar[i] = reach;
        rays->mask[i] = UINT32_MAX;
        packet.hit.geomID[i] = RTC_INVALID_GEOMETRY_ID;
    }
    intersect(tracer, valid, &packet);
    for (size_t i = 0; i < count; i++) {
        float facing = hits->Ng_x[i] * rays->dir_x[i] + hits->Ng_y[i] * rays->dir_y[i] + hits->Ng_z[i] * rays->dir_z[i];
        ranges[i] = facing < 0 ? rays->tfar[i] : -rays->tfar[i];
    }
}

/* A ray that hits an edge exactly can slip between the edge's two faces. Embree's watertight mode prevents that, but is
 * a fifth slower. So if a ray hits nothing while its neighbour hits something, we cast it again in a very slightly
 * different direction. */
void tracer_cast(const Tracer *tracer, Vec3 origin, const Vec3 axes[3], const Vec3f *directions, size_t count,
                 float reach, float *ranges)
{
    for (size_t first = 0; first < count; first += PACKET)
        cast_packet(tracer, origin, axes, &directions[first], count - first < PACKET ? count - first : PACKET, reach,
                    &ranges[first]);
    for (size_t i = 0; i < count; i++) {
        if (ranges[i] < 0 && (i == 0 || i + 1 == count || ranges[i - 1] < reach || ranges[i + 1] >= 0)) {
            Vec3f nudged = {directions[i].x + 3e-6F, directions[i].y + 5e-6F, directions[i].z + 7e-6F};
            cast_packet(tracer, origin, axes, &nudged, 1, reach, &ranges[i]);
        }
        ranges[i] = fabsf(ranges[i]);
    }
}
