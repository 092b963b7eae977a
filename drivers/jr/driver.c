// The JR Tracker driver. Rows change the voices; each frame steps them and writes what differs.

#include "drivers/jr/jr.h"

#include <math.h>

enum { REG_NOISE = 6, REG_STEREO = 8, REGISTERS, SILENT = 15, PERIODS = 1024 };
enum {
    SEMITONE = 256, // the unit of pitch
    OCTAVE = 12 * SEMITONE,
    SLIDE_UNIT = SEMITONE / 16,
    FINE_UNIT = SEMITONE / 64,
    TOP_PITCH = 10 * OCTAVE,
    A_440 = (57 - SN_FIRST_PITCH) * SEMITONE,
    VIBRATO_STEPS = 64,
    SHORT_DRUM_TURNS = 192,
    LONG_DRUM_TURNS = 320,
    LONG_DRUM = 2,
    REPEAT_GAP_TURNS = 12, // about what Tracker2 takes between silencing a voice and sounding it
};

// A place in the envelope or pitch table. Row 0 is none.
typedef struct {
    uint8_t row;
    uint16_t frame;
} table_place;

typedef struct {
    uint8_t instrument;
    uint8_t volume;
    bool sounding;
    bool released;
    bool was_tied;
    uint32_t age; // frames since the note began

    int32_t note; // the last one given
    int32_t pitch;
    int32_t slide; // a frame; toward `note` when gliding
    bool gliding;
    uint8_t arpeggio;
    uint8_t vibrato; // in place of the instrument's, if not 0
    uint8_t vibrato_phase;
    int8_t detune;

    table_place envelope;
    uint8_t level;
    uint8_t level_from;
    table_place pitches;
    int32_t pitch_offset;

    bool restart;       // the noise is begun afresh
    bool gap;           // a moment of silence comes first
    uint32_t drum_time; // left to a plain drum; 0 if it is not counted
    uint16_t cut_in;    // frames, from 1; 0 for never
    uint16_t wait;      // likewise, until `waiting` is played
    driver_row waiting;
} psg_voice;

typedef struct {
    psg_voice voices[SN_VOICES];
    uint8_t sides;
    uint16_t registers[REGISTERS];
} psg_driver;

static const uint16_t *instrument_of(const psg_voice *voice, const driver_context *context) {
    return context->tables[CTQ_INSTRUMENTS][voice->instrument].values;
}

static bool is_plain(const psg_voice *voice, const driver_context *context) {
    return instrument_of(voice, context)[SN_ENVELOPE] == 0;
}

static bool is_tracker2(const driver_context *context) {
    return context->tables[SN_SETTINGS][0].values[SN_STYLE] == SN_TRACKER2;
}

static void start_envelope(psg_voice *voice, uint32_t row) {
    voice->envelope = (table_place){.row = (uint8_t)(row % SN_ROWS)};
}

static void start_pitches(psg_voice *voice, uint32_t row) {
    voice->pitches = (table_place){.row = (uint8_t)(row % SN_ROWS)};
    voice->pitch_offset = 0;
}

static void start_note(psg_voice *voice, const driver_context *context, const driver_row *row) {
    const uint16_t *instrument = instrument_of(voice, context);
    bool plain = is_plain(voice, context);
    voice->sounding = true;
    voice->released = false;
    voice->restart = true;
    voice->age = 0;
    voice->vibrato_phase = 0;
    voice->cut_in = 0;
    voice->level = plain ? SN_FULL : 0;
    start_envelope(voice, instrument[SN_ENVELOPE]);
    start_pitches(voice, instrument[SN_PITCH]);
    // Timed drum: JR Tracker cuts its rhythm after a fixed time. Tracker2 leaves that to the next
    // row.
    bool timed = plain && row->voice == SN_NOISE && (!is_tracker2(context) || !context->playing);
    uint32_t turns = row->cell.note == LONG_DRUM ? LONG_DRUM_TURNS : SHORT_DRUM_TURNS;
    voice->drum_time = timed ? (uint32_t)SN_TURNS(turns) : 0;
}

