// Rows to notes, and the order of a call's work. It plays as a song does that GoatTracker 2.73's
// packer has packed, with every write held to the end of the call.

#include "drivers/goattracker/player.h"

enum {
    WRITE_CYCLES = 14,
    FIRST_TIMING_MARK = 0x10, // as GT_SET_VOLUME's argument
    // A hard restart with attack F picks the player that writes the registers upwards.
    OTHER_WRITE_ORDER = 0xf000,
};

static uint8_t instrument_value(gt_player player, const gt_voice *voice, uint32_t field) {
    return gt_value(player, GT_INSTRUMENTS, voice->instrument, field);
}

// Rows.

static void restart_gate(gt_player player, gt_voice *voice) {
    uint8_t timer = instrument_value(player, voice, GT_GATE_TIMER);
    if (timer & GT_LEGATO && voice->instrument != player.state->packing.gated_legato)
        return;
    voice->gate = GT_GATE_SHUT;
    if (!(timer & (GT_LEGATO | GT_NO_HARD_RESTART))) {
        voice->attack_decay = (uint8_t)(gt_setting(player, GT_RESTART_ENVELOPE) >> 8);
        voice->sustain_release = (uint8_t)gt_setting(player, GT_RESTART_ENVELOPE);
    }
}

// The gate obeys a row at once. All else waits for the row's start.
static void read_row(gt_player player, gt_voice *voice, const driver_row *row) {
    ctq_cell cell = row->cell;
    if (cell.instrument < GT_INSTRUMENT_ROWS)
        voice->instrument = (uint8_t)(cell.instrument + 1);
    voice->command = gt_command_for(cell.command);
    voice->argument = cell.argument;
    if (voice->command == GT_SET_VOLUME && cell.argument >= FIRST_TIMING_MARK)
        voice->command = GT_NO_COMMAND;
    voice->live = row->live;

    if (cell.note == CTQ_NOTE_OFF || cell.note == CTQ_NOTE_ON) {
        voice->gate = cell.note == CTQ_NOTE_ON ? GT_GATE_OPEN : GT_GATE_SHUT;
    } else if (cell.note <= CTQ_LAST_NOTE) {
        voice->has_new_note = true;
        voice->new_note = (uint8_t)(cell.note + row->transpose);
        if (voice->command != GT_GLIDE)
            restart_gate(player, voice);
    }
}

static void read_next_row(gt_player player, gt_voice *voice) {
    driver_row row;
    if (!driver_next_row(player.context, voice->number, &row))
        row = (driver_row){.cell = {.note = CTQ_NOTE_OFF, .instrument = CTQ_NONE}};
    read_row(player, voice, &row);
    voice->row_is_read = true;
    voice->pattern_is_over = row.last;
}

static void start_effect(gt_player player, gt_voice *voice, gt_command effect) {
    bool has_vibrato = instrument_value(player, voice, GT_VIBRATO_DELAY) > 0;
    uint8_t vibrato = has_vibrato ? instrument_value(player, voice, GT_VIBRATO_POINTER) : 0;
    voice->effect = effect;
    voice->effect_row = effect == GT_NO_COMMAND ? vibrato : voice->argument;
    if (effect == GT_SLIDE_UP || effect == GT_SLIDE_DOWN)
        voice->vibrato_phase = 0;
}

static void start_instrument(gt_player player, gt_voice *voice) {
    uint8_t first_wave = instrument_value(player, voice, GT_FIRST_WAVE);
    if (first_wave >= GT_GATE_SHUT) {
        voice->gate = first_wave;
    } else if (first_wave > 0) {
        voice->waveform = first_wave;
        voice->gate = GT_GATE_OPEN;
    }
    // Quirk, an unfinished delay: the calls that the last note waited count for this one too.
    voice->wave.row = instrument_value(player, voice, GT_WAVE_POINTER);
    uint8_t pulse = instrument_value(player, voice, GT_PULSE_POINTER);
    uint8_t filter = instrument_value(player, voice, GT_FILTER_POINTER);
    if (pulse)
        voice->pulse = (gt_program){.row = pulse};
    if (filter)
        player.state->filter.program = (gt_program){.row = filter};
    voice->attack_decay = instrument_value(player, voice, GT_ATTACK_DECAY);
    voice->sustain_release = instrument_value(player, voice, GT_SUSTAIN_RELEASE);
}

