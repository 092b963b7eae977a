// What the file formats need to know of the 2A03.

#ifndef CHIPS_2A03_FORMATS_H
#define CHIPS_2A03_FORMATS_H

#include "lib/player/core_formats.h"

uint16_t apu_muted_value(uint8_t voices, uint8_t reg, uint16_t value);

extern const core_addresses apu_addresses[];
extern const core_samples apu_samples;
extern const core_replay apu_replay;
extern const core_vgm apu_vgm;

#endif
