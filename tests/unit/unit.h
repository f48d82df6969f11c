/* Unit tests declare themselves: TEST(what_must_hold) { ... }. Each file is one of Check's test cases. */
#ifndef TESTS_UNIT_UNIT_H
#define TESTS_UNIT_UNIT_H

#include <check.h>
#include <stdio.h>

void unit_register(const TTest *test);

#define TEST(name)                                                                                                     \
    static void name##_body(void);                                                                                     \
    START_TEST(name)                                                                                                   \
    {                                                                                                                  \
        name##_body();                                                                                                 \
    }                                                                                                                  \
    END_TEST                                                                                                           \
    __attribute__((constructor)) static void name##_register(void)                                                     \
    {                                                                                                                  \
        unit_register(name);                                                                                           \
    }                                                                                                                  \
    static void name##_body(void)

#endif
