// Runs a batch on several threads, with a progress bar, and stops cleanly on a signal.

#include "src/cli/batch.h"
#include "src/live/system.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 30, STACK_SIZE = 2 << 20 };
#define BAR_PERIOD (100 * MILLISECOND)

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a signal flag
static atomic_int stop_signal;

typedef struct {
    batch *work;
    bool on_terminal;
    pthread_mutex_t lock; // of all below, and of standard error
    size_t next_job;
    size_t finished;
    double done; // in jobs
    moment drawn_at;
    bool bar_shown;
} crew;

typedef struct {
    crew *crew;
    double done; // of its job
} worker;

static void note_signal(int number) {
    stop_signal = number;
}

static void hide_bar(crew *c) {
    if (c->bar_shown)
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + 32, "");
    c->bar_shown = false;
}

static void draw_bar(crew *c) {
    size_t count = 0;
    batch_jobs(c->work, &count);
    if (moment_now() - c->drawn_at < BAR_PERIOD)
        return;
    char bar[BAR_WIDTH + 1] = "";
    double share = c->done / (double)count;
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < share * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\r[%s] %3.0f%%  %zu of %zu", bar, share * 100, c->finished, count);
    c->drawn_at = moment_now();
    c->bar_shown = true;
}

static bool show_progress(void *user, double done) {
    worker *w = user;
    if (w->crew->on_terminal) {
        pthread_mutex_lock(&w->crew->lock);
        w->crew->done += done - w->done;
        w->done = done;
        draw_bar(w->crew);
        pthread_mutex_unlock(&w->crew->lock);
    }
    return !stop_signal;
}

static void *do_jobs(void *user) {
    crew *c = user;
    size_t count = 0;
    batch_job *jobs = batch_jobs(c->work, &count);
    pthread_mutex_lock(&c->lock);
    while (c->next_job < count && !stop_signal) {
        batch_job *job = &jobs[c->next_job++];
        pthread_mutex_unlock(&c->lock);
        worker w = {.crew = c};
        render_settings settings = c->work->render;
        settings.progress = show_progress;
        settings.user = &w;
        ctq_report report = {0};
        const char *about = NULL;
        job->failed = !batch_render(c->work, job, settings, &about, &report);

        pthread_mutex_lock(&c->lock);
        c->finished++;
        c->done += 1 - w.done;
        if (!stop_signal && (job->failed || report.note_count)) {
            hide_bar(c);
            cli_report_load(about, &report);
        }
    }
    pthread_mutex_unlock(&c->lock);
    return NULL;
}

// This thread is one of the crew, so the work is done even if no other can be started.
static void run_crew(crew *c, size_t size) {
    pthread_t *threads = calloc(size, sizeof *threads);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    size_t started = 0;
    while (threads && started + 1 < size &&
           pthread_create(&threads[started], &attributes, do_jobs, c) == 0)
        started++;
    do_jobs(c);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    pthread_attr_destroy(&attributes);
    free(threads);
}

static int sum_up(const batch_job *jobs, size_t count) {
    size_t failed = 0;
    ctq_buffer names = {0};
    for (size_t i = 0; i < count; i++) {
        if (jobs[i].failed && (i == 0 || !jobs[i - 1].failed || jobs[i - 1].input != jobs[i].input))
            buffer_printf(&names, "%s%s", failed ? ", " : "", jobs[i].input);
        failed += jobs[i].failed;
    }
    if (count > 1 && failed)
        cli_say("rendered %zu of %zu; failed: %s", count - failed, count,
                names.failed ? "see above" : (char *)names.bytes);
    else if (count > 1)
        cli_say("rendered %zu of %zu", count, count);
    ctq_buffer_free(&names);
    return failed ? CLI_FAILED : CLI_DONE;
}

int batch_run(batch *work) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof signals / sizeof signals[0]; i++) {
        struct sigaction old;
        if (sigaction(signals[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN) // as under nohup
            sigaction(signals[i], &(struct sigaction){.sa_handler = note_signal}, NULL);
    }
    size_t count = 0;
    const batch_job *jobs = batch_jobs(work, &count);
    crew c = {
        .work = work, .on_terminal = isatty(STDERR_FILENO), .lock = PTHREAD_MUTEX_INITIALIZER};
    run_crew(&c, work->threads < count ? work->threads : count);
    hide_bar(&c);
    if (!stop_signal)
        return sum_up(jobs, count);
    // Dying of the signal, now that nothing is half written, stops a shell's loop too.
    signal(stop_signal, SIG_DFL);
    raise(stop_signal);
    return CLI_FAILED;
}
