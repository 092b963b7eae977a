// The filter and the mixer behind it: two buses in, one level out for each tick.
//
// The filter is the chip's loop of a summer and two integrators, solved by the trapezoidal rule,
// which keeps it stable at any cutoff and however fast that moves.

#ifndef CHIPS_SID_FILTER_H
#define CHIPS_SID_FILTER_H

#include "chips/sid/bus.h"
#include "chips/sid/model.h"

// Each pair has a figure for the band-pass integrator and one for the low-pass integrator.
typedef struct {
    sid_pair floor; // these five are the model's, as shares of an integrator's gain for one step
    sid_pair bias;
    sid_pair rising;
    sid_pair falling;
    sid_pair charge;
    sid_pair squeeze;                       // the damping that a swing at each input adds
    double low_give, rail_give, rail_start; // from the model
    double max_gain; // of the low-pass integrator; beyond it the give would overshoot
    double damping;
    double low, band, high; // the gain of each output; 0 unless it is selected
    double intake;          // the gain of a voice into the filter
    double volume;          // the mixer's gain
} sid_tuning;

typedef struct {
    double band_charge, low_charge; // of the two capacitors
    sid_pair gains[2];              // for the next step and the one after
    double squeezes[2];             // what the signal adds to the damping, likewise
    sid_pair inputs;                // of the integrators, at the last step
} sid_loop;

typedef struct {
    sid_bus direct; // carries the volume already, so that a volume click is band-limited too
    sid_bus routed;
    sid_tuning tuning;
    sid_loop loop;
    double rest;           // taken off the output
    bool fed;              // some voice is routed through it
    uint32_t draining;     // ticks for which the routed bus may still hold a corner
    uint32_t steps;        // of the loop in a tick: more than one at low output rates
    double radians_per_hz; // in half a step
    bool wide;             // it may use AVX2
    const sid_model *model;
} sid_filter;

void sid_filter_init(sid_filter *filter, const sid_model *model, double ticks_per_second,
                     bool wide);
// Takes the settings from all the chip's registers.
void sid_filter_tune(sid_filter *filter, const uint8_t *registers);
// Puts it where it would be had the buses always stood at these levels, and makes that silence.
void sid_filter_settle(sid_filter *filter, double direct, double routed);
// Reads the buses from one tick up to another; tick t goes to out[t].
void sid_filter_run(sid_filter *filter, uint32_t from, uint32_t to, float *out);

#endif
