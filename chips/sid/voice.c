#include "chips/sid/voice.h"

// The fewest cycles that a piece of a waveform may last before a coarser depth is taken.
enum { MIN_RAMP_PIECE = 48, MIN_STAIR = 16 };

typedef enum { FLAT, PULSE, SAWTOOTH, TRIANGLE, NOISE, BLEND } shape;

// A waveform on its way through a stretch.
typedef struct {
    uint32_t phase;
    uint32_t phase_mask;
    uint32_t pace;
    uint32_t ring;
    uint32_t pulse_edge;
    uint32_t noise;
    uint32_t shift; // from a phase to the piece that it lies in
    const float *levels;
    const sid_stair *stairs;
    double level; // if it is flat
    double slope; // if it is a ramp
} wave;

// A waveform from its phase to its next corner.
typedef struct {
    double level;
    double slope;    // for each unit of phase
    uint32_t length; // in phase
} piece;

INLINE piece pulse_piece(const wave *w) {
    bool high = w->phase >= w->pulse_edge;
    return (piece){high, 0, (high ? SID_TURN : w->pulse_edge) - w->phase};
}

INLINE piece sawtooth_piece(const wave *w) {
    uint32_t size = 1U << w->shift;
    uint32_t into = w->phase & (size - 1);
    return (piece){w->levels[w->phase >> w->shift] + w->slope * into, w->slope, size - into};
}

// A sawtooth at twice the pace that runs backwards in the second half of the turn.
INLINE piece triangle_piece(const wave *w) {
    uint32_t size = 1U << w->shift;
    uint32_t falling = -((w->phase ^ w->ring) / SID_HALF_TURN);
    uint32_t height = (w->phase * 2 ^ falling) % SID_TURN;
    return (piece){w->levels[height >> w->shift] + w->slope * (height & (size - 1)),
                   w->slope * (int32_t)(2 + 4 * falling), (size - (w->phase * 2 & (size - 1))) / 2};
}

INLINE piece noise_piece(const wave *w) {
    uint32_t into = (w->phase + SID_NOISE_STRIDE / 2) % SID_NOISE_STRIDE;
    return (piece){w->levels[sid_noise_byte(w->noise)], 0, SID_NOISE_STRIDE - into};
}

INLINE piece blend_piece(const wave *w) {
    if (w->phase < w->pulse_edge) {
        uint32_t end = w->pulse_edge <= w->phase_mask ? w->pulse_edge : w->phase_mask + 1;
        return (piece){0, 0, end - w->phase};
    }
    sid_stair stair = w->stairs[(w->phase ^ w->ring) >> w->shift];
    return (piece){stair.level, 0, (stair.run << w->shift) - (w->phase & ((1U << w->shift) - 1))};
}

INLINE piece next_piece(const wave *w, shape kind) {
    switch (kind) {
    case PULSE:
        return pulse_piece(w);
    case SAWTOOTH:
        return sawtooth_piece(w);
    case TRIANGLE:
        return triangle_piece(w);
    case NOISE:
        return noise_piece(w);
    case BLEND:
        return blend_piece(w);
    default:
        return (piece){w->level, 0, UINT32_MAX};
    }
}

