// What the file formats need to know of the VRC6.

#ifndef CHIPS_VRC6_FORMATS_H
#define CHIPS_VRC6_FORMATS_H

#include "lib/player/core_formats.h"

uint16_t vrc6_muted_value(uint8_t voices, uint8_t reg, uint16_t value);

extern const core_addresses vrc6_addresses[];
extern const listener_rules vrc6_listener;
extern const core_replay vrc6_replay;

#endif
