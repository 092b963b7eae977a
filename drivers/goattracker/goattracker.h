// The SID under GoatTracker 2's player: its tables and commands, for the driver and the formats.

#ifndef DRIVERS_GOATTRACKER_H
#define DRIVERS_GOATTRACKER_H

#include "lib/player/driver.h"

enum { GT_INSTRUMENTS, GT_WAVE, GT_PULSE, GT_FILTER, GT_SPEED, GT_SETTINGS, GT_TABLES };

// Instruments and table rows are numbered from 1, and a pointer of 0 means "none".
enum { GT_INSTRUMENT_ROWS = 63, GT_TABLE_ROWS = 255 };

enum { GT_PITCHES = 96, GT_LAST_NOTE = 92 }; // a pattern reaches G#7; transposing, B-7

// An instrument's fields. Its four pointers are in the order of their tables.
enum {
    GT_ATTACK_DECAY,
    GT_SUSTAIN_RELEASE,
    GT_WAVE_POINTER,
    GT_PULSE_POINTER,
    GT_FILTER_POINTER,
    GT_VIBRATO_POINTER,
    GT_VIBRATO_DELAY,
    GT_GATE_TIMER,
    GT_FIRST_WAVE,
    GT_INSTRUMENT_FIELDS,
};

// In GT_GATE_TIMER.
enum { GT_TIMER_CALLS = 0x3f, GT_LEGATO = 0x40, GT_NO_HARD_RESTART = 0x80 };

// What the gate bit is masked with. In GT_FIRST_WAVE, these set the mask and no waveform.
enum { GT_GATE_SHUT = 0xfe, GT_GATE_OPEN = 0xff };

// A row of the wave, pulse, filter or speed table.
enum { GT_LEFT, GT_RIGHT, GT_SIDES };

// On the left.
enum {
    GT_FIRST_WAVEFORM = 0x10,  // wave: below it, a delay
    GT_SILENT_WAVEFORM = 0xe0, // wave: plus the waveform 00-0F
    GT_WAVE_COMMAND = 0xf0,    // wave: plus the command's number
    GT_SET = 0x80,             // pulse and filter: from here up it sets, and below it sweeps
    GT_BY_NOTE = 0x80,         // speed: the right side is a fraction of a semitone
    GT_JUMP = 0xff,            // all but speed
};

// On the right of the wave table: the pitch is left alone. Above it are fixed notes.
enum { GT_SAME_PITCH = 0x80 };

// A command's key is its number in hex.
typedef enum {
    GT_NO_COMMAND,
    GT_SLIDE_UP,
    GT_SLIDE_DOWN,
    GT_GLIDE,
    GT_VIBRATO,
    GT_SET_ATTACK_DECAY,
    GT_SET_SUSTAIN_RELEASE,
    GT_SET_WAVEFORM,
    GT_RUN_WAVE,
    GT_RUN_PULSE,
    GT_RUN_FILTER,
    GT_SET_ROUTING,
    GT_SET_CUTOFF,
    GT_SET_VOLUME,
    GT_FUNKTEMPO,
    GT_SET_TEMPO,
    GT_COMMANDS,
} gt_command;

enum { GT_ONE_TRACK = 0x80 }; // in GT_SET_TEMPO's argument

// The settings.
enum {
    GT_RESTART_ENVELOPE,
    GT_SKIP_PULSE,
    GT_SKIP_EFFECTS,
    GT_START_TEMPO,
    GT_FIXED_TUNING,
    GT_SETTING_COUNT
};

extern const ctq_driver gt_driver;
extern const ctq_chip_kind chip_sid_goat;

char gt_command_key(gt_command command); // 0 for GT_NO_COMMAND
gt_command gt_command_for(char key);
uint16_t gt_frequency(uint32_t note); // for the SID's register

// GoatTracker refuses commands 0, 8 and E in the wave table.
static inline bool gt_wave_row_packs(uint32_t left) {
    return left != GT_WAVE_COMMAND && left != GT_WAVE_COMMAND + GT_RUN_WAVE &&
           left != GT_WAVE_COMMAND + GT_FUNKTEMPO;
}

#endif
