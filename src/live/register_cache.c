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

void register_cache_free(register_cache *cache) {
    for (uint32_t chip = 0; chip < CTQ_MAX_CHIPS; chip++)
        free(cache->memory[chip].bytes);
    memset(cache, 0, sizeof *cache);
}

static const ctq_core *core_at(const ctq_rig *rig, uint32_t chip) {
    return chip < rig->count ? rig->chips[chip].core : NULL;
}

bool register_cache_set_rig(register_cache *cache, const ctq_rig *rig) {
    for (uint32_t chip = 0; chip < CTQ_MAX_CHIPS; chip++) {
        const ctq_core *core = core_at(rig, chip);
        if (core == core_at(&cache->rig, chip))
            continue;
        cached_memory *memory = &cache->memory[chip];
        free(memory->bytes);
        cache->change_count = 0;
        *memory = (cached_memory){.size = core ? core->memory_size : 0};
        if (memory->size && !(memory->bytes = calloc(memory->size, 1))) {
            register_cache_free(cache);
            return false;
        }
    }
    cache->rig = *rig;
    return true;
}

// A change joins the chip's last one if it carries on from there, or if there is little room left.
static void note_change(register_cache *cache, uint8_t chip, uint32_t from, uint32_t to) {
    ctq_upload *change = NULL;
    for (uint32_t i = 0; i < cache->change_count; i++)
        change = cache->changes[i].chip == chip ? &cache->changes[i] : change;
    uint32_t end = change ? change->address + change->size : 0;
    if (change && (from == end || cache->change_count >= CACHE_CHANGES - CTQ_MAX_CHIPS)) {
        from = from < change->address ? from : change->address;
        to = to > end ? to : end;
    } else {
        change = &cache->changes[cache->change_count++];
    }
    *change = (ctq_upload){chip, from, to - from, cache->memory[chip].bytes + from};
}

void register_cache_upload(register_cache *cache, ctq_upload upload) {
    if (upload.chip >= cache->rig.count)
        return;
    cached_memory *memory = &cache->memory[upload.chip];
    if (upload.address >= memory->size)
        return;
    uint32_t room = memory->size - upload.address;
    uint32_t size = upload.size < room ? upload.size : room;
    if (size == 0 || memcmp(memory->bytes + upload.address, upload.bytes, size) == 0)
        return;
    memcpy(memory->bytes + upload.address, upload.bytes, size);
    uint32_t end = upload.address + size;
    note_change(cache, upload.chip, upload.address, end);
    if (end > memory->used)
        memory->used = end;
}

void register_cache_write(register_cache *cache, ctq_write write) {
    if (write.chip >= cache->rig.count)
        return;
    cache->values[write.chip][write.reg] = write.value;
}

void register_cache_forget_changes(register_cache *cache) {
    cache->change_count = 0;
}