static void play_note(psg_voice *voice, const driver_context *context, const driver_row *row) {
    ctq_cell cell = row->cell;
    int32_t note = (cell.note + (row->voice == SN_NOISE ? 0 : row->transpose)) * SEMITONE;
    bool held = voice->sounding && !voice->released;
    // Repeat gap: Tracker2 parts a note from the same one before it, unless they are legato.
    voice->gap = held && note == voice->note && !cell.tie && !voice->was_tied &&
                 row->voice != SN_NOISE && is_plain(voice, context) && is_tracker2(context);
    voice->was_tied = cell.tie;
    voice->note = note;
    voice->slide = 0;
    voice->gliding = held && cell.command == SN_GLIDE && cell.argument;
    if (!voice->gliding)
        voice->pitch = note;
    if (!held || !(cell.tie || voice->gliding))
        start_note(voice, context, row);
}

static void release(psg_voice *voice, const driver_context *context) {
    uint32_t row = instrument_of(voice, context)[SN_RELEASE];
    if (row == 0)
        voice->sounding = false;
    else if (!voice->released)
        start_envelope(voice, row);
    voice->released = true;
}

static void obey(psg_driver *driver, uint32_t index, char command, uint8_t argument) {
    psg_voice *voice = &driver->voices[index];
    switch (command) {
    case SN_ARPEGGIO:
        voice->arpeggio = argument;
        break;
    case SN_VIBRATE:
        voice->vibrato = argument;
        break;
    case SN_CUT:
        voice->cut_in = (uint16_t)(argument + 1);
        break;
    case SN_UP:
    case SN_DOWN:
        voice->gliding = false;
        voice->slide = argument * (command == SN_UP ? SLIDE_UNIT : -SLIDE_UNIT);
        break;
    case SN_GLIDE:
        voice->gliding = true;
        voice->slide = argument * SLIDE_UNIT;
        break;
    case SN_SET_ENVELOPE:
        start_envelope(voice, argument);
        break;
    case SN_SET_PITCH:
        start_pitches(voice, argument);
        break;
    case SN_DETUNE:
        voice->detune = (int8_t)argument;
        break;
    case SN_SET_VOLUME:
        voice->volume = argument & SN_FULL;
        break;
    case SN_SIDES: {
        uint32_t sides = (argument & 0xf0 ? 0x10U : 0) | (argument & 0x0f ? 0x01U : 0);
        driver->sides = (uint8_t)((driver->sides & ~(0x11U << index)) | sides << index);
        break;
    }
    default:
        break;
    }
}

static void play_cell(psg_driver *driver, const driver_context *context, const driver_row *row) {
    psg_voice *voice = &driver->voices[row->voice];
    ctq_cell cell = row->cell;
    if (cell.instrument < context->kind->tables[CTQ_INSTRUMENTS].row_count)
        voice->instrument = cell.instrument;
    if (cell.note <= CTQ_LAST_NOTE)
        play_note(voice, context, row);
    else if (cell.note == CTQ_NOTE_OFF)
        release(voice, context);
    else if (row->voice == SN_NOISE && !row->live && is_plain(voice, context))
        voice->sounding = false; // a plain drum never outlasts its row
    obey(driver, row->voice, cell.command, cell.argument);
}

static void take_row(void *state, const driver_context *context, const driver_row *row) {
    psg_driver *driver = state;
    psg_voice *voice = &driver->voices[row->voice];
    char command = row->cell.command;
    if (command == SN_SPEED)
        context->flow->speed_row = row->cell.argument;
    context->flow->end_step |= command == SN_END_STEP || command == SN_END_NOW;
    context->flow->no_time |= command == SN_END_NOW;
    if (voice->wait && !ctq_cell_is_empty(row->cell)) { // overtaken
        voice->wait = 0;
        play_cell(driver, context, &voice->waiting);
    }
    if (command == SN_WAIT) {
        voice->wait = (uint16_t)(row->cell.argument + 1);
        voice->waiting = *row;
    } else {
        play_cell(driver, context, row);
    }
}

// A row lasts its `frames` and one more.
static void step_place(table_place *place, uint32_t frames, uint32_t next) {
    if (place->frame++ >= frames)
        *place = (table_place){.row = (uint8_t)(next % SN_ROWS)};
}

