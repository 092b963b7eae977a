// The engine's own thread, the conductor, takes frames from the deck when the outlet needs them.
// There are two mutexes. The song lock guards the deck and the keyboard; the other, taken after
// it if both are, guards the outlet, the monitor and the MIDI port.

#include "src/live/engine.h"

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
    pthread_t conductor;
    bool conducting;
    _Atomic bool closing;
    bell wake; // for the conductor
    bell news; // for the front end

    pthread_mutex_t song_lock;
    deck deck;
    keyboard keyboard;
    midi_parser port_parser;
    midi_parser link_parser;

    pthread_mutex_t ends_lock;
    outlet outlet;
    monitor monitor;
    midi_port *port;
    engine_view described; // the parts that the outlet sets
    uint32_t listings;
};

void engine_lock(engine *e) {
    pthread_mutex_lock(&e->song_lock);
}

void engine_unlock(engine *e) {
    pthread_mutex_unlock(&e->song_lock);
}

static void lock_ends(engine *e) {
    pthread_mutex_lock(&e->ends_lock);
}

static void unlock_ends(engine *e) {
    pthread_mutex_unlock(&e->ends_lock);
}

// The conductor.

static bool describe(engine *e) {
    engine_view view = e->described;
    outlet_describe(&e->outlet, &view);
    bool changed = view.sound != e->described.sound ||
                   strcmp(view.status, e->described.status) != 0 ||
                   strcmp(view.address, e->described.address) != 0 ||
                   e->listings != e->outlet.speaker_status.listings;
    view.status_changes += changed;
    e->listings = e->outlet.speaker_status.listings;
    e->described = view;
    return changed;
}

// Returns whether the front end has something new to see.
static bool listen_to_all(engine *e, alarms *next) {
    uint8_t from_port[MIDI_READ_SIZE];
    uint8_t from_link[LINK_MIDI_SIZE];
    moment now = moment_now();
    lock_ends(e);
    bool was_linked = e->outlet.end == OUTLET_LINK;
    outlet_listen(&e->outlet, now);
    bool unlinked = was_linked && e->outlet.end != OUTLET_LINK;
    size_t port_size = midi_read(e->port, from_port, now, next);
    size_t link_size = e->outlet.link ? link_sender_midi(e->outlet.link, from_link) : 0;
    bool news = describe(e);
    unlock_ends(e);

    engine_lock(e);
    news |= keyboard_hear(&e->keyboard, &e->port_parser, from_port, port_size, &e->deck);
    news |= keyboard_hear(&e->keyboard, &e->link_parser, from_link, link_size, &e->deck);
    news |= unlinked && keyboard_let_go(&e->keyboard);
    engine_unlock(e);
    return news;
}

// Passes on one frame, if one is due. Only this thread changes the deck's writes, or its
// register_cache's rig and memory, so the frame outlives the song lock.
static bool conduct_frame(engine *e, bool *awake, alarms *next) {
    engine_lock(e);
    lock_ends(e);
    moment now = moment_now();
    if (e->outlet.needs_restate)
        deck_restate(&e->deck);
    e->outlet.needs_restate = false;
    deck_quiet_for(&e->deck, now - e->monitor.loud_at, now);

    bool due = e->deck.awake && !e->outlet.holding &&
               (deck_is_urgent(&e->deck) || outlet_due(&e->outlet, now) <= now);
    live_frame live;
    bool made = due && deck_next(&e->deck, now, &live);
    cue shown = e->deck.now;
    *awake = e->deck.awake;
    engine_unlock(e);

    if (made) {
        monitor_add(&e->monitor, &live, &shown, outlet_send(&e->outlet, &live, now), now);
        register_cache_forget_changes(&e->deck.chips);
    } else if (due) {
        alarm_at(next, now);
    }
    unlock_ends(e);
    return made;
}

static void *conduct(void *argument) {
    engine *e = argument;
    system_hurry(true);
    while (bell_clear(&e->wake), !e->closing) {
        alarms next = NO_ALARMS;
        bool news = listen_to_all(e, &next);
        bool awake;
        for (int i = 0; conduct_frame(e, &awake, &next) && i < MOST_FRAMES_AT_ONCE; i++) {
        }

        lock_ends(e);
        outlet_flush(&e->outlet, &e->deck.chips, awake, moment_now(), &next);
        news |= monitor_advance(&e->monitor, moment_now(), e->outlet.nap, &next);
        unlock_ends(e);
        if (news)
            bell_ring(&e->news);
        alarm_on(&next, e->wake.listen, POLLIN);
        // It outranks the front end, so it must leave it some time however much there is to do.
        next.time = moment_max(next.time, moment_now() + MILLISECOND / 2);
        alarms_wait(&next);
    }
    return NULL;
}

// The front end's side.

static bool start_up(engine *e, const engine_options *options, ctq_report *report) {
    if (!bell_open(&e->wake, report) || !bell_open(&e->news, report))
        return false;
    if (!monitor_init(&e->monitor) || !outlet_init(&e->outlet, !options->listen_only, &e->wake))
        return ctq_fail_memory(report);
    if (!engine_set_midi(e, options->midi, report) || !engine_set_audio(e, options->audio, report))
        return false;
    e->conducting = system_start_thread(&e->conductor, conduct, e);
    return e->conducting || ctq_fail(report, "cannot start a thread");
}

