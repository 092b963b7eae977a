#include "src/live/transport.h"

#include "lib/player/sequencer.h"

#include <stdio.h>
#include <string.h>

#define PLAYING_ALONG_LASTS (10 * SECOND) // after the user's last note
#define IMMEDIATE_GAP (60 * MILLISECOND) // so that a chord's later notes do not cut its first short
#define SILENCE_TO_SUSPEND (SECOND / 4)  // of silence
#define SILENCE_AFTER_CELL (5 * SECOND / 4) // longer, since an echo may yet come
#define HASTE (42 * MILLISECOND)            // two frames, for a chord
#define SEEK_SLICE (4 * MILLISECOND)        // of seeking at a time, under the song lock

enum { NEW_CHIPS = LIVE_RESET | LIVE_IMMEDIATE };

static void use_sequencer(transport *t, ctq_sequencer *sequencer) {
    t->sequencer = sequencer;
    t->source = ctq_sequencer_source(sequencer);
}

static void end_count_in(transport *t) {
    if (!t->waiting)
        return;
    ctq_sequencer_free(t->sequencer);
    use_sequencer(t, t->waiting);
    t->waiting = NULL;
    t->current.count_in = 0;
}

// The sequencer that has the song's place, whether or not it is being heard.
static ctq_sequencer *song_sequencer(const transport *t) {
    return t->waiting ? t->waiting : t->sequencer;
}

void transport_free(transport *t) {
    end_count_in(t);
    ctq_source_free(t->source);
    register_cache_free(&t->chips);
    follower_free(t->follower);
    builder_free(&t->writes);
}

static void wake(transport *t) {
    if (!t->awake)
        t->next_flags |= LIVE_IMMEDIATE;
    t->awake = true;
    t->suspend_next = false;
}

static void suspend(transport *t) {
    t->suspend_next = t->awake;
}

static void set_state(transport *t, engine_state state) {
    t->current.state = state;
    t->current.generation++;
    if (t->sequencer)
        t->current.position = *ctq_sequencer_position(song_sequencer(t));
    t->current.position.playing = state == ENGINE_PLAYING || state == ENGINE_PAUSED;
    t->commanded = t->current;
}

// Every start is on new chips, so that it sounds as a render does.
static void begin(transport *t, uint32_t song, engine_state state) {
    t->song = song;
    t->next_flags |= NEW_CHIPS;
    t->starts = state == ENGINE_PLAYING;
    t->restate_next = false;
    t->new_music = true;
    t->gain = LIVE_FULL_GAIN;
    t->error[0] = '\0';
    metronome_restart(&t->metronome);
    wake(t);
    set_state(t, state);
}

static void drop_source(transport *t) {
    end_count_in(t);
    ctq_source_free(t->source);
    t->source = NULL;
    t->sequencer = NULL;
    t->current.position = (ctq_position){0};
    t->seek_time = 0;
    suspend(t);
}

bool transport_set(transport *t, const ctq_module *module, const ctq_file *program,
                   ctq_report *report) {
    drop_source(t);
    t->module = NULL;
    t->file = program;
    t->limit = 0;
    memset(t->muted, 0, sizeof t->muted);
    set_state(t, ENGINE_STOPPED);
    if (!module)
        return true;
    if (!(t->sequencer = ctq_sequencer_new(module, 0)))
        return ctq_fail_memory(report);
    t->module = module;
    t->source = ctq_sequencer_source(t->sequencer);
    ctq_sequencer_external_clock(t->sequencer, t->synced);
    ctq_sequencer_stop(t->sequencer);
    begin(t, 0, ENGINE_STOPPED);
    return true;
}

bool transport_start(transport *t, uint32_t song, ctq_report *report) {
    if (!t->module && !t->file)
        return ctq_fail(report, "there is nothing to play");
    if (song >= (t->module ? t->module->song_count : ctq_file_song_count(t->file)))
        return ctq_fail(report, "there is no song %u", song);
    if (t->sequencer) {
        end_count_in(t);
        ctq_sequencer_start(t->sequencer, song);
    } else {
        drop_source(t);
        set_state(t, ENGINE_STOPPED);
        if (!(t->source = ctq_file_open(t->file, song, report)))
            return false;
    }
    begin(t, song, ENGINE_PLAYING);
    return true;
}

void transport_start_at(transport *t, uint32_t song, uint32_t track, uint32_t step, uint32_t row) {
    if (!t->module || song >= t->module->song_count)
        return;
    end_count_in(t);
    ctq_sequencer_seek(t->sequencer, song, track, step, row);
    begin(t, song, ENGINE_PLAYING);
}

void transport_seek(transport *t, uint64_t time) {
    if (t->module && t->song < t->module->song_count) {
        end_count_in(t);
        ctq_sequencer_seek_time(t->sequencer, t->song, time);
        begin(t, t->song, ENGINE_PLAYING);
    } else if (t->file) {
        bool lies_ahead = t->source && !t->error[0] && time > t->current.position.time;
        if (!lies_ahead && !transport_start(t, t->song, NULL))
            return;
        bool new_music = t->new_music;
        begin(t, t->song, ENGINE_PLAYING);
        t->new_music = new_music;
        t->seek_time = t->commanded.position.time = time;
    }
}

