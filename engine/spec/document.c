#include "engine/spec/document.h"

#include <iconv.h>
#include <stdio.h>
#include <string.h>

#include "engine/core/error.h"

#define LOAD_FLAGS (JSON_DECODE_ANY | JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL)

enum {
    MAX_NESTING = 32,
    MAX_CONTAINERS = 100000,
    MAX_SETTING_NAME = 128,
};

typedef struct Text {
    const char *bytes;
    size_t size;
} Text;

static bool starts_with(Text text, size_t at, const char *prefix)
{
    return text.size - at >= strlen(prefix) && memcmp(text.bytes + at, prefix, strlen(prefix)) == 0;
}

/* Lines and columns count from 1, and columns count characters. */
static bool refuse_at(Text text, size_t offset, const char *reason, Run *run)
{
    int line = 1, column = 1;

    for (size_t i = 0; i < offset && i < text.size; i++) {
        line += text.bytes[i] == '\n';
        column = text.bytes[i] == '\n' ? 1 : column + ((text.bytes[i] & 0xC0) != 0x80);
    }
    run_fail(run, WW_NOT_JSON, NULL, "line %d, column %d: %s", line, column, reason);
    error_locate(run->error, line, column);
    return false;
}

/* JSON starts with an ASCII character, so UTF-16 shows in the first two bytes even with no byte-order mark. */
static const char *wide_encoding(Text text)
{
    if (text.size < 2)
        return NULL;
    if (starts_with(text, 0, "\xFF\xFE") || (text.bytes[0] && !text.bytes[1]))
        return "UTF-16LE";
    return starts_with(text, 0, "\xFE\xFF") || (!text.bytes[0] && text.bytes[1]) ? "UTF-16BE" : NULL;
}

static bool decode(Text *text, Run *run)
{
    const char *encoding = wide_encoding(*text);

    if (encoding) {
        size_t room = 2 * text->size, left = text->size;
        char *narrow = run_alloc_raw(run, room, 1), *out = narrow, *in = (char *)text->bytes;
        iconv_t converter = narrow ? iconv_open("UTF-8", encoding) : NULL;
        if (!converter || (intptr_t)converter == -1)
            return run_fail(run, WW_NO_MEMORY, NULL, "UTF-16 cannot be converted here; send the spec as UTF-8");
        iconv(converter, &in, &left, &out, &room);
        iconv_close(converter);
        *text = (Text){narrow, (size_t)(out - narrow)};
        if (left)
            return refuse_at(*text, text->size, "the text starts as UTF-16 but breaks off; save it as UTF-8", run);
    }
    while (starts_with(*text, 0, "\xEF\xBB\xBF"))
        *text = (Text){text->bytes + 3, text->size - 3};
    return true;
}

/* Returns advice if a common mistake, such as a comment, starts at this offset. The offset is outside any string. */
static const char *mistake_at(Text text, size_t at)
{
    if (starts_with(text, at, "//") || starts_with(text, at, "/*") || text.bytes[at] == '#')
        return "JSON has no comments; remove this one";
    if (text.bytes[at] == '\'')
        return "JSON strings take double quotes; replace the single ones";
    if (starts_with(text, at, "\u201C") || starts_with(text, at, "\u201D") || starts_with(text, at, "\u2018"))
        return "a typographic quote; replace it with a straight double quote";
    if (starts_with(text, at, "\u00A0"))
        return "a no-break space; replace it with a plain one";
    if (starts_with(text, at, "```"))
        return "a Markdown fence; send only the JSON inside it";
    if (starts_with(text, at, "True") || starts_with(text, at, "False") || starts_with(text, at, "None"))
        return "JSON spells these true, false and null";
    if (starts_with(text, at, "NaN") || starts_with(text, at, "Infinity"))
        return "JSON has only finite numbers; give one, or null to leave the field open";
    return NULL;
}

/* Looks at the text before `end` for too deep a nesting, and for common mistakes that jansson reports less clearly. */
static bool check_common_mistakes(Text text, size_t end, Run *run)
{
    size_t depth = 0, comma = SIZE_MAX;
    bool quoted = false;

    for (size_t i = 0; i < end && i < text.size; i++) {
        char character = text.bytes[i];
        if (quoted || character == '"') {
            quoted ^= character == '"';
            i += character == '\\';
            comma = SIZE_MAX;
            continue;
        }
        if (mistake_at(text, i))
            return refuse_at(text, i, mistake_at(text, i), run);
        if ((character == '[' || character == '{') && ++depth > MAX_NESTING)
            return refuse_at(text, i, "the nesting is deeper than 32 levels; no spec needs that", run);
        if ((character == ']' || character == '}') && comma != SIZE_MAX)
            return refuse_at(text, comma, "JSON allows no trailing comma; remove it", run);
        depth -= depth && (character == ']' || character == '}');
        if (character != ' ' && character != '\t' && character != '\r' && character != '\n')
            comma = character == ',' ? i : SIZE_MAX;
    }
    return true;
}

/* The parser spends over 200 bytes on an empty object, outside the run's budget, so count before it builds a tree. */
static bool has_too_many_containers(Text text)
{
    size_t count = 0;
    bool quoted = false;

    for (size_t i = 0; i < text.size; i++) {
        count += !quoted && (text.bytes[i] == '[' || text.bytes[i] == '{');
        quoted ^= text.bytes[i] == '"';
        i += text.bytes[i] == '\\';
    }
    return count > MAX_CONTAINERS;
}

