/* Writes the structs that field tables describe as JSON. Each value has one spelling, which makes the canonical form.
 */
#include "engine/spec/table.h"

/* NOLINTBEGIN(misc-no-recursion): the tables bound the depth */

static bool is_collection(const SpecField *field)
{
    return field->type == SPEC_LIST || field->type == SPEC_MAP;
}

static bool is_off(const SpecField *field, const void *value)
{
    return field->switchable && *(const bool *)value;
}

bool spec_has_value(const SpecField *field, const void *value)
{
    if (spec_is_integral(field))
        return *(const int64_t *)value != SPEC_ABSENT;
    if (spec_count_numbers(field))
        return !isnan(*(const double *)value);
    if (field->type == SPEC_TEXT)
        return *(const char *const *)value;
    if (is_collection(field))
        return ((const SpecList *)value)->count;
    for (const SpecField *member = field->fields; member->name; member++)
        if (spec_has_value(member, (const char *)value + member->offset))
            return true;
    return is_off(field, value);
}

bool spec_any_given(const SpecField *fields, const void *values)
{
    return spec_has_value(&(SpecField){.type = SPEC_OBJECT, .fields = fields}, values);
}

bool spec_is_tailored(const SpecField *fields, const void *values)
{
    for (const SpecField *field = fields; field && field->name; field++) {
        const char *value = (const char *)values + field->offset;
        const SpecList *list = (const SpecList *)value;

        if (field->tailors ? spec_has_value(field, value) : spec_is_tailored(field->fields, value))
            return true;
        for (size_t i = 0; field->type == SPEC_LIST && i < list->count; i++)
            if (spec_is_tailored(field->item->fields, list->items + i * field->item_size))
                return true;
    }
    return false;
}

static void emit_value(Emitter *json, const char *key, const SpecField *field, const char *value, bool collections);

static void emit_fields(Emitter *json, const SpecField *fields, const char *values, bool collections)
{
    for (const SpecField *field = fields; field->name; field++)
        if (spec_has_value(field, values + field->offset) && (collections || !is_collection(field)))
            emit_value(json, field->name, field, values + field->offset, collections);
}

static void emit_numbers(Emitter *json, const char *key, const SpecField *field, const double *numbers)
{
    if (field->type == SPEC_NUMBER || (field->type == SPEC_RANGE && numbers[0] == numbers[1])) {
        emit_exact(json, key, numbers[0]);
        return;
    }
    emit_array(json, key);
    for (size_t i = 0; i < spec_count_numbers(field); i++)
        emit_exact(json, NULL, numbers[i]);
    emit_array_end(json);
}

static void emit_collection(Emitter *json, const char *key, const SpecField *field, const SpecList *list)
{
    bool keyed = field->type == SPEC_MAP;

    (keyed ? emit_object : emit_array)(json, key);
    for (const char *item = list->items; item < list->items + list->count * field->item_size; item += field->item_size)
        emit_value(json, keyed ? *(const char *const *)item : NULL, field->item, item + field->item->offset, true);
    (keyed ? emit_object_end : emit_array_end)(json);
}

static void emit_value(Emitter *json, const char *key, const SpecField *field, const char *value, bool collections)
{
    if (field->nullable && !spec_has_value(field, value)) {
        emit_null(json, key);
    } else if (field->type == SPEC_INTEGER) {
        emit_integer(json, key, *(const int64_t *)value);
    } else if (field->type == SPEC_BOOLEAN) {
        emit_boolean(json, key, *(const int64_t *)value);
    } else if (field->type == SPEC_CHOICE) {
        emit_string(json, key, field->choices[*(const int64_t *)value]);
    } else if (field->type == SPEC_TEXT) {
        emit_string(json, key, *(const char *const *)value);
    } else if (spec_count_numbers(field)) {
        emit_numbers(json, key, field, (const double *)value);
    } else if (is_collection(field)) {
        emit_collection(json, key, field, (const SpecList *)value);
    } else if (is_off(field, value)) {
        emit_boolean(json, key, false);
    } else {
        emit_object(json, key);
        emit_fields(json, field->fields, value, collections);
        emit_object_end(json);
    }
}

/* NOLINTEND(misc-no-recursion) */

void spec_emit(Emitter *json, const SpecField *fields, const void *values)
{
    emit_fields(json, fields, values, true);
}

void spec_emit_resolved(Emitter *json, const SpecField *fields, const void *values)
{
    emit_fields(json, fields, values, false);
}
