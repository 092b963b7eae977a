#include "drivers/newplayer/newplayer.h"

#include <string.h>

enum {
    WRITE_CYCLES = 9, // a load and a store
    SPEED_COMMAND = 0xe0,
};

uint8_t np_field(np_player player, uint32_t table, uint32_t row, uint32_t field) {
    if (row >= player.context->kind->tables[table].row_count)
        return 0;
    return (uint8_t)player.context->tables[table][row].values[field];
}

uint8_t np_byte(np_player player, uint32_t table, uint32_t offset) {
    uint32_t past = offset - NP_PROGRAM_ROWS * NP_PROGRAM_SIZE;
    if (past < NP_PROGRAM_SIZE - 1 && (table == NP_PULSE || table == NP_FILTER))
        return (table == NP_PULSE ? player.state->past_pulse : player.state->past_filter)[past];
    uint32_t width = player.context->kind->tables[table].field_count;
    return np_field(player, table, offset / width, offset % width);
}

uint8_t np_setting(np_player player, uint32_t field) {
    return np_field(player, NP_SETTINGS, 0, field);
}

uint8_t np_instrument(np_player player, uint32_t instrument, uint32_t field) {
    instrument %= NP_INSTRUMENT_ROWS;
    if (player.state->patched[instrument] >> field & 1)
        return player.state->patches[instrument][field];
    return np_field(player, NP_INSTRUMENTS, instrument, field);
}

void np_patch_instrument(np_player player, uint32_t instrument, uint32_t field, uint8_t value) {
    instrument %= NP_INSTRUMENT_ROWS;
    player.state->patched[instrument] |= (uint8_t)(1U << field);
    player.state->patches[instrument][field] = value;
}

uint16_t np_pitch(np_player player, uint32_t note) {
    const driver_context *context = player.context;
    note %= NP_PITCHES;
    const ctq_row *tuning = &context->tables[NP_TUNING][note];
    if (tuning->values[NP_TUNING_LOW] || tuning->values[NP_TUNING_HIGH])
        return np_high_note_pitch(player, note);
    uint64_t pitch = tuning->values[NP_TUNING_FREQUENCY];
    if (pitch == 0)
        pitch = np_standard_pitch(note);
    if (!np_setting(player, NP_FIXED_TUNING))
        pitch = (pitch * context->kind->clock[CTQ_PAL] + context->clock / 2) / context->clock;
    return (uint16_t)(pitch < UINT16_MAX ? pitch : UINT16_MAX);
}

void np_write(np_player player, uint32_t reg, uint32_t value) {
    if (player.state->registers[reg] != (uint8_t)value) {
        player.state->registers[reg] = (uint8_t)value;
        driver_write(player.context, (uint8_t)reg, (uint8_t)value);
    }
    driver_wait(player.context, WRITE_CYCLES);
}

void np_write_voice(np_player player, const np_voice *voice, uint32_t reg, uint32_t value) {
    np_write(player, voice->number * (uint32_t)SID_VOICE_REGISTERS + reg, value);
}

void np_write_frequency(np_player player, const np_voice *voice) {
    np_write_voice(player, voice, SID_FREQUENCY_LOW, voice->frequency);
    np_write_voice(player, voice, SID_FREQUENCY_HIGH, voice->frequency >> 8);
}

void np_write_pulse(np_player player, const np_voice *voice) {
    np_write_voice(player, voice, SID_WIDTH_LOW, voice->pulse.width);
    np_write_voice(player, voice, SID_WIDTH_HIGH, voice->pulse.width >> 8);
}

void np_write_envelope(np_player player, const np_voice *voice) {
    np_write_voice(player, voice, SID_ATTACK_DECAY, voice->attack_decay);
    np_write_voice(player, voice, SID_SUSTAIN_RELEASE, voice->sustain_release);
}

void np_write_control(np_player player, const np_voice *voice) {
    np_write_voice(player, voice, SID_CONTROL, voice->waveform & voice->now.gate);
}

void np_write_volume(np_player player) {
    uint32_t both = player.state->filter.pass | player.state->volume;
    uint32_t volume = (both & 0x0f) * player.context->master_volume / CTQ_FULL_VOLUME;
    np_write(player, SID_MODE_VOLUME, (both & 0xf0) | volume);
}

void np_restate(void *state, const driver_context *context) {
    const np_state *np = state;
    // Downwards, so that each envelope is set before its gate.
    for (uint8_t reg = SID_REGISTERS; reg-- > 0;)
        driver_write(context, reg, np->registers[reg]);
}