static bool check_size(Text text, Run *run)
{
    if (!text.size)
        return refuse_at(text, 0, "the text is empty; a spec is JSON, such as {\"kind\": \"tunnel\"}", run);
    return !has_too_many_containers(text)
        || run_fail(run, WW_TOO_LARGE, NULL, "a spec may have at most %d arrays and objects; send a smaller one",
                    MAX_CONTAINERS);
}

static json_t *parse(Text text, Run *run)
{
    json_error_t error;
    json_t *value = json_read(text.bytes, text.size, LOAD_FLAGS, run, &error);
    char reason[sizeof error.text + 160];

    if (!value && run->failed)
        return NULL;
    if (!check_common_mistakes(text, value ? text.size : (size_t)error.position + 1, run)) {
        json_decref(value);
        return NULL;
    }
    if (value)
        return value;

    snprintf(reason, sizeof reason, "%s; %s", error.text,
             json_error_code(&error) == json_error_duplicate_key ? "give each key once"
             : json_error_code(&error) == json_error_invalid_utf8
                 ? "the text seems to be in a legacy code page, so save the spec as UTF-8, or convert it, as with "
                   "`iconv -f WINDOWS-1252 -t UTF-8`"
                 : "a spec is JSON, such as {\"kind\": \"tunnel\"}");
    refuse_at(text, error.position > 0 ? (size_t)error.position - 1 : 0, reason, run);
    return NULL;
}

json_t *document_from_string(const char *text, Run *run)
{
    return has_too_many_containers((Text){text, strlen(text)}) ? NULL
                                                               : json_read(text, strlen(text), LOAD_FLAGS, run, NULL);
}

/* Whether two dotted names are equal or one contains the other, as "robot" contains "robot.radius". */
static bool names_overlap(const char *a, const char *b)
{
    while (*a && *a == *b) {
        a++;
        b++;
    }
    return (!*a && (!*b || *b == '.')) || (!*b && *a == '.');
}

/* A robot's name is short for {"preset": name}, so other settings may add to it. */
static bool names_robot(const WwSetting *setting)
{
    return strcmp(setting->name, "robot") == 0 && setting->value && !strchr(setting->value, '{');
}

static void apply_setting(json_t *object, const WwSetting *settings, size_t index, Run *run)
{
    const char *name = settings[index].name;
    char pointer[MAX_SETTING_NAME + 2];

    snprintf(pointer, sizeof pointer, "/%s", name);
    for (char *dot = pointer; (dot = strchr(dot, '.'));)
        *dot = '/';
    for (size_t i = 0; i < index; i++) {
        if (names_overlap(settings[i].name, name)
            && (names_robot(&settings[i]) == names_robot(&settings[index]) || strcmp(settings[i].name, name) == 0)) {
            run_fail(run, WW_BAD_SPEC, pointer, "is set twice; give it once");
            return;
        }
    }

    const char *dot = strchr(name, '.');
    for (int depth = 1; object && dot && depth < MAX_NESTING; depth++, name = dot + 1, dot = strchr(name, '.')) {
        json_t *old = json_object_getn(object, name, (size_t)(dot - name));
        bool named_robot = depth == 1 && json_is_string(old) && strncmp(name, "robot.", 6) == 0;

        if (!json_is_object(old))
            json_object_setn_new(object, name, (size_t)(dot - name),
                                 named_robot ? json_pack("{sO}", "preset", old) : json_object());
        object = json_object_getn(object, name, (size_t)(dot - name));
    }
    if (json_object_set_new(object, name, json_string(settings[index].value ? settings[index].value : "")) != 0)
        run_fail(run, WW_BAD_SPEC, pointer, "its name and its value must be UTF-8 text");
}

static json_t *read_text(Text *text, Run *run)
{
    if (text->size > WW_MAX_SPEC_SIZE) {
        run_fail(run, WW_TOO_LARGE, NULL, "a spec may have at most %zu bytes; send a smaller one", WW_MAX_SPEC_SIZE);
        return NULL;
    }
    return decode(text, run) && check_size(*text, run) ? parse(*text, run) : NULL;
}

char *document_decode(const void *text, size_t size, Run *run)
{
    Text decoded = text ? (Text){text, size} : (Text){"", 0};
    json_t *document = read_text(&decoded, run);
    char *copy = document ? strndup(decoded.bytes, decoded.size) : NULL;

    if (document && !copy)
        run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
    json_decref(document);
    return copy;
}

json_t *document_read(const void *text, size_t size, const WwSetting *settings, size_t setting_count, Run *run)
{
    Text decoded = text ? (Text){text, size} : (Text){"{}", 2};
    json_t *document = read_text(&decoded, run);

    if (document && !json_is_object(document))
        run_fail(run, WW_BAD_SPEC, "", "a spec is a JSON object, such as {\"kind\": \"tunnel\"}");
    for (int robots = 1; robots >= 0; robots--)
        for (size_t i = 0; json_is_object(document) && i < setting_count; i++)
            if (names_robot(&settings[i]) == robots)
                apply_setting(document, settings, i, run);
    if (!run->failed)
        return document;
    json_decref(document);
    return NULL;
}
