// What NewPlayer 22 to 25, all by Dane, add to 20.G4 and have in common.

#ifndef DRIVERS_NEWPLAYER_NP22_25_H
#define DRIVERS_NEWPLAYER_NP22_25_H

#include "drivers/newplayer/newplayer.h"

enum { NP22_25_FULL_RESONANCE = 0xf0 };
enum { NP22_25_NOTE_VIBRATO = 1, NP22_25_FIXED_VIBRATO }; // as np_event.vibrato

// Obeys a wave row whose note is a command. False if it is none.
typedef bool np22_25_wave_command(np_player player, np_voice *voice, uint8_t note, uint8_t value);

// Follows jumps and commands to a row with a note. False if they go round without one, where the
// original hangs. `obey` may be NULL.
bool np22_25_find_wave_note(np_player player, np_voice *voice, np22_25_wave_command *obey);
// Finds that row and plays it. Returns whether its note is fixed.
bool np22_25_step_wave(np_player player, np_voice *voice, np22_25_wave_command *obey);
// Obeys 7E, the speed, and 7D, the filter's pass.
bool np22_25_speed_or_pass(np_player player, np_voice *voice, uint8_t note, uint8_t value);

// A vibrato whose step is given, and so the same for every note.
void np22_25_start_vibrato(np_voice *voice, np_super super);
// A frame of the wave program and then of the slide or the vibrato, which `hurried` leaves out.
void np22_25_step_pitch(np_player player, np_voice *voice, np22_25_wave_command *obey,
                        bool hurried);

// Obeys the super commands that 22.4X and 23.FX share: those up to 6x, and 9x.
void np22_25_common_command(np_player player, np_voice *voice, np_super super, uint32_t wave_field,
                            bool wide_slides);

// Takes a row, which goes by the tables' calls, and by their `speed` unless that is 0 or a
// command has set another.
void np22_25_take_row(np_player player, const driver_row *row, uint8_t speed);
// For ctq_driver.
void np22_23_take_row(void *state, const driver_context *context, const driver_row *row);
void np22_25_keep_time(void *state, const driver_context *context);

// For a note that starts.
void np22_25_start_envelope(np_player player, np_voice *voice);
uint8_t np22_25_fine_tune(np_player player, const np_voice *voice, uint8_t own);
// 22.4X and 24.1X put one byte in both of the pulse width's registers.
uint16_t np22_25_plain_width(uint8_t value);

// For np_rules.
bool np22_25_always_restart(np_player player, np_voice *voice);
void np22_25_write_voice(np_player player, const np_voice *voice);

#endif
