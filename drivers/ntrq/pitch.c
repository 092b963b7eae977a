// A voice's pitch, frame by frame. Note numbers are bytes and wrap, as they do in NTRQ.

#include "drivers/ntrq/player.h"
#include "drivers/sine.h"

enum {
    NOISE_PERIODS = 16,
    SLIDE_BASE = -12,  // speed 0 would move by the period of the note an octave down, in 256ths
    LOWEST_STEP = -24, // as a note: the fastest that a slide goes
};

static uint16_t period_of(const ntrq_track *track, int note) {
    return ntrq_period(track->context->module->region, note);
}

static void tune(const ntrq_track *track, uint8_t note) {
    track->voice->period = track->number == NTRQ_NOISE ? note : period_of(track, note);
}

void ntrq_start_pitch(const ntrq_track *track, uint8_t note) {
    ntrq_voice *voice = track->voice;
    voice->previous_note = voice->note;
    voice->note = voice->swept_note = note;
    voice->slide.offset = 0;
    if (track->number == NTRQ_NOISE)
        note &= NOISE_METALLIC | 15;
    else if (!voice->slide.pending)
        voice->slide.speed = 0;
    else if (voice->previous_note <= NOTE_MASK)
        note = voice->previous_note;
    tune(track, note);
}

// Software sweep.

static void step_sweep(const ntrq_track *track) {
    ntrq_voice *voice = track->voice;
    if (voice->software_sweep == 0)
        return;
    ntrq_pair sweep = ntrq_pitch_row(track->tables, voice->software_sweep);
    if (voice->sweep_frames <= (sweep.first & EFFECT_TIME)) {
        voice->sweep_frames++;
        return;
    }
    voice->sweep_frames = 0;

    bool noise = track->number == NTRQ_NOISE;
    uint8_t note = (uint8_t)((noise ? voice->swept_note & 15 : voice->swept_note) + sweep.second);
    if ((sweep.first & ~EFFECT_TIME) == EFFECT_LIMITED_SWEEP) {
        if (note >= (noise ? NOISE_PERIODS - 1 : NTRQ_NOTES)) {
            envelope_cut(&voice->envelope);
            voice->gate_open = false;
            return;
        }
    } else if (!noise && note >= NTRQ_NOTES) {
        note = (uint8_t)(note > NOTE_MASK ? note + NTRQ_NOTES : note - NTRQ_NOTES);
    }
    voice->swept_note = noise ? (voice->swept_note & NOISE_METALLIC) | (note & 15) : note;
    tune(track, voice->swept_note);
}

// Slide. It moves the period in even steps, sized by the lower of its two notes.

static void start_slide(const ntrq_track *track) {
    ntrq_slide *slide = &track->voice->slide;
    int size = (slide->from < slide->to ? slide->from : slide->to) + SLIDE_BASE - slide->speed;
    if (size < LOWEST_STEP || size > LOWEST_STEP + NOTE_MASK)
        size = LOWEST_STEP;
    slide->step = period_of(track, size);
    slide->offset = 0;
    slide->passing = slide->from;
    slide->pending = false;
}

// True once it has passed its target.
static bool move_slide(const ntrq_track *track) {
    ntrq_slide *slide = &track->voice->slide;
    uint16_t period = (uint16_t)(period_of(track, slide->from) + (slide->offset >> 8));
    if (slide->from < slide->to) {
        if (period <= period_of(track, slide->passing + 1))
            slide->passing++;
        slide->offset -= slide->step;
        return period <= period_of(track, slide->to);
    }
    if (period > period_of(track, slide->passing - 1))
        slide->passing--;
    slide->offset += slide->step;
    return period > period_of(track, slide->to);
}

static void step_slide(const ntrq_track *track) {
    ntrq_voice *voice = track->voice;
    ntrq_slide *slide = &voice->slide;
    slide->from = voice->previous_note & NOTE_MASK;
    slide->to = voice->note & NOTE_MASK;
    if (slide->speed == 0)
        return;
    if (slide->pending)
        start_slide(track);
    if (slide->from != slide->to) {
        if (!move_slide(track))
            return;
        voice->previous_note = voice->note;
        voice->note = slide->to;
        tune(track, slide->to);
    }
    slide->speed = 0;
    slide->offset = 0;
}

