// The standard driver on the SN76489.
//
// The noise can take its rate from tone 3's period. A timbre that asks for that borrows the
// period and silences tone 3, for as long as the noise is heard.

#include "chips/sn76489/clock.h"
#include "chips/sn76489/registers.h"
#include "drivers/list.h"
#include "drivers/standard/describe.h"

#include <stdio.h>

enum { TONE_3 = 2, NOISE, VOICES, ON_TONES = 0x07, ON_NOISE = 0x08, TOP_PERIOD = 0x3ff };
enum { HISS, BASS, TUNED_HISS, BUZZ };         // the noise's timbres
enum { WHITE = 0x04, RATE_OF_TONE_3 = 0x03 };  // in its register
enum { LOWEST_TONE = 21, C_4 = 36, C_5 = 48 }; // notes
enum { SET_SIDES = '8', LEFT = 0x10, RIGHT = 0x01 };

typedef struct {
    std_player player;
    uint8_t sides_off; // the stereo register, inverted
    uint16_t sent[PSG_REGISTERS];
} psg_state;

static bool take_effect(const std_track *track, ctq_effect effect) {
    if (effect.command != SET_SIDES)
        return false;
    bool left = effect.argument >> 4, right = effect.argument & 15;
    uint8_t *off = &((psg_state *)track->state)->sides_off;
    *off &= (uint8_t) ~((LEFT | RIGHT) << track->index);
    if (left != right)
        *off |= (uint8_t)((left ? RIGHT : LEFT) << track->index);
    return true;
}

static uint16_t attenuation(const std_track *track) {
    // Halfway between each step of 2 dB and the next, of 255.
    static const uint8_t least[PSG_OFF] = {227, 181, 143, 114, 90, 72, 57, 45,
                                           36,  29,  23,  18,  14, 11, 1};
    uint8_t volume = std_fine_volume(track);
    uint16_t step = 0;
    while (step < PSG_OFF && volume < least[step])
        step++;
    return step;
}

static uint16_t in_range(uint32_t period) {
    return period < 1 ? 1 : period > TOP_PERIOD ? TOP_PERIOD : (uint16_t)period;
}

// A note below the chip's range is played in the lowest octave that has it.
static uint16_t tone_period(const std_voice *voice) {
    uint32_t octaves = 0;
    while (voice->periods[voice->note] >> octaves > TOP_PERIOD)
        octaves++;
    return in_range((voice->period + (1U << octaves >> 1)) >> octaves);
}

static void write_all(void *state, const driver_context *context, bool all) {
    psg_state *psg = state;
    uint16_t wanted[PSG_REGISTERS];
    for (uint32_t index = 0; index < VOICES; index++) {
        std_track track = std_track_at(state, context, index);
        wanted[2 * index] =
            track.voice->sounding || all ? tone_period(track.voice) : psg->sent[2 * index];
        wanted[2 * index + 1] = attenuation(&track);
    }
    const std_voice *noise = &psg->player.voices[NOISE];
    uint8_t timbre = noise->timbre & 3;
    bool tuned = timbre == BASS || timbre == TUNED_HISS;
    uint16_t rate = noise->period <= noise->periods[C_5]   ? 0
                    : noise->period <= noise->periods[C_4] ? 1
                                                           : 2;
    wanted[PSG_NOISE] =
        (tuned ? RATE_OF_TONE_3 : rate) | (timbre == HISS || timbre == TUNED_HISS ? WHITE : 0);
    if (tuned && wanted[PSG_NOISE + 1] != PSG_OFF) {
        uint32_t steps =
            context->module->chips[context->chip].model == PSG_SEGA ? 16 : 15; // of its wave
        wanted[PSG_TONE_3] = in_range((noise->period + steps / 2) / steps);
        wanted[PSG_TONE_3 + 1] = PSG_OFF;
    }
    wanted[PSG_STEREO] = (uint8_t)~psg->sides_off;
    for (uint32_t reg = 0; reg < PSG_REGISTERS; reg++)
        if (all || wanted[reg] != psg->sent[reg])
            driver_write(context, (uint8_t)reg, psg->sent[reg] = wanted[reg]);
}

