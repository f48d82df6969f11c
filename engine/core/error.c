#include "engine/core/error.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    POINTER_SIZE = 256,
    DETAIL_SIZE = 768,
};

typedef struct Error {
    WwError public;
    size_t reported; /* number of faults, including those that are not listed */
    WwFault faults[ERROR_MAX_FAULTS];
    char message[POINTER_SIZE + DETAIL_SIZE + 64];
} Error;

static const WwError out_of_memory = {.status = WW_NO_MEMORY, .message = "the system is out of memory"};

/* Returns the length of the UTF-8 sequence at `text`, or 0 if the sequence is not well formed. */
static size_t sequence_length(const unsigned char *text)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = text[0] < 0x80 ? 1 : text[0] < 0xC0 ? 0 : text[0] < 0xE0 ? 2 : text[0] < 0xF0 ? 3 : 4;
    uint32_t code = text[0] & (0xFFU >> (length > 1 ? length : 0));

    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3FU);
    }
    return code >= smallest[length] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? length : 0;
}

/* Replaces control characters and invalid UTF-8 with '?', so that the text is one line that is safe for JSON, logs and
 * terminals. This is needed because messages quote the user's text, and may be cut in the middle of a character. */
static void make_printable(char *text)
{
    for (unsigned char *at = (unsigned char *)text; *at;) {
        size_t length = sequence_length(at);
        if (length && *at >= ' ' && *at != 0x7F)
            at += length;
        else
            *at++ = '?';
    }
}

static void add_fault(Error *error, const char *pointer, const char *detail)
{
    char *texts = error->public.fault_count < ERROR_MAX_FAULTS ? malloc(POINTER_SIZE + DETAIL_SIZE) : NULL;

    error->reported++;
    if (texts) {
        snprintf(texts, POINTER_SIZE, "%s", pointer);
        snprintf(texts + POINTER_SIZE, DETAIL_SIZE, "%s", detail);
        make_printable(texts);
        error->faults[error->public.fault_count++] = (WwFault){texts, texts + POINTER_SIZE};
    }
    if (!error->public.fault_count)
        return;

    const WwFault *first = &error->faults[0];
    char more[48] = "";
    if (error->reported > 1)
        snprintf(more, sizeof more, " (and %zu more)", error->reported - 1);
    snprintf(error->message, sizeof error->message, "%s%s%s%s", first->pointer, *first->pointer ? ": " : "",
             first->detail, more);
}

void error_add(WwError **error, WwStatus status, const char *pointer, const char *format, va_list arguments)
{
    char detail[DETAIL_SIZE];

    if (*error && (*error == &out_of_memory || (*error)->status != status || !pointer))
        return;
    vsnprintf(detail, sizeof detail, format, arguments);
    make_printable(detail);
    if (!*error) {
        Error *made = calloc(1, sizeof *made);
        if (!made) {
            *error = (WwError *)&out_of_memory;
            return;
        }
        made->public = (WwError){.status = status, .message = made->message, .faults = made->faults};
        snprintf(made->message, sizeof made->message, "%s", detail);
        *error = &made->public;
    }
    if (pointer)
        add_fault((Error *)*error, pointer, detail);
}

void error_locate(WwError *error, int line, int column)
{
    if (error && error->status == WW_NOT_JSON) {
        error->line = line;
        error->column = column;
    }
}

void ww_error_free(WwError *error)
{
    if (!error || error == &out_of_memory)
        return;
    for (size_t i = 0; i < error->fault_count; i++)
        free((char *)error->faults[i].pointer);
    free(error);
}
