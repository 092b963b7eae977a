// The MOS 6581 and 8580 SID. docs/internals/sid-core.md describes its parts.
//
//     oscillator ─┐          ┌─▶ direct bus ───────────┐
//                 ├─▶ voice ─┤                         ├─▶ mixer ─▶ output
//     envelope ───┘    x 3   └─▶ routed bus ─▶ filter ─┘
//
// Nothing runs by the cycle. A write that changes a register first brings up to its time the
// parts that it bears on.

#include "chips/list.h"
#include "chips/sid/filter.h"
#include "chips/sid/formats.h"
#include "chips/sid/output.h"
#include "chips/sid/voice.h"

typedef struct {
    sid_output output;
    sid_filter filter;
    sid_source source;
    sid_voice voices[SID_VOICES];
    uint8_t registers[SID_REGISTERS];
    uint8_t muted;
    bool started;
    core_span span;
    uint32_t cycle; // of the span, up to which the voices have been drawn
    uint32_t tick;  // up to which the filter has run
} sid_chip;

static double ticks_of(uint64_t position) {
    return (double)(int64_t)position * (SID_OVERSAMPLING * 0x1p-32);
}

// Rounding must not put a span's first cycle among the ticks that have been read.
static double tick_now(const sid_chip *chip) {
    double tick = ticks_of(chip->span.origin + chip->cycle * chip->span.pace);
    return tick > chip->tick ? tick : chip->tick;
}

// Wires each voice to its bus. The switch that turns voice 3 off is in the direct path only.
static void connect_voices(sid_chip *chip) {
    sid_filter *filter = &chip->filter;
    for (uint32_t index = 0; index < SID_VOICES; index++) {
        sid_voice *voice = &chip->voices[index];
        bool routed = chip->registers[SID_RESONANCE_ROUTING] >> index & 1;
        bool off = index == 2 && chip->registers[SID_MODE_VOLUME] & SID_VOICE_3_OFF;
        sid_voice_route(voice, &chip->source, routed ? &filter->routed : &filter->direct,
                        tick_now(chip));
        voice->gain = chip->muted >> index & 1 ? 0
                      : routed                 ? filter->tuning.intake
                      : off                    ? 0
                                               : filter->tuning.volume;
    }
}

// The voices' offsets make a thump when the volume is first turned up. Writes that come before
// any time has passed are taken to be long past, so that a song starts from silence.
static void start(sid_chip *chip) {
    double direct = 0;
    double routed = 0;
    for (uint32_t index = 0; index < SID_VOICES; index++) {
        sid_voice *voice = &chip->voices[index];
        voice->line.level = voice->gain * chip->filter.model->voice_offset;
        *(voice->bus == &chip->filter.routed ? &routed : &direct) += voice->line.level;
    }
    sid_filter_settle(&chip->filter, direct, routed);
    chip->started = true;
}

static void run_voices(sid_chip *chip, uint32_t end) {
    while (chip->cycle < end) {
        if (!chip->started)
            start(chip);
        uint32_t stretch = sid_oscillators_steady(&chip->source.oscillators, end - chip->cycle);
        double tick = tick_now(chip);
        for (uint32_t index = 0; index < SID_VOICES; index++)
            sid_voice_draw(&chip->voices[index], &chip->source, index, tick, stretch);
        sid_oscillators_run(&chip->source.oscillators, stretch);
        chip->cycle += stretch;
    }
}

static void run_filter(sid_chip *chip, uint32_t end) {
    if (end <= chip->tick || !chip->started)
        return;
    sid_filter_run(&chip->filter, chip->tick, end, chip->output.ticks + SID_FIR_TAPS);
    chip->tick = end;
}

static void sid_init(void *state, const core_setup *setup) {
    sid_chip *chip = state;
    const sid_model *model = sid_model_at(setup->wiring.model);
    sid_oscillators_init(&chip->source.oscillators, model);
    sid_shapes_init(&chip->source.shapes, model);
    sid_spline_init(&chip->source.spline);
    sid_output_init(&chip->output, setup);
    sid_filter_init(&chip->filter, model, (double)SID_OVERSAMPLING * setup->rate,
                    chip->output.wide);
    sid_filter_tune(&chip->filter, chip->registers);
    for (uint32_t index = 0; index < SID_VOICES; index++) {
        sid_envelope_init(&chip->voices[index].envelope);
        chip->voices[index].bus = &chip->filter.direct;
    }
}

static void sid_begin(void *state, const core_span *span) {
    sid_chip *chip = state;
    chip->span = *span;
    chip->cycle = 0;
    chip->source.ticks_per_cycle = ticks_of(span->pace);
    connect_voices(chip);
}

static void sid_write(void *state, uint32_t cycle, uint8_t reg, uint16_t value) {
    sid_chip *chip = state;
    uint8_t byte = (uint8_t)value;
    if (reg >= SID_REGISTERS || chip->registers[reg] == byte)
        return;
    run_voices(chip, cycle);
    chip->registers[reg] = byte;
    uint32_t voice = reg / SID_VOICE_REGISTERS;
    if (voice < SID_VOICES) {
        sid_oscillators_write(&chip->source.oscillators, voice, reg % SID_VOICE_REGISTERS, byte);
        sid_envelope_write(&chip->voices[voice].envelope, reg % SID_VOICE_REGISTERS, byte);
        return;
    }
    run_filter(chip, (uint32_t)tick_now(chip));
    sid_filter_tune(&chip->filter, chip->registers);
    connect_voices(chip);
}

