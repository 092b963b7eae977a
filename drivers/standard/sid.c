// The standard driver on the SID.
//
// A voice has no volume register, so its volume scales the envelope's sustain level. The envelope
// only ever falls to that level, so to make a note louder its gate is shut and opened again.

#include "drivers/standard/sid.h"

#include "chips/sid/registers.h"

enum {
    // The envelope's rate counter may take 33 ms to go round. A hard restart lets it do so at the
    // fastest rates before the note, so that the attack starts on time.
    RESTART_FRAMES = 2,
    GATE_CYCLES = 8, // between a gate's shutting and its opening
    SQUARE = 0x80,
    TOP_WIDTH = 0xfff,
    NARROWEST_SWEPT = 0x100, // a swept pulse turns back here, before it is too thin to hear
    TOP_CUTOFF = 0x7ff,
    USUAL_CUTOFF = 0x400,
    USUAL_RESONANCE = 8,
};

typedef struct {
    uint16_t width;
    uint8_t home_width; // this and the next are what a note starts with
    uint8_t home_routing;
    int16_t width_sweep;
    uint8_t routing;
    // From effects, in place of the instrument's, until a cell names an instrument.
    bool has_attack_decay, has_sustain_release;
    uint8_t attack_decay, sustain_release;
    bool was_raised; // its gate was opened again, so its attack and decay are over
} sid_track;

typedef struct {
    std_player player;
    sid_track tracks[SID_VOICES];
    uint16_t cutoff;
    int8_t cutoff_sweep;
    uint8_t resonance;
    uint8_t filter_mode; // the last routing that was not 0
    uint8_t sent[SID_REGISTERS];
} sid_state;

static sid_track *own(const std_track *track) {
    return &((sid_state *)track->state)->tracks[track->index];
}

static void route(const std_track *track, uint8_t routing) {
    own(track)->routing = routing & TOP_ROUTING;
    if (own(track)->routing)
        ((sid_state *)track->state)->filter_mode = own(track)->routing;
}

static void take_value(const std_track *track, uint32_t field, int16_t value, uint8_t mode) {
    sid_state *sid = track->state;
    (void)mode;
    if (field == SID_PULSE_FIELD)
        own(track)->width = (uint16_t)((value & 0xff) << 4);
    else if (field == SID_CUTOFF_FIELD)
        sid->cutoff = (uint16_t)((value & 0xff) << 3);
    else if (field == SID_RESONANCE_FIELD)
        sid->resonance = value & 15;
    else
        route(track, (uint8_t)value);
}

static bool take_effect(const std_track *track, ctq_effect effect) {
    sid_state *sid = track->state;
    sid_track *voice = own(track);
    uint8_t argument = effect.argument;
    switch (effect.command) {
    case SET_WIDTH:
        take_value(track, SID_PULSE_FIELD, voice->home_width = argument, 0);
        return true;
    case SWEEP_WIDTH:
        voice->width_sweep = argument;
        return true;
    case SET_CUTOFF:
        take_value(track, SID_CUTOFF_FIELD, argument, 0);
        if (!voice->routing)
            route(track, voice->home_routing = ROUTE_LOW_PASS);
        return true;
    case SWEEP_CUTOFF:
        sid->cutoff_sweep = (int8_t)(4 * ((argument >> 4) - (argument & 15)));
        return true;
    case SET_RESONANCE:
        take_value(track, SID_RESONANCE_FIELD, argument, 0);
        return true;
    case SET_ROUTING:
        route(track, voice->home_routing = argument);
        return true;
    case SET_ATTACK_DECAY:
        voice->attack_decay = argument;
        return true;
    case SET_SUSTAIN_RELEASE:
        voice->sustain_release = argument;
        return true;
    default:
        return false;
    }
}

