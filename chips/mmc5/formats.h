// What the file formats need to know of the MMC5.

#ifndef CHIPS_MMC5_FORMATS_H
#define CHIPS_MMC5_FORMATS_H

#include "lib/player/core_formats.h"

uint16_t mmc5_muted_value(uint8_t voices, uint8_t reg, uint16_t value);

extern const core_addresses mmc5_addresses[];
extern const listener_rules mmc5_listener;
extern const core_replay mmc5_replay;

#endif
