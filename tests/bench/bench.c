/* What a world costs on one thread, against what zlib's fastest level takes to compress its main file. The ratio is
 * from one run on one machine, so it carries over to others. Each case runs in a process of its own, for its peak
 * memory. An argument picks the cases whose name holds it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

#include "engine/worldwell.h"

enum {
    MAX_STAGES = 16,
    MAX_SEEDS = 15,
};

typedef struct Case {
    const char *name, *file;
    int seeds; /* the figures are those of the seed with the median ratio */
    const char *spec;
} Case;

#define FIRST_LISTING                                                                                                  \
    "\"radius\": 3, \"resolution\": 0.5, \"tunnels\": [[0,1,2,3,4,5,6], [1,5], [2,4]], "                               \
    "\"nodes\": [[0,0,0], [25,0,2], [50,0,-1], [70,20,3], [50,40,-2], [25,40,1], [0,40,0]]"

static const Case cases[] = {
    {"tunnel, first listing", "mesh.glb", 15, "{" FIRST_LISTING "}"},
    {"tunnel, by Poisson", "mesh.glb", 5, "{" FIRST_LISTING ", \"mesher\": \"poisson\"}"},
    {"tunnel, 2 km mine", "mesh.glb", 5, "{\"kind\": \"tunnel\", \"grid\": {\"rows\": 7, \"columns\": 7}}"},
    {"tunnel, difficulty 0", "mesh.glb", 15, "{\"kind\": \"tunnel\", \"difficulty\": 0}"},
    {"tunnel, difficulty 5", "mesh.glb", 7, "{\"kind\": \"tunnel\"}"},
    {"tunnel, difficulty 10", "mesh.glb", 5, "{\"kind\": \"tunnel\", \"difficulty\": 10}"},
    {"tunnel, 10 km", "mesh.glb", 1,
     "{\"kind\": \"tunnel\", \"resolution\": 0.5, \"radius\": 3, \"grown\": {\"count\": 50, \"length\": 200}}"},
    {"cave, difficulty 0", "mesh.glb", 7, "{\"kind\": \"cave\", \"difficulty\": 0}"},
    {"cave, difficulty 5", "mesh.glb", 7, "{\"kind\": \"cave\"}"},
    {"cave, difficulty 10", "mesh.glb", 3, "{\"kind\": \"cave\", \"difficulty\": 10}"},
    {"style, hard_rock", "mesh.glb", 7, "{\"kind\": \"tunnel\", \"style\": \"hard_rock\"}"},
    {"style, coal", "mesh.glb", 7, "{\"kind\": \"tunnel\", \"style\": \"coal\"}"},
    {"style, metro", "mesh.glb", 7, "{\"kind\": \"tunnel\", \"style\": \"metro\"}"},
    {"style, karst", "mesh.glb", 7, "{\"kind\": \"cave\", \"style\": \"karst\"}"},
    {"style, lava_tube", "mesh.glb", 7, "{\"kind\": \"cave\", \"style\": \"lava_tube\"}"},
    {"indoor, 12 x 12", "mesh.glb", 15, "{\"kind\": \"indoor\"}"},
    {"indoor, difficulty 10", "mesh.glb", 15, "{\"kind\": \"indoor\", \"difficulty\": 10}"},
    {"indoor, 40 x 40", "mesh.glb", 5, "{\"kind\": \"indoor\", \"size\": [40, 40]}"},
    {"indoor, 128 x 128", "mesh.glb", 1, "{\"kind\": \"indoor\", \"size\": [128, 128]}"},
    {"terrain, 1025 a side", "heightmap.npy", 9, "{\"kind\": \"terrain\"}"},
    {"terrain, 4097 a side", "heightmap.npy", 1, "{\"kind\": \"terrain\", \"samples\": 4097}"},
    {"files, collision.obj", "collision.obj", 1, "{\"kind\": \"tunnel\"}"},
    {"files, gazebo.zip", "gazebo.zip", 1, "{\"kind\": \"tunnel\"}"},
    {"files, mujoco.zip", "mujoco.zip", 1, "{\"kind\": \"tunnel\"}"},
    {"scans, 1 ring", "scans.npz", 3, "{\"kind\": \"tunnel\", \"scans\": {\"count\": 20000}}"},
    {"scans, 16 rings", "scans.npz", 3,
     "{\"kind\": \"tunnel\", \"scans\": {\"rings\": 16, \"beams\": 900, \"count\": 500}}"},
};

typedef struct Result {
    double milliseconds, zlib_milliseconds;
    size_t size;
    long triangles, rays;
    struct {
        const char *name;
        double milliseconds;
    } stages[MAX_STAGES];
    int stage_count;
    double stage_began;
} Result;

