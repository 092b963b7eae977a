#include "lib/player/sequencer.h"

#include "lib/song/parts.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_ROWS_IN_A_FRAME = 64 }; // a ring of rows that take no time must still let frames pass

static const driver_flow no_requests = {.jump_step = FLOW_UNSET,
                                        .start_row = FLOW_UNSET,
                                        .this_row_frames = FLOW_UNSET,
                                        .speed_row = FLOW_UNSET,
                                        .row_frames = FLOW_UNSET};

uint32_t song_frame_time(const ctq_module *module, const ctq_song *song) {
    if (song->rate >= CTQ_MIN_RATE)
        return (uint32_t)((CTQ_SECOND * 1000 + song->rate / 2) / song->rate);
    return module->chips[0].kind->frame_time[module->region];
}

static bool allows_own_tempos(const ctq_sequencer *s) {
    return s->position.playing && s->song->free_running && !s->clock.external && !s->song->tempo &&
           !s->flow.tempo;
}

static track_set all_tracks(const ctq_sequencer *s) {
    return UINT64_MAX >> (CTQ_MAX_TRACKS - ctq_track_count(s->module));
}

static track_set tracks_with_own_tempo(const ctq_sequencer *s) {
    return allows_own_tempos(s) ? s->flow.tracks.own : 0;
}

bool sequencer_row_is_due(const ctq_sequencer *sequencer, uint32_t track) {
    if (tracks_with_own_tempo(sequencer) & TRACK_BIT(track))
        return sequencer->flow.tracks.due & TRACK_BIT(track);
    row_clock clock = sequencer->clock;
    return sequencer->call == 0 && clock.row_repeat >= sequencer->flow.repeats &&
           row_clock_count_frame(&clock, sequencer->module->speeds, &sequencer->flow);
}

// The drivers.

static uint32_t call_time(const ctq_sequencer *s) {
    uint32_t time = s->flow.frame_time ? s->flow.frame_time : s->clock.frame_time;
    time = time < CTQ_SECOND ? time : (uint32_t)CTQ_SECOND;
    return s->calls == 1 ? time : (time + s->call) / s->calls;
}

static const driver_context *context_now(ctq_sequencer *s, chip_slot *chip) {
    driver_context *context = &chip->context;
    context->playing = s->position.playing;
    context->frame = s->frame;
    context->call = s->call;
    context->calls = s->calls;
    context->own_tempos = allows_own_tempos(s);
    context->call_time = call_time(s);
    context->row_frame = s->clock.row_frame;
    context->row_frames = row_clock_frames(&s->clock, s->module->speeds, &s->flow);
    context->row_repeat = s->clock.row_repeat;
    context->master_volume = s->progress.volume;
    return context;
}

static void free_chips(ctq_sequencer *s) {
    for (uint32_t i = 0; i < s->chip_count; i++)
        free(s->chips[i].state);
    s->chip_count = 0;
}

static bool chips_changed(const ctq_sequencer *s) {
    for (uint32_t i = 0; i < s->chip_count; i++)
        if (s->chips[i].kind != s->module->chips[i].kind)
            return true;
    return s->chip_count != s->module->chip_count;
}

static bool make_chips(ctq_sequencer *s) {
    free_chips(s);
    for (uint32_t i = 0; i < s->module->chip_count; i++) {
        const ctq_chip_kind *kind = s->module->chips[i].kind;
        void *state = malloc(kind->driver->state_size);
        if (!state)
            return false;
        s->chips[s->chip_count++] = (chip_slot){.kind = kind, .state = state};
    }
    s->duty = DUTY_START;
    s->flow.tracks = (track_tempos){0};
    s->finished = 0;
    return true;
}

