// The engine thread takes frames from the transport when the router needs them. The router is its
// own, so no lock is held while an output reads or writes. There are two mutexes: the song lock
// guards the transport and the keyboard, and the view lock guards what else the two threads share.
// To hold both, take the song lock first.

#include "src/live/engine.h"

#include "src/live/midi/input.h"
#include "src/live/midi/keyboard.h"
#include "src/live/monitor.h"
#include "src/live/router.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { LEVEL_POINTS = 64, MOST_FRAMES_AT_ONCE = 256 };

#define LEVEL_SPAN (20 * MILLISECOND)

struct engine {
    pthread_t thread;
    bool thread_started;
    _Atomic bool closing;
    wakeup wake;    // wakes the engine thread
    wakeup changed; // wakes the front end
    midi_input *port;

    pthread_mutex_t song_lock;
    transport transport;
    keyboard keyboard;
    midi_parser port_parser;
    midi_parser link_parser;
    uint32_t lock_depth;
    bool wake_wanted; // once the song lock has been let go

    pthread_mutex_t view_lock;
    monitor monitor;
    engine_view described; // the parts that the router sets
    uint32_t listings;
    router_choice offer; // opened by the front end, for the engine thread to take
    bool has_offer;

    // Used only by the engine thread, once it runs.
    router router;
};

void engine_lock(engine *e) {
    pthread_mutex_lock(&e->song_lock);
    e->lock_depth++;
}

void engine_unlock(engine *e) {
    bool wake = --e->lock_depth == 0 && e->wake_wanted;
    e->wake_wanted &= !wake;
    pthread_mutex_unlock(&e->song_lock);
    if (wake)
        wakeup_send(&e->wake);
}

static void lock_view(engine *e) {
    pthread_mutex_lock(&e->view_lock);
}

static void unlock_view(engine *e) {
    pthread_mutex_unlock(&e->view_lock);
}

// The engine thread.

static void take_offer(engine *e) {
    lock_view(e);
    router_choice choice = e->offer;
    bool offered = e->has_offer;
    e->has_offer = false;
    unlock_view(e);
    if (offered)
        router_choose(&e->router, &choice);
}

static bool describe(engine *e) {
    lock_view(e);
    engine_view view = e->described;
    router_describe(&e->router, &view);
    bool changed = view.sound != e->described.sound ||
                   strcmp(view.status, e->described.status) != 0 ||
                   strcmp(view.address, e->described.address) != 0 ||
                   e->listings != e->router.device_status.listings;
    view.status_changes += changed;
    e->listings = e->router.device_status.listings;
    e->described = view;
    unlock_view(e);
    return changed;
}

// Returns whether the front end has something new to see.
static bool poll_inputs(engine *e, wait_set *next) {
    uint8_t from_port[MIDI_READ_SIZE];
    uint8_t from_link[LINK_MIDI_SIZE];
    bool was_linked = e->router.output == OUTPUT_LINK;
    take_offer(e);
    nanoseconds now = clock_now();
    router_poll(&e->router, now);
    bool unlinked = was_linked && e->router.output != OUTPUT_LINK;
    link_sender *link = e->router.chosen.link;
    size_t port_size = midi_read(e->port, from_port, now, next);
    size_t link_size = link ? link_sender_midi(link, from_link) : 0;
    bool changed = describe(e);

    engine_lock(e);
    changed |= unlinked && keyboard_release_all(&e->keyboard);
    changed |= keyboard_receive(&e->keyboard, &e->port_parser, from_port, port_size, &e->transport);
    changed |= keyboard_receive(&e->keyboard, &e->link_parser, from_link, link_size, &e->transport);
    engine_unlock(e);
    return changed;
}

// Sends one frame, if one is due. Only this thread changes the transport's writes and its cached
// rig and memory, so the frame stays valid after the song lock is released.
static bool send_due_frame(engine *e, bool *awake, wait_set *next) {
    engine_lock(e);
    nanoseconds now = clock_now();
    if (e->router.needs_restate)
        transport_restate(&e->transport);
    e->router.needs_restate = false;
    transport_note_silence(&e->transport, now - e->monitor.loud_at, now);

    bool due = e->transport.awake && !e->router.awaiting_output &&
               (transport_is_urgent(&e->transport) ||
                router_due(&e->router, now) <= now + transport_haste(&e->transport));
    live_frame live;
    bool made = due && transport_next(&e->transport, now, &live);
    play_status shown = e->transport.current;
    *awake = e->transport.awake;
    engine_unlock(e);

    if (made) {
        nanoseconds heard_at = router_send(&e->router, &live, now);
        lock_view(e);
        monitor_add(&e->monitor, &live, &shown, heard_at, now);
        unlock_view(e);
        register_cache_forget_changes(&e->transport.chips);
    } else if (due) {
        wait_set_deadline(next, now);
    }
    return made;
}

