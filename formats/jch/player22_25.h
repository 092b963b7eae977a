// What the file formats do alike for NewPlayer 22 to 25.

#ifndef FORMATS_JCH_PLAYER22_25_H
#define FORMATS_JCH_PLAYER22_25_H

#include "formats/jch/player.h"

// The patterns that the signatures of 23.FX and 25.FX share.
#define JCH23_25_SIGNATURE                                                                         \
    "bd order_low 85 .. bd order_high 85 .. a0 00 98 9d tied b1 .. 10 0f 0a 9d next_transpose",    \
        "a8 b9 sequences_low 85 .. b9 sequences_high 85 .. bc .. .. b1",                           \
        "c9 ff d0 0c bd restart_low 9d order_low bd restart_high 9d order_high",                   \
        "bd next_gate 9d gate bd next_note 9d note bd next_transpose 9d transpose",                \
        "68 0a 0a 0a 9d next_instrument a8 b9 instruments+1 9d next_sustain",                      \
        "29 3f 0a a8 b9 super", "bc instrument b9 instruments+7 9d wave_row",                      \
        "de pulse_timer 10 .. bc pulse_at b9 pulse+3",                                             \
        "ce filter_timer 10 .. ac filter_at b9 filter+3", "ac filter_at ad cutoff 18 79 filter+1", \
        "b9 pitches 18 7d fine_tune 9d .. .. b9 pitches+1",                                        \
        "bc wave_row b9 wave_forms 9d waveform de wave_timer 10 .. bd wave_speed"

// One byte holds both speeds of a shuffle. The first row goes by its low digit.
jch_speeds jch22_25_speeds(uint16_t mix);
bool jch22_25_set_speeds(uint16_t *mix, jch_speeds wanted);

// 22.4X and 23.FX have that byte in the super table's first row.
jch_speeds jch22_25_super_speeds(const ctq_module *module, uint8_t speed);
bool jch22_25_set_super_speeds(ctq_module *module, jch_speeds wanted, uint8_t *speed);

// The editor takes the calls from the first byte of the super table.
uint8_t jch22_25_calls(const ctq_module *module);
void jch22_25_set_calls(ctq_module *module, uint8_t calls);

// For jch_player, or for a part of its function.
void jch22_25_free_calls(ctq_module *module);
void jch22_23_free_clock(ctq_module *module);
void jch22_25_take_clock(ctq_module *module, uint8_t mix); // 0 leaves the songs' speeds
void jch22_23_take_clock(ctq_module *module);
void jch22_23_adapt(ctq_module *module, const uint16_t *built_in);

// Finds the variables that only the leftovers need, and fills in `manner`. Returns whether the
// build saves raster time.
bool jch22_25_read_build(jch_code *code, ctq_module *module, jch_manner *manner);

#endif