static double now(void)
{
    struct timespec time;

    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static bool enter_stage(void *user, const char *stage, double fraction)
{
    Result *result = user;
    int last = result->stage_count - 1;

    (void)fraction;
    if (result->stage_count == MAX_STAGES || (last >= 0 && strcmp(result->stages[last].name, stage) == 0))
        return true;
    if (last >= 0)
        result->stages[last].milliseconds = now() - result->stage_began;
    result->stages[result->stage_count++].name = stage;
    result->stage_began = now();
    return true;
}

static bool write_to(void *stream, const void *bytes, size_t size)
{
    return fwrite(bytes, 1, size, stream) == size;
}

static void require(bool done, const WwError *error)
{
    if (!done) {
        fprintf(stderr, "bench: %s\n", error ? error->message : "a temporary file failed");
        exit(EXIT_FAILURE);
    }
}

/* Only the time inside zlib counts. */
static double time_zlib(FILE *file)
{
    static unsigned char input[1 << 18], output[1 << 19];
    z_stream stream = {0};
    double total = 0;

    require(deflateInit(&stream, 1) == Z_OK && fseek(file, 0, SEEK_SET) == 0, NULL);
    for (bool last = false; !last;) {
        stream.avail_in = (uInt)fread(input, 1, sizeof input, file);
        last = feof(file) || ferror(file);
        stream.next_in = input;
        stream.next_out = output;
        stream.avail_out = sizeof output;

        double began = now();
        deflate(&stream, last ? Z_FINISH : Z_NO_FLUSH);
        total += now() - began;
    }
    deflateEnd(&stream);
    return total;
}

/* 0 if the JSON has no such member. */
static long member_of(const char *json, const char *key)
{
    const char *member = strstr(json, key);

    return member ? strtol(member + strlen(key), NULL, 10) : 0;
}

/* From the spec's text to world.json and the main file, written to disk. */
static Result measure(const Case *test, int seed)
{
    FILE *document = tmpfile(), *file = tmpfile();
    WwError *error = NULL;
    Result result = {0};
    const WwOptions watched = {.progress = enter_stage, .user = &result};
    bool scanned = strcmp(test->file, "scans.npz") == 0;

    require(document && file, NULL);
    double began = now();
    enter_stage(&result, "parsing", 0);
    WwSpec *spec = ww_spec_parse(test->spec, strlen(test->spec), NULL, 0, (uint64_t)seed, &error);
    WwWorld *world = spec ? ww_generate(spec, &watched, &error) : NULL;
    enter_stage(&result, "writing", 0);

    bool done = world && ww_export(world, "world.json", write_to, document, NULL, &error)
             && ww_export(world, test->file, write_to, file, scanned ? &watched : NULL, &error) && fflush(file) == 0;
    require(done, error);
    enter_stage(&result, "", 0);
    result.milliseconds = now() - began;

    const char *json = ww_spec_json(spec);
    result.triangles = member_of(ww_world_summary(world), "\"triangles\":");
    if (scanned)
        result.rays =
            member_of(json, "\"scans\":{\"count\":") * member_of(json, "\"rings\":") * member_of(json, "\"beams\":");
    result.size = (size_t)ftell(file);
    ww_world_free(world);
    ww_spec_free(spec);
    result.zlib_milliseconds = time_zlib(file);
    fclose(document);
    fclose(file);
    return result;
}

static double ratio_of(const Result *result)
{
    return result->milliseconds / result->zlib_milliseconds;
}

static int compare_ratios(const void *a, const void *b)
{
    return (ratio_of(a) > ratio_of(b)) - (ratio_of(a) < ratio_of(b));
}

static void run_case(const Case *test)
{
    Result results[MAX_SEEDS];
    struct rusage usage;

    for (int i = 0; i < test->seeds; i++)
        results[i] = measure(test, i + 1);
    qsort(results, (size_t)test->seeds, sizeof(Result), compare_ratios);
    getrusage(RUSAGE_SELF, &usage);

    const Result *median = &results[test->seeds / 2];
    printf("%-24s %9.1f %9.1f %6.2f %6.2f %8.1f %10ld %7.1f %8ld\n   ", test->name, median->milliseconds,
           median->zlib_milliseconds, ratio_of(median), ratio_of(&results[test->seeds - 1]), (double)median->size / 1e6,
           median->triangles, median->triangles ? (double)median->size / (double)median->triangles : 0,
           usage.ru_maxrss * 1024 / 1000000);
    for (int i = 0; i + 1 < median->stage_count; i++)
        printf(" %s %.1f", median->stages[i].name, median->stages[i].milliseconds);
    if (median->rays)
        printf("; %.2f million rays a second while scanning, %.2f in all",
               (double)median->rays / 1e3 / median->stages[median->stage_count - 2].milliseconds,
               (double)median->rays / 1e3 / median->milliseconds);
    printf("\n");
}

int main(int argc, char **argv)
{
    printf("Worldwell %s, %s, one thread, CPU time\n", ww_version(), ww_instruction_set());
    printf("%-24s %9s %9s %6s %6s %8s %10s %7s %8s\n", "case", "ms", "zlib ms", "ratio", "worst", "file MB",
           "triangles", "B each", "peak MB");
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        int status = 0;
        if (argc > 1 && !strstr(cases[i].name, argv[1]))
            continue;
        fflush(stdout);

        pid_t child = fork();
        if (child == 0) {
            run_case(&cases[i]);
            return EXIT_SUCCESS;
        }
        if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
