#include "lib/player/follower.h"

#include "lib/dsp/steps.h"
#include "lib/player/core.h"

#include <stdlib.h>
#include <string.h>

enum { ANY_RATE = 44100, ALL_VOICES = 0xff }; // no samples are made

typedef struct {
    ctq_wiring wiring;
    void *state;
    uint8_t *memory;
    restatement registers;
} followed_chip;

struct chip_follower {
    step_kernel kernel; // left blank, since nothing is drawn
    followed_chip chips[CTQ_MAX_CHIPS];
    uint32_t chip_count;
    uint64_t time; // within the second, as the mixer keeps it
};

chip_follower *follower_new(void) {
    chip_follower *follower = allocate_aligned(sizeof *follower);
    if (follower)
        follower->kernel.loops = vector_loops_best();
    return follower;
}

static void free_chip(followed_chip *chip) {
    free(chip->state);
    free(chip->memory);
    *chip = (followed_chip){0};
}

void follower_free(chip_follower *follower) {
    for (uint32_t i = 0; follower && i < CTQ_MAX_CHIPS; i++)
        free_chip(&follower->chips[i]);
    free(follower);
}

bool follower_reset(chip_follower *follower, const ctq_rig *rig) {
    follower->chip_count = 0;
    follower->time = 0;
    for (uint32_t i = 0; i < rig->count; i++) {
        followed_chip *chip = &follower->chips[i];
        const ctq_core *core = rig->chips[i].core;
        if (chip->wiring.core != core) {
            free_chip(chip);
            chip->state = allocate_aligned(core->state_size);
            chip->memory = calloc(core->memory_size + 1, 1);
        }
        if (!chip->state || !chip->memory)
            return false;
        chip->wiring = rig->chips[i];
        chip->registers = (restatement){.chip = (uint8_t)i};
        memset(chip->state, 0, core->state_size);
        core->init(chip->state,
                   &(core_setup){chip->wiring, ANY_RATE, chip->memory, &follower->kernel});
        core->mute(chip->state, ALL_VOICES);
    }
    follower->chip_count = rig->count;
    return true;
}

static void follow_chip(followed_chip *chip, uint64_t start, const ctq_frame *frame) {
    const ctq_core *core = chip->wiring.core;
    uint64_t cycle = start * chip->wiring.clock / CTQ_SECOND;
    for (uint32_t i = 0; i <= frame->write_count; i++) {
        const ctq_write *write = i < frame->write_count ? &frame->writes[i] : NULL;
        if (write && write->chip != chip->registers.chip)
            continue;
        uint64_t due =
            (start + (write ? write->time : frame->duration)) * chip->wiring.clock / CTQ_SECOND;
        if (due > cycle) {
            core->follow->skip(chip->state, (uint32_t)(due - cycle));
            cycle = due;
        }
        if (write && write->reg < core->register_count) {
            chip->registers.values[write->reg] = write->value;
            chip->registers.written[write->reg] = true;
        }
        if (write)
            core_write(core, chip->state, 0, write->reg, write->value);
    }
}

void follower_take(chip_follower *follower, const ctq_frame *frame) {
    for (uint32_t i = 0; i < frame->upload_count; i++) {
        const ctq_upload *upload = &frame->uploads[i];
        if (upload->chip < follower->chip_count)
            core_upload(follower->chips[upload->chip].wiring.core,
                        follower->chips[upload->chip].memory, upload);
    }
    for (uint32_t i = 0; i < follower->chip_count; i++)
        follow_chip(&follower->chips[i], follower->time, frame);
    follower->time = (follower->time + frame->duration) % CTQ_SECOND;
}

void restate_value(const restatement *chip, uint32_t reg, uint32_t value) {
    builder_write(chip->out, (ctq_write){0, chip->chip, (uint8_t)reg, (uint16_t)value});
}

void restate_registers(const restatement *chip, uint32_t first, uint32_t count) {
    for (uint32_t reg = first; reg < first + count; reg++)
        if (chip->written[reg])
            restate_value(chip, reg, chip->values[reg]);
}

void follower_restate(const chip_follower *follower, const ctq_rig *rig, frame_builder *out) {
    for (uint32_t i = 0; i < follower->chip_count && i < rig->count; i++) {
        const followed_chip *chip = &follower->chips[i];
        const ctq_core *core = chip->wiring.core;
        if (core != rig->chips[i].core)
            continue;
        restatement registers = chip->registers;
        registers.out = out;
        if (core->follow->restate)
            core->follow->restate(chip->state, &registers);
        else
            restate_registers(&registers, 0, core->register_count);
        for (uint32_t at = 0; at < core->follow->counter_count; at++)
            restate_value(&registers, FIRST_COUNTER + at,
                          core_counter_value(core, chip->state, at));
    }
}