// Corners fall at their true time, not on the next cycle, so they add no jitter of their own.
// Inlining makes a loop for each shape.
INLINE void draw(sid_voice *voice, const sid_source *source, wave w, shape kind, double start,
                 uint32_t stretch) {
    const sid_model *model = source->oscillators.model;
    const double ticks_per_cycle = source->ticks_per_cycle;
    const double ticks_per_phase = w.pace ? ticks_per_cycle / w.pace : 0;
    const double phase_per_tick = w.pace / ticks_per_cycle;
    sid_bus *bus = voice->bus;
    sid_line line = voice->line;

    for (uint32_t cycle = 0; cycle < stretch;) {
        double gain = voice->gain * source->shapes.envelope[voice->envelope.level];
        double base = voice->gain * model->voice_offset - gain * model->wave_zero;
        double tick = start + cycle * ticks_per_cycle;
        uint32_t held = sid_envelope_step(&voice->envelope, stretch - cycle);
        uint32_t travel = held * w.pace;
        cycle += held;
        for (;;) {
            piece p = next_piece(&w, kind);
            bool sloped = kind == SAWTOOTH || kind == TRIANGLE;
            sid_line next = {tick, base + gain * p.level,
                             sloped ? gain * phase_per_tick * p.slope : 0};
            sid_bus_draw(bus, &source->spline, &line, next);
            if (p.length > travel)
                break;
            travel -= p.length;
            tick += p.length * ticks_per_phase;
            w.phase = (w.phase + p.length) & w.phase_mask;
            if (kind == NOISE)
                w.noise = sid_noise_shift(w.noise, 1);
        }
        w.phase += travel;
    }
    voice->line = line;
}

// The greatest depth, from `least` to `most`, whose pieces each span at least `phase`.
static uint32_t depth_for(uint32_t phase, uint32_t least, uint32_t most) {
    uint32_t depth = (uint32_t)__builtin_clz(phase | 1) - (32 - SID_PHASE_BITS);
    return depth < least ? least : depth > most ? most : depth;
}

static wave as_ramp(wave w, const sid_shapes *shapes, uint32_t pace) {
    uint32_t depth = depth_for(pace * MIN_RAMP_PIECE, 0, shapes->ramp_depth);
    w.shift = SID_PHASE_BITS - depth;
    w.levels = shapes->ramp_starts + (1U << depth);
    w.slope = shapes->ramp_slopes[depth];
    return w;
}

static wave as_blend(wave w, const sid_shapes *shapes, uint32_t waveforms) {
    uint32_t depth = depth_for(w.pace * MIN_STAIR, 1, SID_BLEND_DEPTH);
    w.shift = SID_PHASE_BITS - depth;
    w.stairs = shapes->blends[sid_blend_of(waveforms)] + (1U << depth);
    return w;
}

void sid_voice_draw(sid_voice *voice, const sid_source *source, uint32_t index, double tick,
                    uint32_t stretch) {
    const sid_oscillator *oscillator = &source->oscillators.voices[index];
    const sid_shapes *shapes = &source->shapes;
    uint32_t waveforms = oscillator->control & SID_WAVEFORMS;
    wave w = {
        .phase = oscillator->phase,
        .phase_mask = oscillator->phase_mask,
        .pace = sid_pace(oscillator),
        .ring = sid_oscillators_ring(&source->oscillators, index),
        .pulse_edge = waveforms & SID_PULSE ? sid_pulse_edge(oscillator) : 0,
        .noise = oscillator->noise,
        .levels = shapes->noise,
    };
    if (voice->gain == 0 || voice->envelope.frozen || !waveforms || waveforms > SID_NOISE) {
        if (!waveforms && oscillator->floating)
            w.level = sid_dac(source->oscillators.model, SID_WAVE_BITS, oscillator->floating);
        draw(voice, source, w, FLAT, tick, stretch);
    } else if (waveforms == SID_PULSE) {
        draw(voice, source, w, PULSE, tick, stretch);
    } else if (waveforms == SID_SAWTOOTH) {
        draw(voice, source, as_ramp(w, shapes, w.pace), SAWTOOTH, tick, stretch);
    } else if (waveforms == SID_TRIANGLE) {
        draw(voice, source, as_ramp(w, shapes, 2 * w.pace), TRIANGLE, tick, stretch);
    } else if (waveforms == SID_NOISE) {
        draw(voice, source, w, NOISE, tick, stretch);
    } else {
        draw(voice, source, as_blend(w, shapes, waveforms), BLEND, tick, stretch);
    }
}

void sid_voice_route(sid_voice *voice, const sid_source *source, sid_bus *bus, double tick) {
    if (bus == voice->bus)
        return;
    sid_bus_draw(voice->bus, &source->spline, &voice->line, (sid_line){.tick = tick});
    voice->bus = bus;
}