// Catches up with whatever was edited since the last call.
static bool follow_module(ctq_sequencer *s) {
    const ctq_module *module = s->module;
    s->song = module->songs[s->song_index < module->song_count ? s->song_index : 0];
    if (chips_changed(s) && !make_chips(s))
        return false;
    s->source.rig = ctq_module_rig(module);
    s->clock.song = s->song;
    s->clock.frame_time = song_frame_time(module, s->song);
    uint32_t track = 0;
    for (uint32_t i = 0; i < s->chip_count; i++) {
        const ctq_chip_kind *kind = s->chips[i].kind;
        driver_context *context = &s->chips[i].context;
        *context = (driver_context){.module = module,
                                    .song = s->song,
                                    .chip = i,
                                    .kind = kind,
                                    .tables = module_bank(module, kind)->tables,
                                    .clock = s->source.rig.chips[i].clock,
                                    .first_track = track,
                                    .flow = &s->flow,
                                    .out = &s->out,
                                    .sequencer = s};
        for (uint32_t voice = 0; voice < kind->voice_count; voice++)
            context->voices_off |= (uint8_t)(s->song->orders[track++].off << voice);
    }
    return true;
}

static void upload_samples(ctq_sequencer *s) {
    s->sample_edits = s->module->sample_edits;
    if (s->out.discard) // after a silent run, all is restated anyway
        return;
    for (chip_slot *chip = s->chips; chip < s->chips + s->chip_count; chip++)
        if (chip->kind->driver->upload)
            chip->kind->driver->upload(chip->state, context_now(s, chip));
}

static void do_duty(ctq_sequencer *s) {
    bool start = s->duty == DUTY_START;
    s->duty = DUTY_NONE;
    for (uint32_t i = 0; start && i < s->chip_count; i++)
        memset(s->chips[i].state, 0, s->chips[i].kind->driver->state_size);
    upload_samples(s);
    for (chip_slot *chip = s->chips; chip < s->chips + s->chip_count; chip++) {
        const ctq_driver *driver = chip->kind->driver;
        (start ? driver->start : driver->restate)(chip->state, context_now(s, chip));
    }
}

// Rows.

bool driver_next_row(const driver_context *context, uint32_t voice, driver_row *row) {
    const ctq_sequencer *s = context->sequencer;
    uint32_t track = context->first_track + voice;
    const track_cursor *cursor = progress_next(&s->progress, s->song, track);
    if (!s->position.playing || cursor->ended)
        return false;
    *row = (driver_row){
        .voice = voice, .cell = CTQ_EMPTY_CELL, .step = cursor->step, .row = cursor->row};
    const ctq_order *order = &s->song->orders[track];
    if (cursor->step < order->length && !order->steps[cursor->step].empty) {
        const ctq_chip *chip = &s->module->chips[context->chip];
        const ctq_pattern *set = chip->patterns[chip->kind->shared_patterns ? 0 : voice];
        const ctq_pattern *pattern = &set[order->steps[cursor->step].pattern];
        if (cursor->row < pattern->length) {
            row->cell = pattern->cells[cursor->row];
            // The tracks are more lists than the processor will read ahead in by itself.
            __builtin_prefetch(
                &pattern->cells[cursor->row + 8U < pattern->length ? cursor->row + 8 : 0]);
        }
        row->last =
            cursor->row + 1U >= (pattern->length ? pattern->length : s->module->pattern_length);
        row->transpose = order->steps[cursor->step].transpose;
    }
    return true;
}

static void note_row_digest(ctq_sequencer *s) {
    s->row_digest = progress_digest(&s->progress, s->module, s->song);
    track_set own = tracks_with_own_tempo(s);
    if (own && own != all_tracks(s)) // then the song's clock may be part of the way through a row
        s->row_digest += (uint32_t)s->clock.row_frame * CTQ_MAX_CALLS + s->call;
    for (const chip_slot *chip = s->chips; chip < s->chips + s->chip_count; chip++)
        if (chip->kind->driver->flow_state)
            s->row_digest = s->row_digest * 0x10001 + chip->kind->driver->flow_state(chip->state);
}

