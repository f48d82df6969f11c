#include "engine/core/output.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/core/array.h"

enum {
    CALLBACK_BUFFER = 1 << 16,
    MAX_DECIMALS = 9,
    NUMBER_SIZE = 48
};

static const double powers_of_ten[MAX_DECIMALS + 1] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

Output output_to_memory(Run *run)
{
    return (Output){.run = run};
}

Output output_to_callback(Run *run, WwWrite *write, void *user)
{
    return (Output){.run = run, .write = write, .user = user};
}

static void deliver(Output *output, const void *bytes, size_t size)
{
    if (size && !output->run->failed && !output->write(output->user, bytes, size))
        run_fail(output->run, WW_IO_FAILED, NULL, "the output could not be written");
}

static void flush(Output *output)
{
    deliver(output, output->bytes, output->size);
    output->size = 0;
}

static bool reserve(Output *output, size_t capacity)
{
    return !output->run->failed
        && (capacity <= output->capacity || array_grow(output->run, &output->bytes, &output->capacity, capacity, 1));
}

void output_bytes(Output *output, const void *bytes, size_t size)
{
    if (!size || output->run->failed)
        return;
    if (size > output->capacity - output->size) {
        if (output->write)
            flush(output);
        if (output->write && size >= CALLBACK_BUFFER) {
            deliver(output, bytes, size);
            return;
        }
        if (!reserve(output, output->write ? CALLBACK_BUFFER : output->size + size))
            return;
    }
    memcpy(output->bytes + output->size, bytes, size);
    output->size += size;
}

void output_text(Output *output, const char *text)
{
    output_bytes(output, text, strlen(text));
}

void output_char(Output *output, char character)
{
    output_bytes(output, &character, 1);
}

/* Writes the number `whole` + `fraction` / 10^`decimals`. */
static void write_fixed(Output *output, bool negative, uint64_t whole, uint32_t fraction, int decimals)
{
    char text[NUMBER_SIZE], *end = text + sizeof text, *start = end;

    negative = negative && (whole || fraction);
    if (fraction) {
        for (; fraction % 10 == 0; fraction /= 10)
            decimals--;
        for (; decimals > 0; decimals--, fraction /= 10)
            *--start = (char)('0' + fraction % 10);
        *--start = '.';
    }
    do {
        *--start = (char)('0' + whole % 10);
        whole /= 10;
    } while (whole);
    if (negative)
        *--start = '-';
    output_bytes(output, start, (size_t)(end - start));
}

void output_integer(Output *output, int64_t value)
{
    write_fixed(output, value < 0, value < 0 ? -(uint64_t)value : (uint64_t)value, 0, 0);
}

void output_decimal(Output *output, double value, int decimals)
{
    double magnitude = fabs(value);

    assert(decimals >= 0 && decimals <= MAX_DECIMALS);
    if (magnitude < 0x1p63) {
        /* Scaling only the fraction keeps every digit of a large number. */
        int64_t whole = (int64_t)magnitude;
        double scale = powers_of_ten[decimals], scaled = (magnitude - (double)whole) * scale;
        uint32_t fraction = (uint32_t)scaled;

        fraction += scaled - fraction >= 0.5;
        bool carry = fraction == scale;
        write_fixed(output, value < 0, (uint64_t)whole + carry, carry ? 0 : fraction, decimals);
    } else {
        char text[DBL_MAX_10_EXP + 3];

        snprintf(text, sizeof text, "%.0f", value); /* no decimal point, so no locale */
        output_text(output, text);
    }
}

/* Formats a positive number with `count` significant digits. Returns whether the text reads back as the same number. */
static bool format_digits(char text[NUMBER_SIZE], double magnitude, int count)
{
    snprintf(text, NUMBER_SIZE, "%.*e", count - 1, magnitude);

    double read = strtod(text, NULL);
    char *last = strrchr(text, 'e') - 1;

    /* Doubles are twice as far apart above a power of two as below it. So the next larger decimal may read back
     * correctly even though the nearest one does not. */
    if (read < magnitude && *last != '9') {
        ++*last;
        read = strtod(text, NULL);
    }
    return read == magnitude;
}

void output_exact(Output *output, double value)
{
    double magnitude = fabs(value);
    char text[NUMBER_SIZE];
    int count = magnitude < DBL_MIN ? 1 : DBL_DIG;

    assert(isfinite(value));
    for (int decimals = 0; decimals <= MAX_DECIMALS && magnitude * powers_of_ten[decimals] < 1e15; decimals++) {
        if (round(magnitude * powers_of_ten[decimals]) / powers_of_ten[decimals] == magnitude) {
            output_decimal(output, value, decimals);
            return;
        }
    }

    /* Add digits until the text reads back as the same number. */
    while (!format_digits(text, magnitude, count) && count < DBL_DECIMAL_DIG)
        count++;

    /* Take only the digits, because the decimal point between them depends on the locale. */
    char digits[DBL_DECIMAL_DIG], *mark = strrchr(text, 'e');
    int exponent = (int)strtol(mark + 1, NULL, 10);

    memset(digits, '0', sizeof digits);
    digits[0] = text[0];
    memcpy(digits + 1, mark - (count - 1), (size_t)count - 1);
    while (count > 1 && digits[count - 1] == '0')
        count--;

    /* Use an exponent only for very small and very large numbers. */
    bool plain = exponent >= -3 && exponent < DBL_DECIMAL_DIG;
    int before = plain ? exponent + 1 : 1, taken = before > 0 ? before : 0;

    if (value < 0)
        output_char(output, '-');
    output_bytes(output, taken ? digits : "0", taken ? (size_t)taken : 1);
    if (count > taken) {
        output_bytes(output, ".00", (size_t)(1 + taken - before));
        output_bytes(output, digits + taken, (size_t)(count - taken));
    }
    if (!plain) {
        output_char(output, 'e');
        output_integer(output, exponent);
    }
}

void output_format(Output *output, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    for (const char *mark; (mark = strchr(format, '%')); format = mark + strspn(mark + 1, ".0123456789z") + 2) {
        output_bytes(output, format, (size_t)(mark - format));
        assert(mark[1] && strchr("sduz.g%", mark[1]));
        if (mark[1] == 's')
            output_text(output, va_arg(arguments, const char *));
        else if (mark[1] == 'd' || mark[1] == 'u')
            output_integer(output, mark[1] == 'd' ? (int64_t)va_arg(arguments, int) : va_arg(arguments, unsigned));
        else if (mark[1] == 'z')
            output_integer(output, (int64_t)va_arg(arguments, size_t));
        else if (mark[1] == '%')
            output_char(output, '%');
        else
            output_decimal(output, va_arg(arguments, double), mark[1] == 'g' ? 5 : mark[2] - '0');
    }
    va_end(arguments);
    output_text(output, format);
}

bool output_finish(Output *output)
{
    if (output->write)
        flush(output);
    else if (reserve(output, output->size + 1))
        output->bytes[output->size] = '\0';
    return !output->run->failed;
}

bool output_keep(Output *output, const char **text)
{
    assert(!output->write);
    if (!output_finish(output))
        return false;
    *text = output->bytes;
    return true;
}

char *output_duplicate(Output *output)
{
    const char *text;
    char *copy = NULL;

    if (output_keep(output, &text) && !(copy = strdup(text)))
        run_fail(output->run, WW_NO_MEMORY, NULL, "the system is out of memory");
    return copy;
}
