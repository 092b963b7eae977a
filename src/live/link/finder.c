#include "src/live/link/finder.h"

#include "src/live/link/logins.h"
#include "src/live/link/multiplexer.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LOOK_EVERY (SECOND / 4)
#define ASK_EVERY (2 * SECOND) // the multiplexer, unless a login's terminal shows a change

// How sure it is that the user at a login's desk is looking at this program.
typedef enum { NOT_AT_ALL, PERHAPS, PROBABLY, SURELY } likelihood;

struct link_finder {
    pthread_t thread;
    bool running;
    _Atomic bool closing;
    wakeup wake;
    const wakeup *news;
    _Atomic int offered;
    _Atomic bool connected;

    // Used only by the thread, once it runs.
    char given[LINK_PATH_SIZE];
    bool follows_logins;
    char path[LINK_PATH_SIZE]; // of the last connection
    attached_list attached;
    nanoseconds ask_at;
    uint64_t taken_over; // a bit for each login that may be in a multiplexer, and one to end them
};

static void offer(link_finder *f, int descriptor) {
    f->connected = descriptor >= 0;
    int not_taken = atomic_exchange(&f->offered, descriptor);
    system_close(&not_taken);
    wakeup_send(f->news);
}

// True if it is now connected to `path`.
static bool connect_to(link_finder *f, const char *path, ctq_report *report) {
    if (f->connected && strcmp(path, f->path) == 0)
        return true;
    int descriptor = link_connect(path, report);
    if (descriptor < 0)
        return false;
    snprintf(f->path, sizeof f->path, "%s", path);
    offer(f, descriptor);
    return true;
}

static void ask_who_is_attached(link_finder *f, const link_login *logins, uint32_t count) {
    uint64_t taken_over = UINT64_C(1) << count;
    for (uint32_t i = 0; i < count; i++)
        taken_over |= (uint64_t)multiplexer_may_be_on(logins[i].terminal) << i;
    bool changed = taken_over != f->taken_over;
    f->taken_over = taken_over;
    if (count == 0 || (!changed && clock_now() < f->ask_at))
        return;
    f->attached = multiplexer_attached();
    f->ask_at = clock_now() + (changed ? 0 : ASK_EVERY); // the attaching may not be over yet
}

// Someone who has attached by another way, such as Mosh, may be using any login for its sound.
static likelihood judge(const link_finder *f, const link_login *login, bool taken_over) {
    if (multiplexer_lists(&f->attached, login->terminal))
        return SURELY;
    if (f->attached.known)
        return f->attached.terminals[0] ? PERHAPS : NOT_AT_ALL;
    return taken_over ? PROBABLY : PERHAPS;
}

// Of equals the newest wins, since a laptop that went to sleep leaves its login behind.
static void look(link_finder *f) {
    link_login logins[MOST_LOGINS];
    uint32_t count = f->follows_logins ? logins_list(logins) : 0;
    ask_who_is_attached(f, logins, count);
    for (likelihood wanted = SURELY; wanted > NOT_AT_ALL; wanted--)
        for (uint32_t i = 0; i < count; i++)
            if (judge(f, &logins[i], f->taken_over >> i & 1) == wanted &&
                connect_to(f, logins[i].socket, NULL))
                return;
    bool given_is_a_login = false;
    for (uint32_t i = 0; i < count; i++)
        given_is_a_login |= strcmp(logins[i].socket, f->given) == 0;
    if ((given_is_a_login || !connect_to(f, f->given, NULL)) && f->connected)
        offer(f, FINDER_HANG_UP);
}

static void *run_finder(void *argument) {
    link_finder *f = argument;
    while (!f->closing) {
        wait_set next = {.deadline = clock_now() + LOOK_EVERY};
        wait_set_add(&next, f->wake.read_end, POLLIN);
        wait_set_sleep(&next);
        if (!f->closing)
            look(f);
    }
    return NULL;
}

static bool start(link_finder *f, const char *path, ctq_report *report) {
    const char *given = path ? path : getenv(LINK_VARIABLE);
    snprintf(f->given, sizeof f->given, "%s", given ? given : "");
    f->follows_logins = !path && multiplexer_is_there();
    if (path && (!link_check_path(path, report) || !connect_to(f, path, report)))
        return false;
    if (!f->given[0] && !f->follows_logins)
        return true;
    look(f);
    return wakeup_open(&f->wake, report) &&
           ((f->running = system_start_thread(&f->thread, run_finder, f)) ||
            ctq_fail(report, "cannot start a thread"));
}

link_finder *link_finder_new(const char *path, const wakeup *news, ctq_report *report) {
    link_finder *f = calloc(1, sizeof *f);
    if (!f) {
        ctq_fail_memory(report);
        return NULL;
    }
    f->wake = NO_WAKEUP;
    f->news = news;
    f->offered = FINDER_NO_NEWS;
    if (start(f, path, report))
        return f;
    link_finder_free(f);
    return NULL;
}

void link_finder_free(link_finder *finder) {
    if (!finder)
        return;
    if (finder->running) {
        finder->closing = true;
        wakeup_send(&finder->wake);
        pthread_join(finder->thread, NULL);
    }
    int not_taken = link_finder_take(finder);
    system_close(&not_taken);
    wakeup_close(&finder->wake);
    free(finder);
}

int link_finder_take(link_finder *finder) {
    return atomic_exchange(&finder->offered, FINDER_NO_NEWS);
}

void link_finder_lost(link_finder *finder) {
    finder->connected = false;
}