void transport_count_in(transport *t, uint32_t bars) {
    if (!t->module || !t->starts || t->waiting || t->synced || bars == 0)
        return;
    ctq_sequencer *stopped = ctq_sequencer_new(t->module, t->song);
    if (!stopped)
        return;
    ctq_sequencer_stop(stopped);
    t->waiting = t->sequencer;
    use_sequencer(t, stopped);
    t->current.count_in = t->commanded.count_in =
        metronome_count_in(&t->metronome, t->module, t->song, t->current.position.speed_row, bars);
}

void transport_loop_step(transport *t, bool on) {
    if (t->sequencer)
        ctq_sequencer_loop_step(song_sequencer(t), on);
}

static void halt(transport *t) {
    end_count_in(t);
    if (t->sequencer) {
        ctq_sequencer_stop(t->sequencer);
        wake(t);
    } else {
        suspend(t);
        t->seek_time = 0;
    }
}

void transport_stop(transport *t) {
    halt(t);
    if (t->sequencer)
        t->next_flags |= LIVE_IMMEDIATE;
    else
        drop_source(t);
    t->played_at = 0;
    set_state(t, ENGINE_STOPPED);
}

void transport_pause(transport *t, bool paused) {
    if (t->current.state != (paused ? ENGINE_PLAYING : ENGINE_PAUSED))
        return;
    if (paused)
        suspend(t);
    else
        wake(t);
    set_state(t, paused ? ENGINE_PAUSED : ENGINE_PLAYING);
}

void transport_play_cell(transport *t, uint32_t track, ctq_cell cell, int8_t transpose,
                         nanoseconds now) {
    if (!t->module || track >= ctq_track_count(t->module) || t->current.state == ENGINE_PAUSED)
        return;
    ctq_sequencer_play_cell(t->sequencer, track, cell, transpose);
    if (t->current.state == ENGINE_PLAYING && cell.note <= CTQ_LAST_NOTE) {
        ctq_track played = ctq_track_at(t->module, track);
        t->typed[played.chip] |= (uint8_t)(1 << played.voice);
    }
    t->played_at = now;
    t->gain = LIVE_FULL_GAIN;
    wake(t);
    if (t->current.state != ENGINE_PLAYING && now - t->immediate_at > IMMEDIATE_GAP) {
        t->next_flags |= LIVE_IMMEDIATE;
        t->immediate_at = now;
    }
}

void transport_sync(transport *t, bool on) {
    t->synced = on;
    if (t->sequencer)
        ctq_sequencer_external_clock(song_sequencer(t), on);
}

static bool read_source(transport *t, ctq_frame *frame);

void transport_seek_row(transport *t, uint32_t song, uint32_t rows) {
    if (!t->sequencer || !transport_start(t, song, NULL) || rows == 0)
        return;
    // A driver may take a few frames to begin a row, so frames are bounded as well as rows.
    enum { MOST_FRAMES_A_ROW = 16 };
    const ctq_position *position = ctq_sequencer_position(t->sequencer);
    ctq_frame frame;
    read_source(t, &frame);
    for (uint32_t row = 0; row < rows && position->playing; row++) {
        ctq_sequencer_pulse(t->sequencer);
        for (int i = 0; i < MOST_FRAMES_A_ROW && position->rows <= row; i++)
            read_source(t, &frame);
    }
    t->restate_next = true;
    set_state(t, ENGINE_PLAYING);
}

void transport_pulse(transport *t) {
    if (t->sequencer)
        ctq_sequencer_pulse(t->sequencer);
}

void transport_restate(transport *t) {
    t->restate_next |= !(t->next_flags & LIVE_RESET);
    t->next_flags |= NEW_CHIPS;
    if (t->sequencer && t->current.state != ENGINE_PAUSED)
        wake(t);
}

void transport_note_silence(transport *t, nanoseconds quiet, nanoseconds now) {
    bool playing_along = t->played_at && now - t->played_at < PLAYING_ALONG_LASTS;
    if (playing_along)
        quiet = time_min(quiet, now - t->played_at);
    if (t->current.state != ENGINE_PLAYING && !t->next_flags &&
        quiet > (playing_along ? SILENCE_AFTER_CELL : SILENCE_TO_SUSPEND))
        suspend(t);
}

static bool has_typed(const transport *t) {
    return memcmp(t->typed, (uint8_t[CTQ_MAX_CHIPS]){0}, sizeof t->typed) != 0;
}

nanoseconds transport_haste(const transport *t) {
    return has_typed(t) ? HASTE : 0;
}

bool transport_is_urgent(const transport *t) {
    return t->awake && (t->next_flags & LIVE_IMMEDIATE);
}

static void fail(transport *t, const char *error) {
    snprintf(t->error, sizeof t->error, "%s", error);
    t->current.state = ENGINE_FAILED;
    t->suspend_next = true;
    t->seek_time = 0;
}

