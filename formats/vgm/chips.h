// The kinds of chip that a VGM can hold: every core that has a `vgm` part.

#ifndef FORMATS_VGM_CHIPS_H
#define FORMATS_VGM_CHIPS_H

#include "chips/list.h"

enum { VGM_NAMES_SIZE = 128 };

typedef struct {
    const ctq_core *cores[CORE_COUNT]; // in the order of their clocks in the header
    uint8_t count;
} vgm_kinds;

vgm_kinds vgm_list_kinds(void);

// For messages: "an SN76489 nor a 2A03", or in `pairs` "two SN76489s and two 2A03s".
void vgm_name_kinds(bool pairs, char *out, size_t size);

#endif
