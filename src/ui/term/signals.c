#include "src/ui/term/signals.h"

#include "chiptrq/stream.h"

#include <signal.h>
#include <sys/select.h>
#include <time.h>

static const int held[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH, SIGTSTP, SIGCONT};

static volatile sig_atomic_t caught; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

static void note_signal(int number) {
    caught |= number == SIGWINCH  ? CAUGHT_RESIZE
              : number == SIGTSTP ? CAUGHT_STOP
              : number == SIGCONT ? CAUGHT_CONTINUE
                                  : CAUGHT_END;
}

void signals_hold(void) {
    struct sigaction action = {.sa_handler = note_signal};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < sizeof held / sizeof *held; i++)
        sigaddset(&action.sa_mask, held[i]);
    pthread_sigmask(SIG_BLOCK, &action.sa_mask, NULL);
    for (size_t i = 0; i < sizeof held / sizeof *held; i++)
        sigaction(held[i], &action, NULL);
    // A write that fails is reported, and the song is kept.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

int signals_wait(int first, int second, uint64_t deadline, bool *first_is_readable) {
    fd_set readable;
    FD_ZERO(&readable);
    if (first >= 0)
        FD_SET(first, &readable);
    if (second >= 0)
        FD_SET(second, &readable);
    uint64_t now = signals_now(), left = deadline > now ? deadline - now : 0;
    struct timespec timeout = {(time_t)(left / CTQ_SECOND), (long)(left % CTQ_SECOND)};
    sigset_t none;
    sigemptyset(&none);
    int ready = pselect((first > second ? first : second) + 1, &readable, NULL, NULL,
                        deadline == NEVER ? NULL : &timeout, &none);
    *first_is_readable = ready > 0 && first >= 0 && FD_ISSET(first, &readable);
    int signals = (int)caught;
    caught = 0;
    return signals;
}

void signals_on_crash(void (*tidy)(int number), bool on) {
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};
    struct sigaction wanted = {.sa_handler = on ? tidy : SIG_DFL, .sa_flags = (int)SA_RESETHAND};
    sigemptyset(&wanted.sa_mask);
    for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++) {
        struct sigaction now;
        if (sigaction(crashes[i], NULL, &now) == 0 && now.sa_handler == (on ? SIG_DFL : tidy))
            sigaction(crashes[i], &wanted, NULL);
    }
}

void signals_stop(void) {
    struct sigaction plain = {.sa_handler = SIG_DFL}, ours;
    sigset_t stop;
    sigemptyset(&stop);
    sigaddset(&stop, SIGTSTP);
    sigaction(SIGTSTP, &plain, &ours);
    raise(SIGTSTP);
    pthread_sigmask(SIG_UNBLOCK, &stop, NULL);
    pthread_sigmask(SIG_BLOCK, &stop, NULL);
    sigaction(SIGTSTP, &ours, NULL);
}

uint64_t signals_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * CTQ_SECOND + (uint64_t)now.tv_nsec;
}
