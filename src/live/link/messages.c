#include "src/live/link/messages.h"

#include "lib/player/core.h"

#include <string.h>

#define LONGEST_TIME (10 * SECOND) // in a timing report

static nanoseconds bounded(nanoseconds time) {
    return time_max(-LONGEST_TIME, time_min(time, LONGEST_TIME));
}

static void put_time(ctq_buffer *out, nanoseconds time) {
    wire_put_signed(out, (int32_t)(bounded(time) / MILLISECOND));
}

static nanoseconds get_time(wire_cursor *body) {
    return bounded(wire_signed(body) * MILLISECOND);
}

void link_put_timing(wire *w, const link_timing *timing) {
    ctq_buffer *out = wire_begin(w);
    wire_put_number(out, timing->frames);
    put_time(out, timing->least_slack);
    put_time(out, timing->mean_slack);
    put_time(out, timing->latency);
    wire_put_number(out, timing->dropouts);
    wire_end(w, WIRE_TIMING);
}

bool link_get_timing(wire_cursor *body, link_timing *timing) {
    timing->frames = wire_number(body);
    timing->least_slack = get_time(body);
    timing->mean_slack = get_time(body);
    timing->latency = get_time(body);
    timing->dropouts = wire_number(body);
    return !body->overrun;
}

static void put_name(ctq_buffer *out, const ctq_core *core) {
    const char *name = ctq_core_name(core);
    buffer_u8(out, (uint32_t)strlen(name));
    buffer_put(out, name, strlen(name));
}

static void get_name(wire_cursor *body, char name[CTQ_NAME_SIZE]) {
    byte_view text = wire_bytes(body, wire_byte(body));
    view_text(text, 0, text.size, name);
}

static uint64_t bit_of_chip(const char *name) {
    for (uint32_t i = 0; ctq_core_at(i); i++)
        if (strcmp(ctq_core_name(ctq_core_at(i)), name) == 0)
            return UINT64_C(1) << i;
    return 0;
}

void link_put_chips(wire *w) {
    ctq_buffer *out = wire_begin(w);
    uint32_t count = 0;
    while (ctq_core_at(count))
        count++;
    buffer_u8(out, count);
    for (uint32_t i = 0; i < count; i++)
        put_name(out, ctq_core_at(i));
    wire_end(w, WIRE_CHIPS);
}

uint64_t link_get_chips(wire_cursor *body) {
    uint64_t chips = 0;
    for (uint32_t left = wire_byte(body); left > 0 && !body->overrun; left--) {
        char name[CTQ_NAME_SIZE];
        get_name(body, name);
        chips |= bit_of_chip(name);
    }
    return chips;
}

uint64_t link_first_chips(void) {
    return bit_of_chip("2a03") | bit_of_chip("sid") | bit_of_chip("sn76489") | bit_of_chip("paula");
}

bool link_has_chip(uint64_t chips, const ctq_core *core) {
    return chips & bit_of_chip(ctq_core_name(core));
}

ctq_wiring link_stand_in(void) {
    enum { USUAL_CLOCK = 3579545 };
    return (ctq_wiring){.core = ctq_core_find("sn76489"), .clock = USUAL_CLOCK};
}

void link_put_rig(wire *w, const ctq_rig *rig) {
    ctq_buffer *out = wire_begin(w);
    buffer_u8(out, rig->count);
    for (const ctq_wiring *chip = rig->chips; chip < rig->chips + rig->count; chip++) {
        put_name(out, chip->core);
        wire_put_number(out, chip->clock);
        buffer_u8(out, chip->region);
        buffer_u8(out, chip->model);
        buffer_u8(out, chip->level);
        buffer_u8(out, (uint8_t)chip->pan);
        buffer_u8(out, chip->width);
    }
    wire_end(w, WIRE_RIG);
}

static bool get_wiring(wire_cursor *body, ctq_wiring *chip, ctq_report *report) {
    char name[CTQ_NAME_SIZE];
    get_name(body, name);
    chip->core = ctq_core_find(name);
    chip->clock = wire_number(body);
    chip->region = wire_byte(body);
    chip->model = wire_byte(body);
    chip->level = wire_byte(body);
    chip->pan = (int8_t)wire_byte(body);
    chip->width = wire_byte(body);
    if (body->overrun)
        return ctq_fail(report, "a list of chips is cut short");
    if (!chip->core) {
        ctq_note(report, "this chiptrq has no chip called \"%s\", and plays the others; update it",
                 name);
        return true;
    }
    if (chip->clock < chip->core->min_clock || chip->clock > chip->core->max_clock ||
        chip->region > CTQ_PAL || (chip->model > 0 && !ctq_core_model(chip->core, chip->model)))
        return ctq_fail(report, "the %s's clock, region or model is out of range", name);
    return true;
}

