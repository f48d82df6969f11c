/* Buffered output of bytes, text and numbers, to a callback or to memory.
 *
 * A failure is recorded in the run and later writes do nothing, so a writer needs to check only once, with
 * output_finish. Numbers ignore the locale. */
#ifndef ENGINE_CORE_OUTPUT_H
#define ENGINE_CORE_OUTPUT_H

#include "engine/core/run.h"

typedef struct Output {
    Run *run;
    WwWrite *write; /* NULL keeps everything in `bytes` */
    void *user;
    char *bytes;
    size_t size, capacity;
    struct Unpacked *unpacked; /* if it is not NULL, an archive is written as its plain entries; see zip.h */
} Output;

Output output_to_memory(Run *run);
Output output_to_callback(Run *run, WwWrite *write, void *user);

void output_bytes(Output *output, const void *bytes, size_t size);
void output_text(Output *output, const char *text);
void output_char(Output *output, char character);
void output_integer(Output *output, int64_t value);

/* Writes a number rounded to at most `decimals` (0 to 9) places, without trailing zeros or a negative zero. It is
 * fast. */
void output_decimal(Output *output, double value, int decimals);

/* Writes the shortest text that reads back as the same number, which must be finite. It is slow, unless the number has
 * few decimals. */
void output_exact(Output *output, double value);

/* A fast printf with only %s, %d, %u, %zu, %%, %.Nf (as output_decimal) and %g (the same as %.5f). */
void output_format(Output *output, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Flushes to the callback, or ends the bytes in memory with a NUL that `size` does not count.
 * Returns false if the run has failed. */
bool output_finish(Output *output);

/* Finishes an output to memory and points `text` at its bytes. They belong to the run, and are never NULL, even if
 * nothing was written. If the run has failed, returns false and does not change `text`. */
bool output_keep(Output *output, const char **text);

/* Finishes an output to memory, and returns a copy of its text that outlives the run. Release it with free(). NULL
 * means that the run has failed. */
char *output_duplicate(Output *output);

#endif
