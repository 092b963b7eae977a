#include "src/live/register_cache.h"

#include "lib/player/core.h"

#include <stdlib.h>
#include <string.h>

bool rig_same_chips(const ctq_rig *a, const ctq_rig *b) {
    bool same = a->count == b->count;
    for (uint32_t i = 0; same && i < a->count; i++) {
        const ctq_wiring *x = &a->chips[i];
        const ctq_wiring *y = &b->chips[i];
        same = x->core == y->core && x->clock == y->clock && x->region == y->region &&
               x->model == y->model;
    }
    return same;
}

bool rig_equal(const ctq_rig *a, const ctq_rig *b) {
    bool same = rig_same_chips(a, b);
    for (uint32_t i = 0; same && i < a->count; i++) {
        const ctq_wiring *x = &a->chips[i];
        const ctq_wiring *y = &b->chips[i];
        same = x->level == y->level && x->pan == y->pan && x->width == y->width;
    }
    return same;
}

void shadow_free(shadow *s) {
    for (uint32_t chip = 0; chip < CTQ_MAX_CHIPS; chip++)
        free(s->memory[chip].bytes);
    memset(s, 0, sizeof *s);
}

static const ctq_core *core_at(const ctq_rig *rig, uint32_t chip) {
    return chip < rig->count ? rig->chips[chip].core : NULL;
}

bool shadow_set_rig(shadow *s, const ctq_rig *rig) {
    for (uint32_t chip = 0; chip < CTQ_MAX_CHIPS; chip++) {
        const ctq_core *core = core_at(rig, chip);
        if (core == core_at(&s->rig, chip))
            continue;
        shadow_memory *memory = &s->memory[chip];
        free(memory->bytes);
        s->change_count = 0;
        *memory = (shadow_memory){.size = core ? core->memory_size : 0};
        memset(s->written[chip], 0, sizeof s->written[chip]);
        if (memory->size && !(memory->bytes = calloc(memory->size, 1))) {
            shadow_free(s);
            return false;
        }
    }
    s->rig = *rig;
    return true;
}

// A change joins the chip's last one if it carries on from there, or if there is little room left.
static void note_change(shadow *s, uint8_t chip, uint32_t from, uint32_t to) {
    ctq_upload *change = NULL;
    for (uint32_t i = 0; i < s->change_count; i++)
        change = s->changes[i].chip == chip ? &s->changes[i] : change;
    uint32_t end = change ? change->address + change->size : 0;
    if (change && (from == end || s->change_count >= SHADOW_CHANGES - CTQ_MAX_CHIPS)) {
        from = from < change->address ? from : change->address;
        to = to > end ? to : end;
    } else {
        change = &s->changes[s->change_count++];
    }
    *change = (ctq_upload){chip, from, to - from, s->memory[chip].bytes + from};
}

void shadow_upload(shadow *s, ctq_upload upload) {
    if (upload.chip >= s->rig.count)
        return;
    shadow_memory *memory = &s->memory[upload.chip];
    if (upload.address >= memory->size)
        return;
    uint32_t room = memory->size - upload.address;
    uint32_t size = upload.size < room ? upload.size : room;
    if (size == 0 || memcmp(memory->bytes + upload.address, upload.bytes, size) == 0)
        return;
    memcpy(memory->bytes + upload.address, upload.bytes, size);
    uint32_t end = upload.address + size;
    note_change(s, upload.chip, upload.address, end);
    if (end > memory->used)
        memory->used = end;
}

void shadow_write(shadow *s, ctq_write write) {
    if (write.chip >= s->rig.count)
        return;
    s->values[write.chip][write.reg] = write.value;
    s->written[write.chip][write.reg] = ++s->writes;
}

void shadow_forget_registers(shadow *s) {
    memset(s->written, 0, sizeof s->written);
}

void shadow_forget_changes(shadow *s) {
    s->change_count = 0;
}

// The register that was written soonest after write number `after`, or -1.
static int next_written(const uint64_t written[SHADOW_REGISTERS], uint64_t after) {
    int next = -1;
    for (int reg = 0; reg < SHADOW_REGISTERS; reg++)
        if (written[reg] > after && (next < 0 || written[reg] < written[next]))
            next = reg;
    return next;
}

void shadow_restate(const shadow *s, frame_builder *out) {
    for (uint8_t chip = 0; chip < s->rig.count; chip++) {
        const uint64_t *written = s->written[chip];
        for (int reg = next_written(written, 0); reg >= 0;
             reg = next_written(written, written[reg]))
            builder_write(out, (ctq_write){0, chip, (uint8_t)reg, s->values[chip][reg]});
    }
}
