/* Reading, writing and the schema, on a table that has every type of field. */
#include "engine/spec/table.h"

#include <jansson.h>
#include <string.h>

#include "tests/unit/unit.h"

typedef struct Lid {
    bool off;
    double width;
} Lid;

typedef struct Weight {
    const char *key;
    double value;
} Weight;

typedef struct Crate {
    double mass;
    int64_t count, open, colour;
    const char *label;
    Range depth;
    double size[2];
    Lid lid;
    ARRAY(int64_t) slots;
    ARRAY(Weight) weights;
} Crate;

static const char *const colours[] = {"red", "green", NULL};
static const SpecField lid_fields[] = {{SPEC_FIELD(Lid, width, SPEC_NUMBER), .max = 9, .help = "Width."}, {0}};
static const SpecField slot = {.type = SPEC_INTEGER, .max = 9, .help = "Slot."};
static const SpecField weight = {SPEC_FIELD(Weight, value, SPEC_NUMBER), .max = 9, .help = "Weight."};

static const SpecField crate_fields[] = {
    {SPEC_FIELD(Crate, mass, SPEC_NUMBER), .unit = "kg", .min = -9, .max = 9, .fallback = "1.5", .help = "Mass."},
    {SPEC_FIELD(Crate, count, SPEC_INTEGER), .max = WW_MAX_SEED, .help = "Count."},
    {SPEC_FIELD(Crate, open, SPEC_BOOLEAN), .help = "Open."},
    {SPEC_FIELD(Crate, colour, SPEC_CHOICE), .choices = colours, .help = "Colour."},
    {SPEC_FIELD(Crate, label, SPEC_TEXT), .min = 1, .max = 4, .help = "Label."},
    {SPEC_FIELD(Crate, depth, SPEC_RANGE), .max = 9, .help = "Depth."},
    {SPEC_FIELD(Crate, size, SPEC_VECTOR), .length = 2, .whole = true, .max = 9, .help = "Size."},
    {SPEC_FIELD(Crate, lid, SPEC_OBJECT), .fields = lid_fields, .switchable = true, .help = "Lid."},
    {SPEC_FIELD(Crate, slots, SPEC_LIST), .item = &slot, .item_size = sizeof(int64_t), .min = 2, .max = 3,
     .help = "Slots."},
    {SPEC_FIELD(Crate, weights, SPEC_MAP), .item = &weight, .item_size = sizeof(Weight), .min = 1, .max = 3,
     .help = "Weights."},
    {0},
};

static const SpecField crate_field = {.type = SPEC_OBJECT, .fields = crate_fields, .help = "A crate."};

/* JSON here has ' for ". */
static char *swap_quotes(char *text, char from, char to)
{
    for (char *at = text; (at = strchr(at, from));)
        *at = to;
    return text;
}

/* Expects a crate with these members to give this canonical form, or this error. */
static void expect(const char *members, const char *outcome)
{
    char text[512];
    Crate crate = {0};
    Run run;

    run_begin(&run, NULL);
    Output form = output_to_memory(&run);
    snprintf(text, sizeof text, "{%s}", members);
    if (spec_read_text(&crate_field, swap_quotes(text, '\'', '"'), &run, &crate))
        spec_emit(&(Emitter){.output = &form}, crate_fields, &crate);
    snprintf(text, sizeof text, "%s", output_finish(&form) ? form.bytes : run.error->message);
    ck_assert_str_eq(swap_quotes(text, '"', '\''), outcome);
    run_end(&run, NULL, NULL);
}

TEST(every_type_is_written_in_table_order_and_reads_back)
{
    const char *canonical = "'mass':0,'count':9007199254740991,'open':false,'colour':'green','label':'7',"
                            "'depth':[1,2.5],'size':[3,4],'lid':false,'slots':[2,1],'weights':{'A':1,'b':2}";

    expect("'weights': {'b': 2, 'A': '1'}, 'slots': '[2, 1.0]', 'lid': 'False', 'size': '3,4', 'depth': ['1', 2.50], "
           "'label': '7', 'colour': 'GREEN', 'open': 'false', 'count': '9007199254740991', 'mass': -0",
           canonical);
    expect(canonical, canonical);
}

TEST(null_and_empty_collections_are_absent)
{
    expect("", "'mass':1.5");
    expect("'mass': null, 'label': null, 'size': 'null', 'lid': {'width': null}", "'mass':1.5");
    expect("'lid': true, 'slots': [], 'weights': {}", "'mass':1.5");
    expect("'lid': {}, 'slots': '[]', 'weights': '{}'", "'mass':1.5");
}