static void hand_out_rows(ctq_sequencer *s, track_set tracks) {
    if (!s->position.tracks_started)
        note_row_digest(s);
    track_set playing = ~s->finished;
    if (tracks & playing & ~(playing - 1)) { // the first track that is playing
        s->position.row_started = true;
        s->position.rows++;
    }
    for (chip_slot *chip = s->chips; chip < s->chips + s->chip_count; chip++) {
        const driver_context *context = context_now(s, chip);
        for (uint32_t voice = 0; voice < chip->kind->voice_count; voice++) {
            uint32_t track = context->first_track + voice;
            driver_row row;
            if (!(tracks & TRACK_BIT(track)) || !driver_next_row(context, voice, &row))
                continue;
            s->position.step[track] = row.step;
            s->position.row[track] = row.row;
            s->position.pass[track] = progress_next(&s->progress, s->song, track)->pass;
            s->position.tracks_started |= TRACK_BIT(track);
            if (row.cell.note <= CTQ_LAST_NOTE)
                aligner_note(&s->aligner, context->chip, voice, false);
            chip->kind->driver->row(chip->state, context, &row);
        }
    }
}

static void end_song(ctq_sequencer *s) {
    s->ended = true;
    s->position.playing = false;
    for (chip_slot *chip = s->chips; chip < s->chips + s->chip_count; chip++)
        if (chip->kind->driver->end)
            chip->kind->driver->end(chip->state, context_now(s, chip));
}

// These tracks' rows are over. Says whether that leaves no track playing.
static bool finish_rows(ctq_sequencer *s, track_set tracks) {
    s->finished = (s->finished | tracks) & progress_ended(&s->progress, s->module, s->song);
    return s->finished == all_tracks(s);
}

// Starts a row on the tracks that follow the song's clock. Returns whether it took no time.
static bool play_row(ctq_sequencer *s, bool first_in_frame) {
    driver_flow *flow = &s->flow;
    track_set tracks = all_tracks(s) & ~tracks_with_own_tempo(s);
    if (flow->stop || finish_rows(s, tracks)) {
        end_song(s);
        return false;
    }
    if (first_in_frame)
        row_clock_next_speed(&s->clock, s->module->speeds);
    s->clock.before_first_row = false;
    s->clock.row_repeat = 0;
    flow->repeats = 0;
    flow->this_row_frames = FLOW_UNSET;
    if (tracks & TRACK_BIT(0))
        progress_enter_step(&s->progress, s->song, flow);
    row_clock_take_request(&s->clock, &s->flow);

    flow->end_step = flow->no_time = flow->realign = false;
    flow->jump_step = flow->start_row = FLOW_UNSET;
    hand_out_rows(s, tracks);
    row_clock_take_request(&s->clock, &s->flow);
    if (flow->realign)
        row_clock_realign(&s->clock, s->module->speeds, flow);
    progress_advance(&s->progress, s->module, s->song, tracks, flow);
    return flow->no_time;
}

static void run_clock(ctq_sequencer *s) {
    row_clock *clock = &s->clock;
    if (clock->waits_first)
        progress_enter_step(&s->progress, s->song, &s->flow);
    row_clock_take_request(&s->clock, &s->flow);
    if (!row_clock_count_frame(clock, s->module->speeds, &s->flow)) {
        clock->row_frame = (uint16_t)(clock->row_frame + (s->frame > 0));
        return;
    }
    clock->row_frame = 0;
    if (clock->row_repeat < s->flow.repeats) {
        clock->row_repeat++;
        return;
    }
    for (uint32_t rows = 0; rows < MAX_ROWS_IN_A_FRAME && play_row(s, rows == 0);)
        rows++;
}

