// What the file formats need to know of the 2A03.

#ifndef CHIPS_2A03_FORMATS_H
#define CHIPS_2A03_FORMATS_H

#include "lib/player/core_formats.h"

uint16_t apu_muted_value(uint8_t voices, uint8_t reg, uint16_t value);

// For the first `voices` of the 2A03's, or of a chip that has its registers; see listener_rules.
bool apu_voices_hold(const uint8_t *registers, uint32_t voices);
bool apu_strikes(const uint8_t *registers, uint8_t reg);

extern const core_addresses apu_addresses[];
extern const core_samples apu_samples;
extern const listener_rules apu_listener;
extern const core_replay apu_replay;
extern const core_vgm apu_vgm;

#endif
