/* Each model is a few solids, whose coordinates are percentages of the object's box. Only a heap's parts overlap, so no
 * two faces flicker when rendered. At least one part stands on the floor. If the class can topple,
 * at least one part also reaches the back of the box. */
#include "engine/objects/catalogue.h"

#include <assert.h>
#include <string.h>

#include "engine/core/random.h"

typedef struct ModelPart {
    uint8_t shape, paint;
    uint8_t x[2], y[2], z[2]; /* a wedge with x[0] > x[1] faces the other way */
    bool loose;               /* the object's `appearance` decides whether the part exists, and its height */
} ModelPart;

/* clang-format off */
#define PART(shape, paint, x0, x1, y0, y1, z0, z1) {SHAPE_##shape, PAINT_##paint, {x0, x1}, {y0, y1}, {z0, z1}, false}
#define LOOSE(shape, paint, x0, x1, y0, y1, z0, z1) {SHAPE_##shape, PAINT_##paint, {x0, x1}, {y0, y1}, {z0, z1}, true}
#define LEGS(paint, width, depth, z1) \
    PART(BOX, paint, 0, width, 0, depth, 0, z1), PART(BOX, paint, 100 - (width), 100, 0, depth, 0, z1), \
    PART(BOX, paint, 0, width, 100 - (depth), 100, 0, z1), PART(BOX, paint, 100 - (width), 100, 100 - (depth), 100, 0, z1)
