// All that sets a 6581 apart from an 8580. docs/internals/sid-core.md says how the figures were
// measured.
//
// Levels are in swings: one swing is a voice's travel from trough to crest at full envelope.

#ifndef CHIPS_SID_MODEL_H
#define CHIPS_SID_MODEL_H

#include <stdbool.h>
#include <stdint.h>

enum { SID_6581, SID_8580, SID_MODELS };
enum { SID_SAW_TRIANGLE, SID_PULSE_TRIANGLE, SID_PULSE_SAW, SID_PULSE_SAW_TRIANGLE, SID_BLENDS };
enum { SID_CURVE_KNOTS = 17, SID_DAMPING_KNOTS = 4 };

// How the twelve lines to the waveform DAC drag on each other when two waveforms drive them.
typedef struct {
    float from_above; // the share of a higher line's pull that is left after each step down
    float from_below;
    float support;   // a high line's pull, where a low line's is 1
    float threshold; // the net pull that takes a high line low
} sid_blend;

// How far a signal at an integrator's input opens its transistor, in Hz for each swing.
typedef struct {
    float rising;
    float falling;
    float charge;  // for each swing on the low-pass capacitor, which shifts its threshold
    float squeeze; // the damping that each swing at its input adds, at cutoff 0 and resonance 15
} sid_drive;

typedef struct {
    // The oscillators. Times are in cycles.
    bool saw_loses_top_bit; // to any waveform that is selected with it
    uint32_t float_time;    // for which the DAC's lines keep their charge with no waveform
    uint32_t fade_time;     // between the loss of one line and the next
    uint32_t refill_time;   // for which the test bit must be held to fill the noise register
    sid_blend blends[SID_BLENDS];

    // The DACs and the mixer.
    float bit_ratio;    // of one bit's weight to the next's; 2 in a perfect ladder
    float wave_zero;    // the point of its travel about which the envelope scales a waveform
    float voice_offset; // what a silent voice puts out
    float input_load;   // the gain that the mixer or the summer loses to each further input
    float volume_sag;   // volume v has a gain in proportion to v / (1 + sag v)

    // The filter.
    bool distorts;
    float floor_hz;                   // the cutoff with the transistors shut
    float curve[SID_CURVE_KNOTS];     // Hz above that, across the cutoff DAC's range; below 0, shut
    float damping[SID_DAMPING_KNOTS]; // 1/Q at resonance 0, 5, 10 and 15
    float low_gain, band_gain, high_gain; // of the outputs, beside a direct voice

    // What makes it distort. An integrator's op-amp has little gain, and less near its rail, so
    // its input does not stay put but gives way by a share of the charge.
    sid_drive drives[2]; // of the band-pass integrator and the low-pass one
    float band_give;
    float low_give;
    float rail;      // the low-pass charge at which its op-amp runs out of room
    float rail_give; // its give beyond that
} sid_model;

const sid_model *sid_model_at(uint32_t index); // the 6581 for any but SID_8580

// What a DAC of `bits` bits gives for `code`, from 0 to 1.
float sid_dac(const sid_model *model, uint32_t bits, uint32_t code);

#endif
