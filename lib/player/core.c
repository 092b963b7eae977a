#include "lib/player/core.h"

#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };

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

void *allocate_aligned(size_t size) {
    size += ALIGNMENT - size % ALIGNMENT;
    void *memory = aligned_alloc(ALIGNMENT, size);
    return memory ? memset(memory, 0, size) : NULL;
}

void core_upload(const ctq_core *core, uint8_t *memory, const ctq_upload *upload) {
    if (upload->address >= core->memory_size || upload->size == 0)
        return;
    uint32_t room = core->memory_size - upload->address;
    memcpy(memory + upload->address, upload->bytes, upload->size < room ? upload->size : room);
}

static uint32_t counted_member(const core_counter *counter, const void *state) {
    const void *member = (const uint8_t *)state + counter->offset;
    return counter->size == 1   ? *(const uint8_t *)member
           : counter->size == 2 ? *(const uint16_t *)member
                                : *(const uint32_t *)member;
}

uint16_t core_counter_value(const ctq_core *core, const void *state, uint32_t index) {
    const core_counter *counter = &core->follow->counters[index];
    return (uint16_t)(counted_member(counter, state) >> counter->shift);
}

static void set_counter(const core_counter *counter, void *state, uint32_t bits) {
    uint32_t value = counted_member(counter, state) & ~((uint32_t)UINT16_MAX << counter->shift);
    value |= bits << counter->shift;
    value = value < counter->min ? counter->min : value > counter->max ? counter->max : value;
    void *member = (uint8_t *)state + counter->offset;
    if (counter->size == 1)
        *(uint8_t *)member = (uint8_t)value;
    else if (counter->size == 2)
        *(uint16_t *)member = (uint16_t)value;
    else
        *(uint32_t *)member = value;
}

void core_write(const ctq_core *core, void *state, uint32_t cycle, uint8_t reg, uint16_t value) {
    if (reg < core->register_count) {
        core->write(state, cycle, reg, value);
    } else if (cycle == 0 && reg >= FIRST_COUNTER &&
               reg - FIRST_COUNTER < core->follow->counter_count) {
        set_counter(&core->follow->counters[reg - FIRST_COUNTER], state, value);
        if (core->follow->resume)
            core->follow->resume(state);
    }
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

uint16_t core_address_of(const ctq_core *core, uint8_t reg) {
    for (const core_addresses *run = core->addresses; run && run->count; run++)
        if (reg >= run->first_register && reg < run->first_register + run->count)
            return (uint16_t)(run->address + reg - run->first_register);
    return 0;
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
