#include "formats/vgm/read_log.h"

#include "formats/vgm/layout.h"

#include <stdlib.h>

enum { LONGEST_WRITE = 4 };                   // bytes in a chip's command
enum { MAX_WRITES = 2048, MAX_UPLOADS = 16 }; // in a frame; more than that start another

// Of a command that is for some other chip; 0 if there is no such command.
static size_t foreign_size(uint8_t code, uint32_t version) {
    static const uint8_t stream_sizes[] = {5, 5, 6, 11, 2, 5};
    if (code >= 0xa0)
        return code >= 0xe0 ? 5 : code >= 0xc0 ? 4 : 3;
    if (code >= STREAMS)
        return code < STREAMS + sizeof stream_sizes ? stream_sizes[code - STREAMS] : 0;
    if (code < 0x30 || code >= 0x60)
        return 0;
    return code < 0x40 || (code < 0x4f && version < 0x160) ? 2 : 3;
}

static uint32_t view_le24(byte_view view, size_t offset) {
    return view_le32(view, offset) & 0xffffff;
}

static vgm_command data_block(const vgm_log *log, byte_view rest) {
    const uint8_t type = view_u8(rest, 2);
    const uint32_t size = view_le32(rest, 3) & INT32_MAX;
    vgm_command command = {VGM_NOTHING, BLOCK_HEAD + (size_t)size,
                           .second = view_le32(rest, 3) > INT32_MAX,
                           .data = view_part(rest, BLOCK_HEAD, size)};
    for (uint8_t kind = 0; kind < log->kinds.count; kind++) {
        const ctq_core *core = log->kinds.cores[kind];
        if (core->samples && type == core->vgm->bank_block) {
            command.action = VGM_BANK;
            command.kind = kind;
        } else if (core->samples && type == core->vgm->memory_block && size > 2) {
            command.action = VGM_MEMORY;
            command.kind = kind;
            command.number = view_le16(command.data, 0);
            command.data = view_part(command.data, 2, size);
        } else if (core->samples && type == core->vgm->bank_block + COMPRESSED_BANKS) {
            command.action = VGM_FOREIGN;
        }
    }
    return command;
}

static vgm_command bank_copy(const vgm_log *log, byte_view rest) {
    for (uint8_t kind = 0; kind < log->kinds.count; kind++) {
        const ctq_core *core = log->kinds.cores[kind];
        if (core->samples && (view_u8(rest, 2) & 0x7f) == core->vgm->bank_block)
            return (vgm_command){VGM_BANK_COPY,
                                 BANK_COPY_SIZE,
                                 .number = view_le24(rest, 6),
                                 .kind = kind,
                                 .second = view_u8(rest, 2) >> 7,
                                 .bank_offset = view_le24(rest, 3),
                                 .data.size = ((view_le24(rest, 9) - 1) & 0xffffff) + 1};
    }
    return (vgm_command){.action = VGM_FOREIGN, .size = BANK_COPY_SIZE};
}

static bool is_for_our_chip(const core_vgm *vgm, const uint8_t *at) {
    vgm_port scratch[2] = {0};
    vgm_chip_write write;
    return vgm->read_command(at, scratch, &write);
}

static vgm_command rare_command(const vgm_log *log, byte_view rest) {
    uint8_t code = view_u8(rest, 0);
    if (code == END)
        return (vgm_command){.action = VGM_END, .size = 1};
    if (code == DATA_BLOCK)
        return data_block(log, rest);
    if (code == BANK_COPY)
        return bank_copy(log, rest);
    if ((code & 0xf0) == DAC_WAITS)
        return (vgm_command){VGM_FOREIGN, 1, .number = code & 0x0fU};
    if (code == 0) // padding
        return (vgm_command){.action = VGM_NOTHING, .size = 1};
    size_t size = foreign_size(code, log->version);
    return (vgm_command){.action = size ? VGM_FOREIGN : VGM_UNKNOWN, .size = size};
}

// The padding lets a short command be read before its size is checked. The common ones are filled
// in field by field: a whole struct would be built and then copied, which stalls the processor.
void vgm_read_command(const vgm_log *log, size_t offset, vgm_command *command) {
    const uint8_t *at = log->bytes.bytes + offset;
    const size_t left = log->bytes.size - offset;
    const uint8_t kind = log->kind_of_code[at[0]];
    *command = (vgm_command){.action = VGM_WAIT, .size = 1};
    if (kind != VGM_ABSENT) {
        const core_vgm *vgm = log->kinds.cores[kind]->vgm;
        command->action = is_for_our_chip(vgm, at) ? VGM_WRITE : VGM_FOREIGN;
        command->size = vgm->command_size;
        command->kind = kind;
        command->data.bytes = at;
    } else if (at[0] == WAIT) {
        command->size = 3;
        command->number = (uint32_t)(at[1] | at[2] << 8);
        command->ends_frame = true;
    } else if (at[0] == WAIT_NTSC || at[0] == WAIT_PAL) {
        command->number = VGM_RATE / (at[0] == WAIT_PAL ? 50U : 60U);
        command->ends_frame = true;
    } else if ((at[0] & 0xf0) == SHORT_WAITS) {
        command->number = (at[0] & 0x0fU) + 1;
    } else {
        *command = rare_command(log, (byte_view){at, left});
    }
    if (command->size > left)
        command->action = VGM_CUT_SHORT;
}

