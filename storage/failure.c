#include "storage/failure.h"

#include <stdarg.h>
#include <stdio.h>

static _Thread_local char failure[256];

StoreStatus failure_set(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(failure, sizeof failure, format, arguments);
    va_end(arguments);
    return STORE_FAILED;
}

StoreStatus failure_no_memory(void)
{
    return failure_set("out of memory");
}

const char *store_failure(void)
{
    return failure;
}
