#include "drivers/ntrq/hints.h"

#include "drivers/list.h"
#include "drivers/ntrq/drums.h"
#include "drivers/ntrq/kit.h"
#include "drivers/ntrq/tables.h"

#include <stdio.h>

enum { PHRASE_SIZE = 32, VIBRATO_PHASES = 64, BYTES_PER_LENGTH_UNIT = 16 };

typedef struct {
    char text[PHRASE_SIZE];
} phrase;

static phrase count_of(int count, const char *thing) {
    phrase result;
    snprintf(result.text, sizeof result.text, "%d %s%s", count, thing, count == 1 ? "" : "s");
    return result;
}

static phrase slope(int digit) {
    phrase result = {"at once"};
    if (digit != 0)
        snprintf(result.text, sizeof result.text, "at AD-R rate %X (%s)", digit,
                 digit < NTRQ_FIRST_SLOW_RATE ? "fast" : "slow");
    return result;
}

static void explain_pointer(const char *table, int row, int rows, char *out, size_t size) {
    if (row < rows)
        snprintf(out, size, "each note runs the %s table from row %02X", table, row);
    else
        snprintf(out, size, "past the %s table's last row, %02X: it reads other tables", table,
                 rows - 1);
}

static void explain_aux(int value, char *out, size_t size) {
    if (value == 0 || value == NTRQ_NO_EFFECT)
        snprintf(out, size, "no effect; 41 to 5F choose one from the effect table");
    else if (value > NTRQ_NO_EFFECT && value < NTRQ_NO_EFFECT + NTRQ_EFFECT_ROWS)
        snprintf(out, size, "each note gets effect %02X", value);
    else
        snprintf(out, size, "outside the effect table, 41 to 5F: it reads other tables");
}

void ntrq_explain_instrument(const ctq_row *row, uint32_t field, char *out, size_t size) {
    int value = row->values[field];
    int high = value >> 4;
    int low = value & 15;
    if (field == NTRQ_AD && low == 0)
        snprintf(out, size, "attack %s to the sustain level; no decay", slope(high).text);
    else if (field == NTRQ_AD)
        snprintf(out, size, "attack %s, decay %s", slope(high).text, slope(low).text);
    else if (field == NTRQ_SR)
        snprintf(out, size, "sustain at %d of 15, release %s", high, slope(low).text);
    else if (field == NTRQ_GT && value == 0)
        snprintf(out, size, "held until key off");
    else if (field == NTRQ_GT)
        snprintf(out, size, "%s of sustain, or of the triangle in all",
                 count_of(value, "frame").text);
    else if (field == NTRQ_PT && value == 0)
        snprintf(out, size, "no pitch table");
    else if (field == NTRQ_PT)
        explain_pointer("pitch", value, NTRQ_PITCH_ROWS, out, size);
    else if (field == NTRQ_DT)
        explain_pointer("duty", value, NTRQ_DUTY_ROWS, out, size);
    else
        explain_aux(value, out, size);
}

static phrase pitch_step(int value) {
    phrase result = {"the note itself"};
    if (value >= PITCH_FIXED && value < PITCH_DOWN) {
        char name[CTQ_NOTE_NAME_SIZE];
        ctq_note_name(&chip_2a03.voices[NTRQ_PULSE_1], (uint8_t)(value - PITCH_FIXED), name);
        snprintf(result.text, sizeof result.text, "fixed note %s (noise %02X)", name,
                 value - PITCH_FIXED);
    } else if (value != 0) {
        int semitones = value < PITCH_FIXED ? value : value - PITCH_WAIT;
        snprintf(result.text, sizeof result.text, "%+d semitones", semitones);
    }
    return result;
}

void ntrq_explain_pitch(const ctq_row *row, uint32_t field, char *out, size_t size) {
    (void)field;
    int kind = row->values[0];
    int value = row->values[1];
    if (kind == PITCH_JUMP)
        snprintf(out, size, "go to row %02X, which takes a frame", value % NTRQ_PITCH_ROWS);
    else if (kind == PITCH_WAIT)
        snprintf(out, size, "wait %s", count_of(value + 1, "frame").text);
    else
        snprintf(out, size, "%s at volume %d of 15, for %s", pitch_step(kind).text, value >> 4,
                 count_of((value & 15) + 1, "frame").text);
}

static void explain_vibrato(int delay, int value, char *out, size_t size) {
    int speed = value >> 4;
    if (speed == 0)
        snprintf(out, size, "vibrato at speed 0: none");
    else
        snprintf(out, size, "vibrato after %s: a wave in %.1f frames, depth %d",
                 count_of(delay + 1, "frame").text, (double)VIBRATO_PHASES / speed,
                 value & 15 ? value & 15 : 256);
}

static void explain_hardware_sweep(int delay, int value, char *out, size_t size) {
    if (value & 0x80)
        snprintf(out, size, "hardware sweep after %s: %s 1/%d every %g frames (pulses)",
                 count_of(delay + 1, "frame").text, value & 8 ? "up" : "down", 1 << (value & 7),
                 ((value >> 4 & 7) + 1) / 2.0);
    else
        snprintf(out, size, "hardware sweep, off: values from 80 turn it on");
}

static void explain_echo(int rows, int value, char *out, size_t size) {
    if (rows == 0)
        snprintf(out, size, "echo off");
    else
        snprintf(out, size, "echo every %d rows: first %d quieter, then %d each time (pulses)",
                 rows + 1, value >> 4, value & 15);
}

