// What the file formats need to know of the SID.

#ifndef CHIPS_SID_FORMATS_H
#define CHIPS_SID_FORMATS_H

#include "lib/player/core_formats.h"

uint16_t sid_muted_value(uint8_t voices, uint8_t reg, uint16_t value);

extern const listener_rules sid_listener;
extern const core_replay sid_replay;

#endif
