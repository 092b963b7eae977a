#include "src/ui/document/autosave.h"

#include <pthread.h>
#include <stdlib.h>

// Edits that come in a burst make one copy.
#define WRITE_DELAY (CTQ_SECOND / 4)
#define RETRY_DELAY (2 * CTQ_SECOND)

struct autosave {
    kept_work *work;
    bool kept;
    pthread_t thread;

    pthread_mutex_t mutex; // guards the rest
    pthread_cond_t changed;
    bool pending;
    ctq_module *copy; // that is pending; NULL to remove the file
    bool writing;
    bool closing;
    ctq_report failure;
};

static void wait_out(autosave *a, uint64_t delay) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    delay += (uint64_t)until.tv_nsec;
    until =
        (struct timespec){until.tv_sec + (time_t)(delay / CTQ_SECOND), (long)(delay % CTQ_SECOND)};
    while (!a->closing && pthread_cond_timedwait(&a->changed, &a->mutex, &until) == 0)
        continue;
}

static bool put_on_disk(const autosave *a, const ctq_module *module, ctq_report *report) {
    if (!module)
        kept_work_remove(a->work);
    return !module || kept_work_write(a->work, module, report);
}

// A copy that fails goes back to wait, unless a newer one has come.
static bool write_pending(autosave *a) {
    ctq_report report = {0};
    ctq_module *copy = a->copy;
    a->copy = NULL;
    a->pending = false;
    a->writing = true;
    pthread_mutex_unlock(&a->mutex);
    bool written = put_on_disk(a, copy, &report);
    pthread_mutex_lock(&a->mutex);
    a->writing = false;
    a->failure = report;
    if (written || a->pending) {
        ctq_module_free(copy);
    } else {
        a->copy = copy;
        a->pending = true;
    }
    pthread_cond_broadcast(&a->changed);
    return written;
}

static void *run(void *user) {
    autosave *a = user;
    bool written = true;
    pthread_mutex_lock(&a->mutex);
    while (!a->closing) {
        if (!a->pending) {
            pthread_cond_wait(&a->changed, &a->mutex);
            continue;
        }
        wait_out(a, written ? WRITE_DELAY : RETRY_DELAY);
        if (a->pending && !a->closing)
            written = write_pending(a);
    }
    pthread_mutex_unlock(&a->mutex);
    return NULL;
}

static void release(autosave *a) {
    pthread_cond_destroy(&a->changed);
    pthread_mutex_destroy(&a->mutex);
    kept_work_close(a->work);
    ctq_module_free(a->copy);
    free(a);
}

autosave *autosave_open(const char *path, kept_id base) {
    autosave *a = calloc(1, sizeof *a);
    if (!a)
        return NULL;
    pthread_mutex_init(&a->mutex, NULL);
    pthread_cond_init(&a->changed, NULL);
    a->work = kept_work_open(path, base);
    if (a->work && pthread_create(&a->thread, NULL, run, a) == 0)
        return a;
    release(a);
    return NULL;
}

void autosave_close(autosave *a) {
    if (!a)
        return;
    pthread_mutex_lock(&a->mutex);
    a->closing = true;
    pthread_cond_broadcast(&a->changed);
    pthread_mutex_unlock(&a->mutex);
    pthread_join(a->thread, NULL);
    if (!a->kept)
        kept_work_remove(a->work);
    release(a);
}

const kept_work *autosave_work(const autosave *a) {
    return a->work;
}

void autosave_update(autosave *a, const ctq_module *module) {
    ctq_module *copy = module ? ctq_module_copy(module) : NULL;
    pthread_mutex_lock(&a->mutex);
    if (copy || !module) {
        ctq_module_free(a->copy);
        a->copy = copy;
        a->pending = true;
    } else {
        ctq_fail_memory(&a->failure);
    }
    pthread_cond_broadcast(&a->changed);
    pthread_mutex_unlock(&a->mutex);
}

bool autosave_now(autosave *a, const ctq_module *module, ctq_report *report) {
    pthread_mutex_lock(&a->mutex);
    while (a->writing)
        pthread_cond_wait(&a->changed, &a->mutex);
    bool written = put_on_disk(a, module, report);
    if (written) {
        a->pending = false;
        a->failure.error[0] = 0;
    }
    pthread_mutex_unlock(&a->mutex);
    return written;
}

void autosave_keep(autosave *a) {
    a->kept = true;
}

bool autosave_is_busy(autosave *a) {
    pthread_mutex_lock(&a->mutex);
    bool busy = a->pending || a->writing || a->failure.error[0];
    pthread_mutex_unlock(&a->mutex);
    return busy;
}

bool autosave_check(autosave *a, ctq_report *report) {
    pthread_mutex_lock(&a->mutex);
    bool sound = !a->failure.error[0] || ctq_fail(report, "%s", a->failure.error);
    a->failure.error[0] = 0;
    pthread_mutex_unlock(&a->mutex);
    return sound;
}
