/* Field tables. Each spec field is declared once, in a table that maps it to a member of a C struct. Parsing, error
 * messages, the canonical form and the JSON Schema all follow from the table. A table ends with an all-zero row. */
#ifndef ENGINE_SPEC_TABLE_H
#define ENGINE_SPEC_TABLE_H

#include <math.h>
#include <stddef.h>

#include "engine/core/emit.h"
#include "engine/core/random.h"
#include "engine/spec/scans.h"

#define SPEC_ABSENT INT64_MIN

typedef enum SpecType {
    /* JSON                                    C member                when absent with no default */
    SPEC_NUMBER,  /* 1.5                       double                  NAN */
    SPEC_INTEGER, /* 3                         int64_t                 SPEC_ABSENT */
    SPEC_BOOLEAN, /* true                      int64_t, 0 or 1         SPEC_ABSENT */
    SPEC_CHOICE,  /* one of `choices`          int64_t, its index      SPEC_ABSENT */
    SPEC_TEXT,    /* "text"                    const char *            NULL */
    SPEC_RANGE,   /* 1.5 or [1, 2]             Range                   both NAN */
    SPEC_VECTOR,  /* `length` numbers          double[length] or Vec3  all NAN */
    SPEC_OBJECT,  /* an object of `fields`     a struct                each member absent or at its default */
    SPEC_LIST,    /* an array of `item`        ARRAY(item's member)    empty */
    SPEC_MAP,     /* an object of `item`       ARRAY(entry), by key    empty */
} SpecType;

/* A wrong name or choice that people try, and the way forward. A list ends with an all-zero row. */
typedef struct SpecGuess {
    const char *guess, *advice;
} SpecGuess;

typedef struct SpecField {
    const char *name;
    SpecType type;
    size_t offset;
    const char *help; /* one sentence; says what decides the value when there is no default */
    const char *unit; /* "m", "degrees" or NULL */

    /* Inclusive bounds of each number, or of the length of a text or a list. */
    double min, max;

    /* A constant default, as JSON. Leave it NULL if the difficulty, the seed or other fields decide the value. The kind
     * then fills the value in, and reports it under `resolved`. */
    const char *fallback;

    /* Set this on every field that was added after release 0.1.0; it also covers an object's members. The canonical
     * form spells out the constant defaults of the older fields. It has an added field only when the spec gives it,
     * so the field changes no existing id. */
    bool added;
    bool required;

    /* A spec is tailored if it gives a field that `tailors`, such as a preset or a size. The default of a field that
     * `adapts` is only its usual value: the member stays absent, and the kind chooses. The canonical form spells that
     * default out only if the spec is not tailored, so that a tailored spec can insist on the usual value. */
    bool tailors, adapts;

    /* Set this on a field with a constant default that a style changes; it also covers an object's members. Under a
     * style, the field stays absent until style_apply fills it in, and the canonical form has it only if it is given.
     */
    bool styled;

    const char *if_empty; /* for an object that turns something on: the JSON that {} stands for */

    const SpecGuess *guesses; /* may be NULL; the guess "*" stands for any wrong value */

    const char *const *choices;     /* SPEC_CHOICE: ends with NULL */
    size_t length;                  /* SPEC_VECTOR */
    bool whole;                     /* SPEC_VECTOR: its numbers are integers */
    bool square;                    /* SPEC_VECTOR: one number may stand for all */
    const struct SpecField *fields; /* SPEC_OBJECT */
    bool switchable;                /* SPEC_OBJECT: may be `false`, which sets the struct's first member, `bool off` */
    bool shorthand;                 /* SPEC_OBJECT: may be given as just the value of its first field */
    bool nullable;                  /* an item of a list: may be null, and is then absent */

    /* For the schema: a list may be given as a map, and an integer as one of its keys. Kind.rewrite resolves them. */
    bool nameable;

    /* SPEC_LIST and SPEC_MAP: one row for all items. An entry of a map is a struct that starts with `const char *key`.
     */
    const struct SpecField *item;
    size_t item_size;
} SpecField;