TEST(a_string_may_spell_a_number_as_people_type_it)
{
    expect("'mass': '.5', 'count': ' 007 ', 'depth': '+3.'", "'mass':0.5,'count':7,'depth':3");
    expect("'mass': '-.25e1'", "'mass':-2.5");
}

TEST(a_string_that_is_not_one_decimal_number_is_refused)
{
    static const char *const texts[] = {"", " ", "-", ".", "1,5", "1 2", "1e", "1.2.3", "0x1", "nan", "inf", "1e999"};

    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        char members[64], message[128];

        snprintf(members, sizeof members, "'mass': '%s'", texts[i]);
        snprintf(message, sizeof message, "/mass: must be a number from -9 to 9 kg, not '%s'", texts[i]);
        expect(members, message);
    }
}

TEST(every_type_says_what_it_takes)
{
    expect("'count': 9007199254740993", "/count: must be a whole number from 0 to 9007199254740991");
    expect("'open': 1", "/open: must be true or false, not 1");
    expect("'colour': 'gren'", "/colour: must be one of red, green, not 'gren'; did you mean 'green'?");
    expect("'label': 'fives'", "/label: must be a string of 1 to 4 bytes, not 'fives'");
    expect("'depth': [1]", "/depth: must be a number from 0 to 9, or two such as [min, max], the lower first");
    expect("'size': [1, 1.5]", "/size: must be an array of 2 whole numbers, each from 0 to 9");
    expect("'size': [1, 2, 3]", "/size: must be an array of 2 whole numbers, each from 0 to 9; it has 3");
    expect("'lid': []", "/lid: must be false, or an object with any of width");
    expect("'slots': [1]", "/slots: must be an array of 2 to 3 items; it has 1");
    expect("'slots': [1, 10, 11]", "/slots/1: must be a whole number from 0 to 9, not 10 (and 1 more)");
    expect("'weights': 3", "/weights: must be an object of 1 to 3 entries, not 3");
    expect("'weights': {'a/b': null}", "/weights/a~1b: is needed, and must be a number from 0 to 9");
    expect("'width': 1", "/width: is not a known field here; put it inside lid");
}

TEST(the_schema_gives_each_field_its_type_bounds_unit_and_default)
{
    char expected[] =
        "{'description': 'A crate.', 'type': 'object', 'required': [], 'additionalProperties': false, 'properties': {"
        "'mass': {'description': 'Mass.', 'type': 'number', 'minimum': -9, 'maximum': 9, 'x-unit': 'kg',"
        "  'default': 1.5},"
        "'count': {'description': 'Count.', 'type': 'integer', 'minimum': 0, 'maximum': 9007199254740991},"
        "'open': {'description': 'Open.', 'type': 'boolean'},"
        "'colour': {'description': 'Colour.', 'enum': ['red', 'green']},"
        "'label': {'description': 'Label.', 'type': 'string', 'minLength': 1, 'maxLength': 4},"
        "'depth': {'description': 'Depth.', 'anyOf': [{'type': 'number', 'minimum': 0, 'maximum': 9},"
        "  {'type': 'array', 'minItems': 2, 'maxItems': 2, 'items': {'type': 'number', 'minimum': 0, 'maximum': 9}}]},"
        "'size': {'description': 'Size.', 'type': 'array', 'minItems': 2, 'maxItems': 2,"
        "  'items': {'type': 'integer', 'minimum': 0, 'maximum': 9}},"
        "'lid': {'description': 'Lid.', 'anyOf': [{'type': 'object', 'required': [], 'additionalProperties': false,"
        "  'properties': {'width': {'description': 'Width.', 'type': 'number', 'minimum': 0, 'maximum': 9}}},"
        "  {'const': false}]},"
        "'slots': {'description': 'Slots.', 'type': 'array', 'minItems': 2, 'maxItems': 3,"
        "  'items': {'description': 'Slot.', 'type': 'integer', 'minimum': 0, 'maximum': 9}},"
        "'weights': {'description': 'Weights.', 'type': 'object', 'minProperties': 1, 'maxProperties': 3,"
        "  'additionalProperties': {'description': 'Weight.', 'type': 'number', 'minimum': 0, 'maximum': 9}}}}";
    Run run;

    run_begin(&run, NULL);
    Output text = output_to_memory(&run);
    Emitter json = {.output = &text};
    emit_object(&json, NULL);
    schema_emit(&json, &crate_field);
    emit_object_end(&json);
    ck_assert(output_finish(&text));

    json_t *written = json_loads(text.bytes, JSON_REJECT_DUPLICATES, NULL);
    json_t *wanted = json_loads(swap_quotes(expected, '\'', '"'), 0, NULL);
    ck_assert_msg(json_equal(written, wanted), "%s", text.bytes);
    json_decref(written);
    json_decref(wanted);
    run_end(&run, NULL, NULL);
}