// Pitch table.

static void step_up(const ntrq_track *track, uint8_t semitones) {
    const ntrq_voice *voice = track->voice;
    bool sliding = track->number != NTRQ_NOISE && voice->slide.speed != 0;
    uint8_t root = sliding ? voice->slide.passing : voice->swept_note;
    tune(track, (uint8_t)((root & NOTE_MASK) + semitones));
}

// Quirk, steps down stand still: in a slide they count from its first note, not the passing one.
// Quirk, noise steps down by period: it takes the low byte of a tone's period as its note, and
// counts from pulse 1's note while that is sliding.
static void step_down(const ntrq_track *track, uint8_t semitones) {
    const ntrq_voice *voice = track->voice;
    const ntrq_slide *pulse = &track->player->voices[NTRQ_PULSE_1].slide;
    uint8_t root = voice->swept_note;
    if (track->number != NTRQ_NOISE && voice->slide.speed != 0)
        root = voice->slide.from;
    else if (track->number == NTRQ_NOISE && (pulse->offset >> 8 & 0xff) != 0)
        root = pulse->to;
    track->voice->period = period_of(track, (uint8_t)((root & NOTE_MASK) - semitones));
}

static void step_pitch_table(const ntrq_track *track) {
    ntrq_voice *voice = track->voice;
    table_cursor *cursor = &voice->pitch;
    if (cursor->start == 0) {
        voice->table_volume = NTRQ_FULL_VOLUME;
        return;
    }
    if (cursor->wait > 0) {
        cursor->wait--;
        return;
    }
    ntrq_pair row = ntrq_pitch_row(track->tables, cursor->row++);
    if (row.first == PITCH_JUMP) {
        cursor->row = row.second % NTRQ_PITCH_ROWS;
        return;
    }
    if (row.first == PITCH_WAIT) {
        cursor->wait = row.second;
        return;
    }
    if (row.first < PITCH_FIXED)
        step_up(track, row.first);
    else if (row.first < PITCH_DOWN)
        tune(track, row.first - PITCH_FIXED);
    else
        step_down(track, (uint8_t)(PITCH_WAIT - row.first));
    cursor->wait = row.second & 15;
    voice->table_volume = row.second >> 4;
    if (track->number == NTRQ_TRIANGLE)
        track->sent[REG_HIGH] = STALE;
}

// Vibrato.

static void step_vibrato(const ntrq_track *track) {
    ntrq_voice *voice = track->voice;
    if (voice->slide.speed != 0 || voice->vibrato == 0 || voice->vibrato == NTRQ_NO_EFFECT)
        return;
    ntrq_pair vibrato = ntrq_pitch_row(track->tables, voice->vibrato);
    if (voice->age <= vibrato.first)
        return;
    // Quirk, depth 0 is the deepest: it counts as 256.
    int depth = vibrato.second & 15 ? vibrato.second & 15 : 256;
    int swing = sine_size(voice->vibrato_phase) * depth >> 7 & 0xff;
    voice->vibrato_offset = (int16_t)(voice->vibrato_phase & SINE_HALF_WAVE ? -1 - swing : swing);
    voice->vibrato_phase += vibrato.second >> 4;
}

void ntrq_step_pitch(const ntrq_track *track) {
    bool tone = track->number != NTRQ_NOISE;
    // Quirk, sweeps count half frames: NTRQ steps them twice.
    step_sweep(track);
    step_sweep(track);
    if (tone)
        step_slide(track);
    step_pitch_table(track);
    if (tone)
        step_vibrato(track);
}

// Under a pitch table a slide goes by semitones, so its offset is left out.
uint16_t ntrq_sounding_period(const ntrq_voice *voice) {
    uint16_t slide = voice->pitch.start == 0 ? (uint16_t)(voice->slide.offset >> 8) : 0;
    return (uint16_t)(voice->period + slide + voice->vibrato_offset + voice->detune);
}