engine *engine_open(const engine_options *options, ctq_report *report) {
    engine *e = calloc(1, sizeof *e);
    if (!e || !system_init_mutex(&e->song_lock) || !system_init_mutex(&e->ends_lock)) {
        free(e);
        ctq_fail_memory(report);
        return NULL;
    }
    e->wake = e->news = NO_BELL;
    if (start_up(e, options ? options : &(engine_options){0}, report))
        return e;
    engine_close(e);
    return NULL;
}

void engine_close(engine *e) {
    if (!e)
        return;
    if (e->conducting) {
        e->closing = true;
        bell_ring(&e->wake);
        pthread_join(e->conductor, NULL);
    }
    outlet_free(&e->outlet);
    monitor_free(&e->monitor);
    midi_close(e->port);
    deck_free(&e->deck);
    bell_close(&e->wake);
    bell_close(&e->news);
    pthread_mutex_destroy(&e->song_lock);
    pthread_mutex_destroy(&e->ends_lock);
    free(e);
}

static deck *take_deck(engine *e) {
    engine_lock(e);
    return &e->deck;
}

static void hand_back(engine *e) {
    engine_unlock(e);
    bell_ring(&e->wake);
}

bool engine_set_module(engine *e, const ctq_module *module, ctq_report *report) {
    bool done = deck_set(take_deck(e), module, NULL, report);
    hand_back(e);
    return done;
}

bool engine_set_file(engine *e, const ctq_file *file, ctq_report *report) {
    if (!file || !file->program)
        return engine_set_module(e, file ? file->module : NULL, report);
    bool done = deck_set(take_deck(e), NULL, file, report);
    hand_back(e);
    return done;
}

bool engine_start(engine *e, uint32_t song, ctq_report *report) {
    bool done = deck_start(take_deck(e), song, report);
    e->keyboard.clocks = 0;
    hand_back(e);
    return done;
}

void engine_start_at(engine *e, uint32_t song, uint32_t track, uint32_t step, uint32_t row) {
    deck_start_at(take_deck(e), song, track, step, row);
    hand_back(e);
}

void engine_seek(engine *e, uint64_t time) {
    deck_seek(take_deck(e), time);
    hand_back(e);
}

void engine_stop(engine *e) {
    deck_stop(take_deck(e));
    hand_back(e);
}

void engine_pause(engine *e, bool paused) {
    deck_pause(take_deck(e), paused);
    hand_back(e);
}

void engine_loop_step(engine *e, bool on) {
    deck *d = take_deck(e);
    if (d->sequencer)
        ctq_sequencer_loop_step(d->sequencer, on);
    engine_unlock(e);
}

void engine_set_limit(engine *e, uint64_t time, uint64_t fade) {
    deck *d = take_deck(e);
    d->limit = time;
    d->fade = fade;
    engine_unlock(e);
}

void engine_play_cell(engine *e, uint32_t track, ctq_cell cell, int8_t transpose) {
    deck_play_cell(take_deck(e), track, cell, transpose, moment_now());
    hand_back(e);
}

void engine_mute(engine *e, uint32_t chip, uint8_t voices) {
    deck *d = take_deck(e);
    if (chip < CTQ_MAX_CHIPS)
        d->muted[chip] = voices;
    engine_unlock(e);
}

int engine_descriptor(const engine *e) {
    return e->news.listen;
}

void engine_look(engine *e, engine_view *view) {
    bell_clear(&e->news);
    const deck *d = take_deck(e);
    lock_ends(e);
    // Until the last use of the transport is heard, show where it went.
    const cue *shown = e->monitor.heard.take == d->now.take ? &e->monitor.heard : &d->taken;
    *view = e->described;
    view->state = shown->state;
    view->position = shown->position;
    view->sounding = e->monitor.sounding;
    memcpy(view->error, d->error, sizeof view->error);
    unlock_ends(e);
    engine_unlock(e);
}

void engine_sketch(engine *e, uint32_t chip, uint32_t voice, uint32_t time, float *points,
                   uint32_t count) {
    lock_ends(e);
    monitor_sketch(&e->monitor, chip, voice, time, points, count);
    unlock_ends(e);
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
    return device_list(e->outlet.speaker, devices);
}

bool engine_set_audio(engine *e, const char *audio, ctq_report *report) {
    lock_ends(e);
    bool done = outlet_choose(&e->outlet, audio, report);
    if (describe(e))
        bell_ring(&e->news);
    unlock_ends(e);
    bell_ring(&e->wake);
    return done;
}

bool engine_next_key(engine *e, engine_key *key) {
    engine_lock(e);
    bool any = keyboard_next(&e->keyboard, key);
    engine_unlock(e);
    return any;
}

bool engine_set_midi(engine *e, const char *path, ctq_report *report) {
    midi_port *port = path ? midi_open(path, report) : NULL;
    if (path && !port)
        return false;
    lock_ends(e);
    midi_close(e->port);
    e->port = port;
    unlock_ends(e);
    bell_ring(&e->wake);
    return true;
}

void engine_sync(engine *e, bool on, uint32_t song) {
    deck_sync(take_deck(e), on);
    e->keyboard.song = song;
    hand_back(e);
}