/* Opens a row: {SPEC_FIELD(Robot, radius, SPEC_NUMBER), .unit = "m", ...}. */
#define SPEC_FIELD(Struct, member, field_type) .name = #member, .type = (field_type), .offset = offsetof(Struct, member)

/* Makes a `fallback` from a macro that stands for a number. */
#define SPEC_DEFAULT(number) SPEC_QUOTE(number)
#define SPEC_QUOTE(text) #text

/* A list or a map, whatever its items. */
typedef ARRAY(char) SpecList;

/* Whether a field's member is an int64_t. */
static inline bool spec_is_integral(const SpecField *field)
{
    return field->type == SPEC_INTEGER || field->type == SPEC_BOOLEAN || field->type == SPEC_CHOICE;
}

/* How many doubles a field's member is. */
static inline size_t spec_count_numbers(const SpecField *field)
{
    return field->type == SPEC_VECTOR ? field->length : field->type == SPEC_RANGE ? 2 : field->type == SPEC_NUMBER;
}

/* What every spec has. It is the first member of each kind's struct; its rows are not in the kinds' tables. */
typedef struct CommonSpec {
    int64_t kind; /* always 0: the only choice that its table offers */
    int64_t seed;
    double difficulty;
    int64_t calibrate;
    int64_t style, artifacts; /* both may be SPEC_ABSENT */
    ScanSpec scans;

    /* This is not a field, and is 0 unless calibration sets it. It asks the kind to add about this many points of
     * difficulty (from -2 to 2) by changing one open field smoothly, so that the rest of the world stays much the same.
     */
    double trim;

    /* These are not fields either; see engine/fitting.c. */
    bool fitted; /* the kind must choose open fields that suit the robot and the given fields */
    int attempt; /* how many of its choices have failed already; each time, it chooses more cautiously */
} CommonSpec;

extern const SpecField scan_fields[];

/* Whether the member at `value` holds anything. An object does if any of its members does, or if it is switched off. */
bool spec_has_value(const SpecField *field, const void *value);

/* Whether a field that `tailors` has a value. */
bool spec_is_tailored(const SpecField *fields, const void *values);

/* Whether any field of a table has a value. A constant default counts as a value. */
bool spec_any_given(const SpecField *fields, const void *values);

/* Writes the fields that have a value, in the table's order, as members of the object that is open. */
void spec_emit(Emitter *json, const SpecField *fields, const void *values);

/* Like spec_emit, but without lists and maps, which would only repeat the spec. */
void spec_emit_resolved(Emitter *json, const SpecField *fields, const void *values);

/* Reads JSON that is built into the library, as `field` describes it, into the run's memory. */
bool spec_read_text(const SpecField *field, const char *text, Run *run, void *value);

/* Each choose function sets a value only if the spec left it open. */

static inline void choose_number(double *value, double choice)
{
    if (isnan(*value))
        *value = thousandths(choice);
}

static inline void choose_integer(int64_t *value, int64_t choice)
{
    if (*value == SPEC_ABSENT)
        *value = choice;
}

static inline void choose_range(Range *value, double min, double max)
{
    if (isnan(value->min))
        *value = (Range){thousandths(min), thousandths(max)};
}

/* Returns `own` if the spec gives it, and otherwise `shared`. */
static inline Range range_or(Range own, Range shared)
{
    return isnan(own.min) ? shared : own;
}

static inline double range_middle(Range range)
{
    return (range.min + range.max) / 2;
}

static inline Range range_join(Range a, Range b)
{
    return (Range){lesser(a.min, b.min), greater(a.max, b.max)};
}

/* Writes the field's JSON Schema keywords into the object that is open. They describe the canonical form, although
 * reading accepts other spellings too. */
void schema_emit(Emitter *json, const SpecField *field);

/* Returns a whole JSON Schema for a table. Release it with free(). NULL means that the run has failed. */
char *schema_write(const char *title, const char *help, const SpecField *fields, Run *run);

#endif
