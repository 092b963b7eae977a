// The engine's side of the sequencer: when cells are taken, and the effects that steer the song.

#include "drivers/standard/engine.h"
#include "lib/song/parts.h"

#include <string.h>

std_track std_track_at(void *state, const driver_context *context, uint32_t voice) {
    return (std_track){context, state, voice, &((std_player *)state)->voices[voice]};
}

const ctq_row *std_instrument(const std_track *track) {
    return &track->context->tables[CTQ_INSTRUMENTS][track->voice->instrument];
}

void std_start(void *state, const driver_context *context) {
    std_player *player = state;
    for (std_voice *voice = player->voices; voice < player->voices + CTQ_MAX_VOICES; voice++) {
        voice->column = voice->home_column = STD_TOP_COLUMN;
        memset(voice->echoes, CTQ_NONE, sizeof voice->echoes);
    }
    std_tune(player, context);
    std_adapter_of(context)->start(state, context);
}

// Steering the song.

static void choose_next_row(driver_flow *flow, ctq_effect effect) {
    if (effect.command == 'B') {
        flow->end_step = true;
        flow->jump_step = effect.argument;
        flow->start_row = FLOW_UNSET;
    } else if (effect.command == 'D' && flow->jump_step == FLOW_UNSET) {
        flow->end_step = true;
        flow->start_row = effect.argument;
    } else if (effect.command == 'C') {
        flow->stop = true;
    }
}

static void set_speed(const driver_context *context, ctq_effect effect) {
    uint16_t first_tempo = std_setting(context, STD_FIRST_TEMPO);
    if (context->song->rounded_tempo && !context->song->tempo) // FamiTracker's "fixed" tempo
        first_tempo = UINT8_MAX + 1;
    if (effect.command == 'O')
        context->flow->speed_row = effect.argument;
    else if (effect.command != 'F' || effect.argument == 0)
        return;
    else if (effect.argument < (first_tempo ? first_tempo : STD_USUAL_FIRST_TEMPO))
        context->flow->row_frames = effect.argument;
    else
        context->flow->tempo = effect.argument;
}

// A cell's way to its voice: it waits for its Gxx, and then in the queue for the chip's latency.

static void take_first_queued(const std_track *track) {
    std_voice *voice = track->voice;
    std_waiting_cell first = voice->queue[0];
    memmove(voice->queue, voice->queue + 1, --voice->queued * sizeof first);
    std_take_cell(track, first.cell, first.transpose);
}

static void enqueue(const std_track *track, ctq_cell cell, int8_t transpose) {
    std_voice *voice = track->voice;
    for (uint32_t column = 0; column < CTQ_MAX_EFFECTS; column++)
        set_speed(track->context, cell_effect(&cell, column));
    if (voice->queued == STD_QUEUE)
        take_first_queued(track);
    voice->queue[voice->queued++] =
        (std_waiting_cell){cell, transpose, track->context->kind->driver->latency};
}

// The first cell of the backlog either starts its delay, or goes on its way.
static void read_backlog(const std_track *track) {
    std_voice *voice = track->voice;
    std_waiting_cell first = voice->backlog[0];
    if (first.frames) {
        voice->delay = (uint8_t)first.frames;
        voice->backlog[0].frames = 0;
        return;
    }
    memmove(voice->backlog, voice->backlog + 1, --voice->behind * sizeof first);
    if (!ctq_cell_is_empty(first.cell))
        enqueue(track, first.cell, first.transpose);
}

static void count_delay(const std_track *track) {
    std_voice *voice = track->voice;
    if (!voice->delay_is_counted && voice->delay && --voice->delay == 0)
        read_backlog(track);
    voice->delay_is_counted = true;
}

static void end_delay(const std_track *track) {
    if (track->voice->delay)
        read_backlog(track);
    track->voice->delay = track->voice->behind = 0;
}

void std_row(void *state, const driver_context *context, const driver_row *row) {
    std_track track = std_track_at(state, context, row->voice);
    std_voice *voice = track.voice;
    if (row->live) {
        std_take_cell(&track, row->cell, row->transpose);
        return;
    }
    if (std_adapter_of(context)->row_starts)
        std_adapter_of(context)->row_starts(&track);
    count_delay(&track);
    // Quirk, long delays: a delay that outlasts its row holds back the rest of the step.
    if (!std_quirk(&track, STD_LONG_DELAYS) || row->row != voice->next_row ||
        voice->behind == STD_BACKLOG)
        end_delay(&track);
    voice->next_row = (uint16_t)(row->row + 1);
    if (voice->behind == 0 && ctq_cell_is_empty(row->cell))
        return;
    uint8_t delay = 0;
    for (uint32_t column = 0; column < CTQ_MAX_EFFECTS; column++) {
        ctq_effect effect = cell_effect(&row->cell, column);
        choose_next_row(context->flow, effect);
        delay = effect.command == 'G' && !delay ? effect.argument : delay;
    }
    voice->backlog[voice->behind++] = (std_waiting_cell){row->cell, row->transpose, delay};
    read_backlog(&track);
}

void std_keep_time(void *state, const driver_context *context) {
    for (uint32_t index = 0; index < context->kind->voice_count; index++) {
        std_track track = std_track_at(state, context, index);
        count_delay(&track);
        track.voice->delay_is_counted = false;
        track.voice->queued = 0;
    }
}

static void run_queue(const std_track *track) {
    std_voice *voice = track->voice;
    while (voice->queued && voice->queue[0].frames == 0)
        take_first_queued(track);
    voice->strike_in = 0;
    voice->next_instrument = voice->instrument;
    for (std_waiting_cell *next = voice->queue; next < voice->queue + voice->queued; next++) {
        if (!voice->strike_in && next->cell.instrument < STD_INSTRUMENTS)
            voice->next_instrument = next->cell.instrument;
        if (!voice->strike_in && next->cell.note <= CTQ_LAST_ECHO && !next->cell.tie)
            voice->strike_in = (uint8_t)next->frames;
        next->frames--;
    }
}

void std_frame(void *state, const driver_context *context) {
    std_player *player = state;
    std_tune(player, context);
    for (uint32_t index = 0; index < context->kind->voice_count; index++) {
        std_track track = std_track_at(state, context, index);
        if (context->call == 0) {
            count_delay(&track);
            track.voice->delay_is_counted = false;
            run_queue(&track);
            std_run_timers(&track);
            std_run_effects(&track);
        }
        if (track.voice->sounding)
            std_run_sequences(&track);
        std_settle(&track);
    }
    std_adapter_of(context)->write(state, context, false);
    for (uint32_t index = 0; index < context->kind->voice_count; index++)
        player->voices[index].struck = false;
}

void std_restate(void *state, const driver_context *context) {
    std_adapter_of(context)->write(state, context, true);
}

void std_end(void *state, const driver_context *context) {
    for (uint32_t index = 0; index < context->kind->voice_count; index++) {
        std_track track = std_track_at(state, context, index);
        track.voice->delay = track.voice->behind = 0;
        track.voice->late_transpose.is_set = false;
        enqueue(&track, (ctq_cell){.note = CTQ_NOTE_OFF, .instrument = CTQ_NONE}, 0);
    }
}