// Returns whether it started an instrument, which takes the whole call.
static bool start_row(gt_player player, gt_voice *voice) {
    bool restarts = voice->has_new_note && voice->command != GT_GLIDE;
    voice->gate_timer = instrument_value(player, voice, GT_GATE_TIMER) & GT_TIMER_CALLS;
    if (voice->has_new_note) {
        voice->has_new_note = false;
        voice->note = voice->new_note;
        start_effect(player, voice, GT_NO_COMMAND);
        uint8_t delay = instrument_value(player, voice, GT_VIBRATO_DELAY);
        voice->vibrato_delay = (uint8_t)(delay - (delay > 0));
    }
    if (restarts)
        start_instrument(player, voice);
    if (voice->command <= GT_VIBRATO)
        start_effect(player, voice, voice->command);
    else
        gt_run_command(player, voice, voice->command, voice->argument);
    return restarts;
}

// Writing.

// The original writes every register in every call. Here only the volume is written unchanged, so
// that a trace shows each call.
static void write_register(gt_player player, uint32_t reg, uint8_t value) {
    if (player.state->registers[reg] != value || reg == SID_MODE_VOLUME) {
        player.state->registers[reg] = value;
        driver_write(player.context, (uint8_t)reg, value);
    }
    driver_wait(player.context, WRITE_CYCLES);
}

static void note_filter(gt_player player, uint8_t registers[SID_REGISTERS]) {
    const gt_filter *filter = &player.state->filter;
    uint32_t both = filter->pass | player.state->volume;
    uint32_t volume = (both & SID_VOLUME) * player.context->master_volume / CTQ_FULL_VOLUME;
    registers[SID_CUTOFF_HIGH] = filter->cutoff;
    registers[SID_RESONANCE_ROUTING] = filter->routing;
    registers[SID_MODE_VOLUME] = (uint8_t)((both & 0xf0) | volume);
}

static uint16_t tuned_frequency(gt_player player, const gt_voice *voice) {
    if (gt_setting(player, GT_FIXED_TUNING))
        return voice->frequency;
    const driver_context *context = player.context;
    uint64_t tuned = (uint64_t)voice->frequency * context->kind->clock[CTQ_PAL] / context->clock;
    return (uint16_t)(tuned < UINT16_MAX ? tuned : UINT16_MAX);
}

static void note_voice(gt_player player, const gt_voice *voice, uint8_t registers[SID_REGISTERS]) {
    uint16_t frequency = tuned_frequency(player, voice);
    uint8_t *own = registers + (size_t)voice->number * SID_VOICE_REGISTERS;
    own[SID_FREQUENCY_LOW] = (uint8_t)frequency;
    own[SID_FREQUENCY_HIGH] = (uint8_t)(frequency >> 8);
    own[SID_WIDTH_LOW] = (uint8_t)voice->width;
    own[SID_WIDTH_HIGH] = (uint8_t)(voice->width >> 8);
    own[SID_CONTROL] = voice->waveform & voice->gate;
    own[SID_ATTACK_DECAY] = voice->attack_decay;
    own[SID_SUSTAIN_RELEASE] = voice->sustain_release;
}

static void write_registers(gt_player player, const uint8_t registers[SID_REGISTERS]) {
    bool upwards = gt_setting(player, GT_RESTART_ENVELOPE) >= OTHER_WRITE_ORDER;
    for (uint32_t i = 0; i < SID_REGISTERS; i++) {
        uint32_t reg = upwards ? i : SID_REGISTERS - 1 - i;
        write_register(player, reg, registers[reg]);
    }
}

// A call.

static void run_voice(gt_player player, gt_voice *voice) {
    bool row_starts = gt_count_call(player, voice);
    if (row_starts && start_row(player, voice))
        return;
    bool first_call = voice->calls_left == 0;
    if (!gt_step_wave(player, voice) && !(first_call && gt_setting(player, GT_SKIP_EFFECTS)))
        gt_run_effect(player, voice, voice->effect, voice->effect_row);

    bool reads = voice->calls_left == voice->gate_timer;
    bool busy = reads || (first_call && voice->pattern_is_over);
    if (!busy || !gt_setting(player, GT_SKIP_PULSE))
        gt_step_pulse(player, voice);
    if (reads)
        read_next_row(player, voice);
}

