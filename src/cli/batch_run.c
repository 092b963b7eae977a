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
    pthread_mutex_t lock; // guards the fields below, and standard error
    size_t next_job;
    size_t finished;
    double done; // in jobs
    nanoseconds drawn_at;
    bool bar_shown;
} thread_pool;

typedef struct {
    thread_pool *pool;
    double done; // of its job
} worker;

static void note_signal(int number) {
    stop_signal = number;
}

static void hide_bar(thread_pool *pool) {
    if (pool->bar_shown)
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + 32, "");
    pool->bar_shown = false;
}

static void draw_bar(thread_pool *pool) {
    size_t count = 0;
    batch_jobs(pool->work, &count);
    if (clock_now() - pool->drawn_at < BAR_PERIOD)
        return;
    char bar[BAR_WIDTH + 1] = "";
    double share = pool->done / (double)count;
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < share * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\r[%s] %3.0f%%  %zu of %zu", bar, share * 100, pool->finished, count);
    pool->drawn_at = clock_now();
    pool->bar_shown = true;
}

static bool show_progress(void *user, double done) {
    worker *w = user;
    if (w->pool->on_terminal) {
        pthread_mutex_lock(&w->pool->lock);
        w->pool->done += done - w->done;
        w->done = done;
        draw_bar(w->pool);
        pthread_mutex_unlock(&w->pool->lock);
    }
    return !stop_signal;
}

static void *do_jobs(void *user) {
    thread_pool *pool = user;
    size_t count = 0;
    batch_job *jobs = batch_jobs(pool->work, &count);
    pthread_mutex_lock(&pool->lock);
    while (pool->next_job < count && !stop_signal) {
        batch_job *job = &jobs[pool->next_job++];
        pthread_mutex_unlock(&pool->lock);
        worker w = {.pool = pool};
        render_settings settings = pool->work->render;
        settings.progress = show_progress;
        settings.user = &w;
        ctq_report report = {0};
        const char *about = NULL;
        job->failed = !batch_render(pool->work, job, settings, &about, &report);

        pthread_mutex_lock(&pool->lock);
        pool->finished++;
        pool->done += 1 - w.done;
        if (!stop_signal && (job->failed || report.note_count)) {
            hide_bar(pool);
            cli_report_load(about, &report);
        }
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

// The calling thread works too, so the jobs are done even if no other thread can be started.
static void run_crew(thread_pool *pool, size_t size) {
    pthread_t *threads = calloc(size, sizeof *threads);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    size_t started = 0;
    while (threads && started + 1 < size &&
           pthread_create(&threads[started], &attributes, do_jobs, pool) == 0)
        started++;
    do_jobs(pool);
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
    thread_pool pool = {
        .work = work, .on_terminal = isatty(STDERR_FILENO), .lock = PTHREAD_MUTEX_INITIALIZER};
    run_crew(&pool, work->threads < count ? work->threads : count);
    hide_bar(&pool);
    if (!stop_signal)
        return sum_up(jobs, count);
    // Now that nothing is half written, raise the signal again, so that a shell's loop stops too.
    signal(stop_signal, SIG_DFL);
    raise(stop_signal);
    return CLI_FAILED;
}