#define CLASS(name, width, depth, height, flags, ...) \
    [CLASS_##name] = {{width, depth, height}, flags, (const ModelPart[]){__VA_ARGS__, {0}}}

const Model models[CLASS_COUNT] = {
    CLASS(desk, 1.4, 0.7, 1.15, OBJECT_TOPPLES,
          PART(BOX, WOOD, 0, 100, 0, 100, 61, 65), PART(BOX, STEEL, 2, 5, 5, 95, 0, 61), PART(BOX, WHITE, 68, 98, 5, 95, 0, 61),
          PART(BOX, BLACK, 42, 50, 70, 84, 65, 72), PART(BOX, BLACK, 26, 66, 73, 80, 72, 100),
          LOOSE(BOX, BLACK, 30, 62, 22, 42, 65, 68), LOOSE(BOX, WHITE, 76, 92, 20, 62, 65, 74)),
    CLASS(chair, 0.45, 0.47, 0.88, OBJECT_TOPPLES,
          LEGS(BLACK, 8, 8, 46), PART(BOX, ACCENT, 0, 100, 0, 100, 46, 54), PART(BOX, ACCENT, 0, 100, 88, 100, 54, 100)),
    CLASS(table, 1.6, 0.9, 0.75, OBJECT_TOPPLES, LEGS(STEEL, 4, 7, 94), PART(BOX, WOOD, 0, 100, 0, 100, 94, 100)),
    CLASS(sofa, 1.8, 0.85, 0.8, OBJECT_TOPPLES,
          PART(BOX, ACCENT, 0, 10, 0, 100, 0, 75), PART(BOX, ACCENT, 90, 100, 0, 100, 0, 75), PART(BOX, ACCENT, 10, 90, 74, 100, 0, 100),
          PART(BOX, BLACK, 10, 90, 6, 74, 0, 30), PART(BOX, ACCENT, 11, 49, 2, 74, 30, 54), PART(BOX, ACCENT, 51, 89, 2, 74, 30, 54)),
    CLASS(bed, 0.95, 2.0, 0.85, 0,
          PART(BOX, STEEL, 0, 100, 0, 3, 0, 70), PART(BOX, STEEL, 0, 100, 97, 100, 0, 100), PART(BOX, WHITE, 2, 98, 3, 97, 35, 58),
          PART(BOX, ACCENT, 2, 98, 3, 68, 58, 64), PART(BOX, WHITE, 20, 80, 76, 94, 58, 70)),
    CLASS(cabinet, 0.8, 0.5, 1.3, OBJECT_TOPPLES,
          PART(BOX, STEEL, 0, 100, 5, 100, 0, 100), PART(BOX, WHITE, 4, 96, 0, 5, 5, 33), PART(BOX, WHITE, 4, 96, 0, 5, 36, 64),
          PART(BOX, WHITE, 4, 96, 0, 5, 67, 96)),
    CLASS(bookcase, 1.0, 0.35, 1.9, OBJECT_TOPPLES,
          PART(BOX, WOOD, 0, 3, 0, 100, 0, 100), PART(BOX, WOOD, 97, 100, 0, 100, 0, 100), PART(BOX, WOOD, 3, 97, 92, 100, 0, 100),
          PART(BOX, WOOD, 3, 97, 0, 92, 0, 25), PART(BOX, WOOD, 3, 97, 0, 92, 49, 51), PART(BOX, WOOD, 3, 97, 0, 92, 74, 76),
          PART(BOX, WOOD, 3, 97, 0, 92, 98, 100), LOOSE(BOX, ACCENT, 5, 60, 15, 90, 25, 45), LOOSE(BOX, RED, 35, 95, 15, 90, 51, 70),
          LOOSE(BOX, WHITE, 5, 70, 15, 90, 76, 94)),
    CLASS(partition, 1.8, 0.06, 1.5, OBJECT_TOPPLES,
          PART(BOX, STEEL, 0, 2, 0, 100, 0, 100), PART(BOX, STEEL, 98, 100, 0, 100, 0, 100), PART(BOX, TEAL, 2, 98, 15, 85, 3, 98)),
    CLASS(counter, 2.4, 0.7, 1.05, OBJECT_FIXED,
          PART(BOX, WHITE, 1, 99, 8, 100, 0, 86), PART(BOX, WOOD, 0, 100, 0, 100, 86, 90), LOOSE(BOX, BLACK, 12, 28, 35, 80, 90, 100),
          LOOSE(POST, ACCENT, 70, 78, 40, 68, 90, 100)),
    CLASS(plant, 0.55, 0.55, 1.3, 0,
          PART(POST, BRICK, 18, 82, 18, 82, 0, 28), PART(BOX, WOOD, 46, 54, 46, 54, 28, 45), PART(ROCK, LEAF, 0, 100, 0, 100, 45, 100)),
    CLASS(bench, 2.2, 0.8, 1.3, OBJECT_FIXED,
          PART(BOX, WHITE, 1, 32, 5, 95, 0, 66), PART(BOX, WHITE, 68, 99, 5, 95, 0, 66), PART(BOX, BLACK, 0, 100, 0, 100, 66, 70),
          LOOSE(BOX, WHITE, 6, 28, 35, 90, 70, 100), LOOSE(POST, TEAL, 44, 50, 50, 66, 70, 90), LOOSE(POST, RED, 56, 61, 30, 44, 70, 86),
          LOOSE(BOX, ACCENT, 74, 92, 30, 80, 70, 94)),
    CLASS(rack, 2.0, 0.7, 2.1, OBJECT_TOPPLES,
          LEGS(BLUE, 3, 8, 100), PART(BOX, STEEL, 3, 97, 0, 100, 5, 8), PART(BOX, STEEL, 3, 97, 0, 100, 38, 40),
          PART(BOX, STEEL, 3, 97, 0, 100, 70, 72), LOOSE(BOX, CARDBOARD, 6, 46, 10, 90, 8, 34), LOOSE(BOX, CARDBOARD, 52, 94, 10, 90, 8, 34),
          LOOSE(BOX, CARDBOARD, 12, 70, 10, 90, 40, 66), LOOSE(BOX, CARDBOARD, 6, 40, 10, 90, 72, 98), LOOSE(BOX, WHITE, 50, 90, 10, 90, 72, 98)),
    CLASS(crate, 0.6, 0.5, 0.7, OBJECT_VARIES, PART(BOX, CARDBOARD, 0, 100, 0, 100, 0, 62), LOOSE(BOX, CARDBOARD, 12, 80, 18, 86, 62, 100)),
    CLASS(pallet, 1.2, 1.0, 1.2, 0,
          PART(BOX, WOOD, 0, 100, 0, 10, 0, 9), PART(BOX, WOOD, 0, 100, 45, 55, 0, 9), PART(BOX, WOOD, 0, 100, 90, 100, 0, 9),
          PART(BOX, WOOD, 0, 100, 0, 100, 9, 12), LOOSE(BOX, CARDBOARD, 3, 48, 4, 96, 12, 100), LOOSE(BOX, CARDBOARD, 52, 97, 4, 96, 12, 100)),
    CLASS(barrel, 0.58, 0.58, 0.88, OBJECT_TOPPLES,
          PART(POST, ACCENT, 3, 97, 3, 97, 0, 47), PART(POST, STEEL, 0, 100, 0, 100, 47, 53), PART(POST, ACCENT, 3, 97, 3, 97, 53, 100)),
    CLASS(server, 0.65, 0.9, 2.0, OBJECT_TOPPLES,
          PART(BOX, BLACK, 0, 100, 4, 100, 0, 100), PART(BOX, STEEL, 8, 92, 0, 4, 8, 40), LOOSE(BOX, TEAL, 8, 92, 0, 4, 44, 66),
          LOOSE(BOX, STEEL, 8, 92, 0, 4, 70, 94)),
    CLASS(machine, 1.8, 1.0, 1.4, OBJECT_FIXED,
          PART(BOX, BLACK, 0, 100, 0, 100, 0, 12), PART(BOX, ACCENT, 3, 42, 8, 92, 12, 82), PART(PIPE, STEEL, 42, 96, 14, 86, 12, 64),
          PART(POST, STEEL, 14, 28, 38, 62, 82, 100)),
    CLASS(tank, 1.4, 1.4, 2.1, OBJECT_FIXED,
          PART(POST, BLACK, 10, 90, 10, 90, 0, 10), PART(POST, STEEL, 0, 100, 0, 100, 10, 88), PART(POST, RED, 38, 62, 38, 62, 88, 100)),
    CLASS(pipes, 3.0, 0.4, 1.3, OBJECT_FIXED,
          PART(BOX, STEEL, 10, 13, 75, 100, 0, 100), PART(BOX, STEEL, 87, 90, 75, 100, 0, 100), PART(PIPE, ACCENT, 0, 100, 0, 75, 10, 33),
          PART(PIPE, WHITE, 0, 100, 25, 75, 46, 61), PART(PIPE, RED, 0, 100, 40, 75, 76, 87)),
    CLASS(column, 0.45, 0.45, 10, OBJECT_FIXED, PART(BOX, STEEL, 0, 100, 0, 100, 0, 4), PART(BOX, RUBBLE, 6, 94, 6, 94, 4, 100)),
    CLASS(fence, 2.0, 0.06, 2.0, OBJECT_TOPPLES,
          PART(BOX, STEEL, 0, 100, 0, 100, 0, 4), PART(BOX, STEEL, 0, 100, 0, 100, 96, 100), PART(BOX, STEEL, 0, 3, 0, 100, 4, 96),
          PART(BOX, STEEL, 97, 100, 0, 100, 4, 96), PART(BOX, STEEL, 16, 17, 30, 70, 4, 96), PART(BOX, STEEL, 33, 34, 30, 70, 4, 96),
          PART(BOX, STEEL, 50, 51, 30, 70, 4, 96), PART(BOX, STEEL, 66, 67, 30, 70, 4, 96), PART(BOX, STEEL, 83, 84, 30, 70, 4, 96)),
    CLASS(barrier, 1.5, 0.45, 0.95, OBJECT_TOPPLES,
          PART(BOX, BLACK, 4, 12, 0, 100, 0, 8), PART(BOX, BLACK, 88, 96, 0, 100, 0, 8), PART(BOX, WHITE, 6, 10, 46, 58, 8, 100),
          PART(BOX, WHITE, 90, 94, 46, 58, 8, 100), PART(BOX, RED, 0, 100, 38, 46, 74, 96), PART(BOX, RED, 0, 100, 38, 46, 34, 52)),
    CLASS(ramp, 3.0, 1.2, 0.3, OBJECT_FIXED | OBJECT_UNEVEN,
          PART(WEDGE, CARDBOARD, 0, 38, 0, 100, 0, 100), PART(BOX, WOOD, 38, 62, 0, 100, 0, 100), PART(WEDGE, CARDBOARD, 100, 62, 0, 100, 0, 100)),
    CLASS(rubble, 1.2, 1.0, 0.65, OBJECT_UNEVEN | OBJECT_VARIES,
          PART(ROCK, RUBBLE, 0, 68, 25, 100, 0, 100), PART(ROCK, RUBBLE, 68, 100, 40, 90, 0, 55), LOOSE(ROCK, BRICK, 15, 45, 0, 25, 0, 35),
          PART(WEDGE, RUBBLE, 98, 48, 0, 24, 0, 45), LOOSE(BOX, BRICK, 72, 92, 27, 37, 0, 16)),
    CLASS(debris, 0.45, 0.35, 0.22, OBJECT_UNEVEN | OBJECT_VARIES,
          PART(ROCK, RUBBLE, 0, 66, 0, 100, 0, 100), LOOSE(BOX, BRICK, 72, 100, 15, 80, 0, 45)),
    CLASS(beam, 2.2, 0.25, 0.28, OBJECT_UNEVEN | OBJECT_VARIES,
          PART(BOX, BRICK, 0, 100, 0, 100, 0, 12), PART(BOX, BRICK, 0, 100, 42, 58, 12, 88), PART(BOX, BRICK, 0, 100, 0, 100, 88, 100)),
    CLASS(puddle, 1.3, 0.9, 0.01, OBJECT_FIXED | OBJECT_UNEVEN, PART(POST, WATER, 0, 100, 0, 100, 0, 100)),
    CLASS(victim, 1.72, 0.62, 0.24, OBJECT_VICTIM,
          PART(PIPE, SKIN, 87, 100, 34, 66, 0, 85), PART(BOX, VEST, 50, 86, 20, 80, 0, 100), PART(PIPE, BLUE, 5, 50, 22, 47, 0, 65),
          PART(PIPE, BLUE, 5, 50, 53, 78, 0, 65), PART(BOX, BLACK, 0, 5, 26, 43, 0, 95), PART(BOX, BLACK, 0, 5, 57, 74, 0, 95),
          PART(PIPE, SKIN, 48, 84, 2, 18, 0, 42), PART(PIPE, SKIN, 48, 84, 82, 98, 0, 42)),
    CLASS(chemical_drum, 0.58, 0.58, 0.88, OBJECT_HAZARD,
          PART(POST, WARNING, 0, 100, 0, 100, 0, 40), PART(POST, BLACK, 2, 98, 2, 98, 40, 60), PART(POST, WARNING, 0, 100, 0, 100, 60, 100)),
    CLASS(gas_cylinders, 0.55, 0.26, 1.4, OBJECT_HAZARD,
          PART(POST, WARNING, 0, 47, 0, 100, 0, 90), PART(POST, WARNING, 53, 100, 0, 100, 0, 90), PART(BOX, BLACK, 17, 30, 36, 64, 90, 100),
          PART(BOX, BLACK, 70, 83, 36, 64, 90, 100)),
    CLASS(fire, 0.7, 0.7, 0.9, OBJECT_HAZARD,
          PART(POST, BLACK, 0, 100, 0, 100, 0, 8), PART(ROCK, VEST, 12, 88, 12, 88, 8, 100)),

    /* The things that DARPA's Subterranean Challenge hid. The survivor sits with its legs stretched out. */
    CLASS(survivor, 0.58, 1.05, 0.95, OBJECT_ARTIFACT,
          PART(BOX, WARNING, 16, 84, 74, 100, 0, 72), PART(POST, SKIN, 34, 66, 78, 97, 72, 94), PART(POST, BLACK, 33, 67, 77, 98, 94, 100),
          PART(BOX, WARNING, 0, 16, 80, 93, 22, 70), PART(BOX, WARNING, 84, 100, 80, 93, 22, 70), PART(BOX, SKIN, 2, 14, 82, 91, 10, 22),
          PART(BOX, SKIN, 86, 98, 82, 91, 10, 22), PART(BOX, STEEL, 18, 46, 9, 74, 0, 17), PART(BOX, STEEL, 54, 82, 9, 74, 0, 17),
          PART(BOX, BLACK, 22, 42, 0, 9, 0, 28), PART(BOX, BLACK, 58, 78, 0, 9, 0, 28)),
    CLASS(phone, 0.08, 0.03, 0.16, OBJECT_ARTIFACT, PART(BOX, BLACK, 0, 100, 30, 100, 0, 100), PART(BOX, WHITE, 8, 92, 0, 30, 8, 92)),
    CLASS(backpack, 0.33, 0.25, 0.44, OBJECT_ARTIFACT,
          PART(BOX, SCARLET, 0, 100, 24, 90, 0, 78), PART(PIPE, SCARLET, 4, 96, 24, 90, 78, 100), PART(BOX, SCARLET, 12, 88, 0, 24, 6, 52),
          PART(BOX, BLACK, 18, 36, 90, 100, 8, 76), PART(BOX, BLACK, 64, 82, 90, 100, 8, 76)),
    CLASS(drill, 0.22, 0.08, 0.23, OBJECT_ARTIFACT,
          PART(BOX, BLACK, 8, 62, 0, 100, 0, 20), PART(POST, VEST, 18, 42, 20, 80, 20, 70), PART(PIPE, VEST, 0, 72, 8, 92, 70, 100),
          PART(PIPE, BLACK, 72, 100, 28, 72, 77, 93)),
    CLASS(extinguisher, 0.16, 0.14, 0.48, OBJECT_ARTIFACT,
          PART(POST, SCARLET, 0, 88, 0, 100, 0, 80), PART(POST, STEEL, 30, 58, 34, 66, 80, 93), PART(BOX, BLACK, 26, 100, 40, 60, 93, 100)),
    CLASS(helmet, 0.22, 0.28, 0.16, OBJECT_ARTIFACT,
          PART(POST, WHITE, 0, 100, 14, 100, 0, 55), PART(ROCK, WHITE, 4, 96, 18, 96, 55, 100), PART(BOX, BLACK, 34, 66, 0, 14, 22, 55)),
    CLASS(rope, 0.45, 0.45, 0.12, OBJECT_ARTIFACT,
          PART(PIPE, BLUE, 10, 90, 0, 26, 0, 100), PART(PIPE, BLUE, 10, 90, 74, 100, 0, 100), PART(POST, BLUE, 0, 28, 26, 74, 0, 92),
          PART(POST, BLUE, 72, 100, 26, 74, 0, 92)),
    CLASS(vent, 0.6, 0.2, 0.6, OBJECT_ARTIFACT,
          PART(BOX, WHITE, 0, 100, 20, 100, 0, 100), PART(BOX, BLACK, 12, 88, 0, 20, 14, 26), PART(BOX, BLACK, 12, 88, 0, 20, 34, 46),
          PART(BOX, BLACK, 12, 88, 0, 20, 54, 66), PART(BOX, BLACK, 12, 88, 0, 20, 74, 86)),
    CLASS(cube, 0.2, 0.2, 0.2, OBJECT_ARTIFACT, PART(BOX, TEAL, 0, 100, 0, 100, 0, 100)),

    /* Rock, and what holds it up. A support and a stopping have their x axis across the passage. */
    CLASS(boulder, 0.6, 0.5, 0.4, OBJECT_UNEVEN, PART(BLOCK, ACCENT, 0, 100, 0, 100, 0, 100)),
    CLASS(heap, 3.2, 2.2, 1.2, OBJECT_UNEVEN,
          PART(ROCK, ACCENT, 8, 92, 8, 92, 0, 66), PART(BLOCK, ACCENT, 36, 64, 34, 72, 46, 100), PART(BLOCK, ACCENT, 20, 44, 22, 54, 26, 76),
          PART(BLOCK, ACCENT, 55, 78, 42, 76, 30, 80), PART(BLOCK, ACCENT, 46, 68, 10, 42, 14, 64), PART(BLOCK, ACCENT, 24, 48, 56, 88, 16, 68),
          PART(BLOCK, ACCENT, 0, 24, 32, 64, 0, 46), PART(BLOCK, ACCENT, 74, 100, 28, 62, 0, 50), LOOSE(BLOCK, ACCENT, 22, 44, 0, 28, 0, 48),
          LOOSE(BLOCK, ACCENT, 54, 76, 72, 100, 0, 48), LOOSE(BLOCK, ACCENT, 68, 86, 4, 28, 0, 40), LOOSE(BLOCK, ACCENT, 6, 24, 68, 92, 0, 40)),
    CLASS(support, 4, 0.18, 3.5, OBJECT_FIXED,
          PART(BOX, RUST, 0, 4, 0, 100, 0, 95), PART(BOX, RUST, 96, 100, 0, 100, 0, 95), PART(BOX, RUST, 0, 100, 0, 100, 95, 100)),
    CLASS(prop, 0.5, 0.2, 2.2, OBJECT_FIXED, PART(POST, WOOD, 30, 70, 0, 100, 0, 92), PART(BOX, WOOD, 0, 100, 0, 100, 92, 100)),
    CLASS(bolt, 0.15, 0.15, 0.08, OBJECT_FIXED, PART(BOX, STEEL, 0, 100, 0, 100, 0, 100)),
    CLASS(stopping, 2, 0.2, 2.2, OBJECT_FIXED, PART(BOX, RUBBLE, 0, 100, 0, 100, 0, 100)),

    /* Services. All but the sleeper have their x axis along the passage. */
    CLASS(rail, 6, 0.07, 0.16, OBJECT_FIXED, PART(BOX, STEEL, 0, 100, 0, 100, 0, 100)),
    CLASS(sleeper, 1.5, 0.2, 0.14, OBJECT_FIXED, PART(BOX, ACCENT, 0, 100, 0, 100, 0, 100)),
    CLASS(conveyor, 6, 1.1, 1, OBJECT_FIXED,
          PART(BOX, BLACK, 0, 100, 7, 93, 88, 100), PART(BOX, WARNING, 0, 100, 0, 7, 76, 92), PART(BOX, WARNING, 0, 100, 93, 100, 76, 92),
          PART(BOX, STEEL, 24, 26, 0, 100, 0, 76), PART(BOX, STEEL, 74, 76, 0, 100, 0, 76)),
    CLASS(walkway, 6, 1, 0.7, OBJECT_FIXED, PART(BOX, WARNING, 0, 100, 0, 10, 90, 100), PART(BOX, RUBBLE, 0, 100, 0, 100, 0, 90),
          PART(BOX, RUBBLE, 0, 100, 10, 100, 90, 100)),
    CLASS(duct, 6, 1, 1, OBJECT_FIXED, PART(PIPE, WARNING, 0, 100, 0, 100, 0, 100)),
    CLASS(pipe, 6, 0.16, 0.4, OBJECT_FIXED, PART(PIPE, BLUE, 0, 100, 0, 100, 0, 40), PART(PIPE, STEEL, 0, 100, 15, 85, 72, 100)),
    CLASS(cable, 6, 0.05, 0.07, OBJECT_FIXED, PART(BOX, BLACK, 0, 100, 0, 100, 0, 100)),
    CLASS(lamp, 0.8, 0.16, 0.2, OBJECT_FIXED, PART(BOX, LAMP, 0, 100, 0, 100, 0, 100)),
};
/* clang-format on */

#define X(name) #name,
const char *const class_names[] = {OBJECT_CLASSES(X) NULL};
const char *const furniture_names[] = {FURNITURE_CLASSES(X) NULL};
#undef X

Object object_at(ObjectClass class, Vec3 base, double yaw, Vec3 size)
{
    yaw = thousandths(yaw - 360 * round(yaw / 360));
    size = vec_thousandths(size);
    return (Object){class, {vec_thousandths(base), heading_of(yaw), size.x / 2, size.y / 2}, yaw, .height = size.z};
}

ObjectClass artifact_class(uint64_t seed, size_t number)
{
    Random random = random_stream(seed, "first artifact", 0);
    size_t count = CLASS_cube - CLASS_survivor + 1;

    return (ObjectClass)(CLASS_survivor + (random_below(&random, count) + number) % count);
}

/* Turns a solid's frame by a quarter turn, and leaves its box where it is. */
static void turn_frame(Footprint *footprint)
{
    *footprint = (Footprint){
        footprint->centre, {-footprint->along.y, footprint->along.x, 0}, footprint->half_depth, footprint->half_width};
}

static Solid place_part(const Object *object, const ModelPart *part, double top)
{
    const Footprint *whole = &object->footprint;
    Box box = box_around((Vec3){part->x[0], part->y[0], part->z[0]}, (Vec3){part->x[1], part->y[1], top}, 0);

    if (object->toppled)
        box = (Box){{box.min.x, box.min.z, 100 - box.max.y}, {box.max.x, box.max.z, 100 - box.min.y}};

    Vec3 unit = {whole->half_width / 50, whole->half_depth / 50, object->height / 100};
    Vec3 middle = vec_mix(box.min, box.max, 0.5), size = vec_sub(box.max, box.min);
    Vec3 bottom =
        footprint_to_world(whole, (Vec3){(middle.x - 50) * unit.x, (middle.y - 50) * unit.y, box.min.z * unit.z});
    Solid solid = {
        {bottom, vec_scale(whole->along, part->x[0] < part->x[1] ? 1 : -1), size.x * unit.x / 2, size.y * unit.y / 2},
        size.z * unit.z,
        .shape = (Shape)part->shape};

    if (object->toppled && part->shape == SHAPE_POST) {
        solid.shape = SHAPE_PIPE;
        turn_frame(&solid.footprint);
    }
    return solid;
}

size_t object_solids(const Object *object, Solid solids[OBJECT_MAX_PARTS])
{
    Random random = {object->appearance};
    Paint accent = (Paint)(PAINT_BLUE + random_below(&random, PAINT_OLIVE + 1 - PAINT_BLUE));
    size_t count = 0;

    assert(!object->toppled || models[object->class].flags & OBJECT_TOPPLES);
    for (const ModelPart *part = models[object->class].parts; part->z[1]; part++) {
        double fullness = part->loose ? random_between(&random, 0.35, 1) : 1;
        if (fullness < 0.5)
            continue;
        assert(count < OBJECT_MAX_PARTS);
        solids[count] = place_part(object, part, mix(part->z[0], part->z[1], fullness));
        solids[count].variant = (uint8_t)random_bits(&random);
        solids[count].paint =
            part->paint != PAINT_ACCENT ? part->paint : (uint8_t)(object->paint ? object->paint : accent);
        solids[count].label = (uint8_t)(LABEL_OBJECTS + object->class);
        memcpy(solids[count].colour, paints[solids[count].paint].colour, sizeof solids[count].colour);
        count++;
    }
    return count;
}

void object_emit_members(Emitter *json, const Object *object)
{
    const Footprint *footprint = &object->footprint;

    emit_point(json, "position", footprint->centre);
    emit_decimal(json, "yaw", object->yaw, 3);
    emit_point(json, "size", (Vec3){2 * footprint->half_width, 2 * footprint->half_depth, object->height});
    if (footprint->along.z != 0)
        emit_decimal(json, "grade", footprint->along.z, 3);
    if (object->toppled)
        emit_boolean(json, "toppled", true);
    if (models[object->class].flags & OBJECT_ARTIFACT)
        emit_boolean(json, "artifact", true);
    if (object_is_sought(object))
        emit_point(json, "approach", object->approach);
}
