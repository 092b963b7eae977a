#include "src/live/transport.h"

#include <stdio.h>
#include <string.h>

#define JAM_LASTS (10 * SECOND)           // after the last live cell
#define CUTS_APART (60 * MILLISECOND)     // so that a chord's later notes do not clip its first
#define QUIET_ENOUGH (SECOND / 4)         // to rest,
#define QUIET_AFTER_CELL (5 * SECOND / 4) // unless an echo may yet come
#define SEEK_STINT (4 * MILLISECOND)      // of work under the song lock

enum { FRESH_CHIPS = LIVE_FRESH | LIVE_CUT };

void deck_free(deck *d) {
    ctq_source_free(d->source);
    register_cache_free(&d->chips);
    builder_free(&d->writes);
}

static void wake(deck *d) {
    if (!d->awake)
        d->pending |= LIVE_CUT;
    d->awake = true;
    d->rests = false;
}

static void rest(deck *d) {
    d->rests = d->awake;
}

static void set_state(deck *d, engine_state state) {
    d->now.state = state;
    d->now.take++;
    if (d->sequencer)
        d->now.position = *ctq_sequencer_position(d->sequencer);
    d->now.position.playing = state == ENGINE_PLAYING || state == ENGINE_PAUSED;
    d->taken = d->now;
}

// Every start is on new chips, so that it sounds as a render does.
static void begin(deck *d, uint32_t song, engine_state state) {
    d->song = song;
    d->pending |= FRESH_CHIPS;
    d->starts = state == ENGINE_PLAYING;
    d->restates = false;
    d->gain = LIVE_FULL_GAIN;
    d->error[0] = '\0';
    wake(d);
    set_state(d, state);
}

static void drop_source(deck *d) {
    ctq_source_free(d->source);
    d->source = NULL;
    d->sequencer = NULL;
    d->now.position = (ctq_position){0};
    d->seek_time = 0;
    rest(d);
}

bool deck_set(deck *d, const ctq_module *module, const ctq_file *program, ctq_report *report) {
    drop_source(d);
    d->module = NULL;
    d->file = program;
    d->limit = 0;
    memset(d->muted, 0, sizeof d->muted);
    set_state(d, ENGINE_STOPPED);
    if (!module)
        return true;
    if (!(d->sequencer = ctq_sequencer_new(module, 0)))
        return ctq_fail_memory(report);
    d->module = module;
    d->source = ctq_sequencer_source(d->sequencer);
    ctq_sequencer_external_clock(d->sequencer, d->synced);
    ctq_sequencer_stop(d->sequencer);
    begin(d, 0, ENGINE_STOPPED);
    return true;
}

bool deck_start(deck *d, uint32_t song, ctq_report *report) {
    if (!d->module && !d->file)
        return ctq_fail(report, "there is nothing to play");
    if (song >= (d->module ? d->module->song_count : ctq_file_song_count(d->file)))
        return ctq_fail(report, "there is no song %u", song);
    if (d->sequencer) {
        ctq_sequencer_start(d->sequencer, song);
    } else {
        drop_source(d);
        set_state(d, ENGINE_STOPPED);
        if (!(d->source = ctq_file_open(d->file, song, report)))
            return false;
        register_cache_forget_registers(&d->chips);
    }
    begin(d, song, ENGINE_PLAYING);
    return true;
}

void deck_start_at(deck *d, uint32_t song, uint32_t track, uint32_t step, uint32_t row) {
    if (!d->module || song >= d->module->song_count)
        return;
    ctq_sequencer_seek(d->sequencer, song, track, step, row);
    begin(d, song, ENGINE_PLAYING);
}

void deck_seek(deck *d, uint64_t time) {
    if (d->module && d->song < d->module->song_count) {
        ctq_sequencer_seek_time(d->sequencer, d->song, time);
        begin(d, d->song, ENGINE_PLAYING);
    } else if (d->file) {
        bool lies_ahead = d->source && !d->error[0] && time > d->now.position.time;
        if (!lies_ahead && !deck_start(d, d->song, NULL))
            return;
        begin(d, d->song, ENGINE_PLAYING);
        d->seek_time = d->taken.position.time = time;
    }
}

static void halt(deck *d) {
    if (d->sequencer) {
        ctq_sequencer_stop(d->sequencer);
        wake(d);
    } else {
        rest(d);
        d->seek_time = 0;
    }
}

void deck_stop(deck *d) {
    halt(d);
    if (d->sequencer)
        d->pending |= LIVE_CUT;
    else
        drop_source(d);
    d->played_at = 0;
    set_state(d, ENGINE_STOPPED);
}

void deck_pause(deck *d, bool paused) {
    if (d->now.state != (paused ? ENGINE_PLAYING : ENGINE_PAUSED))
        return;
    if (paused)
        rest(d);
    else
        wake(d);
    set_state(d, paused ? ENGINE_PAUSED : ENGINE_PLAYING);
}

void deck_play_cell(deck *d, uint32_t track, ctq_cell cell, int8_t transpose, moment now) {
    if (!d->module || track >= ctq_track_count(d->module) || d->now.state == ENGINE_PAUSED)
        return;
    ctq_sequencer_play_cell(d->sequencer, track, cell, transpose);
    d->played_at = now;
    d->gain = LIVE_FULL_GAIN;
    wake(d);
    if (d->now.state != ENGINE_PLAYING && now - d->cut_at > CUTS_APART) {
        d->pending |= LIVE_CUT;
        d->cut_at = now;
    }
}

