#include "lib/player/move/audition.h"

#include "lib/player/core.h"
#include "lib/player/sequencer.h"

#include <stdlib.h>

enum { IDLE_FRAMES = 4, MOST_WARMING_FRAMES = 8 };

typedef struct {
    ctq_sequencer *sequencer;
    uint32_t chip;
    heard_chip heard;
    uint8_t *samples; // the chip's memory, or NULL
} stage;

static heard_voice take_frame(stage *on, const ctq_frame *frame) {
    const ctq_wiring *wiring = &on->heard.wiring;
    for (uint32_t i = 0; on->samples && i < frame->upload_count; i++)
        if (frame->uploads[i].chip == on->chip)
            core_upload(wiring->core, on->samples, &frame->uploads[i]);
    const hearing *ear = hearing_of(wiring->core);
    for (uint32_t i = 0; i < frame->write_count; i++) {
        if (frame->writes[i].chip != on->chip)
            continue;
        on->heard.registers[frame->writes[i].reg] = frame->writes[i].value;
        if (ear->follow)
            ear->follow(&on->heard, frame->writes[i].reg);
    }
    on->heard.cycles = (uint32_t)((uint64_t)frame->duration * wiring->clock / CTQ_SECOND);
    return ear->hear(&on->heard);
}

// This goes round the aligner, which would hold the writes back for slower chips.
static heard_voice run_call(stage *on, bool *failed) {
    builder_clear(&on->sequencer->out);
    uint32_t duration = sequencer_call(on->sequencer);
    *failed |= on->sequencer->out.failed;
    ctq_frame frame = *failed ? (ctq_frame){0} : builder_frame(&on->sequencer->out, duration);
    return take_frame(on, &frame);
}

static void keep_sample(const stage *on, ctq_buffer *sample) {
    const ctq_core *core = on->heard.wiring.core;
    uint8_t registers[LISTENER_REGISTERS];
    for (uint32_t reg = 0; reg < LISTENER_REGISTERS; reg++)
        registers[reg] = (uint8_t)on->heard.registers[reg];
    uint32_t start = 0;
    uint32_t end = 0;
    if (core->samples->in_use(registers, &start, &end) && end <= core->memory_size)
        buffer_put(sample, on->samples + start, end - start);
}

bool audition(const ctq_module *module, uint32_t track, ctq_cell cell, uint32_t held,
              heard_voice *calls, uint32_t count, ctq_buffer *sample) {
    ctq_track at = ctq_track_at(module, track);
    stage on = {.sequencer = ctq_sequencer_new(module, 0),
                .chip = at.chip,
                .heard = {.wiring = ctq_module_rig(module).chips[at.chip], .voice = at.voice},
                .samples = sample ? calloc(1, at.kind->core->memory_size) : NULL};
    ctq_sequencer *s = on.sequencer;
    bool failed = !s || (sample && !on.samples);
    if (!failed) {
        ctq_frame frame;
        ctq_sequencer_stop(s);
        failed = s->source.next(&s->source, &frame, NULL) == CTQ_FAILED;
        take_frame(&on, &frame);
        while (s->frame < IDLE_FRAMES)
            run_call(&on, &failed);
        ctq_sequencer_play_cell(s, track, cell, 0);
    }
    for (uint32_t call = 0; !failed && call < count;) {
        if (call == held)
            ctq_sequencer_play_cell(s, track,
                                    (ctq_cell){.note = CTQ_NOTE_OFF, .instrument = CTQ_NONE}, 0);
        calls[call] = run_call(&on, &failed);
        if (sample && !sample->size)
            keep_sample(&on, sample);
        call += call > 0 || !calls[0].is_warming || s->frame > IDLE_FRAMES + MOST_WARMING_FRAMES;
    }
    free(on.samples);
    ctq_sequencer_free(s);
    return !failed && !(sample && sample->failed);
}
