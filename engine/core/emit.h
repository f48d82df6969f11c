/* A streaming JSON writer. It builds no tree, and has full control of how numbers are formatted.
 *
 * `key` is the member's name inside an object, and NULL inside an array or at the top level. Members that are written
 * at the top level, with no object open, form a "fragment", which emit_members can later insert into an object. */
#ifndef ENGINE_CORE_EMIT_H
#define ENGINE_CORE_EMIT_H

#include <stdarg.h>

#include "engine/core/output.h"
#include "engine/core/vector.h"

typedef struct Emitter {
    Output *output;
    bool needs_comma;
} Emitter;

void emit_object(Emitter *json, const char *key);
void emit_object_end(Emitter *json);
void emit_array(Emitter *json, const char *key);
void emit_array_end(Emitter *json);

void emit_null(Emitter *json, const char *key);
void emit_boolean(Emitter *json, const char *key, bool value);
void emit_integer(Emitter *json, const char *key, int64_t value);
void emit_decimal(Emitter *json, const char *key, double value, int decimals); /* null unless finite */
void emit_exact(Emitter *json, const char *key, double value);                 /* null unless finite */
void emit_string(Emitter *json, const char *key, const char *text);            /* UTF-8 */
void emit_point(Emitter *json, const char *key, Vec3 point);                   /* [x, y, z] to the millimetre */

/* Writes a string of any length. It is formatted as by printf in the "C" locale, and then escaped. */
void emit_format(Emitter *json, const char *key, const char *format, ...) __attribute__((format(printf, 3, 4)));
void emit_format_list(Emitter *json, const char *key, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

/* Writes a value that is already JSON text. */
void emit_raw(Emitter *json, const char *key, const char *value);

/* Inserts a fragment of object members or array items. The fragment may be empty. */
void emit_members(Emitter *json, const char *fragment);

#endif
