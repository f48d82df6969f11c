/* A railway: two bores on either side of a line of straights and arcs, joined by cross passages. */
#include "engine/tunnel/workings/sketch.h"

#include "engine/geometry/shapes/footprint.h"

#define LONGEST_LEG 25.0  /* m */
#define WIDEST_TURN 75.0  /* degrees from the first heading, so that the line never crosses itself */
#define HILL_LENGTH 900.0 /* m from one summit of the line to the next */

typedef struct Line {
    Vec3 position;
    double yaw;
    double curvature; /* degrees in a metre */
    double left;      /* m of the current straight or arc */
} Line;

/* Begins an arc after a straight, and a straight after an arc. */
static void begin_piece(Sketch *sketch, Line *line)
{
    double radius = sketch->spec->bores.curve_radius * random_between(&sketch->random, 1, 2);
    double turn = random_between(&sketch->random, 20, 70) * (random_below(&sketch->random, 2) ? 1 : -1);
    double straight = random_between(&sketch->random, 60, 260);

    if (fabs(line->yaw + turn) > WIDEST_TURN)
        turn = -turn;
    line->left = line->curvature != 0 ? straight : radians(fabs(turn)) * radius;
    line->curvature = line->curvature != 0 ? 0 : turn / line->left;
}

void bores_draw(Sketch *sketch)
{
    const BoresSpec *spec = &sketch->spec->bores;
    double crossings = greater(1, round(sketch->left / (2 * spec->cross_spacing + spec->spacing)));
    double length = greater((sketch->left - crossings * spec->spacing) / 2, 2);
    int half_legs = (int)ceil(length / crossings / 2 / LONGEST_LEG), legs = 2 * half_legs * (int)crossings;
    double leg = length / legs, phase = random_between(&sketch->random, 0, 2 * PI);
    ProfileSpec cross_passage = sketch_small_profile(sketch, 0.55 * sketch->width, 0.58 * sketch->height);
    Line line = {.left = random_between(&sketch->random, 0, 0.3 * lesser(length, 400))};

    for (int i = 0; i <= legs; i++) {
        for (uint32_t bore = 0; bore < 2; bore++) {
            uint32_t node =
                sketch_node(sketch, vec_step(line.position, heading_of(line.yaw + 90), (bore - 0.5) * spec->spacing));

            if (i == 0)
                sketch_tunnel(sketch, node, SHARED_PROFILE);
            else
                sketch_extend(sketch, bore, node);
            if (bore && i % (2 * half_legs) == half_legs)
                sketch_extend(sketch, sketch_tunnel(sketch, node - 1, cross_passage), node);
        }
        if (line.left <= 0)
            begin_piece(sketch, &line);
        line.position = vec_step(line.position, heading_of(line.yaw + line.curvature * leg / 2), leg);
        line.position.z += leg * grade_of(spec->slope) * sine(phase + 2 * PI * i * leg / HILL_LENGTH);
        line.yaw += line.curvature * leg;
        line.left -= leg;
    }
    sketch->drawing->curve = CURVE_SPLINE;
}