static void play_rows_at_own_tempos(ctq_sequencer *s) {
    track_set own = tracks_with_own_tempo(s);
    track_set due = own & s->flow.tracks.due;
    progress_skip(&s->progress, s->module, s->song, own & s->flow.tracks.skip);
    s->flow.tracks.due = s->flow.tracks.skip = 0;
    if (!due)
        return;
    if (finish_rows(s, due)) {
        end_song(s);
        return;
    }
    if (due & TRACK_BIT(0))
        progress_enter_step(&s->progress, s->song, &s->flow);
    hand_out_rows(s, due);
    progress_advance(&s->progress, s->module, s->song, due, &no_requests);
}

static void play_live_cells(ctq_sequencer *s) {
    driver_flow flow = s->flow;
    for (live_cell *live = s->live; live < s->live + s->live_count; live++) {
        if (live->track >= ctq_track_count(s->module))
            continue;
        ctq_track track = ctq_track_at(s->module, live->track);
        chip_slot *chip = &s->chips[track.chip];
        live->row.voice = track.voice;
        aligner_note(&s->aligner, track.chip, track.voice, true);
        chip->kind->driver->row(chip->state, context_now(s, chip), &live->row);
    }
    s->live_count = 0;
    s->flow = flow;
}

static void call_driver(ctq_sequencer *s, chip_slot *chip) {
    const ctq_driver *driver = chip->kind->driver;
    if (s->measuring && driver->measures_without_frames) {
        if (s->call == 0 && driver->keep_time)
            driver->keep_time(chip->state, context_now(s, chip));
    } else if (s->call == 0 || driver->multispeed) {
        driver->frame(chip->state, context_now(s, chip));
    }
}

uint32_t sequencer_call(ctq_sequencer *sequencer) {
    ctq_sequencer *s = sequencer;
    s->position.row_started = false;
    s->position.tracks_started = 0;
    if (s->call == 0) {
        uint8_t calls = s->flow.calls ? s->flow.calls : s->song->calls;
        s->calls = calls ? calls : 1;
        if (s->position.playing)
            run_clock(s);
    }
    if (s->flow.tracks.own)
        play_rows_at_own_tempos(s);
    if (s->call == 0 && s->live_count)
        play_live_cells(s);
    for (chip_slot *chip = s->chips; chip < s->chips + s->chip_count; chip++)
        call_driver(s, chip);

    uint32_t duration = call_time(s);
    if (++s->call >= s->calls) {
        s->call = 0;
        s->frame++;
    }
    if (s->position.playing && !s->measuring)
        tempo_meter_count(&s->meter, s);
    s->position.bpm = s->meter.bpm;
    s->position.speed_row = s->clock.speed_row;
    s->position.master_volume = s->progress.volume;
    s->position.time += s->position.playing ? duration : 0;
    return duration;
}

// The sequencer as a source.

static ctq_status next_frame(ctq_source *source, ctq_frame *frame, ctq_report *report) {
    ctq_sequencer *s = (ctq_sequencer *)source;
    builder_clear(&s->out);
    s->out.discard = false;
    uint32_t duration = 0;
    if (!follow_module(s)) {
        s->out.failed = true;
    } else if (s->duty == DUTY_FINISH_SEEK) {
        s->duty = DUTY_NONE;
        upload_samples(s);
        follower_restate(s->follower, &s->source.rig, &s->out);
    } else if (s->duty != DUTY_NONE) {
        do_duty(s);
        aligner_clear(&s->aligner);
    } else {
        if (s->sample_edits != s->module->sample_edits)
            upload_samples(s);
        uint32_t now = s->frame * ALIGNER_TICKS + s->call;
        duration = sequencer_call(s);
        aligner_run(&s->aligner, s->module, &s->out, now, s->position.playing);
    }
    if (s->out.failed) {
        *frame = (ctq_frame){0};
        ctq_fail_memory(report);
        return CTQ_FAILED;
    }
    *frame = builder_frame(&s->out, duration);
    for (uint32_t i = 0; i < s->chip_count; i++)
        frame->muted[i] = s->chips[i].context.voices_off;
    return s->ended ? CTQ_ENDED : CTQ_PLAYING;
}

