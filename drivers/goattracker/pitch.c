// Notes, slides and vibrato. All of them work on the SID's frequency register.

#include "drivers/goattracker/player.h"

// GoatTracker's tuning, for the PAL clock.
static const uint16_t frequencies[GT_PITCHES] = {
    0x0117, 0x0127, 0x0139, 0x014b, 0x015f, 0x0174, 0x018a, 0x01a1, 0x01ba, 0x01d4, 0x01f0, 0x020e,
    0x022d, 0x024e, 0x0271, 0x0296, 0x02be, 0x02e8, 0x0314, 0x0343, 0x0374, 0x03a9, 0x03e1, 0x041c,
    0x045a, 0x049c, 0x04e2, 0x052d, 0x057c, 0x05cf, 0x0628, 0x0685, 0x06e8, 0x0752, 0x07c1, 0x0837,
    0x08b4, 0x0939, 0x09c5, 0x0a5a, 0x0af7, 0x0b9e, 0x0c4f, 0x0d0a, 0x0dd1, 0x0ea3, 0x0f82, 0x106e,
    0x1168, 0x1271, 0x138a, 0x14b3, 0x15ee, 0x173c, 0x189e, 0x1a15, 0x1ba2, 0x1d46, 0x1f04, 0x20dc,
    0x22d0, 0x24e2, 0x2714, 0x2967, 0x2bdd, 0x2e79, 0x313c, 0x3429, 0x3744, 0x3a8d, 0x3e08, 0x41b8,
    0x45a1, 0x49c5, 0x4e28, 0x52cd, 0x57ba, 0x5cf1, 0x6278, 0x6853, 0x6e87, 0x751a, 0x7c10, 0x8371,
    0x8b42, 0x9389, 0x9c4f, 0xa59b, 0xaf74, 0xb9e2, 0xc4f0, 0xd0a6, 0xdd0e, 0xea33, 0xf820, 0xffff,
};

// Quirk, notes past B-7: the original reads on past its tables. The low byte is then the high byte
// of the note eight octaves down. The high byte depends on where the packer put the song's data.
uint16_t gt_frequency(uint32_t note) {
    return note < GT_PITCHES ? frequencies[note] : frequencies[note % GT_PITCHES] >> 8;
}

void gt_sound_note(gt_voice *voice, uint8_t note) {
    voice->sounding_note = note;
    voice->frequency = gt_frequency(note);
    voice->vibrato_phase = 0;
}

// The step to the next semitone, halved so many times.
static uint16_t part_of_semitone(const gt_voice *voice, uint8_t halvings) {
    uint16_t semitone =
        (uint16_t)(gt_frequency(voice->sounding_note + 1U) - gt_frequency(voice->sounding_note));
    return (uint16_t)(halvings < 16 ? semitone >> halvings : 0);
}

static void slide(gt_voice *voice, bool up, uint16_t step) {
    voice->frequency = (uint16_t)(up ? voice->frequency + step : voice->frequency - step);
}

// Quirk, long glides: the distance left is taken as signed, so a glide over more than half of the
// frequency range arrives at once.
static void glide(gt_voice *voice, uint16_t step) {
    uint16_t target = gt_frequency(voice->note);
    bool up = voice->frequency < target;
    slide(voice, up, step);
    bool is_below = (uint16_t)(voice->frequency - target) >= 0x8000;
    if (is_below != up)
        gt_sound_note(voice, voice->note);
}

// The phase counts in twos, from below zero up to `turn`. There it is mirrored, which flips its
// lowest bit, the direction. It starts at zero, so the first swing is half as long as the rest.
static void vibrate(gt_voice *voice, uint8_t turn, uint16_t step) {
    uint8_t phase = voice->vibrato_phase;
    if (phase < 0x80 && phase > turn)
        phase = (uint8_t)~phase;
    voice->vibrato_phase = (uint8_t)(phase + 2);
    slide(voice, phase % 2 == 0, step);
}

void gt_run_effect(gt_player player, gt_voice *voice, gt_command effect, uint8_t row) {
    uint8_t left = gt_value(player, GT_SPEED, row, GT_LEFT);
    uint8_t right = gt_value(player, GT_SPEED, row, GT_RIGHT);
    bool by_note = left & GT_BY_NOTE;
    uint16_t speed = (uint16_t)(by_note ? part_of_semitone(voice, right) : left << 8 | right);
    if (effect == GT_SLIDE_UP || effect == GT_SLIDE_DOWN)
        slide(voice, effect == GT_SLIDE_UP, speed);
    else if (effect == GT_GLIDE && row == 0)
        gt_sound_note(voice, voice->note);
    else if (effect == GT_GLIDE)
        glide(voice, speed);
    else if (effect == GT_NO_COMMAND && !by_note && right == 0)
        return;
    else if (effect == GT_NO_COMMAND && voice->vibrato_delay > 0)
        voice->vibrato_delay--;
    else
        vibrate(voice, left & (GT_BY_NOTE - 1), by_note ? speed : right);
}
