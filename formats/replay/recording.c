#include "formats/replay/recording.h"

#include "chiptrq/sequencer.h"
#include "lib/player/core.h"

#include <stdlib.h>
#include <string.h>

enum {
    TAIL_SECONDS = 10,   // kept after a song's end, for the last notes to die away
    PROOF_SECONDS = 30,  // the least that must repeat
    SHORT_SECONDS = 240, // a loop up to this long may take two passes to repeat exactly
    MAX_WRITES = 1 << 24,
    ENOUGH_WRITES = 1 << 22, // with so many, it stops soon after the second pass
};

// Which of `memory` is this chip's; RECORDING_MEMORIES or more if none.
static uint32_t memory_of(const recording *take, uint32_t chip) {
    uint32_t before = 0;
    for (uint32_t i = 0; i < chip; i++)
        before += take->rig.chips[i].core->samples != NULL;
    return take->rig.chips[chip].core->samples ? before : RECORDING_MEMORIES;
}

// Where these bytes are in upload_bytes, once they have been added if they are new.
static uint32_t keep_bytes(recording *take, const ctq_upload *upload) {
    const recorded_upload *kept = (const void *)take->uploads.bytes;
    for (size_t i = 0, offset = 0;
         i < take->uploads.size / sizeof *kept && offset < take->upload_bytes.size; i++) {
        if (kept[i].offset != offset ||
            !view_has(buffer_view(&take->upload_bytes), offset, kept[i].size))
            continue;
        if (kept[i].size == upload->size &&
            memcmp(take->upload_bytes.bytes + offset, upload->bytes, upload->size) == 0)
            return kept[i].offset;
        offset += kept[i].size;
    }
    uint32_t offset = (uint32_t)take->upload_bytes.size;
    buffer_put(&take->upload_bytes, upload->bytes, upload->size);
    return offset;
}

static void keep_upload(recording *take, const ctq_upload *upload) {
    uint32_t index = memory_of(take, upload->chip);
    if (index >= RECORDING_MEMORIES || upload->size == 0 || upload->size > RECORDING_MEMORY_SIZE ||
        upload->address > RECORDING_MEMORY_SIZE - upload->size)
        return;
    uint8_t *place = take->memory[index] + upload->address;
    if (take->frame_count == 0) {
        memcpy(place, upload->bytes, upload->size);
    } else if (take->uploads.size > 0 || memcmp(place, upload->bytes, upload->size) != 0) {
        recorded_upload kept = {upload->chip, upload->address, upload->size,
                                keep_bytes(take, upload)};
        buffer_put(&take->uploads, &kept, sizeof kept);
    }
}

static bool keep_frame(recording *take, const ctq_frame *frame, uint32_t rows, ctq_report *report) {
    recorded_frame kept = {.first_write = (uint32_t)(take->writes.size / sizeof(ctq_write)),
                           .write_count = frame->write_count,
                           .first_upload = (uint32_t)(take->uploads.size / sizeof(recorded_upload)),
                           .duration = frame->duration,
                           .rows = rows};
    for (uint32_t i = 0; i < frame->upload_count; i++)
        keep_upload(take, &frame->uploads[i]);
    kept.upload_count =
        (uint32_t)(take->uploads.size / sizeof(recorded_upload)) - kept.first_upload;
    buffer_put(&take->frames, &kept, sizeof kept);
    for (uint32_t i = 0; i < frame->write_count; i++) {
        ctq_write write = frame->writes[i];
        const ctq_core *core = take->rig.chips[write.chip].core;
        if (core->muted_value)
            write.value = core->muted_value(frame->muted[write.chip], write.reg, write.value);
        buffer_put(&take->writes, &write, sizeof write);
    }
    take->frame_count++;
    if (kept.first_write > MAX_WRITES)
        return ctq_fail(report, "the song is too busy to export: over %d writes", MAX_WRITES);
    if (take->upload_bytes.size > CTQ_MAX_FILE_SIZE)
        return ctq_fail(report, "the song loads more samples than a file can hold");
    return !(take->frames.failed || take->writes.failed || take->uploads.failed ||
             take->upload_bytes.failed) ||
           ctq_fail_memory(report);
}

static uint32_t frames_in(const recording *take, uint32_t seconds) {
    const ctq_length *length = &take->length;
    uint64_t each =
        length->time && length->frames ? length->time / length->frames : CTQ_SECOND / 60;
    return (uint32_t)(seconds * CTQ_SECOND / (each > CTQ_SECOND / 2000 ? each : CTQ_SECOND / 2000));
}

// Sets the plain loop, and returns how many frames to keep.
static uint32_t plan(recording *take) {
    const ctq_length *length = &take->length;
    uint32_t end = 1 + length->frames;
    uint32_t proof = frames_in(take, PROOF_SECONDS);
    if (length->ending == CTQ_STOPS) {
        take->plain = (repeat){.start = end + frames_in(take, TAIL_SECONDS), .period = 1};
        return take->plain.start + 2 * proof;
    }
    uint32_t period = length->frames > length->loop_frame ? length->frames - length->loop_frame : 1;
    take->plain = (repeat){.start = 1 + length->loop_frame, .period = period};
    if (length->ending == CTQ_ENDLESS)
        return take->plain.start + period;
    return end + 2 * proof + period * (period <= frames_in(take, SHORT_SECONDS) ? 4 : 2);
}

// The frame that begins this pass of the loop, from 0; or frame_count if it is not reached.
static uint32_t pass_start(const recording *take, uint32_t pass) {
    const recorded_frame *frames = (const void *)take->frames.bytes;
    const uint32_t before = frames[take->plain.start - 1].rows;
    const uint32_t rows = frames[take->plain.start + take->plain.period - 1].rows - before;
    uint32_t frame = take->plain.start;
    while (frame < take->frame_count && frames[frame].rows <= before + pass * rows)
        frame++;
    return frame;
}

