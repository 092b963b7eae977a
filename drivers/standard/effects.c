// The effects that move a voice's pitch and volume in each frame, and the sum of them all.

#include "drivers/standard/engine.h"

enum { QUARTER_WAVE = 16, HALF_WAVE = 32, WHOLE_WAVE = 64 };

// The first quarter of a sine, for each depth.
static const uint8_t sines[16][QUARTER_WAVE] = {
    {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0},
    {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1},
    {0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2},
    {0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3},
    {0, 0, 0, 1, 1, 2, 2, 3, 3, 3, 4, 4, 4, 4, 4, 4},
    {0, 0, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 6, 6, 6},
    {0, 0, 1, 2, 3, 4, 5, 6, 7, 7, 8, 8, 9, 9, 9, 9},
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 10, 11, 11, 11, 11},
    {0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 12, 13, 13, 13},
    {0, 1, 3, 4, 6, 8, 9, 10, 12, 13, 14, 14, 15, 16, 16, 16},
    {0, 2, 4, 6, 8, 10, 12, 13, 15, 17, 18, 19, 20, 21, 21, 21},
    {0, 2, 5, 8, 11, 14, 16, 19, 21, 23, 24, 26, 27, 28, 29, 29},
    {0, 4, 8, 12, 16, 20, 24, 27, 31, 34, 36, 38, 40, 42, 43, 43},
    {0, 6, 12, 18, 24, 30, 35, 40, 45, 49, 53, 56, 59, 61, 62, 63},
    {0, 9, 18, 27, 36, 45, 53, 60, 67, 74, 79, 84, 88, 91, 94, 95},
    {0, 12, 24, 37, 48, 60, 71, 81, 90, 98, 106, 112, 118, 122, 125, 127},
};

static uint8_t quarter_step(uint8_t phase) {
    return (phase & QUARTER_WAVE ? ~phase : phase) & (QUARTER_WAVE - 1);
}

// Quirk, old vibrato: a triangle wave, all above the note.
static int16_t old_vibrato(const std_wave *wave) {
    static const uint8_t depths[16] = {1, 1, 2, 3, 4, 7, 8, 15, 16, 31, 32, 63, 64, 127, 128, 255};
    uint8_t depth = depths[wave->depth];
    int16_t size = (int16_t)(depth * quarter_step(wave->phase) / QUARTER_WAVE + 1);
    int16_t top = (int16_t)(depth * (QUARTER_WAVE - 1) / QUARTER_WAVE + 1);
    return (int16_t)((top + 1 + (wave->phase < HALF_WAVE ? size : -size)) / 2);
}

static int16_t vibrato_offset(const std_track *track) {
    const std_wave *wave = &track->voice->vibrato;
    if (!wave->speed)
        return 0;
    if (std_quirk(track, STD_OLD_VIBRATO))
        return old_vibrato(wave);
    int16_t size = sines[wave->depth][quarter_step(wave->phase)];
    return (int16_t)(wave->phase < HALF_WAVE ? size : -size);
}

static void run_vibrato(const std_track *track) {
    std_wave *wave = &track->voice->vibrato;
    wave->phase = (uint8_t)((wave->phase + wave->speed) % WHOLE_WAVE);
    // Quirk, overflows: in linear pitch it is still taken away, as from a period.
    bool is_turned = !track->context->song->period_pitch && std_quirk(track, STD_OVERFLOWS);
    track->voice->vibrato_offset =
        (int16_t)(is_turned ? -vibrato_offset(track) : vibrato_offset(track));
}

static void run_tremolo(std_voice *voice) {
    std_wave *wave = &voice->tremolo;
    wave->phase = (uint8_t)((wave->phase + wave->speed) % WHOLE_WAVE);
    voice->tremolo_offset = wave->speed ? sines[wave->depth][quarter_step(wave->phase / 2)] / 2 : 0;
}

static uint8_t slid_column(uint8_t column, uint8_t slide) {
    uint8_t up = slide >> 4, down = slide & 15;
    column = (uint8_t)((column > down ? column - down : 0) + up);
    return column < STD_TOP_COLUMN ? column : STD_TOP_COLUMN;
}

static void approach_target(std_voice *voice) {
    uint8_t speed = voice->motion_value;
    if (!voice->has_target)
        return;
    if (voice->pitch < voice->target)
        voice->pitch = voice->target - voice->pitch > speed ? voice->pitch + speed : voice->target;
    else
        voice->pitch = voice->pitch - voice->target > speed ? voice->pitch - speed : voice->target;
}

// It waits for the row's note, and for any transposing.
static void start_slide(const std_track *track) {
    std_voice *voice = track->voice;
    uint8_t semitones = voice->motion_value & 15;
    std_transpose(track, (int16_t)(voice->motion == STD_SLIDE_UP_DUE ? semitones : -semitones));
    voice->target = std_note_pitch(track, voice->note);
    voice->has_target = true;
    voice->motion = STD_SLIDE;
    voice->motion_value = (uint8_t)(2 * (voice->motion_value >> 4) + 1);
}

static void run_arpeggio(const std_track *track) {
    std_voice *voice = track->voice;
    uint8_t offsets[] = {0, voice->motion_value >> 4, voice->motion_value & 15};
    voice->pitch = std_note_pitch(track, (int16_t)(voice->note + offsets[voice->arpeggio_step]));
    if (++voice->arpeggio_step >= (offsets[2] ? 3 : 2))
        voice->arpeggio_step = 0;
}

void std_run_effects(const std_track *track) {
    std_voice *voice = track->voice;
    voice->column = slid_column(voice->column, voice->volume_slide);
    if (std_runs_out(&voice->late_volume))
        voice->column = (uint8_t)(voice->late_volume.value * STD_EIGHTHS);
    if (voice->motion == STD_SLIDE_UP_DUE || voice->motion == STD_SLIDE_DOWN_DUE)
        start_slide(track);
    if (voice->motion == STD_ARPEGGIATE)
        run_arpeggio(track);
    else if (voice->motion == STD_GLIDE || voice->motion == STD_SLIDE)
        approach_target(voice);
    else if (voice->motion != STD_STILL && voice->sounding)
        std_bend(track,
                 (int16_t)(voice->motion == STD_RISE ? voice->motion_value : -voice->motion_value));
    run_vibrato(track);
    run_tremolo(voice);
}

// What is not silent stays so.
static uint8_t scaled(uint8_t level, uint8_t fifteenths) {
    uint16_t product = (uint16_t)(level * fifteenths);
    return product >= CTQ_FULL_VOLUME ? (uint8_t)(product / CTQ_FULL_VOLUME) : product != 0;
}

uint8_t std_scaled_volume(const std_track *track, uint8_t envelope, uint8_t tremolo_unit) {
    const std_voice *voice = track->voice;
    if (!voice->sounding || !envelope || !voice->column)
        return 0;
    uint8_t level = scaled(envelope, voice->column / STD_EIGHTHS);
    uint16_t dip = (uint16_t)(voice->tremolo_offset * tremolo_unit);
    return scaled(level > dip ? (uint8_t)(level - dip) : 1, track->context->master_volume);
}

uint8_t std_fine_volume(const std_track *track) {
    enum { UNIT = UINT8_MAX / CTQ_FULL_VOLUME };
    return std_scaled_volume(track, (uint8_t)(track->voice->envelope * UNIT), UNIT);
}

void std_settle(const std_track *track) {
    std_voice *voice = track->voice;
    std_settle_period(track, (int16_t)(voice->fine_pitch + voice->vibrato_offset));
    voice->volume = std_scaled_volume(track, voice->envelope, 1);
}
