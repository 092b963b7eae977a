#include "src/live/device/device.h"

#include "src/live/device/quiet_stderr.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    UNDERRUNS_TO_GROW = 3, // each soon after the last
    // A search for devices is followed by a pause of this many times its cost.
    PATIENCE_WHEN_LOST = 15,
    PATIENCE_WHEN_MISSING = 60,
    BACK_OFF = 16, // or of this share of the time that it has been searching, if that is more
};

#define LONGEST_BUFFER (160 * MILLISECOND)
#define FORGIVE_AFTER (10 * SECOND)
#define CHECK_EVERY (250 * MILLISECOND)
#define LINGER (2 * SECOND) // how long the stream runs on after the last sound
#define SHORTEST_PAUSE (SECOND / 2)
#define LONGEST_PAUSE (30 * SECOND)
#define HOPE_LASTS (15 * SECOND) // after a loss; later, it looks only when there is sound to play

struct device {
    const bell *changed;
    pthread_t keeper;

    // Under the mutex.
    pthread_mutex_t mutex;
    pthread_cond_t asked;
    bool has_news;
    bool closing;
    bool run;
    bool wants_list;
    uint32_t choices; // grows with each
    char wanted[CTQ_NAME_SIZE];
    device_status status;
    engine_device list[ENGINE_MAX_DEVICES];
    uint32_t list_count;

    // The keeper's own.
    bool hushed;
    card card;
    moment shortest_buffer;
    moment buffer;
    moment sounded_at;
    moment silent_at; // when there was last nothing to play
    bool was_running;
    moment lost_at; // 0 if it never was
    moment searched_at;
    moment search_cost;
    uint32_t choices_seen;
    uint32_t underruns_seen;
    uint32_t recent_underruns;
    moment underrun_at;
};

// The keeper. It holds the mutex only to read requests and to publish.

static void publish_list(device *d) {
    engine_device list[ENGINE_MAX_DEVICES];
    uint32_t count = card_list(&d->card, list);
    bool same = d->status.listings > 0 && count == d->list_count;
    for (uint32_t i = 0; same && i < count; i++)
        same = strcmp(list[i].name, d->list[i].name) == 0;
    d->status.listings += !same;
    d->list_count = count;
    memcpy(d->list, list, count * sizeof *list);
}

static void publish_stream(device *d) {
    d->status.openings += d->status.state != DEVICE_READY || d->card.rate != d->status.rate;
    d->status.state = DEVICE_READY;
    d->status.rate = d->card.rate;
    d->status.latency = d->card.latency;
    memcpy(d->status.name, d->card.name, sizeof d->status.name);
}

static void search(device *d, const char *name) {
    moment began = moment_of_thread();
    card_shut_down(&d->card); // first, since its thread may be waiting to print
    int saved = d->hushed ? -1 : hush_begin();
    card_search(&d->card, name);
    card_open(&d->card, d->buffer);
    if (!d->hushed)
        hush_end(saved);
    d->search_cost = moment_of_thread() - began;
    d->searched_at = moment_now();

    pthread_mutex_lock(&d->mutex);
    publish_list(d);
    if (d->choices == d->choices_seen && d->card.stream)
        publish_stream(d);
    else if (d->choices == d->choices_seen && d->status.state == DEVICE_OPENING)
        d->status.state = DEVICE_MISSING;
    pthread_mutex_unlock(&d->mutex);
    bell_ring(d->changed);
}

static void lose(device *d) {
    d->lost_at = moment_now();
    pthread_mutex_lock(&d->mutex);
    if (d->status.state == DEVICE_READY)
        d->status.state = DEVICE_LOST;
    pthread_mutex_unlock(&d->mutex);
    bell_ring(d->changed);
    card_shut_down(&d->card);
}

static bool change_buffer(device *d, moment buffer) {
    d->buffer = buffer;
    if (!card_open(&d->card, buffer))
        return false;
    pthread_mutex_lock(&d->mutex);
    if (d->choices == d->choices_seen)
        publish_stream(d);
    pthread_mutex_unlock(&d->mutex);
    return true;
}

static bool keeps_running_dry(device *d, moment now) {
    uint32_t underruns = d->card.underruns - d->underruns_seen;
    if (underruns == 0)
        return false;
    d->underruns_seen += underruns;
    d->recent_underruns =
        underruns + (now - d->underrun_at < FORGIVE_AFTER ? d->recent_underruns : 0);
    d->underrun_at = now;
    if (d->recent_underruns < UNDERRUNS_TO_GROW)
        return false;
    d->recent_underruns = 0;
    return true;
}

// Starts, stops and checks the stream. A machine that cannot keep up gets a longer buffer, until
// the next silence. False if the device has gone.
static bool tend_stream(device *d, bool run, moment now) {
    if (run)
        d->sounded_at = now;
    if (!card_is_alive(&d->card, now))
        return false;
    if (d->card.running && now - d->sounded_at > LINGER)
        return card_run(&d->card, false) &&
               (d->buffer == d->shortest_buffer || change_buffer(d, d->buffer / 2));
    if (keeps_running_dry(d, now) && d->buffer < LONGEST_BUFFER && !change_buffer(d, 2 * d->buffer))
        return false;
    return !run || card_run(&d->card, true);
}

