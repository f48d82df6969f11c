#include "engine/core/emit.h"

#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static void write_string(Output *output, const char *text)
{
    static const char hex[] = "0123456789abcdef";
    const char *pending = text;

    output_char(output, '"');
    for (; *text; text++) {
        unsigned char byte = (unsigned char)*text;

        if (byte >= ' ' && byte != '"' && byte != '\\')
            continue;
        output_bytes(output, pending, (size_t)(text - pending));
        pending = text + 1;
        if (byte < ' ')
            output_bytes(output, (char[]){'\\', 'u', '0', '0', hex[byte >> 4], hex[byte & 15]}, 6);
        else
            output_bytes(output, (char[]){'\\', *text}, 2);
    }
    output_text(output, pending);
    output_char(output, '"');
}

/* Writes the comma and the key that come before a value, and returns the output for the value. */
static Output *begin_value(Emitter *json, const char *key)
{
    if (json->needs_comma)
        output_char(json->output, ',');
    if (key) {
        write_string(json->output, key);
        output_char(json->output, ':');
    }
    json->needs_comma = true;
    return json->output;
}

void emit_object(Emitter *json, const char *key)
{
    output_char(begin_value(json, key), '{');
    json->needs_comma = false;
}

void emit_object_end(Emitter *json)
{
    output_char(json->output, '}');
    json->needs_comma = true;
}

void emit_array(Emitter *json, const char *key)
{
    output_char(begin_value(json, key), '[');
    json->needs_comma = false;
}

void emit_array_end(Emitter *json)
{
    output_char(json->output, ']');
    json->needs_comma = true;
}

void emit_null(Emitter *json, const char *key)
{
    emit_raw(json, key, "null");
}

void emit_boolean(Emitter *json, const char *key, bool value)
{
    emit_raw(json, key, value ? "true" : "false");
}

void emit_integer(Emitter *json, const char *key, int64_t value)
{
    output_integer(begin_value(json, key), value);
}

void emit_decimal(Emitter *json, const char *key, double value, int decimals)
{
    if (isfinite(value))
        output_decimal(begin_value(json, key), value, decimals);
    else
        emit_null(json, key);
}

void emit_exact(Emitter *json, const char *key, double value)
{
    if (isfinite(value))
        output_exact(begin_value(json, key), value);
    else
        emit_null(json, key);
}

void emit_string(Emitter *json, const char *key, const char *text)
{
    write_string(begin_value(json, key), text);
}

void emit_point(Emitter *json, const char *key, Vec3 point)
{
    emit_array(json, key);
    emit_decimal(json, NULL, point.x, 3);
    emit_decimal(json, NULL, point.y, 3);
    emit_decimal(json, NULL, point.z, 3);
    emit_array_end(json);
}

void emit_format(Emitter *json, const char *key, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    emit_format_list(json, key, format, arguments);
    va_end(arguments);
}

void emit_format_list(Emitter *json, const char *key, const char *format, va_list arguments)
{
    Run *run = json->output->run;
    locale_t neutral = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    va_list copy;

    if (!neutral) {
        run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
        return;
    }
    locale_t previous = uselocale(neutral);
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);

    char *text = length < 0 ? NULL : run_alloc_raw(run, (size_t)length + 1, 1);
    if (text)
        vsnprintf(text, (size_t)length + 1, format, arguments);
    uselocale(previous);
    freelocale(neutral);
    if (text)
        emit_string(json, key, text);
    else if (length < 0)
        run_fail(run, WW_INTERNAL, NULL, "a message could not be formatted");
    run_free(run, text);
}

void emit_raw(Emitter *json, const char *key, const char *value)
{
    output_text(begin_value(json, key), value);
}

void emit_members(Emitter *json, const char *fragment)
{
    if (fragment && *fragment)
        emit_raw(json, NULL, fragment);
}
