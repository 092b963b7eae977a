#include "tests/harness/failing_alloc.h"

#include "tests/harness/test.h"

#include <errno.h>

// NOLINTBEGIN: the linker picks these names, and an allocator has no argument to keep state in.
static _Thread_local uint32_t countdown;

static bool fails(void) {
    if (countdown == 0 || --countdown > 0)
        return false;
    errno = ENOMEM;
    return true;
}

#define WRAP(name, parameters, arguments)                \
    void *__real_##name parameters;                      \
    void *__wrap_##name parameters;                      \
    void *__wrap_##name parameters {                     \
        return fails() ? NULL : __real_##name arguments; \
    }

WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *old, size_t size), (old, size))
WRAP(aligned_alloc, (size_t alignment, size_t size), (alignment, size))
WRAP(strdup, (const char *text), (text))
// NOLINTEND

bool failing_alloc_next(failing_alloc *failure) {
    CHECK_THAT(failure->number != 1 || failure->happened, "nothing was allocated");
    return failure->number++ == 0 || failure->happened;
}

void failing_alloc_begin(const failing_alloc *failure) {
    countdown = failure->number;
}

void failing_alloc_end(failing_alloc *failure) {
    failure->happened = countdown == 0;
    countdown = 0;
}
