// What the adapters of the NES's three chips share.

#ifndef STANDARD_NES_H
#define STANDARD_NES_H

#include "chips/2a03/clock.h"
#include "drivers/standard/describe.h"

// FamiTracker's fifth sequence bends in steps of 16.
enum { NES_BEND = STD_OWN_FIELD, NES_OWN_FIELD };
enum { NES_BEND_TABLE = STD_OWN_TABLE, NES_DETUNE_TABLE, NES_OWN_TABLE };
// The VRC6's sequence for the saw takes the place of the volume and the timbre.
enum { VRC6_SAW_FIELD = NES_OWN_FIELD, VRC6_SAW_TABLE = NES_OWN_TABLE };
enum { NES_ODD_WRITES = STD_SETTINGS, NES_DETUNE, NES_SAW_DETUNE, NES_SETTINGS };

// clang-format off
#define NES_INSTRUMENT_FIELDS \
    STD_INSTRUMENT_FIELDS, \
    STD_SEQUENCE_FIELD("DIVE", "its steep bends; 00 for none", NES_BEND_TABLE)

// `settings` is how many the chip has.
#define NES_TABLES(settings) \
    STD_PITCH_SEQUENCES, STD_SETTINGS_WITH(nes_setting_fields, settings), \
    [NES_BEND_TABLE] = STD_SEQUENCES("dive", "DIVE", \
        "steps up that add up, 16 times the pitch sequence's", -128, 128), \
    [NES_DETUNE_TABLE] = STD_SEQUENCES("detune", "DETUNE", \
        "a scale: what to take from the period of each note, from the lowest", -0xfff, 0xfff)

#define NES_MACHINE \
    .region = CTQ_NTSC, .clock = {[CTQ_NTSC] = APU_NTSC_CLOCK, [CTQ_PAL] = APU_PAL_CLOCK}, \
    .frame_time = {[CTQ_NTSC] = APU_NTSC_FRAME_TIME, [CTQ_PAL] = APU_PAL_FRAME_TIME}

#define NES_PULSE_TUNING {STD_PERIOD, 16, 1, 0x7ff}

#define NES_COUNTER_COMMAND(voices) \
    STD_COMMAND('E', "hardware counter", \
        "00-1F: a length; E0-E3: add 1 for the chip's decay, 2 for length", 0xe3, voices, \
        CTQ_OWN_MEANING, nes_explain_counter, "EE1 decays by itself; EE0 stops that")

#define NES_HOW_TO \
    STD_HOW_TO, STD_HOW_ENVELOPE, \
    [CTQ_HOW_FILTER] = "This chip has no filter. A timbre sequence that goes from a thin pulse " \
        "to a square sounds like one that closes."
// clang-format on

// The envelope and length counter of a 2A03 or MMC5 voice, and what a pulse was last told.
typedef struct {
    bool decays;    // the volume is the rate of the chip's own envelope
    bool counts;    // the length counter ends the note
    uint8_t length; // with its lowest bit turned over, so that 0 is the longest
    bool high_is_sent;
    uint8_t high; // the period's high byte, a write of which restarts the wave
} nes_counter;

extern const ctq_field nes_setting_fields[NES_SETTINGS];

// By the scale that this setting points at.
int16_t nes_detune_by(const std_track *track, uint32_t setting, uint8_t note);
int16_t nes_detune(const std_track *track, uint8_t note);
void nes_take_bend(const std_track *track, uint32_t field, int16_t value, uint8_t mode);
void nes_take_counter(nes_counter *counter, uint8_t argument);
// The voice's period; under STD_OVERFLOWS, `overflow` if that is past the register's range.
uint16_t nes_period(const std_track *track, uint16_t overflow);
// Writes a pulse's or the noise's first register. False if the voice is silent.
bool nes_write_volume(const std_track *track, const nes_counter *counter, uint8_t base,
                      uint8_t duty);
// The last register of a voice, with this high byte of its period.
uint8_t nes_length_bits(const nes_counter *counter, uint8_t high);
void nes_write_period(const std_track *track, nes_counter *counter, uint8_t base, uint16_t period);

std_explainer nes_explain_counter, nes_explain_duty;

#endif
