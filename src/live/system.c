#include "src/live/system.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#if defined(__APPLE__)
#include <mach-o/dyld.h>
#elif defined(__FreeBSD__)
#include <sys/auxv.h>
#endif

extern char **environ; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

enum { REALTIME_PRIORITY = 3 }; // below that of sound servers

static nanoseconds read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * SECOND + now.tv_nsec;
}

nanoseconds clock_now(void) {
    return read_clock(CLOCK_MONOTONIC);
}

nanoseconds clock_thread_time(void) {
    return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

bool system_start_thread(pthread_t *thread, void *(*run)(void *), void *argument) {
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV); // a fault must still reach its handler
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGFPE);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    bool started = pthread_create(thread, NULL, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

void system_set_realtime(bool on) {
    struct sched_param parameters = {.sched_priority = on ? REALTIME_PRIORITY : 0};
    (void)pthread_setschedparam(pthread_self(), on ? SCHED_FIFO : SCHED_OTHER, &parameters);
}

bool system_init_mutex(pthread_mutex_t *mutex) {
    pthread_mutexattr_t attributes;
    if (pthread_mutexattr_init(&attributes) != 0)
        return false;
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
    bool made = pthread_mutex_init(mutex, &attributes) == 0;
    if (!made) { // not every system can lend priority
        pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_NONE);
        made = pthread_mutex_init(mutex, &attributes) == 0;
    }
    pthread_mutexattr_destroy(&attributes);
    return made;
}

static struct timespec as_timespec(nanoseconds time) {
    return (struct timespec){.tv_sec = time / SECOND, .tv_nsec = time % SECOND};
}

// macOS cannot give a condition the monotonic clock, but can wait for a length of time.
bool system_init_condition(pthread_cond_t *condition) {
    pthread_condattr_t attributes;
    if (pthread_condattr_init(&attributes) != 0)
        return false;
#ifndef __APPLE__
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
#endif
    bool made = pthread_cond_init(condition, &attributes) == 0;
    pthread_condattr_destroy(&attributes);
    return made;
}

void system_wait(pthread_cond_t *condition, pthread_mutex_t *mutex, nanoseconds deadline) {
    if (deadline == NEVER) {
        pthread_cond_wait(condition, mutex); // NOLINT(*-spuriously-wake-up-functions,cert-con*)
        return;
    }
#ifdef __APPLE__
    struct timespec length = as_timespec(time_max(deadline - clock_now(), 0));
    pthread_cond_timedwait_relative_np(condition, mutex, &length);
#else
    struct timespec end = as_timespec(deadline);
    pthread_cond_timedwait(condition, mutex, &end);
#endif
}

bool system_set_nonblocking(int descriptor) {
    return fcntl(descriptor, F_SETFL, O_NONBLOCK) == 0 &&
           fcntl(descriptor, F_SETFD, FD_CLOEXEC) == 0;
}

void system_close(int *descriptor) {
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

pid_t system_spawn(char *const words[], int input, int output) {
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return 0;
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (input >= 0)
        posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    else
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    int error = posix_spawnp(&child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error ? 0 : child;
}

bool system_own_program(char path[PATH_MAX]) {
#if defined(__APPLE__)
    return _NSGetExecutablePath(path, &(uint32_t){PATH_MAX}) == 0;
#elif defined(__FreeBSD__)
    return elf_aux_info(AT_EXECPATH, path, PATH_MAX) == 0;
#else
    return snprintf(path, PATH_MAX, "/proc/self/exe") > 0;
#endif
}

bool system_capture(char *const words[], char *out, size_t size, nanoseconds patience) {
    wakeup output = NO_WAKEUP;
    pid_t child = wakeup_open(&output, NULL) ? system_spawn(words, -1, output.write_end) : 0;
    system_close(&output.write_end);
    nanoseconds deadline = clock_now() + patience;
    size_t used = 0;
    ssize_t got = -1;
    while (child > 0 && got != 0 && clock_now() < deadline) {
        wait_set next = {.deadline = deadline};
        wait_set_add(&next, output.read_end, POLLIN);
        wait_set_sleep(&next);
        got = read(output.read_end, out + used, size - 1 - used);
        used += got > 0 ? (size_t)got : 0;
    }
    out[used] = '\0';
    wakeup_close(&output);
    if (child > 0 && got != 0)
        kill(child, SIGKILL);
    int status = -1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

bool system_token(char token[TOKEN_SIZE], ctq_report *report) {
    uint8_t bytes[TOKEN_SIZE / 2];
    int source = open("/dev/urandom", O_RDONLY | O_CLOEXEC);
    bool got = source >= 0 && read(source, bytes, sizeof bytes) == (ssize_t)sizeof bytes;
    system_close(&source);
    if (!got)
        return ctq_fail(report, "cannot read /dev/urandom");
    for (size_t i = 0; i < sizeof bytes; i++)
        snprintf(token + 2 * i, 3, "%02x", bytes[i]);
    return true;
}

bool wakeup_open(wakeup *w, ctq_report *report) {
    int ends[2];
    if (pipe(ends) != 0)
        return ctq_fail(report, "cannot make a pipe: %s", strerror(errno));
    *w = (wakeup){.read_end = ends[0], .write_end = ends[1]};
    return (system_set_nonblocking(w->read_end) && system_set_nonblocking(w->write_end)) ||
           ctq_fail(report, "cannot set up a pipe: %s", strerror(errno));
}

void wakeup_close(wakeup *w) {
    system_close(&w->read_end);
    system_close(&w->write_end);
}

void wakeup_send(const wakeup *w) {
    ssize_t written = write(w->write_end, "", 1);
    (void)written; // a full pipe is readable already
}

void wakeup_clear(const wakeup *w) {
    char bytes[256];
    while (read(w->read_end, bytes, sizeof bytes) == (ssize_t)sizeof bytes) {
    }
}

void wait_set_add(wait_set *set, int descriptor, short events) {
    if (descriptor >= 0 && set->count < WAIT_SET_SIZE)
        set->descriptors[set->count++] = (struct pollfd){.fd = descriptor, .events = events};
}

void wait_set_deadline(wait_set *set, nanoseconds time) {
    set->deadline = time_min(set->deadline, time);
}

void wait_set_sleep(wait_set *set) {
    nanoseconds wait = time_max(set->deadline - clock_now(), 0);
    int timeout = wait > 3600 * SECOND ? -1 : (int)((wait + MILLISECOND - 1) / MILLISECOND);
    poll(set->descriptors, set->count, timeout);
}
