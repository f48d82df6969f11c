/* A field can be added to a table without changing the canonical form, and so the id, of any spec that lacks it. */
#include "engine/spec/read.h"
#include "tests/unit/unit.h"

typedef struct Shelf {
    double width, load;
} Shelf;

typedef struct Rack {
    double height;
    int64_t bolted;
    Shelf top;
    ARRAY(Shelf) shelves;
} Rack;

static const SpecField shelf_fields[] = {
    {SPEC_FIELD(Shelf, width, SPEC_NUMBER), .max = 9, .fallback = "1"},
    {SPEC_FIELD(Shelf, load, SPEC_NUMBER), .max = 9, .fallback = "5", .added = true},
    {0},
};

static const SpecField shelf = {.type = SPEC_OBJECT, .fields = shelf_fields};

static const SpecField rack_fields[] = {
    {SPEC_FIELD(Rack, height, SPEC_NUMBER), .max = 9, .fallback = "2"},
    {SPEC_FIELD(Rack, bolted, SPEC_BOOLEAN), .fallback = "false", .added = true},
    {SPEC_FIELD(Rack, top, SPEC_OBJECT), .fields = shelf_fields, .added = true},
    {SPEC_FIELD(Rack, shelves, SPEC_LIST), .item = &shelf, .item_size = sizeof(Shelf), .max = 9},
    {0},
};

static void expect(const char *text, SpecDefaults which, const char *members)
{
    const SpecField whole = {.type = SPEC_OBJECT, .fields = rack_fields};
    json_t *json = json_loads(text, 0, NULL);
    Rack rack = {0};
    Run run;

    run_begin(&run, NULL);
    Output form = output_to_memory(&run);
    ck_assert(spec_read_given(&whole, json, "", &run, &rack) && spec_fill_defaults(&whole, which, &run, &rack));
    spec_emit(&(Emitter){.output = &form}, rack_fields, &rack);
    ck_assert(output_finish(&form));
    ck_assert_str_eq(form.bytes, members);
    run_end(&run, NULL, NULL);
    json_decref(json);
}

TEST(an_added_field_is_in_the_canonical_form_only_when_it_is_given)
{
    expect("{\"shelves\": [{}]}", SPEC_ADAPTING_DEFAULTS, "\"height\":2,\"shelves\":[{\"width\":1}]");
    expect("{\"bolted\": null, \"top\": {}}", SPEC_ADAPTING_DEFAULTS, "\"height\":2");
    expect("{\"bolted\": false, \"top\": {\"load\": 5}}", SPEC_ADAPTING_DEFAULTS,
           "\"height\":2,\"bolted\":false,\"top\":{\"load\":5}");
}

TEST(a_kind_still_gets_the_default_of_an_added_field)
{
    expect("{\"shelves\": [{\"load\": 3}, {}]}", SPEC_ADDED_DEFAULTS,
           "\"height\":2,\"bolted\":false,\"top\":{\"width\":1,\"load\":5},"
           "\"shelves\":[{\"width\":1,\"load\":3},{\"width\":1,\"load\":5}]");
}