static void step_tables(psg_voice *voice, const driver_context *context) {
    if (voice->envelope.row) {
        const uint16_t *row = context->tables[SN_ENVELOPES][voice->envelope.row].values;
        int32_t frames = row[SN_LEVEL_FRAMES] + 1;
        int32_t done = voice->envelope.frame < frames ? voice->envelope.frame + 1 : frames;
        if (voice->envelope.frame == 0)
            voice->level_from = voice->level;
        voice->level =
            (uint8_t)((voice->level_from * (frames - done) + row[SN_LEVEL] * done + frames / 2) /
                      frames);
        step_place(&voice->envelope, row[SN_LEVEL_FRAMES], row[SN_LEVEL_NEXT]);
    }
    if (voice->pitches.row) {
        const uint16_t *row = context->tables[SN_PITCHES][voice->pitches.row].values;
        voice->pitch_offset = (int8_t)row[SN_OFFSET] * SEMITONE + (int8_t)row[SN_FINE] * FINE_UNIT;
        step_place(&voice->pitches, row[SN_PITCH_FRAMES], row[SN_PITCH_NEXT]);
    }
}

static int32_t clamp(int32_t value, int32_t low, int32_t high) {
    return value < low ? low : value > high ? high : value;
}

static void step_slide(psg_voice *voice) {
    if (voice->gliding)
        voice->pitch += clamp(voice->note - voice->pitch, -voice->slide, voice->slide);
    else if (voice->slide)
        voice->pitch = clamp(voice->pitch + voice->slide, -OCTAVE, TOP_PITCH);
}

// A triangle wave, whose depth is in sixteenths of a semitone.
static int32_t step_vibrato(psg_voice *voice, const uint16_t *instrument) {
    uint32_t vibrato = voice->vibrato;
    if (!vibrato && voice->age >= instrument[SN_VIBRATO_DELAY])
        vibrato = instrument[SN_VIBRATO];
    int32_t quarter = VIBRATO_STEPS / 4;
    int32_t phase = (voice->vibrato_phase + quarter) % VIBRATO_STEPS;
    int32_t swing = (phase < 2 * quarter ? phase : VIBRATO_STEPS - phase) - quarter;
    voice->vibrato_phase = (uint8_t)((voice->vibrato_phase + (vibrato >> 4)) % VIBRATO_STEPS);
    return swing * (int32_t)(vibrato & 15) * SLIDE_UNIT / quarter;
}

static int32_t arpeggio_offset(const psg_voice *voice) {
    const int32_t offsets[] = {0, voice->arpeggio >> 4, voice->arpeggio & 15};
    return offsets[voice->age % 3] * SEMITONE;
}

// A plain instrument has JR Tracker's tuning: frequencies to a hundredth of a hertz, and periods
// rounded down, which leaves high notes sharp. The others take the nearest period.
static uint32_t period_of(int32_t pitch, uint32_t clock, bool plain) {
    uint64_t hundredths = (uint64_t)round(44000 * exp2((double)(pitch - A_440) / OCTAVE));
    return (uint32_t)((clock * (uint64_t)100 / 32 + (plain ? 0 : hundredths / 2)) / hundredths);
}

static uint16_t tone_period(psg_voice *voice, const driver_context *context) {
    int32_t pitch = voice->pitch + voice->pitch_offset + arpeggio_offset(voice) +
                    voice->detune * FINE_UNIT + step_vibrato(voice, instrument_of(voice, context));
    bool plain = is_plain(voice, context);
    uint32_t period = period_of(clamp(pitch, -OCTAVE, TOP_PITCH), context->clock, plain);
    // Wrapped bass: JR Tracker cuts a period to ten bits, so its lowest notes come out at another
    // pitch.
    if (plain && !voice->slide)
        return (uint16_t)(period % PERIODS);
    while (period >= PERIODS && !voice->slide)
        period /= 2;
    return (uint16_t)clamp((int32_t)period, 2, PERIODS - 1);
}

static uint16_t noise_control(const psg_voice *voice) {
    uint32_t note = (uint32_t)((voice->note + voice->pitch_offset) / SEMITONE) % SN_NOISE_NOTES;
    return (uint16_t)(note ^ SN_PERIODIC);
}

