#include "src/live/midi/asid.h"

#include "lib/player/core.h"

enum {
    SYSEX = 0xf0,
    MAKER = 0x2d,
    START = 0x4c,
    STOP = 0x4d,
    FIRST_SID = 0x4e,
    SECOND_SID = 0x50, // and so on
    SYSEX_END = 0xf7,

    BITS = 7, // in a MIDI byte
    MASK_BYTES = ASID_SLOTS / BITS,
    VOICES = 3,
    FIRST_CONTROL = ASID_REGISTERS - VOICES, // slot
    VOLUME = 0x18,                           // register
    // For one chip's frame. Samples played on the volume register would flood any MIDI line, so
    // after this only a register's last value is kept.
    MOST_MESSAGES = 4,
};

static const uint8_t slot_of[ASID_REGISTERS] = {0,  1,  2,  3,  22, 4,  5,  6,  7,  8,  9,  23, 10,
                                                11, 12, 13, 14, 15, 24, 16, 17, 18, 19, 20, 21};

static void send_command(const asid_writer *writer, uint8_t command) {
    writer->send(writer->user, (const uint8_t[]){SYSEX, MAKER, command, SYSEX_END}, 4);
}

// The slots that are filled, their top bits, and then their other bits.
static void flush(asid_writer *writer, uint32_t index) {
    asid_chip *chip = &writer->chips[index];
    uint8_t message[4 + 2 * MASK_BYTES + ASID_SLOTS] = {
        SYSEX, MAKER, (uint8_t)(index == 0 ? FIRST_SID : SECOND_SID + index - 1)};
    uint8_t *mask = message + 3, *top_bits = mask + MASK_BYTES, *end = top_bits + MASK_BYTES;
    if (!chip->filled)
        return;
    for (uint32_t slot = 0; slot < ASID_SLOTS; slot++) {
        if (!(chip->filled >> slot & 1))
            continue;
        mask[slot / BITS] |= (uint8_t)(1 << slot % BITS);
        top_bits[slot / BITS] |= (uint8_t)(chip->slots[slot] >> BITS << slot % BITS);
        *end++ = chip->slots[slot] & 0x7f;
    }
    *end++ = SYSEX_END;
    writer->send(writer->user, message, (size_t)(end - message));
    chip->filled = 0;
    chip->messages++;
}

static void put(asid_writer *writer, uint32_t index, uint8_t reg, uint8_t value) {
    asid_chip *chip = &writer->chips[index];
    uint32_t slot = slot_of[reg];
    bool control = slot >= FIRST_CONTROL;
    if (control && chip->filled >> slot & 1 &&
        (chip->filled >> (slot + VOICES) & 1 || chip->slots[slot] != value))
        slot += VOICES;
    if (chip->filled >> slot & 1 && chip->slots[slot] != value &&
        chip->messages + 1 < MOST_MESSAGES) {
        flush(writer, index);
        slot = slot_of[reg];
    }
    chip->filled |= 1U << slot;
    chip->slots[slot] = value;
}

static void write_register(asid_writer *writer, uint32_t index, const ctq_core *sid, uint8_t reg,
                           uint8_t value) {
    asid_chip *chip = &writer->chips[index];
    chip->registers[reg] = value;
    put(writer, index, reg, (uint8_t)sid->muted_value(chip->muted, reg, value));
}

// A real chip is not new when the song starts, so all its registers are cleared first.
static void start_afresh(asid_writer *writer, uint32_t count) {
    asid_silence(writer);
    send_command(writer, START);
    writer->count = count;
    writer->sounding = true;
    for (uint32_t index = 0; index < count; index++) {
        writer->chips[index] = (asid_chip){.filled = (1U << ASID_REGISTERS) - 1};
        flush(writer, index);
    }
}

static void write_chip(asid_writer *writer, uint32_t index, const ctq_core *sid,
                       const ctq_frame *frame, uint32_t place) {
    asid_chip *chip = &writer->chips[index];
    bool mutes_changed = chip->muted != frame->muted[place];
    chip->muted = frame->muted[place];
    chip->messages = 0;
    for (uint32_t reg = 0; reg < ASID_REGISTERS; reg++)
        if (reg == VOLUME ? !writer->sounding : mutes_changed && slot_of[reg] >= FIRST_CONTROL)
            write_register(writer, index, sid, (uint8_t)reg, chip->registers[reg]);
    for (const ctq_write *w = frame->writes; w && w < frame->writes + frame->write_count; w++)
        if (w->chip == place && w->reg < ASID_REGISTERS)
            write_register(writer, index, sid, w->reg, (uint8_t)w->value);
    flush(writer, index);
}

void asid_write(asid_writer *writer, const ctq_rig *rig, const ctq_frame *frame, uint8_t flags) {
    if (flags & LIVE_SUSPEND) {
        asid_silence(writer);
        return;
    }
    const ctq_core *sid = ctq_core_find("sid");
    uint32_t places[CTQ_MAX_CHIPS], count = 0;
    for (uint32_t place = 0; place < rig->count; place++)
        if (rig->chips[place].core == sid)
            places[count++] = place;
    if (flags & LIVE_RESET)
        start_afresh(writer, count);
    else if (!writer->sounding)
        send_command(writer, START);
    for (uint32_t index = 0; index < count; index++)
        write_chip(writer, index, sid, frame, places[index]);
    writer->sounding = true;
}

void asid_silence(asid_writer *writer) {
    if (!writer->sounding)
        return;
    for (uint32_t index = 0; index < writer->count; index++) {
        put(writer, index, VOLUME, writer->chips[index].registers[VOLUME] & 0xf0);
        flush(writer, index);
    }
    send_command(writer, STOP);
    writer->sounding = false;
}
