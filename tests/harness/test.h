// The unit tests' harness. Each test runs in a process of its own, from the project's root.
//
//     TEST(key_off_starts_the_release) {
//         CHECK_EQ(volume, 7);
//     }

#ifndef TESTS_HARNESS_TEST_H
#define TESTS_HARNESS_TEST_H

#include "lib/base/bytes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *file;
    const char *name;
    void (*run)(void);
} test_case;

// The linker gathers a pointer to each test into one section.
#define TEST(name)                                                                            \
    static void name(void);                                                                   \
    static const test_case name##_case = {__FILE__, #name, name};                             \
    __attribute__((used, section("test_cases"))) static const test_case *const name##_entry = \
        &name##_case;                                                                         \
    static void name(void)

CTQ_PRINTF(3) _Noreturn void test_fail(const char *file, int line, const char *format, ...);
_Noreturn void test_skip(const char *reason);
void test_equal(const char *file, int line, const char *what, int64_t actual, int64_t expected);
void test_near(const char *file, int line, const char *what, double actual, double expected,
               double tolerance);
void test_text(const char *file, int line, const char *actual, const char *expected, bool whole);

#define FAIL(...) test_fail(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK(condition) ((condition) ? (void)0 : FAIL("%s", #condition))
#define CHECK_THAT(condition, ...) ((condition) ? (void)0 : FAIL(__VA_ARGS__))
#define CHECK_EQ(actual, expected) \
    test_equal(__FILE__, __LINE__, #actual, (int64_t)(actual), (int64_t)(expected))
#define CHECK_NEAR(actual, expected, tolerance) \
    test_near(__FILE__, __LINE__, #actual, actual, expected, tolerance)
#define CHECK_TEXT(actual, expected) test_text(__FILE__, __LINE__, actual, expected, true)
#define CHECK_CONTAINS(actual, part) test_text(__FILE__, __LINE__, actual, part, false)

// A file's bytes; the test fails if it cannot be read. Free them with ctq_buffer_free.
ctq_buffer test_read(const char *path);
// The same for a path below ../shared/corpus; the test is skipped if the corpus is absent.
ctq_buffer test_corpus(const char *path);

// A seeded generator: the next number below `limit`.
uint32_t test_random(uint64_t *seed, uint32_t limit);

#endif