// Left alone, each lane would settle on a loop of its own length, and the voices would drift apart.
static void even_out(recording *take) {
    const uint32_t second = pass_start(take, 1);
    const uint32_t third = pass_start(take, 2);
    for (uint32_t pass = 1; third > second && pass_start(take, pass) < take->frame_count; pass++)
        take->uneven |= pass_start(take, pass) - pass_start(take, pass - 1) != take->plain.period;
    recorded_frame *frames = (void *)take->frames.bytes;
    for (uint32_t i = third; take->uneven && i < take->frame_count; i++)
        frames[i] = frames[i - (third - second)];
}

static bool record(recording *take, ctq_source *source, const ctq_position *position,
                   ctq_report *report) {
    take->rig = source->rig;
    const uint32_t count = plan(take);
    const uint32_t least =
        take->plain.start + 2 * (take->plain.period + frames_in(take, PROOF_SECONDS));
    while (take->frame_count < count &&
           (take->frame_count < least || take->writes.size < ENOUGH_WRITES * sizeof(ctq_write))) {
        ctq_frame frame;
        if (source->next(source, &frame, report) == CTQ_FAILED ||
            !keep_frame(take, &frame, position->rows, report))
            return false;
    }
    if (take->length.ending == CTQ_LOOPS)
        even_out(take);
    if (take->length.ending == CTQ_ENDLESS)
        ctq_note(report, "no end or loop was found: the song starts again after %d minutes",
                 CTQ_MAX_SECONDS / 60);
    return true;
}

recording *recording_new(const ctq_file *file, uint32_t song, ctq_report *report) {
    recording *take = calloc(1, sizeof *take);
    if (!take) {
        ctq_fail_memory(report);
        return NULL;
    }
    ctq_source *source = ctq_file_length(file, song, &take->length, report)
                             ? ctq_file_open(file, song, report)
                             : NULL;
    bool recorded = source && record(take, source,
                                     file->module ? ctq_sequencer_position((ctq_sequencer *)source)
                                                  : &(ctq_position){0},
                                     report);
    ctq_source_free(source);
    if (recorded)
        return take;
    recording_free(take);
    return NULL;
}

void recording_free(recording *take) {
    if (!take)
        return;
    ctq_buffer_free(&take->frames);
    ctq_buffer_free(&take->writes);
    ctq_buffer_free(&take->uploads);
    ctq_buffer_free(&take->upload_bytes);
    free(take);
}

ctq_frame recording_frame(const recording *take, uint32_t index) {
    const recorded_frame *frames = (const void *)take->frames.bytes;
    const ctq_write *writes = (const void *)take->writes.bytes;
    return (ctq_frame){.duration = frames[index].duration,
                       .writes = writes ? writes + frames[index].first_write : NULL,
                       .write_count = frames[index].write_count};
}

const recorded_upload *recording_uploads(const recording *take, uint32_t index, uint32_t *count) {
    const recorded_frame *frame = (const recorded_frame *)(const void *)take->frames.bytes + index;
    *count = frame->upload_count;
    return *count ? (const recorded_upload *)(const void *)take->uploads.bytes + frame->first_upload
                  : NULL;
}

bool recording_exact_loop(const recording *take, const ctq_buffer *marks, repeat *loop) {
    if (!repeat_find(marks, loop))
        return false;
    if (loop->copied < take->plain.period || loop->copied < frames_in(take, PROOF_SECONDS))
        *loop = (repeat){0};
    if (loop->period && loop->start == 0)
        loop->start = 1; // the set-up is played once
    return true;
}

recorded_samples recording_samples(const recording *take, uint32_t chip) {
    if (memory_of(take, chip) >= RECORDING_MEMORIES)
        return (recorded_samples){0};
    const core_samples *rules = take->rig.chips[chip].core->samples;
    recorded_samples samples = {.memory = take->memory[memory_of(take, chip)]};
    const ctq_write *writes = (const void *)take->writes.bytes;
    uint8_t held[UINT8_MAX + 1] = {0};
    for (size_t i = 0; i < take->writes.size / sizeof *writes; i++) {
        if (writes[i].chip != chip)
            continue;
        held[writes[i].reg] = (uint8_t)writes[i].value;
        uint32_t start;
        uint32_t end;
        if (!rules->in_use(held, &start, &end))
            continue;
        end = end < RECORDING_MEMORY_SIZE ? end : RECORDING_MEMORY_SIZE;
        samples.start = samples.reached && samples.start < start ? samples.start : start;
        samples.end = samples.end > end ? samples.end : end;
        samples.reached |= (uint8_t)(1 << (start >> 12) | 1 << ((end - 1) >> 12));
    }
    return samples;
}

bool recording_has_samples(const recording *take) {
    for (uint32_t chip = 0; chip < take->rig.count; chip++)
        if (recording_samples(take, chip).reached)
            return true;
    return false;
}

void recording_explain_difference(ctq_report *report) {
    ctq_note(report, "a vibrato, arpeggio, slide, sweep or change of speed runs on across the "
                     "loop, so the export repeats the first pass; to make it exact, stop that "
                     "effect before the song's end, or set it afresh where the loop begins");
}

void recording_explain_unevenness(uint32_t song, ctq_report *report) {
    ctq_note(report,
             "song %u: at its tempo the loop is no whole number of frames, so each later pass of "
             "the export may be a frame longer or shorter than the song's",
             song);
}

uint32_t recording_song(const ctq_file *file, const ctq_save_options *options) {
    return options->one_song ? options->song : ctq_file_first_song(file);
}
