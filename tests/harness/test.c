#include "tests/harness/test.h"

#include <errno.h>
#include <ftw.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { EXIT_SKIPPED = 77, TIME_LIMIT = 120, SLOW_SECONDS = 2 };

extern const test_case *const __start_test_cases[];
extern const test_case *const __stop_test_cases[];

void test_fail(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printf("%s:%d: ", file, line);
    vprintf(format, arguments);
    va_end(arguments);
    puts("");
    _exit(EXIT_FAILURE);
}

void test_skip(const char *reason) {
    printf("%s\n", reason);
    _exit(EXIT_SKIPPED);
}

void test_equal(const char *file, int line, const char *what, int64_t actual, int64_t expected) {
    if (actual != expected)
        test_fail(file, line, "%s is %" PRId64 " (0x%" PRIX64 "), not %" PRId64, what, actual,
                  (uint64_t)actual, expected);
}

void test_near(const char *file, int line, const char *what, double actual, double expected,
               double tolerance) {
    if (!(fabs(actual - expected) <= tolerance))
        test_fail(file, line, "%s is %g, not within %g of %g", what, actual, tolerance, expected);
}

void test_text(const char *file, int line, const char *actual, const char *expected, bool whole) {
    if (whole ? strcmp(actual, expected) != 0 : !strstr(actual, expected))
        test_fail(file, line, "\"%s\" %s \"%s\"", actual, whole ? "is not" : "lacks", expected);
}

ctq_buffer test_read(const char *path) {
    FILE *stream = fopen(path, "rb");
    CHECK_THAT(stream, "cannot open %s", path);
    ctq_buffer buffer = {0};
    uint8_t block[4096];
    for (size_t size; (size = fread(block, 1, sizeof block, stream)) > 0;)
        buffer_put(&buffer, block, size);
    fclose(stream);
    return buffer;
}

ctq_buffer test_corpus(const char *path) {
    if (access("../shared/corpus", F_OK) != 0 && errno == ENOENT)
        test_skip("the corpus is not at ../shared/corpus");
    char whole[512];
    snprintf(whole, sizeof whole, "../shared/corpus/%s", path);
    return test_read(whole);
}

uint32_t test_random(uint64_t *seed, uint32_t limit) {
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((*seed >> 32) * limit >> 32);
}

static bool matches(const test_case *test, const char *word) {
    return strstr(test->file, word) || strstr(test->name, word);
}

static bool is_wanted(const test_case *test, int count, char **words) {
    for (int i = 0; i < count; i++)
        if (matches(test, words[i]))
            return true;
    return count == 0;
}

static bool matches_any_test(const char *word) {
    for (const test_case *const *test = __start_test_cases; test < __stop_test_cases; test++)
        if (matches(*test, word))
            return true;
    return false;
}

// Runs the test in a process of its own, and returns its exit status.
static int run_in_child(const test_case *test) {
    time_t began = time(NULL);
    pid_t child = fork();
    if (child == 0) {
        alarm(TIME_LIMIT);
        test->run();
        exit(EXIT_SUCCESS); // not _exit: leaks are looked for on the way out
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0 || !WIFEXITED(status))
        return EXIT_FAILURE;
    if (time(NULL) - began > SLOW_SECONDS)
        printf("slow: %s: %s took %.0f s\n", test->file, test->name, difftime(time(NULL), began));
    return WEXITSTATUS(status);
}

static int remove_one(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

// Runs the tests whose file or name holds one of the arguments, or all of them. An argument that
// matches no test is a failure. tests/e2e/run.py reads the last lines of the output.
int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    char state[] = "/tmp/ctq-state-XXXXXX"; // for what the tests' saves keep
    if (!mkdtemp(state) || setenv("XDG_STATE_HOME", state, 1) != 0 ||
        setenv("XDG_RUNTIME_DIR", state, 1) != 0 || setenv("TMPDIR", state, 1) != 0)
        return EXIT_FAILURE;
    unsigned passed = 0;
    unsigned failed = 0;
    unsigned skipped = 0;
    for (const test_case *const *test = __start_test_cases; test < __stop_test_cases; test++) {
        if (!is_wanted(*test, argc - 1, argv + 1))
            continue;
        int status = run_in_child(*test);
        if (status == EXIT_SUCCESS) {
            passed++;
            continue;
        }
        *(status == EXIT_SKIPPED ? &skipped : &failed) += 1;
        printf("%s: %s: %s\n", status == EXIT_SKIPPED ? "skipped" : "FAILED", (*test)->file,
               (*test)->name);
    }
    bool unmatched = false;
    for (int i = 1; i < argc; i++) {
        if (matches_any_test(argv[i]))
            continue;
        printf("no unit test matches: %s\n", argv[i]);
        unmatched = true;
    }
    nftw(state, remove_one, 8, FTW_DEPTH | FTW_PHYS);
    printf("unit tests: passed %u, failed %u, skipped %u\n", passed, failed, skipped);
    return failed > 0 || unmatched;
}