bool link_get_rig(wire_cursor *body, ctq_rig *rig, uint8_t *lacking, ctq_report *report) {
    *lacking = 0;
    *rig = (ctq_rig){.count = wire_byte(body)};
    if (rig->count > CTQ_MAX_CHIPS)
        return ctq_fail(report, "%u chips are more than %d", rig->count, CTQ_MAX_CHIPS);
    for (uint32_t i = 0; i < rig->count; i++) {
        if (!get_wiring(body, &rig->chips[i], report))
            return false;
        if (!rig->chips[i].core) {
            rig->chips[i] = link_stand_in();
            *lacking |= (uint8_t)(1 << i);
        }
    }
    return true;
}

void link_put_memory(wire *w, ctq_upload upload) {
    ctq_buffer *out = wire_begin(w);
    buffer_u8(out, upload.chip);
    wire_put_number(out, upload.address);
    buffer_put(out, upload.bytes, upload.size);
    wire_end(w, WIRE_MEMORY);
}

bool link_get_memory(wire_cursor *body, register_cache *chips, uint8_t lacking,
                     ctq_report *report) {
    uint8_t chip = wire_byte(body);
    if (chip < chips->rig.count && lacking >> chip & 1)
        return true;
    uint32_t address = wire_number(body);
    if (body->overrun || chip >= chips->rig.count ||
        (uint64_t)address + body->rest.size > chips->memory[chip].size)
        return ctq_fail(report, "a sample lies outside its chip's memory");
    register_cache_upload(chips,
                          (ctq_upload){chip, address, (uint32_t)body->rest.size, body->rest.bytes});
    return true;
}

// What repeats from frame to frame comes first and together, so that it deflates to little.
void link_put_frame(wire *w, register_cache *chips, const live_frame *live, uint8_t lacking,
                    nanoseconds early) {
    const ctq_frame *frame = &live->frame;
    const ctq_write *writes = frame->writes;
    uint32_t count = frame->write_count < LINK_MAX_WRITES ? frame->write_count : LINK_MAX_WRITES;
    ctq_buffer *out = wire_begin(w);
    put_time(out, early);
    buffer_u8(out, live->flags);
    wire_put_number(out, live->gain);
    wire_put_number(out, frame->duration);
    buffer_put(out, frame->muted, chips->rig.count);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++)
        kept += !(lacking >> writes[i].chip & 1);
    wire_put_number(out, kept);

    uint32_t times[CTQ_MAX_CHIPS] = {0};
    for (uint32_t i = 0; i < count; i++) {
        if (lacking >> writes[i].chip & 1)
            continue;
        buffer_u8(out, writes[i].chip);
        buffer_u8(out, writes[i].reg);
        wire_put_number(out, writes[i].time - times[writes[i].chip]);
        times[writes[i].chip] = writes[i].time;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (lacking >> writes[i].chip & 1)
            continue;
        wire_put_signed(out, writes[i].value - chips->values[writes[i].chip][writes[i].reg]);
        register_cache_write(chips, writes[i]);
    }
    if (live->flags & LIVE_TYPED)
        buffer_put(out, live->typed, chips->rig.count);
    wire_end(w, WIRE_FRAME);
}

static bool get_writes(wire_cursor *body, register_cache *chips, ctq_write *writes,
                       uint32_t count) {
    uint32_t times[CTQ_MAX_CHIPS] = {0};
    for (uint32_t i = 0; i < count && !body->overrun; i++) {
        uint8_t chip = wire_byte(body);
        if (chip >= chips->rig.count)
            return false;
        writes[i] = (ctq_write){.chip = chip, .reg = wire_byte(body)};
        writes[i].time = times[chip] += wire_number(body);
    }
    for (uint32_t i = 0; i < count && !body->overrun; i++) {
        uint32_t before = chips->values[writes[i].chip][writes[i].reg];
        writes[i].value = (uint16_t)(before + (uint32_t)wire_signed(body));
        register_cache_write(chips, writes[i]);
    }
    return !body->overrun;
}

bool link_get_frame(wire_cursor *body, register_cache *chips, ctq_write writes[LINK_MAX_WRITES],
                    live_frame *live, nanoseconds *early, ctq_report *report) {
    *early = get_time(body);
    *live = (live_frame){.chips = chips, .flags = wire_byte(body)};
    if (live->flags & LIVE_RESET)
        live->flags |= LIVE_IMMEDIATE;
    uint32_t gain = wire_number(body);
    ctq_frame *frame = &live->frame;
    frame->duration = wire_number(body);
    for (uint32_t chip = 0; chip < chips->rig.count; chip++)
        frame->muted[chip] = wire_byte(body);
    frame->write_count = wire_number(body);
    frame->writes = writes;
    live->gain = (uint16_t)gain;
    if (gain > LIVE_FULL_GAIN || frame->duration > CTQ_SECOND ||
        frame->write_count > LINK_MAX_WRITES)
        return ctq_fail(report, "a frame is too loud, too long or too full");
    if (!get_writes(body, chips, writes, frame->write_count))
        return ctq_fail(report, "a frame is cut short, or writes to a chip that is not there");
    for (uint32_t chip = 0; live->flags & LIVE_TYPED && chip < chips->rig.count; chip++)
        live->typed[chip] = wire_byte(body);
    return true;
}