typedef struct {
    ctq_source source;
    const vgm_log *log;
    size_t offset;
    uint64_t now; // in samples, at the start of the frame
    uint64_t due; // when the next command is
    bool set_up;
    bool ended;
    vgm_port ports[CORE_COUNT][2];
    ctq_frame frame;
    ctq_write writes[MAX_WRITES + 1]; // the last command may make two
    ctq_upload uploads[MAX_UPLOADS];
} vgm_source;

// Rounded up, so that at the log's own rate each write falls on its own sample.
static uint64_t time_of(uint64_t samples) {
    return samples / VGM_RATE * CTQ_SECOND +
           (samples % VGM_RATE * CTQ_SECOND + VGM_RATE - 1) / VGM_RATE;
}

static void put(vgm_source *player, uint32_t time, uint8_t chip, uint32_t reg, uint16_t value) {
    if (chip != VGM_ABSENT)
        player->writes[player->frame.write_count++] = (ctq_write){time, chip, (uint8_t)reg, value};
}

// False if the command is for a chip that we lack.
static bool put_command(vgm_source *player, uint32_t time, uint8_t kind, const uint8_t *command) {
    vgm_chip_write write;
    if (!player->log->kinds.cores[kind]->vgm->read_command(command, player->ports[kind], &write))
        return false;
    if (write.ignored)
        return true;
    const uint8_t chip = player->log->chips[kind][write.second];
    if (write.completes && player->frame.write_count > 0) {
        const ctq_write *last = &player->writes[player->frame.write_count - 1];
        if (last->time == time && last->chip == chip && last->reg == write.reg)
            player->frame.write_count--;
    }
    put(player, time, chip, write.reg, write.value);
    if (write.and_reg)
        put(player, time, chip, write.and_reg, write.and_value);
    return true;
}

static void put_memory(vgm_source *player, const vgm_command *command) {
    const vgm_log *log = player->log;
    const ctq_core *core = log->kinds.cores[command->kind];
    const uint32_t first = core->samples->address;
    uint8_t chip = log->chips[command->kind][command->second];
    byte_view data = command->data;
    if (command->action == VGM_BANK_COPY)
        data = view_part(buffer_view(&log->banks[command->kind]), command->bank_offset, data.size);
    uint32_t below = command->number < first ? first - command->number : 0;
    uint32_t address = command->number + below - first;
    if (chip == VGM_ABSENT || data.size <= below || address >= core->memory_size)
        return;
    data = view_part(data, below, core->memory_size - address);
    player->uploads[player->frame.upload_count++] =
        (ctq_upload){chip, address, (uint32_t)data.size, data.bytes};
}

static void put_set_up(vgm_source *player) {
    for (uint32_t chip = 0; chip < player->source.rig.count; chip++) {
        const core_vgm *vgm = player->source.rig.chips[chip].core->vgm;
        for (uint32_t i = 0; i < vgm->set_up_count; i++)
            put(player, 0, (uint8_t)chip, vgm->set_up[i].reg, vgm->set_up[i].value);
    }
}

static void put_silence(vgm_source *player) {
    const vgm_log *log = player->log;
    for (uint32_t kind = log->kinds.count; kind-- > 0;) {
        const core_vgm *vgm = log->kinds.cores[kind]->vgm;
        for (uint32_t second = 0; second < 2; second++)
            for (uint32_t i = 0; i < vgm->silence_count; i++)
                put(player, 0, log->chips[kind][second], vgm->silence[i].reg,
                    vgm->silence[i].value);
    }
}

static bool is_over(vgm_action action) {
    return action == VGM_END || action == VGM_CUT_SHORT || action == VGM_UNKNOWN;
}

// Most of a log is runs of plain writes, which are quicker to play without a vgm_command.
static void run_plain_writes(vgm_source *player, uint32_t time) {
    const vgm_log *log = player->log;
    const uint8_t *at = log->bytes.bytes + player->offset;
    const size_t end = player->offset < log->loop ? log->loop : log->bytes.size;
    const uint8_t *last = log->bytes.bytes + end - LONGEST_WRITE;
    while (at <= last && player->frame.write_count < MAX_WRITES) {
        const uint8_t kind = log->kind_of_code[at[0]];
        if (kind == VGM_ABSENT || !put_command(player, time, kind, at))
            break;
        at += log->kinds.cores[kind]->vgm->command_size;
    }
    player->offset = (size_t)(at - log->bytes.bytes);
}