static moment next_search(const device *d, bool run) {
    if (!run && !(d->lost_at && d->searched_at < d->lost_at + HOPE_LASTS))
        return NEVER;
    moment pause = d->search_cost * (d->lost_at ? PATIENCE_WHEN_LOST : PATIENCE_WHEN_MISSING);
    moment in_vain = d->searched_at - moment_max(d->lost_at, d->silent_at);
    pause = moment_max(pause, moment_min(in_vain / BACK_OFF, LONGEST_PAUSE));
    return d->searched_at + moment_max(pause, SHORTEST_PAUSE);
}

// One round of the keeper's work, without the mutex. Returns when the next is due.
static moment keep(device *d, const char *name, bool must_search, bool run) {
    if (!d->was_running)
        d->silent_at = moment_now();
    d->was_running = run;
    if (must_search || (name && !d->card.stream && moment_now() >= next_search(d, run)))
        search(d, name);
    if (!name) {
        card_shut_down(&d->card);
        return NEVER;
    }
    if (d->card.stream && !tend_stream(d, run, moment_now()))
        lose(d);
    if (!d->card.stream)
        return next_search(d, run);
    return d->card.running ? moment_now() + CHECK_EVERY : NEVER;
}

static void wait_for_news(device *d, moment until) {
    struct timespec time = {.tv_sec = until / SECOND, .tv_nsec = until % SECOND};
    while (!d->has_news && moment_now() < until) {
        if (until == NEVER)
            pthread_cond_wait(&d->asked, &d->mutex);
        else
            pthread_cond_timedwait(&d->asked, &d->mutex, &time);
    }
    d->has_news = false;
}

static void *run_keeper(void *argument) {
    device *d = argument;
    d->hushed = hush_thread(d->changed->pull);
    pthread_mutex_lock(&d->mutex);
    while (!d->closing) {
        char name[CTQ_NAME_SIZE];
        memcpy(name, d->wanted, sizeof name);
        bool wanted = d->status.state != DEVICE_UNWANTED;
        bool must_search =
            (wanted && d->choices != d->choices_seen) || (d->wants_list && d->status.listings == 0);
        bool run = d->run;
        d->choices_seen = d->choices;
        pthread_mutex_unlock(&d->mutex);
        moment due = keep(d, wanted ? name : NULL, must_search, run);
        pthread_mutex_lock(&d->mutex);
        wait_for_news(d, due);
    }
    pthread_mutex_unlock(&d->mutex);
    card_shut_down(&d->card);
    return NULL;
}

// Requests.

static bool init_condition(pthread_cond_t *condition) {
    pthread_condattr_t attributes;
    if (pthread_condattr_init(&attributes) != 0)
        return false;
    bool made = pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC) == 0 &&
                pthread_cond_init(condition, &attributes) == 0;
    pthread_condattr_destroy(&attributes);
    return made;
}

device *device_new(playout *const *playouts, uint32_t count, moment buffer, const bell *changed) {
    device *d = calloc(1, sizeof *d);
    if (!d)
        return NULL;
    for (uint32_t i = 0; i < count; i++)
        d->card.playouts[i] = playouts[i];
    d->card.playout_count = count;
    d->changed = changed;
    d->buffer = d->shortest_buffer = buffer;
    if (system_init_mutex(&d->mutex) && init_condition(&d->asked) &&
        system_start_thread(&d->keeper, run_keeper, d))
        return d;
    free(d);
    return NULL;
}

static void tell_keeper_and_unlock(device *d) {
    d->has_news = true;
    pthread_cond_signal(&d->asked);
    pthread_mutex_unlock(&d->mutex);
}

void device_free(device *d) {
    if (!d)
        return;
    pthread_mutex_lock(&d->mutex);
    d->closing = true;
    tell_keeper_and_unlock(d);
    pthread_join(d->keeper, NULL);
    pthread_cond_destroy(&d->asked);
    pthread_mutex_destroy(&d->mutex);
    free(d);
}

void device_choose(device *d, const char *name) {
    pthread_mutex_lock(&d->mutex);
    snprintf(d->wanted, sizeof d->wanted, "%s", name ? name : "");
    ctq_clean_text(d->status.name, sizeof d->status.name, d->wanted, sizeof d->wanted);
    d->status.state = name ? DEVICE_OPENING : DEVICE_UNWANTED;
    d->choices++;
    tell_keeper_and_unlock(d);
}

void device_run(device *d, bool on) {
    pthread_mutex_lock(&d->mutex);
    if (d->run == on) {
        pthread_mutex_unlock(&d->mutex);
        return;
    }
    d->run = on;
    tell_keeper_and_unlock(d);
}

device_status device_look(device *d) {
    pthread_mutex_lock(&d->mutex);
    device_status status = d->status;
    pthread_mutex_unlock(&d->mutex);
    status.underruns = d->card.underruns;
    return status;
}

uint32_t device_list(device *d, engine_device devices[ENGINE_MAX_DEVICES]) {
    pthread_mutex_lock(&d->mutex);
    uint32_t count = d->list_count;
    for (uint32_t i = 0; i < count; i++) {
        devices[i] = d->list[i];
        devices[i].in_use =
            d->status.state == DEVICE_READY && strcmp(devices[i].name, d->status.name) == 0;
    }
    d->wants_list = true;
    tell_keeper_and_unlock(d);
    return count;
}