static void sid_finish(void *state, float *const channels[2]) {
    sid_chip *chip = state;
    uint32_t ticks = SID_OVERSAMPLING * chip->span.samples;
    run_voices(chip, chip->span.cycles);
    run_filter(chip, ticks);
    sid_output_finish(&chip->output, chip->span.samples, channels[0]);

    sid_bus_rewind(&chip->filter.direct, ticks);
    sid_bus_rewind(&chip->filter.routed, ticks);
    for (uint32_t index = 0; index < SID_VOICES; index++)
        chip->voices[index].line.tick -= ticks;
    chip->tick = chip->tick > ticks ? chip->tick - ticks : 0;
}

static void sid_mute(void *state, uint8_t voices) {
    sid_chip *chip = state;
    chip->muted = voices;
}

// Runs a copy of the oscillators, so sync, ring modulation and noise look as they sound.
static void sid_sketch(const void *state, uint32_t voice, uint32_t cycles, float *points,
                       uint32_t count) {
    const sid_chip *chip = state;
    sid_oscillators bank = chip->source.oscillators;
    for (uint32_t index = 0; index < SID_VOICES; index++)
        bank.voices[index].phase = 0;
    float height = chip->source.shapes.envelope[chip->voices[voice].envelope.level] *
                   (float)(chip->registers[SID_MODE_VOLUME] & SID_VOLUME) / SID_VOLUME;
    uint32_t waveforms = bank.voices[voice].control & SID_WAVEFORMS;
    if (!waveforms || waveforms > SID_NOISE || !sid_pace(&bank.voices[voice]))
        height = 0;

    uint32_t cycle = 0;
    for (uint32_t point = 0; point < count; point++) {
        for (uint32_t end = (uint32_t)((uint64_t)cycles * point / count); cycle < end;) {
            uint32_t stretch = sid_oscillators_steady(&bank, end - cycle);
            sid_oscillators_run(&bank, stretch);
            cycle += stretch;
        }
        float level = (float)sid_oscillators_output(&bank, voice) / SID_WAVE_TOP;
        points[point] = height * (2 * level - 1);
    }
}

static void sid_skip(void *state, uint32_t cycles) {
    sid_chip *chip = state;
    for (uint32_t index = 0; index < SID_VOICES; index++)
        sid_envelope_run(&chip->voices[index].envelope, cycles);
    for (uint32_t stretch; cycles > 0; cycles -= stretch) {
        stretch = sid_oscillators_steady(&chip->source.oscillators, cycles);
        sid_oscillators_run(&chip->source.oscillators, stretch);
    }
}

// An envelope takes up the rate of its stage when a register is written.
static void sid_resume(void *state) {
    sid_chip *chip = state;
    for (uint32_t index = 0; index < SID_VOICES; index++) {
        sid_envelope *envelope = &chip->voices[index].envelope;
        sid_envelope_write(envelope, SID_ATTACK_DECAY, envelope->attack_decay);
        sid_oscillator *oscillator = &chip->source.oscillators.voices[index];
        oscillator->phase &= oscillator->phase_mask;
    }
}

#define VOICE_COUNTERS(index)                                                           \
    COUNTER(sid_chip, voices[index].envelope.stage, SID_DECAY),                         \
        COUNTER(sid_chip, voices[index].envelope.level, 0xff),                          \
        COUNTER(sid_chip, voices[index].envelope.frozen, 1),                            \
        COUNTER(sid_chip, voices[index].envelope.counter, 0x7ffe),                      \
        COUNTER_BITS(sid_chip, voices[index].envelope.divider, 0, 1, 30),               \
        COUNTER(sid_chip, voices[index].envelope.matches, 29),                          \
        WIDE_COUNTER(sid_chip, source.oscillators.voices[index].phase, SID_TURN - 1),   \
        WIDE_COUNTER(sid_chip, source.oscillators.voices[index].noise, SID_NOISE_MASK), \
        COUNTER(sid_chip, source.oscillators.voices[index].floating, SID_WAVE_TOP),     \
        WIDE_COUNTER(sid_chip, source.oscillators.voices[index].fade_wait, INT32_MAX)

static const core_counter counters[] = {VOICE_COUNTERS(0), VOICE_COUNTERS(1), VOICE_COUNTERS(2)};

static const core_follow follow = {
    .skip = sid_skip,
    .counters = counters,
    .counter_count = sizeof counters / sizeof *counters,
    .resume = sid_resume,
};

static const ctq_voice voice_names[SID_VOICES] = {
    {.name = "voice 1", .label = "1"},
    {.name = "voice 2", .label = "2"},
    {.name = "voice 3", .label = "3"},
};

static uint8_t sid_written_voices(uint8_t reg, uint16_t value) {
    (void)value;
    return (uint8_t)(reg < SID_CUTOFF_LOW ? 1 << reg / SID_VOICE_REGISTERS : 0);
}

const ctq_core core_sid = {
    .name = "sid",
    .models = (const char *const[]){"6581", "8580", NULL},
    .voices = voice_names,
    .voice_count = SID_VOICES,
    .channels = 1,
    .register_count = SID_REGISTERS,
    .min_clock = 500000,
    .max_clock = 2000000,
    .state_size = sizeof(sid_chip),
    .init = sid_init,
    .begin = sid_begin,
    .write = sid_write,
    .finish = sid_finish,
    .written_voices = sid_written_voices,
    .mute = sid_mute,
    .sketch = sid_sketch,
    .follow = &follow,
    .muted_value = sid_muted_value,
    .listener = &sid_listener,
    .replay = &sid_replay,
};