static void *run_engine(void *argument) {
    engine *e = argument;
    system_set_realtime(true);
    while (wakeup_clear(&e->wake), !e->closing) {
        wait_set next = EMPTY_WAIT_SET;
        bool changed = poll_inputs(e, &next);
        bool awake;
        for (int i = 0; send_due_frame(e, &awake, &next) && i < MOST_FRAMES_AT_ONCE; i++) {
        }

        router_flush(&e->router, &e->transport.chips, awake, clock_now(), &next);
        changed |= describe(e);
        lock_view(e);
        changed |= monitor_advance(&e->monitor, clock_now(), e->router.batch_time, &next);
        unlock_view(e);
        if (changed)
            wakeup_send(&e->changed);
        wait_set_add(&next, e->wake.read_end, POLLIN);
        // This thread has a higher priority than the front end, so it always sleeps a little,
        // however much there is to do.
        next.deadline = time_max(next.deadline, clock_now() + MILLISECOND / 2);
        wait_set_sleep(&next);
    }
    return NULL;
}

// The front end's side.

static bool start_up(engine *e, const engine_options *options, ctq_report *report) {
    if (!wakeup_open(&e->wake, report) || !wakeup_open(&e->changed, report) ||
        !(e->port = midi_input_new(report)))
        return false;
    if (!monitor_init(&e->monitor) || !router_init(&e->router, !options->listen_only, &e->wake))
        return ctq_fail_memory(report);
    if (!engine_set_midi(e, options->midi, report) || !engine_set_audio(e, options->audio, report))
        return false;
    take_offer(e);
    describe(e);
    e->thread_started = system_start_thread(&e->thread, run_engine, e);
    return e->thread_started || ctq_fail(report, "cannot start a thread");
}

engine *engine_open(const engine_options *options, ctq_report *report) {
    engine *e = calloc(1, sizeof *e);
    if (!e || !system_init_mutex(&e->song_lock) || !system_init_mutex(&e->view_lock)) {
        free(e);
        ctq_fail_memory(report);
        return NULL;
    }
    e->wake = e->changed = NO_WAKEUP;
    if (start_up(e, options ? options : &(engine_options){0}, report))
        return e;
    engine_close(e);
    return NULL;
}

void engine_close(engine *e) {
    if (!e)
        return;
    if (e->thread_started) {
        e->closing = true;
        wakeup_send(&e->wake);
        pthread_join(e->thread, NULL);
    }
    if (e->has_offer)
        router_choice_close(&e->offer);
    router_free(&e->router);
    monitor_free(&e->monitor);
    midi_input_free(e->port);
    transport_free(&e->transport);
    wakeup_close(&e->wake);
    wakeup_close(&e->changed);
    pthread_mutex_destroy(&e->song_lock);
    pthread_mutex_destroy(&e->view_lock);
    free(e);
}

static transport *lock_transport(engine *e) {
    engine_lock(e);
    return &e->transport;
}

static void unlock_and_wake(engine *e) {
    e->wake_wanted = true;
    engine_unlock(e);
}

bool engine_set_module(engine *e, const ctq_module *module, ctq_report *report) {
    bool done = transport_set(lock_transport(e), module, NULL, report);
    unlock_and_wake(e);
    return done;
}

bool engine_set_file(engine *e, const ctq_file *file, ctq_report *report) {
    if (!file || !file->program)
        return engine_set_module(e, file ? file->module : NULL, report);
    bool done = transport_set(lock_transport(e), NULL, file, report);
    unlock_and_wake(e);
    return done;
}

bool engine_start(engine *e, uint32_t song, ctq_report *report) {
    bool done = transport_start(lock_transport(e), song, report);
    e->keyboard.clocks = 0;
    unlock_and_wake(e);
    return done;
}