static void start(void *state, const driver_context *context) {
    write_all(state, context, true);
}

#define TUNING \
    { STD_PERIOD, 32, 0, 4 * TOP_PERIOD }

static const std_adapter adapter = {
    .driver = {STD_DRIVER(psg_state)},
    .tunings = {TUNING, TUNING, TUNING, TUNING},
    .start = start,
    .write = write_all,
    .effect = take_effect,
};

static void explain_tone(uint8_t note, char *out, size_t size) {
    snprintf(out, size, "%s",
             note < LOWEST_TONE
                 ? "below A-2 it sounds an octave or two higher; for bass, use track N with V01"
                 : "a square wave");
}

static void explain_noise(uint8_t note, char *out, size_t size) {
    snprintf(out, size, "%s hiss; with V01, a bass at this pitch",
             note >= C_5   ? "high"
             : note >= C_4 ? "middle"
                           : "low");
}

#define VOICE(its_name, its_label, explainer)                                                    \
    {                                                                                            \
        .name = (its_name), .label = (its_label), .first_pitch = 12, .last_note = STD_NOTES - 1, \
        .explain_note = (explainer)                                                              \
    }

static const ctq_voice voices[] = {
    VOICE("tone 1", "T1", explain_tone), VOICE("tone 2", "T2", explain_tone),
    VOICE("tone 3", "T3", explain_tone), VOICE("noise", "N", explain_noise)};

static void explain_timbre(uint8_t argument, uint32_t voice, char *out, size_t size) {
    static const char *const timbres[] = {"hiss: low, middle from C-4, or high from C-5",
                                          "a bass at the note's pitch; tone 3 is silent meanwhile",
                                          "hiss that follows the note; tone 3 is silent meanwhile",
                                          "a buzz: low, middle from C-4, or high from C-5"};
    (void)voice;
    snprintf(out, size, "%s", timbres[argument & 3]);
}

static const ctq_command commands[] = {
    STD_COMMANDS(0, 0),
    STD_TIMBRE_COMMAND("00 hiss, 01 tuned bass, 02 tuned hiss, 03 buzz", BUZZ, ON_NOISE,
                       explain_timbre, "V01 plays a bass line on the noise"),
    STD_COMMAND(SET_SIDES, "sides", "as on a Game Gear: 810 left, 801 right, 811 both", 0xff, 0,
                CTQ_OWN_MEANING, NULL, "810 plays on the left only"),
};

static const ctq_field instrument_fields[] = {STD_INSTRUMENT_FIELDS};

static uint8_t suited_voices(const ctq_row *row) {
    return row->values[STD_TIMBRE] ? ON_NOISE : ON_TONES;
}

static const ctq_table_kind tables[] = {
    STD_INSTRUMENT_TABLE(instrument_fields, suited_voices),
    STD_VOLUME_SEQUENCES,
    STD_PITCH_SEQUENCES,
    STD_TIMBRE_SEQUENCES("of the noise: 0 hiss, 1 tuned bass, 2 tuned hiss, 3 buzz", BUZZ),
    STD_SETTINGS_OF(1),
};

static const char *const how_to[CTQ_HOW_COUNT] = {
    STD_HOW_TO,
    STD_HOW_ENVELOPE,
    [CTQ_HOW_PULSE] =
        "The tones are always square. V01 on track N gives a thin pulse, for bass lines.",
    [CTQ_HOW_FILTER] = "The SN76489 has no filter.",
};

const ctq_chip_kind chip_sn76489_std = {
    .name = "sn76489-std",
    .title = "SN76489 (standard)",
    .presets = "drivers/standard/sn76489.ctq",
    .core = &core_sn76489,
    .region = CTQ_NTSC,
    .clock = {[CTQ_NTSC] = PSG_NTSC_CLOCK, [CTQ_PAL] = PSG_PAL_CLOCK},
    .frame_time = {[CTQ_NTSC] = CTQ_SECOND / 60, [CTQ_PAL] = CTQ_SECOND / 50},
    .width = CTQ_MAX_WIDTH,
    STD_KIND(adapter, voices, commands, tables, how_to),
};
