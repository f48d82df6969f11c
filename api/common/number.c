#include "api/common/number.h"

#include <ctype.h>
#include <stdlib.h>

bool number_scan(const char **text, uint64_t *number)
{
    char *end;

    if (!isdigit((unsigned char)**text))
        return false;
    *number = strtoull(*text, &end, 10);
    *text = end;
    return true;
}

bool number_parse(const char *text, uint64_t min, uint64_t max, uint64_t *number)
{
    return number_scan(&text, number) && !*text && *number >= min && *number <= max;
}

bool number_parse_real(const char *text, double min, double max, double *number)
{
    char *end;

    *number = strtod(text, &end);
    return end != text && !*end && !isspace((unsigned char)*text) && *number >= min && *number <= max;
}

char *number_print(char *text, uint64_t number, int digits)
{
    int count = 1;

    for (uint64_t rest = number / 10; rest || count < digits; rest /= 10)
        count++;
    for (int i = count; i-- > 0; number /= 10)
        text[i] = (char)('0' + number % 10);
    return text + count;
}