// False, with nothing done, if the command has to wait for another frame.
static bool obey(vgm_source *player, const vgm_command *command, uint32_t time) {
    if (is_over(command->action) || player->frame.write_count >= MAX_WRITES)
        return false;
    if (command->action == VGM_WAIT || command->action == VGM_FOREIGN) {
        player->due += command->number;
    } else if (command->action == VGM_WRITE) {
        put_command(player, time, command->kind, command->data.bytes);
    } else if (command->action == VGM_MEMORY || command->action == VGM_BANK_COPY) {
        if (time > 0 || player->frame.upload_count == MAX_UPLOADS)
            return false;
        put_memory(player, command);
    }
    return true;
}

// Obeys the commands that are due before `end`, and returns where the frame ends. That is sooner
// if it fills up, at an upload, and at both ends of the loop.
static uint64_t run_commands(vgm_source *player, uint64_t end) {
    const uint64_t start = time_of(player->now);
    while (player->due < end) {
        uint32_t time = (uint32_t)(time_of(player->due) - start);
        if (time == 0 || player->offset != player->log->loop)
            run_plain_writes(player, time);
        if (time > 0 && player->offset == player->log->loop)
            return player->due;
        vgm_command command;
        vgm_read_command(player->log, player->offset, &command);
        if (!obey(player, &command, time))
            return player->due;
        player->offset += command.size;
        if (command.ends_frame && player->log->framed && player->due < end)
            return player->due;
    }
    return end;
}

static bool is_at_end(const vgm_source *player) {
    const vgm_log *log = player->log;
    if (player->offset + LONGEST_WRITE <= log->bytes.size &&
        log->kind_of_code[log->bytes.bytes[player->offset]] != VGM_ABSENT)
        return false;
    vgm_command command;
    vgm_read_command(log, player->offset, &command);
    return player->due == player->now && is_over(command.action);
}

static void fill_frame(vgm_source *player) {
    if (!player->ended && is_at_end(player)) {
        player->offset = player->log->loop;
        player->ended = player->log->loop == 0;
        if (player->ended)
            put_silence(player);
    }
    uint64_t end = player->now +
                   (player->log->framed && !player->ended ? VGM_RATE : player->log->frame_samples);
    if (!player->ended)
        end = run_commands(player, end);
    player->frame.duration = (uint32_t)(time_of(end) - time_of(player->now));
    player->now = end;
}

static ctq_status next_frame(ctq_source *source, ctq_frame *frame, ctq_report *report) {
    (void)report;
    vgm_source *player = (vgm_source *)source;
    player->frame = (ctq_frame){.writes = player->writes, .uploads = player->uploads};
    if (player->set_up || player->log->framed)
        fill_frame(player);
    else
        put_set_up(player);
    player->set_up = true;
    *frame = player->frame;
    return player->ended ? CTQ_ENDED : CTQ_PLAYING;
}

static void free_source(ctq_source *source) {
    free(source);
}

ctq_source *vgm_open(const ctq_program *program, uint32_t song, ctq_report *report) {
    (void)song;
    vgm_source *player = calloc(1, sizeof *player);
    if (!player) {
        ctq_fail_memory(report);
        return NULL;
    }
    player->source = (ctq_source){program->rig, next_frame, free_source};
    player->log = (const vgm_log *)program;
    player->offset = player->log->start;
    for (uint32_t kind = 0; kind < player->log->kinds.count; kind++)
        player->ports[kind][0].variant = player->ports[kind][1].variant =
            player->log->variants[kind];
    return &player->source;
}

bool vgm_measure(const ctq_program *program, uint32_t song, ctq_length *length,
                 ctq_report *report) {
    vgm_source *player = (vgm_source *)vgm_open(program, song, report);
    if (!player)
        return false;
    const vgm_log *log = player->log;
    const uint64_t longest = (uint64_t)CTQ_MAX_SECONDS * VGM_RATE;
    ctq_frame frame;
    *length = (ctq_length){.ending = log->loop ? CTQ_LOOPS : CTQ_STOPS};
    next_frame(&player->source, &frame, report);
    for (; !is_at_end(player) && player->now < longest; length->frames++) {
        if (player->offset <= log->loop) {
            length->loop_frame = length->frames;
            length->loop_time = time_of(player->now);
        }
        next_frame(&player->source, &frame, report);
    }
    if (!is_at_end(player))
        *length = (ctq_length){.ending = CTQ_ENDLESS, .frames = length->frames};
    length->time = time_of(player->now < longest ? player->now : longest);
    free(player);
    return true;
}
