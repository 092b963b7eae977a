#include "src/live/device/quiet_stderr.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/syscall.h>
#endif

static void point_nowhere(int first, int last) {
    int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
    if (nowhere < 0)
        return;
    for (int descriptor = first; descriptor <= last; descriptor++)
        dup2(nowhere, descriptor);
    close(nowhere);
}

bool quiet_stderr_for_thread(int keep) {
    // Not under ThreadSanitizer, which assumes one descriptor table and needs standard error.
#if defined(SYS_close_range) && !defined(__SANITIZE_THREAD__)
    enum { UNSHARE_FIRST = 2 };
    if (keep <= STDERR_FILENO || syscall(SYS_close_range, keep + 1, ~0U, UNSHARE_FIRST) != 0)
        return false;
    for (int descriptor = STDERR_FILENO + 1; descriptor < keep; descriptor++)
        close(descriptor);
    point_nowhere(STDIN_FILENO, STDERR_FILENO);
    return true;
#else
    (void)keep;
    return false;
#endif
}

int quiet_stderr_begin(void) {
    flockfile(stderr);
    int saved = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (saved >= 0)
        point_nowhere(STDERR_FILENO, STDERR_FILENO);
    return saved;
}

void quiet_stderr_end(int saved) {
    if (saved >= 0) {
        dup2(saved, STDERR_FILENO);
        close(saved);
    }
    funlockfile(stderr);
}
