// The driver's state, and what its files share.
//
// GoatTracker counts everything in calls of the player, however many a frame has. A voice reads its
// next row early, by its instrument's gate timer, so that it can shut the gate before the note.

#ifndef DRIVERS_GOATTRACKER_PLAYER_H
#define DRIVERS_GOATTRACKER_PLAYER_H

#include "chips/sid/registers.h"
#include "drivers/goattracker/goattracker.h"

// A place in the wave, pulse or filter table.
typedef struct {
    uint8_t row;   // 0 once it has stopped
    uint8_t calls; // wave: spent waiting on this row; the others: left of this row's sweep
} gt_program;

typedef struct {
    uint8_t number;

    int32_t calls_left; // until the next row
    uint8_t gate_timer;
    bool has_had_row;
    bool row_arrived; // from the sequencer, in this call
    bool row_is_read; // the next row has been read, and has yet to arrive
    bool pattern_is_over;

    // From the row that was read last.
    uint8_t instrument;
    bool has_new_note;
    uint8_t new_note;
    gt_command command;
    uint8_t argument;
    bool live;

    gt_command effect;  // runs on every call; GT_NO_COMMAND is the instrument's vibrato
    uint8_t effect_row; // of the speed table
    uint8_t vibrato_delay;
    uint8_t vibrato_phase;

    uint8_t note;
    uint8_t sounding_note; // what the wave table has made of it
    gt_program wave;
    gt_program pulse;

    uint16_t frequency;
    uint16_t width;
    uint8_t waveform;
    uint8_t gate;
    uint8_t attack_decay;
    uint8_t sustain_release;
} gt_voice;

typedef struct {
    gt_program program;
    uint8_t cutoff;
    uint8_t routing; // and resonance
    uint8_t pass;
} gt_filter;

// What the packer makes of a song, where that is heard.
typedef struct {
    uint8_t first_instrument; // that voices start on
    uint8_t gated_legato;     // a legato instrument that shuts the gate all the same, or 0
    // Of the wave, pulse and filter tables: each row's number when packed, or 0 if it is left out.
    uint8_t numbers[GT_SPEED][GT_TABLE_ROWS + 1];
} gt_packing;

typedef struct {
    gt_voice voices[SID_VOICES];
    gt_filter filter;
    uint8_t volume;
    uint8_t registers[SID_REGISTERS]; // as the chip has them

    gt_packing packing;
    uint8_t spare_calls; // of the song's rows so far, which made no whole frame
} gt_state;

typedef struct {
    gt_state *state;
    const driver_context *context;
} gt_player;

// `number` counts from 1. Row 0, and any past the end, is all zeros.
static inline uint8_t gt_value(gt_player player, uint32_t table, uint32_t number, uint32_t field) {
    if (number == 0 || number > player.context->kind->tables[table].row_count)
        return 0;
    return (uint8_t)player.context->tables[table][number - 1].values[field];
}

static inline uint16_t gt_setting(gt_player player, uint32_t setting) {
    return player.context->tables[GT_SETTINGS][0].values[setting];
}

// packing.c

void gt_find_packing(gt_player player, gt_packing *packing);
// The row that follows this one in the packed table, or 0.
uint8_t gt_packed_below(const gt_packing *packing, uint32_t table, uint8_t row);

// pitch.c

void gt_sound_note(gt_voice *voice, uint8_t note);
// One call of a slide, a glide or a vibrato, at the speed in this row of the speed table.
void gt_run_effect(gt_player player, gt_voice *voice, gt_command effect, uint8_t row);

// programs.c

void gt_run_command(gt_player player, gt_voice *voice, gt_command command, uint8_t argument);
// Returns whether it has taken this call for itself, so that the voice's effect must wait.
bool gt_step_wave(gt_player player, gt_voice *voice);
void gt_step_pulse(gt_player player, gt_voice *voice);
void gt_step_filter(gt_player player);

// tempo.c

void gt_start_tempo(gt_player player);
void gt_set_tempo(gt_player player, const gt_voice *voice, uint8_t argument);
void gt_set_funktempo(gt_player player, uint8_t row);
bool gt_has_own_tempo(gt_player player, const gt_voice *voice);
// Counts a call, and says whether it is the first of a row.
bool gt_count_call(gt_player player, gt_voice *voice);
// After the voices' work: tells the sequencer when the next rows start.
void gt_ask_for_rows(gt_player player);

#endif