void ntrq_explain_effect(const ctq_row *row, uint32_t field, char *out, size_t size) {
    (void)field;
    int kind = row->values[0];
    int value = row->values[1];
    int time = kind & EFFECT_TIME;
    if (kind < EFFECT_WRAPPING_SWEEP)
        explain_vibrato(kind, value, out, size);
    else if (kind < EFFECT_HARDWARE_SWEEP)
        snprintf(out, size, "sweep %+d semitones every %g frames; at the scale's end it %s",
                 (int8_t)value, (time + 2) / 2.0, kind < EFFECT_LIMITED_SWEEP ? "wraps" : "stops");
    else if (kind < EFFECT_DETUNE)
        explain_hardware_sweep(time, value, out, size);
    else if (kind < EFFECT_ECHO)
        snprintf(out, size, "detune: period %+d, so %s", (int8_t)value,
                 value == 0          ? "in tune"
                 : (int8_t)value < 0 ? "sharp"
                                     : "flat");
    else if (kind < EFFECT_UNUSED)
        explain_echo(kind & 15, value, out, size);
    else
        snprintf(out, size, "no effect: the last is CF");
}

void ntrq_explain_duty(const ctq_row *row, uint32_t field, char *out, size_t size) {
    static const char *const widths[] = {"12.5", "25", "50", "75"};
    (void)field;
    int value = row->values[0];
    int time = value & DUTY_TIME;
    phrase lasts = value & DUTY_COUNTS_NOTES && time != 0 ? count_of(time, "note")
                                                          : count_of(time + 1, "frame");
    snprintf(out, size, "%s%% pulse for %s, then row %02X", widths[value >> 6 & 3], lasts.text,
             row->values[1]);
}

void ntrq_explain_rate(const ctq_row *row, uint32_t field, char *out, size_t size) {
    int rate = row->values[field];
    snprintf(out, size, "in rows 1 to 3, %s a frame; from row 4, a level in %s",
             count_of(rate, "level").text, count_of(rate + 1, "frame").text);
}

void ntrq_explain_slot(const ctq_row *row, uint32_t field, char *out, size_t size) {
    int drum = row->values[field] - 1;
    double bytes_per_ms = dpcm_rate_hz(CTQ_NTSC, DPCM_TOP_RATE) / 8000;
    if (row->sample_size != 0)
        snprintf(out, size, "a sample of %u bytes: %.0f ms at rate F", row->sample_size,
                 row->sample_size / bytes_per_ms);
    else if (drum >= 0 && drum < DRUM_COUNT)
        snprintf(out, size, "built-in %s, %zu bytes: %.0f ms at rate F", drum_name(drum),
                 drum_size(drum), (double)drum_size(drum) / bytes_per_ms);
    else
        snprintf(out, size, "empty: import a sample, or choose a built-in drum, 01 to 10");
}

void ntrq_explain_slide(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    if (argument == 0)
        snprintf(out, size, "stop sliding");
    else
        snprintf(out, size, "slide from the last note to this one, at speed %d of 31", argument);
}

void ntrq_explain_effect_command(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    if (argument < NTRQ_NO_EFFECT)
        snprintf(out, size, "nothing: effects are 41 to 5F, and 40 ends them");
    else if (argument == NTRQ_NO_EFFECT)
        snprintf(out, size, "end all effects");
    else
        snprintf(out, size, "add effect %02X of the effect table", argument);
}

void ntrq_explain_pitch_command(uint8_t argument, uint32_t voice, char *out, size_t size) {
    if (voice == NTRQ_DPCM)
        snprintf(out, size, "from here on, samples end %d bytes early",
                 argument * BYTES_PER_LENGTH_UNIT);
    else if (argument == 0)
        snprintf(out, size, "pitch table off, until the next instrument");
    else
        snprintf(out, size, "pitch table from row %02X, until the next instrument", argument);
}

void ntrq_explain_volume(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "notes from here on are at volume %d of 15", argument);
}

void ntrq_explain_note_volume(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "this note alone is at volume %d of 15", argument);
}

void ntrq_explain_duty_command(uint8_t argument, uint32_t voice, char *out, size_t size) {
    if (voice == NTRQ_DPCM)
        snprintf(out, size, "this row's sample starts %d bytes in", argument * DPCM_BLOCK);
    else
        snprintf(out, size, "duty table from row %02X, until the next instrument", argument);
}

void ntrq_explain_speed(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "go to row %02X of the speed table", argument);
}

void ntrq_explain_delay(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "this note or key off comes %s late", count_of(argument, "frame").text);
}

void ntrq_explain_noise_note(uint8_t note, char *out, size_t size) {
    snprintf(out, size, "%s at period %X (0 is the highest, F the lowest)",
             note & NOISE_METALLIC ? "metallic noise" : "hiss", note & 15);
}

void ntrq_explain_dpcm_note(uint8_t note, char *out, size_t size) {
    snprintf(out, size, "sample %d of the bank, at rate %X (%.1f kHz)", note >> 4 & 7, note & 15,
             dpcm_rate_hz(CTQ_NTSC, note & 15U) / 1000);
}

void ntrq_explain_dpcm_bank(uint8_t instrument, char *out, size_t size) {
    int first = (instrument & 15) * DPCM_BANK_SLOTS;
    if (first >= KIT_SLOTS)
        snprintf(out, size, "no such bank: they are 00 to 07, and 10 to 17 to loop");
    else
        snprintf(out, size, "bank %d, slots %02X to %02X, %s", instrument & 15, first,
                 first + DPCM_BANK_SLOTS - 1, instrument & DPCM_LOOP ? "looped" : "played once");
}