static void frame(void *state, const driver_context *context) {
    gt_player player = {state, context};
    uint8_t registers[SID_REGISTERS] = {0};
    // The filter comes first, so what a voice does to it is heard a call later.
    gt_step_filter(player);
    note_filter(player, registers);
    for (uint32_t i = 0; i < SID_VOICES; i++) {
        run_voice(player, &player.state->voices[i]);
        note_voice(player, &player.state->voices[i], registers);
    }
    gt_ask_for_rows(player);
    write_registers(player, registers);
}

// A note from the keyboard has no hard restart and no first frame. The gate is opened before the
// release is set: after a slow release, the SID's envelope would wait 33 ms to start.
static void play_live(gt_player player, gt_voice *voice, const driver_row *row) {
    gt_voice for_song = *voice;
    voice->has_new_note = false;
    read_row(player, voice, row);
    uint32_t first = voice->number * (uint32_t)SID_VOICE_REGISTERS;
    write_register(player, first + SID_CONTROL, voice->waveform & voice->gate);
    if (start_row(player, voice)) {
        write_register(player, first + SID_ATTACK_DECAY, voice->attack_decay);
        write_register(player, first + SID_CONTROL, voice->waveform & voice->gate & 0xf7);
        voice->wave.calls = 0;
    }
    voice->gate_timer = for_song.gate_timer;
    if (for_song.row_is_read) {
        voice->instrument = for_song.has_new_note ? for_song.instrument : voice->instrument;
        voice->has_new_note = for_song.has_new_note;
        voice->new_note = for_song.new_note;
        voice->command = for_song.command;
        voice->argument = for_song.argument;
        voice->live = false;
    }
}

static void take_row(void *state, const driver_context *context, const driver_row *row) {
    gt_player player = {state, context};
    gt_voice *voice = &player.state->voices[row->voice];
    if (row->live) {
        play_live(player, voice, row);
        return;
    }
    if (!voice->row_is_read) { // the song's clock has come round before the gate timer
        read_row(player, voice, row);
        voice->pattern_is_over = row->last;
        write_register(player, voice->number * (uint32_t)SID_VOICE_REGISTERS + SID_CONTROL,
                       voice->waveform & voice->gate);
    }
    voice->row_is_read = false;
    voice->row_arrived = voice->has_had_row = true;
}

// Starting.

static void restate(void *state, const driver_context *context) {
    const gt_state *gt = state;
    // Downwards, so that each envelope is set before its gate.
    for (uint8_t reg = SID_REGISTERS; reg-- > 0;)
        driver_write(context, reg, gt->registers[reg]);
}

static void start(void *state, const driver_context *context) {
    gt_player player = {state, context};
    player.state->volume = SID_VOLUME;
    gt_find_packing(player, &player.state->packing);
    for (uint32_t i = 0; i < SID_VOICES; i++)
        player.state->voices[i] = (gt_voice){.number = (uint8_t)i,
                                             .gate = GT_GATE_SHUT,
                                             .instrument = player.state->packing.first_instrument};
    gt_start_tempo(player);
    restate(state, context);
}

static void end(void *state, const driver_context *context) {
    (void)context;
    gt_state *gt = state;
    for (uint32_t i = 0; i < SID_VOICES; i++)
        gt->voices[i].gate = GT_GATE_SHUT;
}

static uint32_t flow_state(const void *state) {
    const gt_state *gt = state;
    uint32_t digest = 0;
    for (uint32_t i = 0; i < SID_VOICES; i++)
        digest = digest * 1021 + (uint32_t)gt->voices[i].calls_left;
    return digest;
}

const ctq_driver gt_driver = {
    .state_size = sizeof(gt_state),
    .multispeed = true,
    .latency = 1,
    .lead_in = 1,
    .waits_first = true,
    .start = start,
    .row = take_row,
    .frame = frame,
    .restate = restate,
    .end = end,
    .flow_state = flow_state,
};
