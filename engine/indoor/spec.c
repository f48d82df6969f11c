#include "engine/indoor/spec.h"

#include "engine/objects/catalogue.h"

#define CHOICES(...)                                                                                                   \
    .choices = (const char *const[])                                                                                   \
    {                                                                                                                  \
        __VA_ARGS__, NULL                                                                                              \
    }
#define WHOLE_PAIR .length = 2, .whole = true
#define SHARE .min = 0, .max = 1

const char *const side_names[] = {"east", "north", "west", "south", NULL};

static const SpecField item_fields[] = {
    {SPEC_FIELD(Item, type, SPEC_CHOICE), .choices = furniture_names, .required = true, .help = "What to place."},
    {SPEC_FIELD(Item, at, SPEC_VECTOR), .length = 2, .unit = "m", .min = 0, .max = MAX_ROOM_SIDE * CELL_SIZE,
     .help = "Its centre, from the room's south-west corner. A random place if absent."},
    {SPEC_FIELD(Item, yaw, SPEC_NUMBER), .unit = "degrees", .min = -360, .max = 360,
     .help = "At 0 its front faces south, at 90 east. If absent, 0 with `at` and random without."},
    {SPEC_FIELD(Item, repeat, SPEC_VECTOR), WHOLE_PAIR, .min = 1, .max = 20,
     .help = "With `at`: the columns and rows of a grid of copies."},
    {SPEC_FIELD(Item, step, SPEC_VECTOR), .length = 2, .unit = "m", .min = 0, .max = MAX_ROOM_SIDE * CELL_SIZE,
     .help = "With `repeat`: the distance between those copies."},
    {SPEC_FIELD(Item, count, SPEC_INTEGER), .min = 1, .max = 200,
     .help = "Without `at`: how many to place. 1 if absent."},
    {SPEC_FIELD(Item, place, SPEC_CHOICE), CHOICES("anywhere", "wall"),
     .help = "Without `at`: `wall` sets its back against one. Anywhere if absent."},
    {SPEC_FIELD(Item, size, SPEC_VECTOR), .length = 3, .unit = "m", .min = 0.05, .max = MAX_ROOM_SIDE * CELL_SIZE,
     .help = "Width, depth and height. The type's usual size if absent."},
    {SPEC_FIELD(Item, chairs, SPEC_INTEGER), .min = 0, .max = 24,
     .help = "Chairs to draw up to it: in front and behind by turns."},
    {SPEC_FIELD(Item, chance, SPEC_NUMBER), SHARE, .help = "The probability that each copy is there. 1 if absent."},
    {0},
};

static const SpecField item = {.type = SPEC_OBJECT, .fields = item_fields, .help = "Furniture, placed in this order."};

static const SpecField room_fields[] = {
    {SPEC_FIELD(RoomDesign, name, SPEC_TEXT), .min = 1, .max = 64, .required = true, .help = "A name of its own."},
    {SPEC_FIELD(RoomDesign, size, SPEC_VECTOR), WHOLE_PAIR, .min = 1, .max = MAX_ROOM_SIDE, .required = true,
     .help = "Columns and rows of 3 m cells."},
    {SPEC_FIELD(RoomDesign, difficulty, SPEC_NUMBER), .min = 0, .max = 10,
     .help = "Computed from the furniture if absent."},
    {SPEC_FIELD(RoomDesign, floor, SPEC_CHOICE), CHOICES("concrete", "carpet", "tile", "parquet", "dust", "water"),
     .fallback = "\"concrete\"", .help = "The floor's material. Water floods the room."},
    {SPEC_FIELD(RoomDesign, wreckage, SPEC_NUMBER), SHARE, .fallback = "0",
     .help = "How far furniture is shoved, turned and toppled."},
    {SPEC_FIELD(RoomDesign, items, SPEC_LIST), .item = &item, .item_size = sizeof(Item), .min = 0, .max = 200,
     .help = "The furniture."},
    {0},
};

