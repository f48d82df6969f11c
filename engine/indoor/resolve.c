#include "engine/indoor/resolve.h"

#include "engine/indoor/access.h"

enum {
    DEFAULT_SIZE = 12,
    LEAST_SIZE = 4, /* two hallways and a room between them */
    LEAST_SPACING = 3,
    CLASSIC_SPACING = 5,
};

/* The paper's equation 1. */
static double pick_spacing(double difficulty, double size, Random *random)
{
    return clamp(round((0.06 * difficulty + 0.2) * size + random_gaussian(random) * 0.1 * size), LEAST_SPACING, size);
}

IndoorSpec indoor_resolve(const IndoorSpec *given)
{
    IndoorSpec spec = *given;
    Random random = random_stream((uint64_t)spec.common.seed, "rules", 0);
    double difficulty = spec.common.difficulty;
    bool adaptive = spec.rules == RULES_ADAPTIVE;

    if (spec.pieces.count)
        return spec;
    for (int axis = 0; axis < 2; axis++) {
        choose_number(&spec.size[axis], DEFAULT_SIZE);
        choose_number(&spec.hallway_spacing[axis], adaptive ? pick_spacing(difficulty, spec.size[axis], &random)
                                                            : lesser(CLASSIC_SPACING, spec.size[axis]));
    }

    /* The paper gives harder maps more doors and loops. But its operators found such maps easier, and so does our
     * robot. Calibrated maps therefore get fewer of both as difficulty rises. */
    if (adaptive && spec.common.calibrate) {
        choose_number(&spec.doorway_probability, clamp(1 - (difficulty + spec.common.trim) / 10, 0, 1));
        choose_integer(&spec.prevent_cycles, difficulty > 5);
    }
    if (isnan(spec.doorway_probability))
        spec.doorway_probability = adaptive ? difficulty / 16 + 0.375 : 0.5;
    choose_integer(&spec.prevent_cycles, adaptive && random_unit(&random) < 1 - difficulty / 10);
    if (spec.hallways == HALLWAYS_IRREGULAR) {
        choose_number(&spec.irregular.jogs, 0.3 + 0.03 * difficulty);
        choose_number(&spec.irregular.widths, 0.4 + 0.04 * difficulty);
        choose_number(&spec.irregular.look_alikes, 0.3 + 0.06 * difficulty);
    }
    return spec;
}

static void check_robot(const IndoorSpec *spec, Run *run)
{
    double needed = 2 * access_clearance(&spec->robot);

    if (needed > spec->door_width + 1e-9)
        run_fail(
            run, WW_BAD_SPEC, "/robot/radius",
            "the robot is too wide for the doors, which are %g m wide where it needs %.2f m; lower this to %.3g, or "
            "raise door_width",
            spec->door_width, needed, spec->door_width / 2 - ACCESS_MARGIN);
    if (spec->robot.height > spec->door_height - 0.05)
        run_fail(run, WW_BAD_SPEC, "/robot/height",
                 "the robot is too tall for the doors, which are %g m high; lower this to %g, or raise door_height",
                 spec->door_height, spec->door_height - 0.05);
    if (spec->door_height > spec->wall_height - 0.05)
        run_fail(run, WW_BAD_SPEC, "/door_height", "must be at least 0.05 m below wall_height, which is %g m",
                 spec->wall_height);
}

static void refuse_if(bool given, const char *pointer, const char *reason, Run *run)
{
    if (given)
        run_fail(run, WW_BAD_SPEC, pointer, "has no effect %s", reason);
}

bool indoor_check_fields(const IndoorSpec *given, Run *run)
{
    const char *drawn = "on a layout drawn with pieces; drop one of them";
    bool tunes_irregular =
        !isnan(given->irregular.jogs) || !isnan(given->irregular.widths) || !isnan(given->irregular.look_alikes);

    check_robot(given, run);
    refuse_if(tunes_irregular && given->hallways == HALLWAYS_GRID, "/irregular",
              "unless hallways is \"irregular\"; set that too", run);
    if (given->pieces.count) {
        refuse_if(given->hallways == HALLWAYS_IRREGULAR, "/hallways", drawn, run);
        refuse_if(!isnan(given->hallway_spacing[0]), "/hallway_spacing", drawn, run);
        refuse_if(!isnan(given->doorway_probability), "/doorway_probability", drawn, run);
        refuse_if(given->prevent_cycles != SPEC_ABSENT, "/prevent_cycles", drawn, run);
    } else if (given->size[0] < LEAST_SIZE || given->size[1] < LEAST_SIZE) {
        run_fail(run, WW_BAD_SPEC, "/size",
                 "a generated map needs at least %d cells a side; raise this, or draw pieces", LEAST_SIZE);
    }
    return !run->failed;
}
