#include "engine/geometry/survey.h"

#include <string.h>

#include "engine/core/parallel.h"

bool survey_faces(const Mesh *mesh, Run *run, FaceSurvey *survey)
{
    Vec3f *sums = mesh_sum_face_normals(mesh, run);

    *survey = (FaceSurvey){0};
    if (!sums || !run_poll(run, 0.1))
        return false;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        Vec3 position = vec_widen(mesh->positions[i]), normal = vec_widen(mesh->normals[i]);
        survey->infinite_vertices += !isfinite(position.x + position.y + position.z);
        survey->bad_normals += !(fabs(vec_dot(normal, normal) - 1) < 1e-4 && vec_dot(normal, vec_widen(sums[i])) > 0);
    }
    run_free(run, sums);

    for (size_t i = 0; i < mesh->triangle_count && run_heed(run, i); i++) {
        Vec3 normal = mesh_face_normal(mesh, i);
        double twice_area = vec_length(normal);
        survey->flat_triangles += twice_area == 0;
        survey->area += twice_area / 2;
        survey->air_volume -= vec_dot(normal, vec_sub(mesh_corner(mesh, i, 0), mesh_corner(mesh, 0, 0))) * (1.0 / 6);
    }
    return run_poll(run, 0.2);
}

/* The side of a triangle that lies opposite one of its corners. */
typedef struct Rim {
    uint32_t from, to;
} Rim;

/* The rims round each vertex. */
typedef struct Fans {
    uint32_t *starts;
    Rim *rims;
    atomic_size_t irregular;
} Fans;

/* Whether the rims chain into one loop that meets no vertex twice. Puts them in order as it goes. */
static bool is_one_loop(Rim *rims, uint32_t count)
{
    if (count < 3)
        return false;
    for (uint32_t i = 0; i + 1 < count; i++) {
        uint32_t wanted = rims[i].to, found = 0, matches = 0;
        for (uint32_t j = 0; j < count; j++) {
            matches += rims[j].from == wanted;
            found = rims[j].from == wanted ? j : found;
        }
        if (matches != 1 || found <= i)
            return false;

        Rim next = rims[found];
        rims[found] = rims[i + 1];
        rims[i + 1] = next;
    }
    return rims[count - 1].to == rims[0].from;
}

static void count_irregular(void *context, size_t begin, size_t end)
{
    Fans *fans = context;

    for (size_t i = begin; i < end; i++)
        if (!is_one_loop(&fans->rims[fans->starts[i]], fans->starts[i + 1] - fans->starts[i]))
            fans->irregular++;
}

static bool survey_fans(const Mesh *mesh, Run *run, size_t *irregular)
{
    Fans fans = {.starts = run_alloc(run, mesh->vertex_count + 1, sizeof(uint32_t)),
                 .rims = run_alloc_raw(run, mesh->triangle_count, 3 * sizeof(Rim))};

    if (run->failed)
        return false;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int corner = 0; corner < 3; corner++)
            fans.starts[mesh->triangles[i].corners[corner]]++;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        fans.starts[i + 1] += fans.starts[i];
    for (size_t i = 0; i < mesh->triangle_count && run_heed(run, i); i++) {
        uint32_t a = mesh->triangles[i].corners[0], b = mesh->triangles[i].corners[1],
                 c = mesh->triangles[i].corners[2];
        fans.rims[--fans.starts[a]] = (Rim){b, c};
        fans.rims[--fans.starts[b]] = (Rim){c, a};
        fans.rims[--fans.starts[c]] = (Rim){a, b};
    }

    bool done = !run->failed && parallel_for(run, mesh->vertex_count, 16384, count_irregular, &fans);
    *irregular = fans.irregular;
    run_free(run, fans.starts);
    run_free(run, fans.rims);
    return done;
}

static uint64_t hash_position(Vec3f position)
{
    float coordinates[3] = {position.x + 0.0F, position.y + 0.0F, position.z + 0.0F}; /* -0 becomes 0 */
    uint32_t words[3];

    memcpy(words, coordinates, sizeof words);
    return words[0] * 0x9E3779B97F4A7C15 + words[1] * 0xC2B2AE3D27D4EB4F + words[2] * UINT64_C(0x165667B19E3779F9);
}

static bool count_repeats(const Mesh *mesh, Run *run, size_t *repeats)
{
    int bits = 65 - __builtin_clzll(mesh->vertex_count | 1);
    size_t mask = ((size_t)1 << bits) - 1;
    uint32_t *slots = run_alloc(run, mask + 1, sizeof *slots); /* vertex numbers plus one */

    for (uint32_t i = 0; slots && i < mesh->vertex_count && run_heed(run, i); i++) {
        Vec3f position = mesh->positions[i];
        size_t at = hash_position(position) >> (64 - bits);
        for (; slots[at]; at = (at + 1) & mask) {
            Vec3f other = mesh->positions[slots[at] - 1];
            if (other.x == position.x && other.y == position.y && other.z == position.z)
                break;
        }
        *repeats += slots[at] != 0;
        slots[at] = i + 1;
    }
    run_free(run, slots);
    return run_poll(run, 0);
}

bool survey_topology(const Mesh *mesh, Run *run, TopologySurvey *survey)
{
    *survey = (TopologySurvey){0};
    run_free(run, mesh_find_pieces(mesh, run, &survey->pieces));
    return count_repeats(mesh, run, &survey->repeated_vertices) && survey_fans(mesh, run, &survey->irregular_vertices);
}
