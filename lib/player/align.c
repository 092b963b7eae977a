#include "lib/player/align.h"

#include "lib/player/core.h"
#include "lib/player/driver.h"

#include <string.h>

typedef struct {
    uint32_t due;
    ctq_write write;
} held_write;

void aligner_free(write_aligner *aligner) {
    ctq_buffer_free(&aligner->held);
}

void aligner_clear(write_aligner *aligner) {
    aligner->held.size = 0;
    aligner->held.failed = false;
    memset(aligner->live_voices, 0, sizeof aligner->live_voices);
}

void aligner_note(write_aligner *aligner, uint32_t chip, uint32_t voice, bool live) {
    aligner->live_voices[chip] &= (uint8_t) ~(1U << voice);
    aligner->live_voices[chip] |= (uint8_t)(live << voice);
}

static bool is_live(const write_aligner *aligner, const ctq_module *module, ctq_write write) {
    uint8_t live = aligner->live_voices[write.chip];
    const ctq_core *core = module->chips[write.chip].kind->core;
    uint8_t voices =
        live && core->written_voices ? core->written_voices(write.reg, write.value) : 0;
    return voices && !(voices & ~live);
}

void aligner_run(write_aligner *aligner, const ctq_module *module, frame_builder *frame,
                 uint32_t now, bool on) {
    uint32_t slowest = 0;
    uint32_t quickest = UINT8_MAX;
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        uint32_t latency = module->chips[chip].kind->driver->latency;
        slowest = latency > slowest ? latency : slowest;
        quickest = latency < quickest ? latency : quickest;
    }
    if (slowest == quickest)
        return;

    for (uint32_t i = 0; i < frame->write_count; i++) {
        const ctq_write *write = &frame->writes[i];
        uint32_t wait = slowest - module->chips[write->chip].kind->driver->latency;
        buffer_put(&aligner->held, &(held_write){now + wait * ALIGNER_TICKS, *write},
                   sizeof(held_write));
    }
    frame->failed |= aligner->held.failed;
    frame->write_count = 0;

    held_write *held = (held_write *)aligner->held.bytes;
    size_t kept = 0;
    for (size_t i = 0; i < aligner->held.size / sizeof *held; i++) {
        if (on && held[i].due > now && !is_live(aligner, module, held[i].write))
            held[kept++] = held[i];
        else
            builder_write(frame, held[i].write);
    }
    aligner->held.size = kept * sizeof *held;
}
