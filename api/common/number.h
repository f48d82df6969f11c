/* Strict readers for numbers in headers, query strings and options. A whole number may have no sign and no spaces. */
#ifndef API_COMMON_NUMBER_H
#define API_COMMON_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* Reads the digits at `*text` and moves past them. A number too large for the type reads as UINT64_MAX. */
bool number_scan(const char **text, uint64_t *number);

/* The whole text must be a number from `min` to `max`. */
bool number_parse(const char *text, uint64_t min, uint64_t max, uint64_t *number);
bool number_parse_real(const char *text, double min, double max, double *number);

/* Writes the number, padded with zeros to at least `digits` digits and without a terminator. Returns the end. */
char *number_print(char *text, uint64_t number, int digits);

#endif
