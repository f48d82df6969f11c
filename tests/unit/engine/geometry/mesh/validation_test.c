#include "engine/geometry/mesh/validation.h"

#include "engine/core/random.h"
#include "engine/geometry/mesh/cleanup.h"
#include "engine/geometry/mesh/spans.h"
#include "tests/unit/unit.h"

enum {
    RING = 21, /* so that each pole has more triangles than one SIMD search covers */
    SPINDLES = 3 * SPAN_SIZE / (RING + 2),
};

/* Makes separate closed spindles (double cones) that fill several spans. If the vertices are shuffled, nearly every
 * triangle has corners in different spans. */
static Mesh make_spindles(bool shuffled, Run *run)
{
    Mesh mesh = {.vertex_count = (size_t)SPINDLES * (RING + 2), .triangle_count = (size_t)SPINDLES * 2 * RING};
    uint32_t *numbers = run_alloc(run, mesh.vertex_count, sizeof *numbers);
    Random random = random_stream(1, "test", 0);

    ck_assert(numbers && mesh_allocate(&mesh, run));
    for (uint32_t i = 0; i < mesh.vertex_count; i++) {
        uint32_t other = shuffled ? (uint32_t)(random_bits(&random) % (i + 1)) : i;
        numbers[i] = numbers[other];
        numbers[other] = i;
    }
    for (size_t spindle = 0; spindle < SPINDLES; spindle++) {
        const uint32_t *own = &numbers[spindle * (RING + 2)];
        float x = 3 * (float)spindle;

        mesh.positions[own[RING]] = (Vec3f){x, 0, 1};
        mesh.positions[own[RING + 1]] = (Vec3f){x, 0, -1};
        for (size_t i = 0; i < RING; i++) {
            double angle = 2 * PI * (double)i / RING;
            mesh.positions[own[i]] = (Vec3f){x + (float)cos(angle), (float)sin(angle), 0};
            mesh.triangles[2 * (spindle * RING + i)] = (Triangle){{own[(i + 1) % RING], own[i], own[RING]}};
            mesh.triangles[2 * (spindle * RING + i) + 1] = (Triangle){{own[i], own[(i + 1) % RING], own[RING + 1]}};
        }
    }
    ck_assert(mesh_smooth_normals(&mesh, run));
    return mesh;
}

static MeshReport report_of(const Mesh *mesh, Run *run)
{
    MeshReport report;

    ck_assert(mesh_validate(mesh, true, run, &report));
    return report;
}

/* Replaces vertex `from` with vertex `to` in every triangle. */
static void weld(Mesh *mesh, uint32_t from, uint32_t to)
{
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int corner = 0; corner < 3; corner++)
            if (mesh->triangles[i].corners[corner] == from)
                mesh->triangles[i].corners[corner] = to;
}

static void assert_faults_are_found(bool shuffled)
{
    Run run;

    run_begin(&run, &(WwOptions){.pool = ww_pool_create(3, NULL)});
    Mesh mesh = make_spindles(shuffled, &run);
    MeshReport report = report_of(&mesh, &run);
    ck_assert_uint_eq(report.components, SPINDLES);
    ck_assert_uint_eq(report.irregular_vertices + report.repeated_vertices + report.bad_normals, 0);
    ck_assert_double_eq_tol(report.air_volume / SPINDLES, RING * sin(2 * PI / RING) / 3, 1e-3);

    Triangle first = mesh.triangles[0], last = mesh.triangles[mesh.triangle_count - 1];
    mesh.triangle_count--;
    ck_assert_uint_eq(report_of(&mesh, &run).irregular_vertices, 3);
    mesh.triangles[mesh.triangle_count++] = (Triangle){{last.corners[1], last.corners[0], last.corners[2]}};
    ck_assert_uint_eq(report_of(&mesh, &run).irregular_vertices, 3);
    mesh.triangles[mesh.triangle_count - 1] = last;

    mesh.positions[last.corners[0]] = mesh.positions[first.corners[0]];
    ck_assert_uint_eq(report_of(&mesh, &run).repeated_vertices, 1);

    /* Two fans now meet at one pole, and the other pole is left alone as a piece of its own. */
    weld(&mesh, last.corners[2], first.corners[2]);
    report = report_of(&mesh, &run);
    ck_assert_uint_eq(report.irregular_vertices, 2);
    ck_assert_uint_eq(report.components, SPINDLES);
    ck_assert(mesh_clean_up(&mesh, &run));
    ck_assert_uint_eq(mesh.triangle_count, (size_t)4 * RING);
    run_end(&run, NULL, NULL);
    ww_pool_free(run.options.pool);
}

TEST(holes_flips_repeated_vertices_and_pinches_are_found_across_spans)
{
    assert_faults_are_found(false);
    assert_faults_are_found(true);
}
