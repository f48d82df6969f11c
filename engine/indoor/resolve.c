#include "engine/indoor/resolve.h"

#include "engine/indoor/access.h"

#define LINTEL_GAP 0.05 /* m: the least room between the robot and the lintel, and between that and the ceiling */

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

/* Returns the least height of a door that the robot passes, in metres. */
static double headroom_of(const Robot *robot)
{
    return robot_flies(robot) ? 2 * (robot->radius + ACCESS_MARGIN) : robot->height + LINTEL_GAP;
}

static void choose_doors(IndoorSpec *spec)
{
    if (spec->common.fitted) {
        double needed = ceil(100 * headroom_of(&spec->robot) + 10) / 100,
               tallest = isnan(spec->wall_height) ? MAX_DOOR_HEIGHT : spec->wall_height - LINTEL_GAP;

        choose_number(&spec->door_width,
                      clamp(ceil(200 * access_clearance(&spec->robot) - 1e-6) / 100, DOOR_WIDTH, MAX_DOOR_WIDTH));
        choose_number(&spec->door_height, lesser(floor(1000 * tallest) / 1000,
                                                 headroom_of(&spec->robot) > DOOR_HEIGHT ? needed : DOOR_HEIGHT));
        choose_number(&spec->wall_height, greater(WALL_HEIGHT, spec->door_height + 0.4));
    }
    choose_number(&spec->door_width, DOOR_WIDTH);
    choose_number(&spec->door_height, DOOR_HEIGHT);
    choose_number(&spec->wall_height, WALL_HEIGHT);
}

IndoorSpec indoor_resolve(const IndoorSpec *given)
{
    IndoorSpec spec = *given;
    Random random = random_stream((uint64_t)spec.common.seed, "rules", 0);
    double difficulty = spec.common.difficulty;
    bool adaptive = spec.rules == RULES_ADAPTIVE;

    choose_doors(&spec);
    for (int axis = 0; axis < 2; axis++)
        choose_number(&spec.size[axis], round(spec.extent[axis] / CELL_SIZE));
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

static void check_doors(const IndoorSpec *given, const IndoorSpec *spec, Run *run)
{
    double width = 2 * access_clearance(&spec->robot), height = headroom_of(&spec->robot);
    bool named = spec->robot.preset != SPEC_ABSENT;

    if (width > MAX_DOOR_WIDTH + 1e-9)
        run_fail(run, WW_BAD_SPEC, named ? "/robot" : "/robot/radius",
                 "the robot is too wide for any door; set robot.radius to at most %g, or choose a smaller robot",
                 MAX_DOOR_WIDTH / 2 - ACCESS_MARGIN);
    else if (width > spec->door_width + 1e-9)
        run_fail(run, WW_BAD_SPEC, "/door_width",
                 "%g m is too narrow for the robot; use at least %.2f, or leave it out", spec->door_width,
                 ceil(100 * width - 1e-6) / 100);
    if (height > MAX_DOOR_HEIGHT)
        run_fail(run, WW_BAD_SPEC, "/robot/height", "the robot is too tall for any door; use at most %g",
                 MAX_DOOR_HEIGHT - 2 * LINTEL_GAP);
    else if (height > spec->door_height + 1e-9)
        run_fail(run, WW_BAD_SPEC, isnan(given->door_height) ? "/wall_height" : "/door_height",
                 "is too low for the robot; use at least %.2f, or leave it out",
                 ceil(100 * (height + isnan(given->door_height) * LINTEL_GAP)) / 100 + 0.01);
    else if (spec->door_height > spec->wall_height - LINTEL_GAP + 1e-9)
        run_fail(run, WW_BAD_SPEC, "/door_height", "must be below wall_height, which is %g m; use at most %g",
                 spec->wall_height, spec->wall_height - LINTEL_GAP);
}

bool indoor_warn(const IndoorSpec *given, const IndoorSpec *spec, Run *run, World *world)
{
    bool wider = isnan(given->door_width) && spec->door_width > DOOR_WIDTH,
         taller = isnan(given->door_height) && spec->door_height > DOOR_HEIGHT;

    if (isnan(given->wall_height) && spec->wall_height > WALL_HEIGHT)
        world_warn(world, run, "To leave room for the doors, the walls are %g m high, and not the usual %g m.",
                   spec->wall_height, WALL_HEIGHT);
    return !(wider || taller)
        || world_warn(world, run,
                      "To let the robot pass, the doors are %g m wide and %g m high. Usual doors are %g m by %g m.",
                      spec->door_width, spec->door_height, DOOR_WIDTH, DOOR_HEIGHT);
}

static void refuse_if(bool given, const char *pointer, const char *reason, Run *run)
{
    if (given)
        run_fail(run, WW_BAD_SPEC, pointer, "has no effect %s", reason);
}

bool indoor_check_fields(const IndoorSpec *given, const IndoorSpec *spec, Run *run)
{
    const char *drawn = "on a layout drawn with pieces; drop one of them";
    bool tunes_irregular =
        !isnan(given->irregular.jogs) || !isnan(given->irregular.widths) || !isnan(given->irregular.look_alikes);

    check_doors(given, spec, run);
    refuse_if(!isnan(given->extent[0]) && !isnan(given->size[0]), "/extent",
              "beside size, which is in cells; drop one of them", run);
    refuse_if(tunes_irregular && given->hallways == HALLWAYS_GRID, "/irregular",
              "unless hallways is \"irregular\"; set that too", run);
    if (given->pieces.count) {
        refuse_if(given->hallways == HALLWAYS_IRREGULAR, "/hallways", drawn, run);
        refuse_if(!isnan(given->hallway_spacing[0]), "/hallway_spacing", drawn, run);
        refuse_if(!isnan(given->doorway_probability), "/doorway_probability", drawn, run);
        refuse_if(given->prevent_cycles != SPEC_ABSENT, "/prevent_cycles", drawn, run);
    } else if (isnan(given->size[0]) && lesser(spec->size[0], spec->size[1]) < LEAST_SIZE) {
        run_fail(run, WW_BAD_SPEC, "/extent",
                 "a generated map is too small to have rooms; use at least %g m on each side, or draw pieces",
                 LEAST_SIZE * CELL_SIZE);
    } else if (given->size[0] < LEAST_SIZE || given->size[1] < LEAST_SIZE) {
        run_fail(run, WW_BAD_SPEC, "/size",
                 "a generated map needs at least %d cells a side; raise this, or draw pieces", LEAST_SIZE);
    }
    return !run->failed;
}
