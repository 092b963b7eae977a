#include "formats/replay/lane.h"

enum { MAX_WRITES = 127 }; // in one event: the player counts its bytes in Y

byte_view lane_item(const ctq_buffer *bytes, const ctq_buffer *ends, uint32_t index) {
    const uint32_t *end = (const void *)ends->bytes;
    uint32_t start = index ? end[index - 1] : 0;
    return view_part(buffer_view(bytes), start, end[index] - start);
}

void lane_end_item(const ctq_buffer *bytes, ctq_buffer *ends) {
    uint32_t end = (uint32_t)bytes->size;
    buffer_put(ends, &end, sizeof end);
}

// Notes the write, and says whether it does anything.
static bool take_write(const core_replay *rules, known_registers *chip, uint8_t reg,
                       uint8_t value) {
    bool changes = !(chip->known >> reg & 1) || chip->values[reg] != value;
    chip->values[reg] = value;
    chip->known |= 1u << reg;
    return (rules->always_acts && rules->always_acts(chip, reg)) || changes;
}

// The registers that move to the control lane for this frame, so that their order is kept.
static uint32_t bound_to_control(const core_replay *rules, const known_registers *chip,
                                 const ctq_frame *frame, uint32_t index) {
    uint32_t bound = 0;
    for (uint32_t i = 0; rules->bound_to_control && i < frame->write_count; i++) {
        ctq_write write = frame->writes[i];
        if (write.chip == index)
            bound |= rules->bound_to_control(chip, write.reg, (uint8_t)write.value);
    }
    return bound;
}

// Returns how many writes it kept.
static size_t cut_frame(lane *out, const core_replay *rules, known_registers *chip,
                        const ctq_frame *frame, uint32_t index) {
    const lane_kind *kind = out->kind;
    uint32_t bound = bound_to_control(rules, chip, frame, index);
    uint32_t mine = kind->type == LANE_CONTROL ? kind->registers | bound : kind->registers & ~bound;
    size_t start = out->bytes.size;
    for (uint32_t i = 0; i < frame->write_count; i++) {
        ctq_write write = frame->writes[i];
        if (write.chip != index || write.reg >= LANE_REGISTERS ||
            !take_write(rules, chip, write.reg, (uint8_t)write.value))
            continue;
        if (mine >> write.reg & 1 && kind->type != LANE_PAIR)
            buffer_le16(&out->bytes, (uint32_t)(write.value << 8 | (write.reg - kind->base)));
    }
    if (kind->type == LANE_PAIR)
        buffer_put(&out->bytes, chip->values + kind->base, 2);
    else if (out->bytes.size > start)
        out->bytes.bytes[out->bytes.size - 2] |= TOKEN_WRITE_LAST;
    return (out->bytes.size - start) / 2;
}

// The set-up frame; with zeros for the registers that it leaves out, if the chip needs that.
static ctq_frame whole_set_up(const recording *take, uint32_t index,
                              ctq_write writes[LANE_REGISTERS]) {
    ctq_frame frame = recording_frame(take, 0);
    if (!take->rig.chips[index].core->replay->sets_up_all)
        return frame;
    for (uint32_t reg = 0; reg < LANE_REGISTERS; reg++)
        writes[reg] = (ctq_write){.chip = (uint8_t)index, .reg = (uint8_t)reg};
    for (uint32_t i = 0; i < frame.write_count; i++)
        if (frame.writes[i].chip == index && frame.writes[i].reg < LANE_REGISTERS)
            writes[frame.writes[i].reg].value = frame.writes[i].value;
    return (ctq_frame){.writes = writes, .write_count = LANE_REGISTERS};
}

// With a loop set, it stops at the loop's end, and assumes nothing about the chip at its start.
static bool cut_frames(lane *out, const recording *take, uint32_t index, ctq_report *report) {
    const core_replay *rules = take->rig.chips[index].core->replay;
    known_registers chip = {0};
    uint32_t count = out->loop.period ? out->loop.start + out->loop.period : take->frame_count;
    ctq_write set_up[LANE_REGISTERS];
    out->bytes.size = out->ends.size = 0;
    for (uint32_t i = 0; i < count; i++) {
        ctq_frame frame = i == 0 ? whole_set_up(take, index, set_up) : recording_frame(take, i);
        if (i == out->loop.start)
            chip.known = 0;
        if (i > 0 && i == out->loop.start && take->length.ending == CTQ_STOPS)
            frame.write_count = 0;
        if (cut_frame(out, rules, &chip, &frame, index) > MAX_WRITES)
            return ctq_fail(report, "frame %d writes %s over %d times; the player cannot",
                            (int)i - 1, out->kind->name, MAX_WRITES);
        lane_end_item(&out->bytes, &out->ends);
    }
    return !(out->bytes.failed || out->ends.failed) || ctq_fail_memory(report);
}

static bool find_exact_loop(lane *out, const recording *take, ctq_report *report) {
    ctq_buffer marks = {0};
    for (uint32_t i = 0; i < take->frame_count; i++) {
        byte_view frame = lane_item(&out->bytes, &out->ends, i);
        uint32_t mark = 0;
        for (size_t at = 0; at < frame.size; at += 2)
            mark = repeat_mark(mark, view_le16(frame, at));
        buffer_put(&marks, &mark, sizeof mark);
    }
    bool searched = recording_exact_loop(take, &marks, &out->loop);
    ctq_buffer_free(&marks);
    return searched || ctq_fail_memory(report);
}

bool lane_cut(lane *out, const recording *take, uint32_t chip, const lane_kind *kind,
              bool seek_exact, ctq_report *report) {
    *out = (lane){.kind = kind};
    if (!cut_frames(out, take, chip, report) || !find_exact_loop(out, take, report))
        return false;
    uint32_t plain_end = take->plain.start + take->plain.period;
    out->exact = out->loop.period &&
                 (seek_exact || (!take->uneven && out->loop.start + out->loop.period <= plain_end));
    if (out->exact)
        return true;
    out->loop = take->plain;
    return cut_frames(out, take, chip, report);
}

bool lane_part(const lane *whole, uint32_t from, uint32_t to, lane *out) {
    *out = (lane){.kind = whole->kind, .loop = {.period = to - from}};
    for (uint32_t frame = from; frame < to; frame++) {
        byte_view bytes = lane_item(&whole->bytes, &whole->ends, frame);
        buffer_put(&out->bytes, bytes.bytes, bytes.size);
        lane_end_item(&out->bytes, &out->ends);
    }
    return !out->bytes.failed && !out->ends.failed;
}

void lane_free(lane *cut) {
    ctq_buffer_free(&cut->bytes);
    ctq_buffer_free(&cut->ends);
}
