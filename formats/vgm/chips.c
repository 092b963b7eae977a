#include "formats/vgm/chips.h"

#include <stdio.h>

vgm_kinds vgm_list_kinds(void) {
    vgm_kinds kinds = {0};
    for (uint32_t i = 0; i < CORE_COUNT; i++) {
        const ctq_core *core = ctq_core_at(i);
        if (!core->vgm)
            continue;
        uint32_t at = kinds.count++;
        for (; at > 0 && kinds.cores[at - 1]->vgm->clock_field > core->vgm->clock_field; at--)
            kinds.cores[at] = kinds.cores[at - 1];
        kinds.cores[at] = core;
    }
    return kinds;
}

void vgm_name_kinds(bool pairs, char *out, size_t size) {
    const vgm_kinds kinds = vgm_list_kinds();
    const char *joint = pairs ? " and " : " nor ";
    size_t used = 0;
    for (uint32_t i = 0; i < kinds.count && used < size; i++) {
        const core_vgm *vgm = kinds.cores[i]->vgm;
        used += (size_t)snprintf(out + used, size - used, "%s%s", i ? joint : "",
                                 pairs ? vgm->two : vgm->one);
    }
}