void deck_sync(deck *d, bool on) {
    d->synced = on;
    if (d->sequencer)
        ctq_sequencer_external_clock(d->sequencer, on);
}

void deck_cue_row(deck *d, uint32_t song, uint32_t rows) {
    if (!d->sequencer || !deck_start(d, song, NULL) || rows == 0)
        return;
    // A driver may take a few frames to begin a row, so frames are bounded as well as rows.
    enum { MOST_FRAMES_A_ROW = 16 };
    const ctq_position *position = ctq_sequencer_position(d->sequencer);
    ctq_frame frame;
    d->source->next(d->source, &frame, NULL);
    for (uint32_t row = 0; row < rows && position->playing; row++) {
        ctq_sequencer_pulse(d->sequencer);
        for (int i = 0; i < MOST_FRAMES_A_ROW && position->rows <= row; i++)
            d->source->next(d->source, &frame, NULL);
    }
    d->restates = true;
    set_state(d, ENGINE_PLAYING);
}

void deck_pulse(deck *d) {
    if (d->sequencer)
        ctq_sequencer_pulse(d->sequencer);
}

void deck_restate(deck *d) {
    d->restates |= !(d->pending & LIVE_FRESH);
    d->pending |= FRESH_CHIPS;
    if (d->sequencer && d->now.state != ENGINE_PAUSED)
        wake(d);
}

void deck_quiet_for(deck *d, moment quiet, moment now) {
    bool jamming = d->played_at && now - d->played_at < JAM_LASTS;
    if (jamming)
        quiet = moment_min(quiet, now - d->played_at);
    if (d->now.state != ENGINE_PLAYING && !d->pending &&
        quiet > (jamming ? QUIET_AFTER_CELL : QUIET_ENOUGH))
        rest(d);
}

bool deck_is_urgent(const deck *d) {
    return d->awake && (d->pending & LIVE_CUT);
}

static void fail(deck *d, const char *error) {
    snprintf(d->error, sizeof d->error, "%s", error);
    d->now.state = ENGINE_FAILED;
    d->rests = true;
    d->seek_time = 0;
}

// Takes the source's next frame into the register_cache, and adds its writes to the deck's own.
static bool pull(deck *d, ctq_frame *frame) {
    ctq_report report;
    report.error[0] = '\0';
    report.note_count = report.notes_dropped = 0;
    ctq_status status = d->source->next(d->source, frame, &report);
    if (!rig_same_chips(&d->chips.rig, &d->source->rig) && !(d->pending & LIVE_FRESH))
        deck_restate(d);
    if (status == CTQ_FAILED || !register_cache_set_rig(&d->chips, &d->source->rig)) {
        fail(d, status == CTQ_FAILED ? report.error : "out of memory");
        return false;
    }
    for (uint32_t i = 0; i < frame->upload_count; i++)
        register_cache_upload(&d->chips, frame->uploads[i]);
    for (uint32_t i = 0; i < frame->write_count; i++) {
        register_cache_write(&d->chips, frame->writes[i]);
        builder_write(&d->writes, frame->writes[i]);
    }

    if (d->sequencer)
        d->now.position = *ctq_sequencer_position(d->sequencer);
    else
        d->now.position.time += frame->duration;
    if (status == CTQ_ENDED && d->now.state == ENGINE_PLAYING)
        d->now.state = ENGINE_ENDED;
    return true;
}

// True once the program has got there.
static bool run_to_seek_time(deck *d) {
    moment began = moment_now();
    ctq_frame frame;
    while (d->now.position.time < d->seek_time && d->now.state == ENGINE_PLAYING) {
        if (moment_now() - began > SEEK_STINT)
            return false;
        builder_clear(&d->writes);
        pull(d, &frame);
    }
    d->seek_time = 0;
    d->restates = true;
    return true;
}

static void obey_limit(deck *d) {
    uint64_t time = d->now.position.time;
    if (!d->limit || d->now.state != ENGINE_PLAYING)
        return;
    if (time >= d->limit) {
        d->now.state = ENGINE_ENDED;
        d->gain = 0;
        halt(d);
    } else {
        uint64_t left = d->limit - time;
        d->gain = (uint16_t)(left < d->fade ? LIVE_FULL_GAIN * left / d->fade : LIVE_FULL_GAIN);
    }
}

static bool next_music(deck *d, ctq_frame *frame) {
    if (d->restates && d->sequencer)
        ctq_sequencer_restate(d->sequencer);
    else if (d->restates)
        register_cache_restate(&d->chips, &d->writes);
    d->restates = false;
    return pull(d, frame);
}

bool deck_next(deck *d, moment now, live_frame *live) {
    if (d->seek_time && !d->rests && !run_to_seek_time(d))
        return false;
    builder_clear(&d->writes);
    if (!d->rests)
        obey_limit(d);

    *live = (live_frame){.chips = &d->chips};
    ctq_frame frame;
    if (d->rests || !next_music(d, &frame)) {
        d->awake = d->rests = false;
        live->flags = LIVE_REST;
        return true;
    }
    live->frame = builder_frame(&d->writes, frame.duration);
    for (uint32_t chip = 0; chip < CTQ_MAX_CHIPS; chip++)
        live->frame.muted[chip] = frame.muted[chip] | d->muted[chip];
    live->flags = d->pending | (d->now.state == ENGINE_PLAYING ? 0 : LIVE_LOOSE);
    live->gain = d->gain;
    live->starts = d->starts;
    live->jamming = d->synced || (d->played_at && now - d->played_at < JAM_LASTS);
    d->pending = 0;
    d->starts = false;
    return true;
}