// The chip counts in steps of 2 dB, so volumes multiply by adding. The master volume is linear.
static uint16_t attenuation(const psg_voice *voice, uint32_t index, const driver_context *context) {
    static const uint8_t master[CTQ_FULL_VOLUME + 1] = {15, 12, 9, 7, 6, 5, 4, 3,
                                                        3,  2,  2, 1, 1, 1, 0, 0};
    bool plain_drum = index == SN_NOISE && is_plain(voice, context);
    int32_t volume = plain_drum ? SN_FULL : instrument_of(voice, context)[SN_VOLUME];
    int32_t sum =
        3 * SN_FULL - volume - voice->level - voice->volume + master[context->master_volume];
    return (uint16_t)(voice->sounding ? clamp(sum, 0, SILENT) : SILENT);
}

static void put(psg_driver *driver, const driver_context *context, uint32_t reg, uint16_t value,
                bool even_if_same) {
    if (even_if_same || driver->registers[reg] != value)
        driver_write(context, (uint8_t)reg, value);
    driver->registers[reg] = value;
}

static void step_voice(psg_driver *driver, const driver_context *context, uint32_t index) {
    psg_voice *voice = &driver->voices[index];
    if (voice->wait && --voice->wait == 0)
        play_cell(driver, context, &voice->waiting);
    if (voice->cut_in && --voice->cut_in == 0)
        voice->sounding = false;
    if (voice->sounding) {
        step_tables(voice, context);
        if (index == SN_NOISE)
            put(driver, context, REG_NOISE, noise_control(voice), voice->restart);
        else
            put(driver, context, 2 * index, tone_period(voice, context), false);
        step_slide(voice);
        voice->age++;
    }
    voice->restart = false;
    put(driver, context, 2 * index + 1, voice->gap ? SILENT : attenuation(voice, index, context),
        false);
}

static void wait_for(const driver_context *context, uint64_t time) {
    driver_wait(context, (uint32_t)(time * context->clock / CTQ_SECOND));
}

// What happens between two frames: gaps close, and a timed drum ends.
static void finish_frame(psg_driver *driver, const driver_context *context) {
    uint64_t now = 0;
    for (uint32_t index = 0; index < SN_TONES; index++) {
        psg_voice *voice = &driver->voices[index];
        if (!voice->gap)
            continue;
        wait_for(context, SN_TURNS(REPEAT_GAP_TURNS) - now);
        now = SN_TURNS(REPEAT_GAP_TURNS);
        voice->gap = false;
        put(driver, context, 2 * index + 1, attenuation(voice, index, context), false);
    }
    psg_voice *noise = &driver->voices[SN_NOISE];
    uint32_t frame_time = context->call_time * context->song->calls;
    if (noise->drum_time > frame_time) {
        noise->drum_time -= frame_time;
    } else if (noise->drum_time) {
        wait_for(context, noise->drum_time > now ? noise->drum_time - now : 0);
        noise->drum_time = 0;
        noise->sounding = false;
        put(driver, context, 2 * SN_NOISE + 1, SILENT, false);
    }
}

static void run_frame(void *state, const driver_context *context) {
    psg_driver *driver = state;
    for (uint32_t index = 0; index < SN_VOICES; index++)
        step_voice(driver, context, index);
    put(driver, context, REG_STEREO, driver->sides, false);
    finish_frame(driver, context);
}

static void restate(void *state, const driver_context *context) {
    psg_driver *driver = state;
    for (uint32_t reg = 0; reg < REGISTERS; reg++)
        put(driver, context, reg, driver->registers[reg], true);
}

static void start(void *state, const driver_context *context) {
    psg_driver *driver = state;
    driver->registers[REG_STEREO] = driver->sides = 0xff;
    for (uint32_t index = 0; index < SN_VOICES; index++) {
        driver->voices[index].volume = SN_FULL;
        driver->registers[2 * index + 1] = SILENT;
    }
    restate(driver, context);
}

static void end(void *state, const driver_context *context) {
    psg_driver *driver = state;
    for (uint32_t index = 0; index < SN_VOICES; index++)
        release(&driver->voices[index], context);
}

const ctq_driver sn_driver = {
    .state_size = sizeof(psg_driver),
    .measures_without_frames = true,
    .start = start,
    .row = take_row,
    .frame = run_frame,
    .restate = restate,
    .end = end,
};
