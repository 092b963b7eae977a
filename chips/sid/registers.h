// The SID's registers, by the data sheet's names.

#ifndef CHIPS_SID_REGISTERS_H
#define CHIPS_SID_REGISTERS_H

enum { SID_VOICES = 3 };

// Each voice has these seven.
enum {
    SID_FREQUENCY_LOW,
    SID_FREQUENCY_HIGH,
    SID_WIDTH_LOW,
    SID_WIDTH_HIGH,
    SID_CONTROL,
    SID_ATTACK_DECAY,
    SID_SUSTAIN_RELEASE,
    SID_VOICE_REGISTERS,
};

enum {
    SID_CUTOFF_LOW = 0x15, // three bits
    SID_CUTOFF_HIGH,
    SID_RESONANCE_ROUTING,
    SID_MODE_VOLUME,
    SID_REGISTERS,   // that can be written
    SID_OSC3 = 0x1b, // these two can only be read
    SID_ENV3,
};

// In SID_CONTROL.
enum {
    SID_GATE = 0x01,
    SID_SYNC = 0x02,
    SID_RING = 0x04,
    SID_TEST = 0x08,
    SID_TRIANGLE = 0x10,
    SID_SAWTOOTH = 0x20,
    SID_PULSE = 0x40,
    SID_NOISE = 0x80,
    SID_WAVEFORMS = 0xf0,
};

// In SID_RESONANCE_ROUTING: a bit for each voice that goes through the filter.
enum { SID_ROUTING = 0x07 };

// In SID_MODE_VOLUME.
enum {
    SID_VOLUME = 0x0f,
    SID_LOW_PASS = 0x10,
    SID_BAND_PASS = 0x20,
    SID_HIGH_PASS = 0x40,
    SID_VOICE_3_OFF = 0x80,
};

#endif
