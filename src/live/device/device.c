#include "src/live/device/device.h"

#include "src/live/device/asid_stream.h"
#include "src/live/device/quiet_stderr.h"
#include "src/live/names.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    UNDERRUNS_TO_GROW = 3, // the buffer doubles after this many, each soon after the last
    // A search for devices is followed by a pause of this many times its cost.
    PAUSE_RATIO_LOST = 15,
    PAUSE_RATIO_MISSING = 60,
    BACK_OFF = 16, // or by the time spent searching divided by this, if that is more
};

#define LONGEST_BUFFER (160 * MILLISECOND)
#define UNDERRUN_WINDOW (10 * SECOND)
#define CHECK_EVERY (250 * MILLISECOND)
#define LINGER (2 * SECOND) // how long the stream runs on after the last sound
#define SHORTEST_PAUSE (SECOND / 2)
#define LONGEST_PAUSE (30 * SECOND)
#define SEARCH_AFTER_LOSS (15 * SECOND) // after that, it searches only when there is sound to play

struct device {
    const wakeup *changed;
    pthread_t thread;

    // Under the mutex.
    pthread_mutex_t mutex;
    pthread_cond_t asked;
    bool has_request;
    bool closing;
    bool run;
    bool wants_list;
    uint32_t choices; // counts the calls of device_choose
    char wanted[CTQ_LINE_SIZE];
    device_status status;
    engine_device list[ENGINE_MAX_DEVICES];
    uint32_t list_count;

    // Used only by the device thread.
    bool stderr_is_quiet;
    portaudio_stream audio;
    asid_stream *asid; // in place of the audio stream
    nanoseconds shortest_buffer;
    nanoseconds buffer;
    nanoseconds sounded_at;
    nanoseconds silent_at; // when there was last nothing to play
    bool was_running;
    nanoseconds lost_at; // 0 if it never was
    nanoseconds searched_at;
    nanoseconds search_cost;
    uint32_t choices_seen;
    uint32_t underruns_seen;
    uint32_t recent_underruns;
    nanoseconds underrun_at;
};

// The device thread. It holds the mutex only to read requests and to publish its status.

static bool is_open(const device *d) {
    return d->audio.stream || d->asid;
}

static void shut_down(device *d) {
    portaudio_shut_down(&d->audio);
    asid_stream_close(d->asid);
    d->asid = NULL;
}

static void publish_list(device *d) {
    engine_device list[ENGINE_MAX_DEVICES];
    uint32_t count = portaudio_list(&d->audio, list);
    bool same = d->status.listings > 0 && count == d->list_count;
    for (uint32_t i = 0; same && i < count; i++)
        same = strcmp(list[i].name, d->list[i].name) == 0;
    d->status.listings += !same;
    d->list_count = count;
    memcpy(d->list, list, count * sizeof *list);
}

static void publish_stream(device *d) {
    uint32_t rate = d->asid ? CTQ_MIN_SAMPLE_RATE : d->audio.rate; // a real chip's is never used
    d->status.openings += d->status.state != DEVICE_READY || rate != d->status.rate || d->asid;
    d->status.state = DEVICE_READY;
    d->status.rate = rate;
    d->status.latency = d->asid ? ASID_LATENCY : d->audio.latency;
    char name[2 * CTQ_LINE_SIZE];
    snprintf(name, sizeof name, "%s%s", d->asid ? ASID_PREFIX : "",
             d->asid ? asid_stream_name(d->asid) : d->audio.name);
    ctq_clean_text(d->status.name, sizeof d->status.name, name, strlen(name));
}

static void search(device *d, const char *name, bool must_list) {
    nanoseconds began = clock_thread_time();
    const char *port = name ? name_after(name, ASID_PREFIX) : NULL;
    ctq_report report = {0};
    shut_down(d); // first, since PortAudio's thread may be waiting to print
    int saved = d->stderr_is_quiet ? -1 : quiet_stderr_begin();
    if (!port || must_list)
        portaudio_search(&d->audio, port ? NULL : name, &report);
    if (port)
        d->asid = asid_stream_open(port, d->audio.queues, d->audio.queue_count, &report);
    else
        portaudio_open(&d->audio, d->buffer);
    if (!d->stderr_is_quiet)
        quiet_stderr_end(saved);
    d->search_cost = clock_thread_time() - began;
    d->searched_at = clock_now();

    pthread_mutex_lock(&d->mutex);
    if (!port || must_list)
        publish_list(d);
    memcpy(d->status.error, report.error, sizeof d->status.error);
    if (d->choices == d->choices_seen && is_open(d))
        publish_stream(d);
    else if (d->choices == d->choices_seen && d->status.state == DEVICE_OPENING)
        d->status.state = DEVICE_MISSING;
    pthread_mutex_unlock(&d->mutex);
    wakeup_send(d->changed);
}

static void mark_lost(device *d) {
    d->lost_at = clock_now();
    pthread_mutex_lock(&d->mutex);
    if (d->status.state == DEVICE_READY)
        d->status.state = DEVICE_LOST;
    pthread_mutex_unlock(&d->mutex);
    wakeup_send(d->changed);
    shut_down(d);
}

static bool change_buffer(device *d, nanoseconds buffer) {
    d->buffer = buffer;
    if (!portaudio_open(&d->audio, buffer))
        return false;
    pthread_mutex_lock(&d->mutex);
    if (d->choices == d->choices_seen)
        publish_stream(d);
    pthread_mutex_unlock(&d->mutex);
    return true;
}

