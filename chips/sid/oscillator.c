#include "chips/sid/oscillator.h"

enum {
    POWER_ON_PHASE = 0x555555,
    MAX_STRETCH = 1 << 15,
    MAX_SHIFTS = 18,
    NOISE_TAPS = 1 << 20 | 1 << 18 | 1 << 14 | 1 << 11 | 1 << 9 | 1 << 5 | 1 << 2 | 1,
};

static uint32_t least(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

// The oscillator that syncs and ring-modulates this one.
static uint32_t source_of(uint32_t voice) {
    return voice == 0 ? SID_VOICES - 1 : voice - 1;
}

static bool is_ringing(const sid_oscillator *oscillator) {
    return (oscillator->control & (SID_RING | SID_TRIANGLE | SID_SAWTOOTH)) ==
           (SID_RING | SID_TRIANGLE);
}

static bool is_fading(const sid_oscillator *oscillator) {
    return !(oscillator->control & SID_WAVEFORMS) && oscillator->floating;
}

void sid_oscillators_init(sid_oscillators *bank, const sid_model *model) {
    bank->model = model;
    for (uint32_t voice = 0; voice < SID_VOICES; voice++)
        bank->voices[voice] = (sid_oscillator){
            .phase = POWER_ON_PHASE, .phase_mask = SID_TURN - 1, .noise = SID_NOISE_MASK - 1};
}

static uint32_t triangle(uint32_t phase) {
    return (phase > SID_WAVE_TOP / 2 ? ~phase : phase) << 1 & SID_WAVE_TOP;
}

uint32_t sid_blend_of(uint32_t waveforms) {
    if (!(waveforms & SID_PULSE))
        return SID_SAW_TRIANGLE;
    if (!(waveforms & SID_SAWTOOTH))
        return SID_PULSE_TRIANGLE;
    return waveforms & SID_TRIANGLE ? SID_PULSE_SAW_TRIANGLE : SID_PULSE_SAW;
}

// A line can be high only if every waveform has it high. It is then dragged down by the low
// lines and held up by the high ones, the nearer the more. With the sawtooth selected the
// triangle does not fold, and is the sawtooth one bit up.
uint32_t sid_blend_output(const sid_model *model, uint32_t blend, uint32_t phase) {
    const sid_blend *drag = &model->blends[blend];
    uint32_t lines = blend == SID_PULSE_TRIANGLE ? triangle(phase)
                     : blend == SID_PULSE_SAW    ? phase
                                                 : phase & phase << 1;
    const float pull[2] = {1, -drag->support};
    float below[SID_WAVE_BITS] = {0};
    for (uint32_t bit = 1; bit < SID_WAVE_BITS; bit++)
        below[bit] = (below[bit - 1] + pull[lines >> (bit - 1) & 1]) * drag->from_below;

    uint32_t survivors = 0;
    float above = 0;
    for (uint32_t bit = SID_WAVE_BITS; bit-- > 0;) {
        survivors |= (uint32_t)(above + below[bit] < drag->threshold) << bit;
        above = (above + pull[lines >> bit & 1]) * drag->from_above;
    }
    return lines & survivors;
}

uint32_t sid_oscillators_ring(const sid_oscillators *bank, uint32_t voice) {
    return is_ringing(&bank->voices[voice]) ? ~bank->voices[source_of(voice)].phase & SID_HALF_TURN
                                            : 0;
}

uint32_t sid_oscillators_output(const sid_oscillators *bank, uint32_t voice) {
    const sid_oscillator *oscillator = &bank->voices[voice];
    uint32_t waveforms = oscillator->control & SID_WAVEFORMS;
    uint32_t phase = (oscillator->phase ^ sid_oscillators_ring(bank, voice)) >> SID_WAVE_SHIFT;
    if (waveforms & SID_PULSE && oscillator->phase < sid_pulse_edge(oscillator))
        return 0;
    switch (waveforms) {
    case 0:
        return oscillator->floating;
    case SID_TRIANGLE:
        return triangle(phase);
    case SID_SAWTOOTH:
        return phase;
    case SID_PULSE:
        return SID_WAVE_TOP;
    case SID_NOISE:
        return sid_noise_byte(oscillator->noise) << (SID_WAVE_BITS - 8);
    default:
        return waveforms & SID_NOISE
                   ? 0
                   : sid_blend_output(bank->model, sid_blend_of(waveforms), phase);
    }
}

// Letting go of the test bit completes a shift in which bit 22 reads as 1. That is how a player
// wakes a noise register that has locked up.
static void release_test(sid_oscillator *oscillator) {
    oscillator->noise = sid_noise_shift(oscillator->noise | 1U << 22, 1);
    oscillator->test_age = 0;
}

static void write_control(sid_oscillators *bank, uint32_t voice, uint8_t control) {
    sid_oscillator *oscillator = &bank->voices[voice];
    uint32_t waveforms = control & SID_WAVEFORMS;
    // The floating DAC: with no waveform selected its lines keep their last value for a while.
    if (!waveforms && oscillator->control & SID_WAVEFORMS) {
        oscillator->floating = (uint16_t)sid_oscillators_output(bank, voice);
        oscillator->fade_wait = bank->model->float_time;
    }
    if (control & SID_TEST)
        oscillator->phase = 0;
    else if (oscillator->control & SID_TEST)
        release_test(oscillator);
    // The lost top bit: a 6581's sawtooth lines are the phase's own, so a second waveform pulls
    // the top one down, and the note sounds an octave up.
    bool halved =
        bank->model->saw_loses_top_bit && waveforms & SID_SAWTOOTH && waveforms != SID_SAWTOOTH;
    oscillator->phase_mask = (halved ? SID_HALF_TURN : SID_TURN) - 1;
    oscillator->phase &= oscillator->phase_mask;
    oscillator->control = control;
}

void sid_oscillators_write(sid_oscillators *bank, uint32_t voice, uint32_t reg, uint8_t value) {
    sid_oscillator *oscillator = &bank->voices[voice];
    if (reg == SID_FREQUENCY_LOW)
        oscillator->frequency = (uint16_t)((oscillator->frequency & 0xff00) | value);
    else if (reg == SID_FREQUENCY_HIGH)
        oscillator->frequency = (uint16_t)((oscillator->frequency & 0x00ff) | value << 8);
    else if (reg == SID_WIDTH_LOW)
        oscillator->width = (uint16_t)((oscillator->width & 0x0f00) | value);
    else if (reg == SID_WIDTH_HIGH)
        oscillator->width = (uint16_t)((oscillator->width & 0x00ff) | (value & 0x0f) << 8);
    else if (reg == SID_CONTROL)
        write_control(bank, voice, value);
}

static uint32_t cycles_to_half_turn(const sid_oscillator *oscillator) {
    uint32_t pace = sid_pace(oscillator);
    return pace ? (SID_HALF_TURN - oscillator->phase % SID_HALF_TURN + pace - 1) / pace
                : UINT32_MAX;
}

uint32_t sid_oscillators_steady(const sid_oscillators *bank, uint32_t limit) {
    limit = least(limit, MAX_STRETCH);
    for (uint32_t voice = 0; voice < SID_VOICES; voice++) {
        const sid_oscillator *oscillator = &bank->voices[voice];
        if (oscillator->control & SID_SYNC || is_ringing(oscillator))
            limit = least(limit, cycles_to_half_turn(&bank->voices[source_of(voice)]));
        if (is_fading(oscillator))
            limit = least(limit, oscillator->fade_wait);
    }
    return limit;
}

static void shift_noise(sid_oscillator *oscillator, uint32_t shifts) {
    // Noise lock-up: a second waveform pulls the output low, and the zeros are shifted back in.
    if ((oscillator->control & SID_WAVEFORMS) > SID_NOISE) {
        for (; shifts > 0 && oscillator->noise; shifts--)
            oscillator->noise = sid_noise_shift(oscillator->noise & ~(uint32_t)NOISE_TAPS, 1);
        return;
    }
    for (; shifts > MAX_SHIFTS; shifts -= MAX_SHIFTS)
        oscillator->noise = sid_noise_shift(oscillator->noise, MAX_SHIFTS);
    oscillator->noise = sid_noise_shift(oscillator->noise, shifts);
}

// Returns whether the phase's top bit rose, given that the stretch holds one half turn at most.
static bool run_oscillator(sid_oscillator *oscillator, const sid_model *model, uint32_t stretch) {
    if (is_fading(oscillator)) {
        oscillator->fade_wait -= stretch;
        if (oscillator->fade_wait == 0) {
            oscillator->floating &= oscillator->floating >> 1;
            oscillator->fade_wait = model->fade_time;
        }
    }
    if (oscillator->control & SID_TEST) {
        oscillator->test_age = least(oscillator->test_age + stretch, model->refill_time);
        if (oscillator->test_age == model->refill_time)
            oscillator->noise = SID_NOISE_MASK;
        return false;
    }
    uint32_t from = oscillator->phase;
    uint32_t travel = oscillator->frequency * stretch;
    uint32_t since_shift = (from + SID_NOISE_STRIDE / 2) % SID_NOISE_STRIDE;
    shift_noise(oscillator, (since_shift + travel) / SID_NOISE_STRIDE);
    oscillator->phase = (from + travel) & oscillator->phase_mask;
    return ~from & (from + travel) & SID_HALF_TURN;
}

void sid_oscillators_run(sid_oscillators *bank, uint32_t stretch) {
    bool rose[SID_VOICES];
    for (uint32_t voice = 0; voice < SID_VOICES; voice++)
        rose[voice] = run_oscillator(&bank->voices[voice], bank->model, stretch);
    for (uint32_t voice = 0; voice < SID_VOICES; voice++) {
        uint32_t source = source_of(voice);
        if (!(bank->voices[voice].control & SID_SYNC) || !rose[source])
            continue;
        // A source that is itself synced in the very cycle in which it rises syncs nothing.
        if (!(bank->voices[source].control & SID_SYNC && rose[source_of(source)]))
            bank->voices[voice].phase = 0;
    }
}