static void follow_cell(const std_track *track, ctq_cell cell) {
    sid_track *voice = own(track);
    if (cell.instrument != CTQ_NONE)
        voice->has_attack_decay = voice->has_sustain_release = false;
    for (uint32_t column = 0; column < CTQ_MAX_EFFECTS; column++) {
        voice->has_attack_decay |= ctq_cell_effect(cell, column).command == SET_ATTACK_DECAY;
        voice->has_sustain_release |= ctq_cell_effect(cell, column).command == SET_SUSTAIN_RELEASE;
    }
    if (!track->voice->struck)
        return;
    if (!voice->width_sweep)
        take_value(track, SID_PULSE_FIELD, voice->home_width, 0);
    bool wants_filter = !voice->home_routing && std_sequence(track, SID_CUTOFF_FIELD);
    route(track, wants_filter ? ROUTE_LOW_PASS : voice->home_routing);
}

static void run_sweeps(sid_state *sid) {
    for (sid_track *voice = sid->tracks; voice < sid->tracks + SID_VOICES; voice++) {
        if (voice->width_sweep > 0 ? voice->width + voice->width_sweep > TOP_WIDTH - NARROWEST_SWEPT
                                   : voice->width + voice->width_sweep < NARROWEST_SWEPT)
            voice->width_sweep = (int16_t)-voice->width_sweep;
        voice->width = (uint16_t)(voice->width + voice->width_sweep) & TOP_WIDTH;
    }
    int16_t cutoff = (int16_t)(sid->cutoff + sid->cutoff_sweep);
    sid->cutoff = cutoff < 0 ? 0 : cutoff > TOP_CUTOFF ? TOP_CUTOFF : (uint16_t)cutoff;
}

// Writes a register if it has changed, or with `all`.
static void put(sid_state *sid, const driver_context *context, uint32_t reg, uint32_t value,
                bool all) {
    if (all || sid->sent[reg] != (uint8_t)value)
        driver_write(context, (uint8_t)reg, sid->sent[reg] = (uint8_t)value);
}

typedef struct {
    uint8_t control;
    uint8_t attack_decay;
    uint8_t sustain_release;
} envelope_registers;

static uint8_t waveform_bits(const std_track *track) {
    uint8_t timbre = track->voice->timbre;
    if (!(timbre & TIMBRE_WAVES))
        timbre |= (uint8_t)std_instrument(track)->values[SID_WAVE_FIELD];
    return (uint8_t)(timbre << 4 | (timbre & TIMBRE_RING ? SID_RING : 0) |
                     (timbre & TIMBRE_SYNC ? SID_SYNC : 0));
}

static uint8_t two_digits(const std_track *track, uint32_t field) {
    const uint16_t *values = std_instrument(track)->values;
    return (uint8_t)(values[field] << 4 | (values[field + 1] & 15));
}

static envelope_registers wanted_envelope(const std_track *track) {
    const std_voice *voice = track->voice;
    if (!voice->sounding)
        return (envelope_registers){0}; // with no waveform, it is silent at once
    uint8_t waveform = waveform_bits(track);
    bool restarts =
        voice->strike_in && !voice->struck &&
        track->context->tables[CTQ_INSTRUMENTS][voice->next_instrument].values[SID_RESTART_FIELD];
    uint8_t volume = std_scaled_volume(track, voice->envelope, 1);
    if (restarts || volume == 0)
        return (envelope_registers){.control = waveform};

    const sid_track *sid = own(track);
    uint8_t attack_decay =
        sid->has_attack_decay ? sid->attack_decay : two_digits(track, SID_ATTACK_FIELD);
    uint8_t sustain_release =
        sid->has_sustain_release ? sid->sustain_release : two_digits(track, SID_SUSTAIN_FIELD);
    uint8_t release = sustain_release & 15;
    uint8_t sustain =
        (uint8_t)(((sustain_release >> 4) * volume + CTQ_FULL_VOLUME - 1) / CTQ_FULL_VOLUME);
    // An instrument that has a release only in its volume sequence needs the gate open for it.
    const ctq_row *volumes = std_sequence(track, STD_VOLUME);
    bool gate = !voice->released || (!release && volumes && volumes->values[CTQ_SEQUENCE_RELEASE]);
    return (envelope_registers){(uint8_t)(waveform | gate), attack_decay,
                                (uint8_t)(sustain << 4 | release)};
}