static void free_source(ctq_source *source) {
    ctq_sequencer_free((ctq_sequencer *)source);
}

ctq_sequencer *ctq_sequencer_new(const ctq_module *module, uint32_t song) {
    ctq_sequencer *s = calloc(1, sizeof *s);
    if (!s)
        return NULL;
    s->source = (ctq_source){.next = next_frame, .free = free_source};
    s->module = module;
    ctq_sequencer_start(s, song);
    if (follow_module(s))
        return s;
    ctq_sequencer_free(s);
    return NULL;
}

void ctq_sequencer_free(ctq_sequencer *sequencer) {
    if (!sequencer)
        return;
    free_chips(sequencer);
    builder_free(&sequencer->out);
    aligner_free(&sequencer->aligner);
    follower_free(sequencer->follower);
    free(sequencer);
}

ctq_source *ctq_sequencer_source(ctq_sequencer *sequencer) {
    return &sequencer->source;
}

const ctq_position *ctq_sequencer_position(const ctq_sequencer *sequencer) {
    return &sequencer->position;
}

void ctq_sequencer_start(ctq_sequencer *sequencer, uint32_t song) {
    ctq_sequencer *s = sequencer;
    const ctq_module *module = s->module;
    s->song_index = song < module->song_count ? song : 0;
    s->song = module->songs[s->song_index];
    s->duty = DUTY_START;
    bool loop_step = s->progress.loop_step;
    progress_start(&s->progress);
    s->progress.loop_step = loop_step;
    s->clock = (row_clock){.song = s->song,
                           .frame_time = song_frame_time(module, s->song),
                           .speed_row = s->song->speed_row,
                           .lead_in = module->chips[0].kind->driver->lead_in,
                           .waits_first = module->chips[0].kind->driver->waits_first,
                           .before_first_row = true,
                           .external = s->clock.external};
    s->meter = (tempo_meter){0};
    s->flow = no_requests;
    s->finished = 0;
    s->ended = false;
    s->frame = 0;
    s->call = 0;
    s->calls = s->song->calls ? s->song->calls : 1;
    s->position = (ctq_position){
        .playing = true, .speed_row = s->song->speed_row, .master_volume = CTQ_FULL_VOLUME};
    s->live_count = 0;
}

bool sequencer_start_silent(ctq_sequencer *sequencer, uint32_t song) {
    ctq_sequencer_start(sequencer, song);
    if (!follow_module(sequencer))
        return false;
    sequencer->out.discard = true;
    do_duty(sequencer);
    return true;
}

void ctq_sequencer_stop(ctq_sequencer *sequencer) {
    ctq_position position = sequencer->position;
    ctq_sequencer_start(sequencer, sequencer->song_index);
    sequencer->position = position;
    sequencer->position.playing = false;
}

void ctq_sequencer_restate(ctq_sequencer *sequencer) {
    if (sequencer->duty == DUTY_NONE)
        sequencer->duty = DUTY_RESTATE;
}

void ctq_sequencer_loop_step(ctq_sequencer *sequencer, bool on) {
    sequencer->progress.loop_step = on;
}

void ctq_sequencer_play_cell(ctq_sequencer *sequencer, uint32_t track, ctq_cell cell,
                             int8_t transpose) {
    if (sequencer->live_count < SEQUENCER_LIVE_CELLS)
        sequencer->live[sequencer->live_count++] =
            (live_cell){track, {.cell = cell, .transpose = transpose, .live = true}};
}

void ctq_sequencer_external_clock(ctq_sequencer *sequencer, bool on) {
    sequencer->clock.external = on;
    sequencer->clock.pulses = 0;
}

void ctq_sequencer_pulse(ctq_sequencer *sequencer) {
    sequencer->clock.pulses++;
}
