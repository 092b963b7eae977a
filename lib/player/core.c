#include "lib/player/core.h"

#include "chiptrq/chip.h"

const char *ctq_core_name(const ctq_core *core) {
    return core->name;
}

uint32_t ctq_core_voices(const ctq_core *core) {
    return core->voice_count;
}

const char *ctq_core_model(const ctq_core *core, uint32_t model) {
    for (uint32_t i = 0; core->models && core->models[i]; i++)
        if (i == model)
            return core->models[i];
    return NULL;
}

uint32_t ctq_core_min_clock(const ctq_core *core) {
    return core->min_clock;
}

uint32_t ctq_core_max_clock(const ctq_core *core) {
    return core->max_clock;
}

uint32_t ctq_rig_tracks(const ctq_rig *rig) {
    uint32_t count = 0;
    for (uint32_t chip = 0; chip < rig->count; chip++)
        count += rig->chips[chip].core->voice_count;
    return count;
}

const ctq_voice *ctq_rig_voice(const ctq_rig *rig, uint32_t track, uint32_t *chip) {
    for (*chip = 0; track >= rig->chips[*chip].core->voice_count; ++*chip)
        track -= rig->chips[*chip].core->voice_count;
    uint32_t kind = 0;
    while (ctq_chip_kind_at(kind)->core != rig->chips[*chip].core)
        kind++;
    return &ctq_chip_kind_at(kind)->voices[track];
}
