/* Writes field tables as JSON Schema. */
#include "engine/spec/table.h"

/* NOLINTBEGIN(misc-no-recursion): the tables bound the depth */

static void emit_bounded(Emitter *json, const char *type, const char *least, const char *most, double min, double max)
{
    emit_string(json, "type", type);
    emit_exact(json, least, min);
    emit_exact(json, most, max);
}

static void emit_number(Emitter *json, const SpecField *field)
{
    emit_bounded(json, field->type == SPEC_INTEGER || field->whole ? "integer" : "number", "minimum", "maximum",
                 field->min, field->max);
}

static void emit_vector(Emitter *json, const SpecField *field)
{
    emit_bounded(json, "array", "minItems", "maxItems", (double)spec_count_numbers(field),
                 (double)spec_count_numbers(field));
    emit_object(json, "items");
    emit_number(json, field);
    emit_object_end(json);
}

static void emit_nested(Emitter *json, const char *key, const SpecField *field)
{
    emit_object(json, key);
    schema_emit(json, field);
    emit_object_end(json);
}

static void emit_properties(Emitter *json, const SpecField *field)
{
    emit_string(json, "type", "object");
    emit_object(json, "properties");
    for (const SpecField *member = field->fields; member->name; member++)
        emit_nested(json, member->name, member);
    emit_object_end(json);
    emit_array(json, "required");
    for (const SpecField *member = field->fields; member->name; member++)
        if (member->required)
            emit_string(json, NULL, member->name);
    emit_array_end(json);
    emit_boolean(json, "additionalProperties", false);
}

static void emit_false(Emitter *json, const SpecField *field)
{
    (void)field;
    emit_boolean(json, "const", false);
}

static void emit_first_field(Emitter *json, const SpecField *field)
{
    schema_emit(json, field->fields);
}

typedef void Form(Emitter *json, const SpecField *field);

static void emit_either(Emitter *json, const SpecField *field, Form *first, Form *second)
{
    emit_array(json, "anyOf");
    for (int i = 0; i < 2; i++) {
        emit_object(json, NULL);
        (i ? second : first)(json, field);
        emit_object_end(json);
    }
    emit_array_end(json);
}

static void emit_type(Emitter *json, const SpecField *field)
{
    switch (field->type) {
    case SPEC_NUMBER:
    case SPEC_INTEGER:
        emit_number(json, field);
        break;
    case SPEC_BOOLEAN:
        emit_string(json, "type", "boolean");
        break;
    case SPEC_CHOICE:
        emit_array(json, "enum");
        for (size_t i = 0; field->choices[i]; i++)
            emit_string(json, NULL, field->choices[i]);
        emit_array_end(json);
        break;
    case SPEC_TEXT:
        emit_bounded(json, "string", "minLength", "maxLength", field->min, field->max);
        break;
    case SPEC_RANGE:
        emit_either(json, field, emit_number, emit_vector);
        break;
    case SPEC_VECTOR:
        if (field->square)
            emit_either(json, field, emit_vector, emit_number);
        else
            emit_vector(json, field);
        break;
    case SPEC_OBJECT:
        if (field->switchable || field->shorthand)
            emit_either(json, field, emit_properties, field->switchable ? emit_false : emit_first_field);
        else
            emit_properties(json, field);
        break;
    case SPEC_LIST:
        emit_bounded(json, "array", "minItems", "maxItems", field->min, field->max);
        emit_nested(json, "items", field->item);
        break;
    case SPEC_MAP:
        emit_bounded(json, "object", "minProperties", "maxProperties", field->min, field->max);
        emit_nested(json, "additionalProperties", field->item);
        break;
    }
}

static void emit_other_spelling(Emitter *json, const SpecField *field)
{
    emit_string(json, "type", field->nullable ? "null" : field->item ? "object" : "string");
    if (field->item)
        emit_nested(json, "additionalProperties", field->item);
}

void schema_emit(Emitter *json, const SpecField *field)
{
    emit_string(json, "description", field->help);
    if (field->nullable || field->nameable)
        emit_either(json, field, emit_type, emit_other_spelling);
    else
        emit_type(json, field);
    if (field->unit)
        emit_string(json, "x-unit", field->unit);
    if (field->fallback)
        emit_raw(json, "default", field->fallback);
}

/* NOLINTEND(misc-no-recursion) */

char *schema_write(const char *title, const char *help, const SpecField *fields, Run *run)
{
    Output text = output_to_memory(run);
    Emitter json = {.output = &text};

    emit_object(&json, NULL);
    emit_string(&json, "$schema", "https://json-schema.org/draft/2020-12/schema");
    emit_string(&json, "title", title);
    schema_emit(&json, &(SpecField){.type = SPEC_OBJECT, .help = help, .fields = fields});
    emit_object_end(&json);
    return output_duplicate(&text);
}