void engine_start_at(engine *e, uint32_t song, uint32_t track, uint32_t step, uint32_t row) {
    transport_start_at(lock_transport(e), song, track, step, row);
    unlock_and_wake(e);
}

void engine_seek(engine *e, uint64_t time) {
    transport_seek(lock_transport(e), time);
    unlock_and_wake(e);
}

void engine_stop(engine *e) {
    transport_stop(lock_transport(e));
    unlock_and_wake(e);
}

void engine_pause(engine *e, bool paused) {
    transport_pause(lock_transport(e), paused);
    unlock_and_wake(e);
}

void engine_loop_step(engine *e, bool on) {
    transport_loop_step(lock_transport(e), on);
    engine_unlock(e);
}

void engine_set_limit(engine *e, uint64_t time, uint64_t fade) {
    transport *t = lock_transport(e);
    t->limit = time;
    t->fade = fade;
    engine_unlock(e);
}

void engine_metronome(engine *e, bool on) {
    lock_transport(e)->metronome.on = on;
    engine_unlock(e);
}

void engine_count_in(engine *e, uint32_t bars) {
    transport_count_in(lock_transport(e), bars);
    unlock_and_wake(e);
}

void engine_play_cell(engine *e, uint32_t track, ctq_cell cell, int8_t transpose) {
    transport_play_cell(lock_transport(e), track, cell, transpose, clock_now());
    unlock_and_wake(e);
}

void engine_expect_notes(engine *e, bool on) {
    lock_transport(e)->expects_notes = on;
    engine_unlock(e);
}

void engine_mute(engine *e, uint32_t chip, uint8_t voices) {
    transport *t = lock_transport(e);
    if (chip < CTQ_MAX_CHIPS)
        t->muted[chip] = voices;
    engine_unlock(e);
}

int engine_descriptor(const engine *e) {
    return e->changed.read_end;
}

void engine_look(engine *e, engine_view *view) {
    engine_lock(e);
    bool caller_has_lock = e->lock_depth > 1;
    engine_unlock(e);
    if (!caller_has_lock)
        wakeup_clear(&e->changed);
    const transport *t = lock_transport(e);
    lock_view(e);
    // Until the last command (start, stop, seek) is heard, show the state that it asked for.
    const play_status *shown =
        e->monitor.heard.generation == t->current.generation ? &e->monitor.heard : &t->commanded;
    *view = e->described;
    view->state = shown->state;
    view->position = shown->position;
    view->count_in = shown->count_in;
    view->sounding = e->monitor.sounding;
    memcpy(view->error, t->error, sizeof view->error);
    unlock_view(e);
    engine_unlock(e);
}

void engine_sketch(engine *e, uint32_t chip, uint32_t voice, uint32_t time, float *points,
                   uint32_t count) {
    lock_view(e);
    monitor_sketch(&e->monitor, chip, voice, time, points, count);
    unlock_view(e);
}

float engine_level(engine *e, uint32_t chip, uint32_t voice) {
    float points[LEVEL_POINTS];
    engine_sketch(e, chip, voice, LEVEL_SPAN, points, LEVEL_POINTS);
    float low = points[0];
    float high = points[0];
    for (int i = 1; i < LEVEL_POINTS; i++) {
        low = fminf(low, points[i]);
        high = fmaxf(high, points[i]);
    }
    return (high - low) / 2;
}

uint32_t engine_devices(engine *e, engine_device devices[ENGINE_MAX_DEVICES]) {
    return device_list(e->router.device, devices);
}

bool engine_set_audio(engine *e, const char *audio, ctq_report *report) {
    router_choice choice = {0};
    if (!router_choice_open(&choice, audio, &e->wake, report))
        return false;
    lock_view(e);
    router_choice not_taken = e->has_offer ? e->offer : (router_choice){0};
    e->offer = choice;
    e->has_offer = true;
    unlock_view(e);
    router_choice_close(&not_taken);
    wakeup_send(&e->wake);
    return true;
}

bool engine_next_key(engine *e, engine_key *key) {
    engine_lock(e);
    bool any = keyboard_next(&e->keyboard, key);
    engine_unlock(e);
    return any;
}

bool engine_set_midi(engine *e, const char *port, ctq_report *report) {
    return midi_listen(e->port, port, report);
}

void engine_sync(engine *e, bool on, uint32_t song) {
    transport_sync(lock_transport(e), on);
    e->keyboard.song = song;
    unlock_and_wake(e);
}