const SpecField indoor_room_field = {.type = SPEC_OBJECT, .fields = room_fields, .help = "A room's design."};

static const SpecField door_fields[] = {
    {SPEC_FIELD(DrawnDoor, side, SPEC_CHOICE), .choices = side_names, .required = true,
     .help = "The wall, as it lies on the map. East is +X."},
    {SPEC_FIELD(DrawnDoor, offset, SPEC_INTEGER), .min = 0, .max = MAX_ROOM_SIDE - 1,
     .help = "Cells from that wall's south or west end. The middle if absent."},
    {0},
};

static const SpecField door = {.type = SPEC_OBJECT, .fields = door_fields, .help = "A door."};

static const SpecField piece_fields[] = {
    {SPEC_FIELD(Piece, room, SPEC_TEXT), .min = 1, .max = 64,
     .help = "The name of one of `rooms`, or of a built-in room. A piece without it is hallway."},
    {SPEC_FIELD(Piece, at, SPEC_VECTOR), WHOLE_PAIR, .min = 0, .max = MAX_GRID - 1, .required = true,
     .help = "Column and row of its south-west cell."},
    {SPEC_FIELD(Piece, size, SPEC_VECTOR), WHOLE_PAIR, .min = 1, .max = MAX_GRID,
     .help = "A hallway's columns and rows. One cell if absent."},
    {SPEC_FIELD(Piece, rotation, SPEC_INTEGER), .unit = "degrees", .min = 0, .max = 270,
     .help = "A room's turn counter-clockwise: 0, 90, 180 or 270."},
    {SPEC_FIELD(Piece, doors, SPEC_LIST), .item = &door, .item_size = sizeof(DrawnDoor), .min = 0,
     .max = SIDE_COUNT * MAX_ROOM_SIDE, .help = "A room's doors. More are added only where a room would be shut."},
    {0},
};

static const SpecField piece = {.type = SPEC_OBJECT, .fields = piece_fields, .help = "A room or a stretch of hallway."};

static const SpecField irregular_fields[] = {
    {SPEC_FIELD(struct IrregularSpec, jogs, SPEC_NUMBER), SHARE,
     .help = "The probability that a stretch of hallway steps aside. Set by difficulty."},
    {SPEC_FIELD(struct IrregularSpec, widths, SPEC_NUMBER), SHARE,
     .help = "The probability that one without a jog is wider or narrower. Set by difficulty."},
    {SPEC_FIELD(struct IrregularSpec, look_alikes, SPEC_NUMBER), SHARE,
     .help = "The probability that a block of rooms copies an earlier one. Set by difficulty."},
    {0},
};

static const SpecField missions_fields[] = {
    {SPEC_FIELD(struct IndoorMissions, count, SPEC_INTEGER), .min = 1, .max = 100, .fallback = "1",
     .help = "The first runs from the entrance to the farthest victim, the others to random victims and rooms."},
    {0},
};

static const SpecField robot_fields[] = ROBOT_FIELDS("0.35");

#define USE_EXTENT "give extent, which is the building's [x, y] in metres"

const SpecGuess indoor_guesses[] = {{"length", USE_EXTENT},
                                    {"width", USE_EXTENT ", or door_width"},
                                    {"area", USE_EXTENT},
                                    {"height", "give wall_height, or robot.height"},
                                    {0}};

