// What the file formats need to know of the SN76489.

#ifndef CHIPS_SN76489_FORMATS_H
#define CHIPS_SN76489_FORMATS_H

#include "lib/player/core_formats.h"

uint16_t psg_muted_value(uint8_t voices, uint8_t reg, uint16_t value);

extern const core_vgm psg_vgm;

#endif