// Starts `writes` with the chips' whole state if new chips need it, and keeps the follower on the
// same chips as the output. False if memory ran out.
static bool prepare_chips(transport *t) {
    const ctq_rig *rig = &t->source->rig;
    bool other_chips = !rig_same_chips(&t->chips.rig, rig);
    if (other_chips && !t->new_music) {
        t->next_flags |= NEW_CHIPS;
        t->restate_next = true;
    }
    if (!t->follower && !(t->follower = follower_new()))
        return false;
    builder_clear(&t->writes);
    if (t->restate_next && !t->new_music)
        follower_restate(t->follower, rig, &t->writes);
    if (other_chips || t->new_music) {
        if (!register_cache_set_rig(&t->chips, rig) || !follower_reset(t->follower, rig))
            return false;
        ctq_frame restated = builder_frame(&t->writes, 0);
        follower_take(t->follower, &restated);
    }
    t->restate_next = t->new_music = false;
    return true;
}

// Takes the source's next frame: its uploads to the register cache, and its writes to `writes`.
static bool read_source(transport *t, ctq_frame *frame) {
    ctq_report report;
    report.error[0] = '\0';
    report.note_count = report.notes_dropped = 0;
    ctq_status status = t->source->next(t->source, frame, &report);
    if (status == CTQ_FAILED || !prepare_chips(t)) {
        fail(t, status == CTQ_FAILED ? report.error : "out of memory");
        return false;
    }
    follower_take(t->follower, frame);
    for (uint32_t i = 0; i < frame->upload_count; i++)
        register_cache_upload(&t->chips, frame->uploads[i]);
    for (uint32_t i = 0; i < frame->write_count; i++)
        builder_write(&t->writes, frame->writes[i]);

    if (t->sequencer)
        t->current.position = *ctq_sequencer_position(song_sequencer(t));
    else
        t->current.position.time += frame->duration;
    if (status == CTQ_ENDED && t->current.state == ENGINE_PLAYING)
        t->current.state = ENGINE_ENDED;
    return true;
}

// Does one slice of a seek. True once the seek is complete.
static bool run_to_seek_time(transport *t) {
    nanoseconds began = clock_now();
    ctq_frame frame;
    while (t->current.position.time < t->seek_time && t->current.state == ENGINE_PLAYING) {
        if (clock_now() - began > SEEK_SLICE)
            return false;
        read_source(t, &frame);
    }
    t->seek_time = 0;
    t->restate_next = true;
    return true;
}

static void obey_limit(transport *t) {
    uint64_t time = t->current.position.time;
    if (!t->limit || t->current.state != ENGINE_PLAYING)
        return;
    if (time >= t->limit) {
        t->current.state = ENGINE_ENDED;
        t->gain = 0;
        halt(t);
    } else {
        uint64_t left = t->limit - time;
        t->gain = (uint16_t)(left < t->fade ? LIVE_FULL_GAIN * left / t->fade : LIVE_FULL_GAIN);
    }
}

// Returns the frame's LIVE_BEAT and LIVE_BAR.
static uint8_t keep_beat(transport *t, uint32_t duration) {
    if (t->waiting)
        return metronome_count(&t->metronome, duration, &t->current.count_in);
    if (!t->module || t->current.state != ENGINE_PLAYING || duration == 0)
        return 0;
    return metronome_follow(&t->metronome, t->module, t->song, &t->current.position);
}

// The sequencer keeps a cell until the first call of a frame.
static void mark_typed_notes(transport *t, live_frame *live, nanoseconds now) {
    bool typing = t->played_at && now - t->played_at < PLAYING_ALONG_LASTS;
    live->playing_along = typing || t->synced;
    if (typing || t->expects_notes)
        live->flags |= LIVE_MAY_TYPE;
    if (!has_typed(t) || (t->sequencer && t->sequencer->live_count > 0))
        return;
    live->flags |= LIVE_TYPED;
    memcpy(live->typed, t->typed, sizeof t->typed);
    memset(t->typed, 0, sizeof t->typed);
}

bool transport_next(transport *t, nanoseconds now, live_frame *live) {
    if (t->seek_time && !t->suspend_next && !run_to_seek_time(t))
        return false;
    if (t->waiting && metronome_has_counted(&t->metronome))
        end_count_in(t);
    if (!t->suspend_next)
        obey_limit(t);

    *live = (live_frame){.chips = &t->chips};
    ctq_frame frame;
    if (t->suspend_next || !read_source(t, &frame)) {
        t->awake = t->suspend_next = false;
        live->flags = LIVE_SUSPEND;
        return true;
    }
    live->frame = builder_frame(&t->writes, frame.duration);
    for (uint32_t chip = 0; chip < CTQ_MAX_CHIPS; chip++)
        live->frame.muted[chip] = frame.muted[chip] | t->muted[chip];
    live->flags = t->next_flags | (t->current.state == ENGINE_PLAYING ? 0 : LIVE_NO_SONG);
    live->flags |= keep_beat(t, frame.duration);
    live->gain = t->gain;
    live->starts = t->starts;
    mark_typed_notes(t, live, now);
    t->next_flags = 0;
    t->starts = false;
    return true;
}