const SpecField indoor_fields[] = {
    {SPEC_FIELD(IndoorSpec, extent, SPEC_VECTOR), .added = true, .tailors = true, .length = 2, .square = true,
     .unit = "m", .min = CELL_SIZE, .max = MAX_GRID * CELL_SIZE,
     .help = "The building's size along x and y, to the nearest 3 m cell. One number gives a square."},
    {SPEC_FIELD(IndoorSpec, size, SPEC_VECTOR), WHOLE_PAIR, .min = 1, .max = MAX_GRID,
     .guesses = (const SpecGuess[]){{"*", "it counts cells, so for metres " USE_EXTENT}, {0}},
     .help = "Columns and rows of 3 m cells, and not metres as in `extent`; at least 4 unless drawn. [12, 12] if "
             "absent, or just enough for `pieces`."},
    {SPEC_FIELD(IndoorSpec, rules, SPEC_CHOICE), CHOICES("adaptive", "classic"), .fallback = "\"adaptive\"",
     .help = "Adaptive rules follow difficulty. Classic ones do not, and pick all rooms equally often."},
    {SPEC_FIELD(IndoorSpec, hallways, SPEC_CHOICE), CHOICES("grid", "irregular"), .fallback = "\"grid\"",
     .help = "Straight as in the paper, or with jogs, varied widths and look-alike wings."},
    {SPEC_FIELD(IndoorSpec, hallway_spacing, SPEC_VECTOR), WHOLE_PAIR, .min = 3, .max = MAX_GRID,
     .help = "Columns, then rows, from one hallway to the next. Drawn by equation 1, or 5 under classic rules."},
    {SPEC_FIELD(IndoorSpec, doorway_probability, SPEC_NUMBER), SHARE,
     .help = "That a room's side has a door. From equation 4, or 0.5 under classic rules."},
    {SPEC_FIELD(IndoorSpec, prevent_cycles, SPEC_BOOLEAN),
     .help = "Whether to block hallways until they form a tree. Drawn by equation 5, or false under classic rules."},
    {SPEC_FIELD(IndoorSpec, irregular, SPEC_OBJECT), .fields = irregular_fields,
     .help = "How irregular hallways vary."},
    {SPEC_FIELD(IndoorSpec, rooms, SPEC_LIST), .item = &indoor_room_field, .item_size = sizeof(RoomDesign), .min = 0,
     .max = 200, .help = "A library of rooms to use in place of the built-in one."},
    {SPEC_FIELD(IndoorSpec, pieces, SPEC_LIST), .item = &piece, .item_size = sizeof(Piece), .min = 0,
     .max = MAX_GRID * MAX_GRID, .help = "A drawn layout, in place of a generated one. Other cells are solid."},
    {SPEC_FIELD(IndoorSpec, victims, SPEC_INTEGER), .min = 0, .max = 2000,
     .help = "How many to lay in the rooms. About one for each 20 cells of room if absent."},
    {SPEC_FIELD(IndoorSpec, hazards, SPEC_INTEGER), .min = 0, .max = 2000,
     .help = "How many drums, gas cylinders and fires to add. Set by difficulty and area."},
    {SPEC_FIELD(IndoorSpec, door_width, SPEC_NUMBER), .unit = "m", .min = 0.6, .max = MAX_DOOR_WIDTH,
     .fallback = SPEC_DEFAULT(DOOR_WIDTH), .adapts = true,
     .help = "The robot needs 0.1 m to spare on each side. The default grows to fit it."},
    {SPEC_FIELD(IndoorSpec, door_height, SPEC_NUMBER), .unit = "m", .min = 0.5, .max = MAX_DOOR_HEIGHT,
     .fallback = SPEC_DEFAULT(DOOR_HEIGHT), .adapts = true,
     .help = "From the floor to the lintel. The default adapts to the robot and the walls."},
    {SPEC_FIELD(IndoorSpec, wall_height, SPEC_NUMBER), .unit = "m", .min = 1, .max = 10,
     .fallback = SPEC_DEFAULT(WALL_HEIGHT), .adapts = true,
     .help = "From the floor to the ceiling. The default grows to fit the doors."},
    {SPEC_FIELD(IndoorSpec, ceiling, SPEC_BOOLEAN), .fallback = "false", .help = "Whether the building has one."},
    {SPEC_FIELD(IndoorSpec, missions, SPEC_OBJECT), .fields = missions_fields, .help = "Trips for the robot."},
    {SPEC_FIELD(IndoorSpec, robot, SPEC_OBJECT), .fields = robot_fields, .shorthand = true,
     .help = "The robot that must reach every room."},
    {0},
};