static void write_envelope(const std_track *track, bool all) {
    sid_state *sid = track->state;
    const driver_context *context = track->context;
    uint32_t base = track->index * SID_VOICE_REGISTERS;
    envelope_registers wanted = wanted_envelope(track);
    bool gate = wanted.control & SID_GATE, struck = track->voice->struck && !all;
    bool was_open = sid->sent[base + SID_CONTROL] & SID_GATE;
    bool louder = wanted.sustain_release >> 4 > sid->sent[base + SID_SUSTAIN_RELEASE] >> 4;
    bool raised = gate && !struck && (all || louder || !was_open);
    own(track)->was_raised = raised || (own(track)->was_raised && !struck);
    if (own(track)->was_raised)
        wanted.attack_decay = 0;
    if (raised && !(wanted.sustain_release >> 4))
        wanted.control &= (uint8_t)~SID_GATE; // it would have died away, and must not sound again
    if (gate && was_open && (struck || louder) && !all) {
        put(sid, context, base + SID_CONTROL, wanted.control & ~(uint32_t)SID_GATE, false);
        driver_wait(context, GATE_CYCLES);
    }
    // The gate goes first, while a hard restart's fast rates still hold the counter low.
    put(sid, context, base + SID_CONTROL, wanted.control, all);
    put(sid, context, base + SID_ATTACK_DECAY, wanted.attack_decay, all);
    put(sid, context, base + SID_SUSTAIN_RELEASE, wanted.sustain_release, all);
}

static void write_all(void *state, const driver_context *context, bool all) {
    sid_state *sid = state;
    driver_context voices = *context; // the master volume goes to the chip's own register
    voices.master_volume = CTQ_FULL_VOLUME;
    uint32_t filtered = 0;
    for (uint32_t index = 0; index < SID_VOICES; index++) {
        std_track track = std_track_at(state, &voices, index);
        uint32_t base = index * SID_VOICE_REGISTERS;
        put(sid, context, base + SID_FREQUENCY_LOW, track.voice->period, all);
        put(sid, context, base + SID_FREQUENCY_HIGH, track.voice->period >> 8, all);
        put(sid, context, base + SID_WIDTH_LOW, own(&track)->width, all);
        put(sid, context, base + SID_WIDTH_HIGH, own(&track)->width >> 8, all);
        write_envelope(&track, all);
        filtered |= own(&track)->routing ? 1U << index : 0;
    }
    put(sid, context, SID_CUTOFF_LOW, sid->cutoff & 7, all);
    put(sid, context, SID_CUTOFF_HIGH, sid->cutoff >> 3, all);
    put(sid, context, SID_RESONANCE_ROUTING, (uint32_t)sid->resonance << 4 | filtered, all);
    put(sid, context, SID_MODE_VOLUME, (uint32_t)sid->filter_mode << 4 | context->master_volume,
        all);
    if (!all && context->call == 0)
        run_sweeps(sid);
}

static void start(void *state, const driver_context *context) {
    sid_state *sid = state;
    for (sid_track *voice = sid->tracks; voice < sid->tracks + SID_VOICES; voice++)
        *voice = (sid_track){.width = SQUARE << 4, .home_width = SQUARE};
    sid->cutoff = USUAL_CUTOFF;
    sid->resonance = USUAL_RESONANCE;
    sid->filter_mode = ROUTE_LOW_PASS;
    write_all(state, context, true);
}

#define SID_TUNING \
    { STD_FREQUENCY, 1 << 24, 0, 0xffff }

const std_adapter std_sid_adapter = {
    .driver = {STD_DRIVER(sid_state), .latency = RESTART_FRAMES},
    .tunings = {SID_TUNING, SID_TUNING, SID_TUNING},
    .own_sequences = SID_WAVE_FIELD - STD_OWN_FIELD,
    .start = start,
    .write = write_all,
    .effect = take_effect,
    .cell_taken = follow_cell,
    .sequence = take_value,
};