static bool underruns_often(device *d, nanoseconds now) {
    uint32_t underruns = d->audio.underruns - d->underruns_seen;
    if (underruns == 0)
        return false;
    d->underruns_seen += underruns;
    d->recent_underruns =
        underruns + (now - d->underrun_at < UNDERRUN_WINDOW ? d->recent_underruns : 0);
    d->underrun_at = now;
    if (d->recent_underruns < UNDERRUNS_TO_GROW)
        return false;
    d->recent_underruns = 0;
    return true;
}

// Starts, stops and checks the stream. The shortest buffer leaves little to spare on a busy
// machine, so repeated underruns double it, and each silence halves it again. False if the device
// has gone.
static bool update_stream(device *d, bool run, nanoseconds now) {
    if (d->asid)
        return asid_stream_run(d->asid, run);
    if (run)
        d->sounded_at = now;
    if (!portaudio_is_alive(&d->audio, now))
        return false;
    if (d->audio.running && now - d->sounded_at > LINGER)
        return portaudio_run(&d->audio, false) &&
               (d->buffer == d->shortest_buffer || change_buffer(d, d->buffer / 2));
    if (underruns_often(d, now) && d->buffer < LONGEST_BUFFER && !change_buffer(d, 2 * d->buffer))
        return false;
    return !run || portaudio_run(&d->audio, true);
}

static nanoseconds next_search(const device *d, bool run) {
    if (!run && !(d->lost_at && d->searched_at < d->lost_at + SEARCH_AFTER_LOSS))
        return NEVER;
    nanoseconds pause = d->search_cost * (d->lost_at ? PAUSE_RATIO_LOST : PAUSE_RATIO_MISSING);
    nanoseconds in_vain = d->searched_at - time_max(d->lost_at, d->silent_at);
    pause = time_max(pause, time_min(in_vain / BACK_OFF, LONGEST_PAUSE));
    return d->searched_at + time_max(pause, SHORTEST_PAUSE);
}

// One round of the device thread's work, without the mutex. Returns when the next is due.
static nanoseconds maintain(device *d, const char *name, bool must_search, bool must_list,
                            bool run) {
    if (!d->was_running)
        d->silent_at = clock_now();
    d->was_running = run;
    if (must_search || must_list || (name && !is_open(d) && clock_now() >= next_search(d, run)))
        search(d, name, must_list);
    if (!name) {
        shut_down(d);
        return NEVER;
    }
    if (is_open(d) && !update_stream(d, run, clock_now()))
        mark_lost(d);
    if (!is_open(d))
        return next_search(d, run);
    return d->audio.running || (d->asid && run) ? clock_now() + CHECK_EVERY : NEVER;
}

static void wait_for_request(device *d, nanoseconds until) {
    while (!d->has_request && clock_now() < until)
        system_wait(&d->asked, &d->mutex, until);
    d->has_request = false;
}

static void *run_device_thread(void *argument) {
    device *d = argument;
    d->stderr_is_quiet = quiet_stderr_for_thread(d->changed->write_end);
    pthread_mutex_lock(&d->mutex);
    while (!d->closing) {
        char name[CTQ_LINE_SIZE];
        memcpy(name, d->wanted, sizeof name);
        bool wanted = d->status.state != DEVICE_UNWANTED;
        bool must_search = wanted && d->choices != d->choices_seen;
        bool must_list = d->wants_list && d->status.listings == 0;
        bool run = d->run;
        d->choices_seen = d->choices;
        pthread_mutex_unlock(&d->mutex);
        nanoseconds due = maintain(d, wanted ? name : NULL, must_search, must_list, run);
        pthread_mutex_lock(&d->mutex);
        wait_for_request(d, due);
    }
    pthread_mutex_unlock(&d->mutex);
    shut_down(d);
    return NULL;
}

// Requests.

device *device_new(frame_queue *const *queues, uint32_t count, nanoseconds buffer,
                   const wakeup *changed) {
    device *d = calloc(1, sizeof *d);
    if (!d)
        return NULL;
    for (uint32_t i = 0; i < count; i++)
        d->audio.queues[i] = queues[i];
    d->audio.queue_count = count;
    d->changed = changed;
    d->buffer = d->shortest_buffer = buffer;
    if (system_init_mutex(&d->mutex) && system_init_condition(&d->asked) &&
        system_start_thread(&d->thread, run_device_thread, d))
        return d;
    free(d);
    return NULL;
}

static void signal_and_unlock(device *d) {
    d->has_request = true;
    pthread_cond_signal(&d->asked);
    pthread_mutex_unlock(&d->mutex);
}

void device_free(device *d) {
    if (!d)
        return;
    pthread_mutex_lock(&d->mutex);
    d->closing = true;
    signal_and_unlock(d);
    pthread_join(d->thread, NULL);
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
    signal_and_unlock(d);
}

void device_run(device *d, bool on) {
    pthread_mutex_lock(&d->mutex);
    if (d->run == on) {
        pthread_mutex_unlock(&d->mutex);
        return;
    }
    d->run = on;
    signal_and_unlock(d);
}

device_status device_look(device *d) {
    pthread_mutex_lock(&d->mutex);
    device_status status = d->status;
    pthread_mutex_unlock(&d->mutex);
    status.underruns = d->audio.underruns;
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
    signal_and_unlock(d);
    return count;
}