static void apply_leftover(np_state *state, const ctq_row *row) {
#define PLACE(name, member, words) [name] = {offsetof(np_state, member), sizeof state->member},
    static const struct {
        size_t offset;
        size_t size;
    } places[] = {NP_LEFTOVER_ITEMS(PLACE)};
#undef PLACE
    uint32_t item = row->values[NP_LEFTOVER_ITEM];
    if (item == NP_LEFT_NOTHING || item >= NP_LEFTOVER_END)
        return;
    uint8_t *place = (uint8_t *)state + places[item].offset;
    if (item < NP_FIRST_CHIP_LEFTOVER)
        place += row->values[NP_LEFTOVER_VOICE] % NP_VOICES * sizeof(np_voice);
    if (places[item].size == sizeof(uint16_t))
        memcpy(place, &row->values[NP_LEFTOVER_VALUE], sizeof(uint16_t));
    else
        *place = (uint8_t)row->values[NP_LEFTOVER_VALUE];
}

// A voice that a song leaves out has one empty pattern, and then stops.
static bool is_left_out(const driver_context *context, uint32_t voice) {
    uint32_t track = context->first_track + voice;
    const ctq_order *order = &context->song->orders[track];
    const ctq_pattern *patterns = ctq_track_patterns(context->module, track);
    return context->song->free_running && order->length == 1 && order->loop == CTQ_NO_LOOP &&
           ctq_pattern_is_empty(&patterns[order->steps[0].pattern]);
}

void np_start(void *state, const driver_context *context) {
    np_state *np = state;
    np->volume = SID_VOLUME;
    np->registers[SID_MODE_VOLUME] = SID_VOLUME;
    for (uint32_t i = 0; i < NP_VOICES; i++) {
        np->voices[i].number = (uint8_t)i;
        np->voices[i].halted = is_left_out(context, i);
    }
    for (uint32_t i = 0; i < NP_LEFTOVER_ROWS; i++)
        apply_leftover(np, &context->tables[NP_LEFTOVERS][i]);
    np_restate(state, context);
}

static bool is_last_row(const driver_context *context, const driver_row *row) {
    uint32_t track = context->first_track + row->voice;
    const ctq_order *order = &context->song->orders[track];
    return !row->live && context->song->free_running && order->loop == CTQ_NO_LOOP &&
           row->step + 1 == order->length &&
           row->row + 1U == ctq_step_rows(context->module, context->song, track, row->step);
}

void np_take_row(void *state, const driver_context *context, const driver_row *row) {
    np_state *np = state;
    np_voice *voice = &np->voices[row->voice];
    if (!row->live) {
        np->speed.row_begun = true;
        voice->place_before = voice->place;
        voice->place = (np_place){true, row->step, row->row};
    }
    if (voice->has_row && ctq_cell_is_empty(row->cell))
        return;
    voice->halted &= ctq_cell_is_empty(row->cell);
    voice->has_row = !voice->halted;
    voice->last_row = is_last_row(context, row);
    voice->transpose = row->transpose;
    voice->cell = row->cell;
    if (!ctq_cell_is_empty(row->cell))
        voice->live = row->live;
}

void np_end(void *state, const driver_context *context) {
    (void)context;
    np_state *np = state;
    for (uint32_t i = 0; i < NP_VOICES; i++) {
        np->voices[i].now.gate &= NP_GATE_SHUT;
        np->voices[i].next.gate &= NP_GATE_SHUT;
    }
}

bool np_claim_speed(np_player player, const driver_row *row) {
    np_speed *speed = &player.state->speed;
    np_super super;
    if (row->live || speed->claimed ||
        !np_cell_super(player.context->tables[NP_SUPER], row->cell, &super) ||
        (super.command & 0xf0) != SPEED_COMMAND)
        return false;
    speed->commanded = speed->claimed = true;
    speed->value = super.argument;
    return true;
}

bool np_row_began(np_player player) {
    np_speed *speed = &player.state->speed;
    bool began = speed->row_begun;
    speed->row_begun = speed->claimed = false;
    return began;
}

bool np_shuffles(np_player player) {
    if (player.state->speed.commanded)
        return player.state->speed.value < NP_FIRST_SPEED;
    uint32_t row = player.context->song->speed_row % CTQ_SPEED_ROWS;
    return player.context->module->speeds[row].values[CTQ_SPEED_NEXT] != row;
}
