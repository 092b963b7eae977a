#include "lib/player/core.h"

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

int32_t rig_find(const ctq_rig *rig, const ctq_core *core) {
    for (uint32_t chip = 0; chip < rig->count; chip++)
        if (rig->chips[chip].core == core)
            return (int32_t)chip;
    return -1;
}

int32_t core_register_at(const ctq_core *core, uint16_t address) {
    for (const core_addresses *run = core->addresses; run && run->count; run++)
        if (address >= run->address && address < run->address + run->count)
            return run->first_register + (address - run->address);
    return -1;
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
    const ctq_core *core = rig->chips[*chip].core;
    // The core names its voices. A driver for it, if there is one, adds their range of notes.
    for (uint32_t kind = 0; ctq_chip_kind_at(kind); kind++)
        if (ctq_chip_kind_at(kind)->core == core)
            return &ctq_chip_kind_at(kind)->voices[track];
    return &core->voices[track];
}
