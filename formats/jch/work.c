// A work file's layout, and its place among the formats.

#include "formats/jch/work.h"

#include "lib/base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ADDRESS_SIZE = 2, JMP = 0x4c, FIRST_POINTER = 0x0fa0, FIRST_VARIABLE = 0x1006 };

static const struct {
    const char *name;
    uint16_t at;
    uint16_t least_size;
} pointers[] = {
    {"title", 0x0fa4, 1 + WORK_TITLE_SIZE},
    {"start_up", 0x0fa6, WORK_SONGS *WORK_SLOT_SIZE},
    {"pitches", 0x0fb8, NP_NOTES * 2},
    {"fine_tunes", 0x0fba, NP_VOICES},
    {"wave_notes", 0x0fbc, 1},
    {"wave_forms", 0x0fbe, 1},
    {"filter", 0x0fc0, NP_PROGRAM_SIZE},
    {"pulse", 0x0fc2, NP_PROGRAM_SIZE},
    {"instruments", 0x0fc4, NP_INSTRUMENT_ROWS *NP_INSTRUMENT_SIZE},
    {"list_1", 0x0fc6, 1},
    {"list_2", 0x0fc8, 1},
    {"list_3", 0x0fca, 1},
    {"sequences_low", 0x0fcc, WORK_SEQUENCES},
    {"sequences_high", 0x0fce, WORK_SEQUENCES},
    {"super", 0x0fd0, 2},
};

static size_t offset_of(uint32_t address) {
    return ADDRESS_SIZE + address - WORK_LOAD;
}

// Before version 10 a file has no mark, and its page of pointers is in another order.
static bool is_unmarked(byte_view bytes) {
    return view_u8(bytes, offset_of(WORK_VERSION)) == 0 &&
           view_le16(bytes, offset_of(FIRST_POINTER)) == FIRST_VARIABLE &&
           view_u8(bytes, offset_of(WORK_INIT)) == JMP &&
           view_u8(bytes, offset_of(WORK_PLAY)) == JMP;
}

bool work_version(byte_view bytes, char version[CTQ_NAME_SIZE]) {
    size_t at = offset_of(WORK_VERSION);
    bool is_marked = isdigit(view_u8(bytes, at + 1)) && view_u8(bytes, at + 2) == '.' &&
                     isalnum(view_u8(bytes, at + 3));
    view_text(bytes, at, JCH_VERSION_SIZE, version);
    if (!is_marked)
        snprintf(version, CTQ_NAME_SIZE, "9 or earlier");
    return view_le16(bytes, 0) == WORK_LOAD && (is_marked || is_unmarked(bytes));
}

uint16_t work_word(const work_file *work, uint32_t address) {
    return (uint16_t)(code_peek(&work->code, address) | code_peek(&work->code, address + 1) << 8);
}

uint16_t work_list(const work_file *work, uint32_t voice) {
    static const char *const names[NP_VOICES] = {"list_1", "list_2", "list_3"};
    return code_value(&work->code, names[voice]);
}

uint32_t work_list_end(const work_file *work, uint32_t voice) {
    uint32_t end = jch_table_end(&work->code, work_list(work, voice));
    return end < work->end ? end : work->end;
}

uint32_t work_slot(const work_file *work, uint32_t slot) {
    return code_value(&work->code, "start_up") + slot * WORK_SLOT_SIZE;
}

uint16_t work_sequence(const work_file *work, uint32_t number) {
    return code_word(&work->code, "sequences_low", "sequences_high", number);
}

bool work_has_voice_flags(const work_file *work) {
    return code_byte(&work->code, "title", 0);
}

static bool slot_is_used(const work_file *work, uint32_t slot) {
    for (uint32_t voice = 0; voice < NP_VOICES; voice++) {
        uint32_t list = work_word(work, work_slot(work, slot) + voice * ADDRESS_SIZE);
        if (list < work_list(work, voice) || list >= work_list_end(work, voice))
            return false;
    }
    return true;
}

uint32_t work_song_slots(const work_file *work, uint8_t slots[WORK_SONGS]) {
    uint32_t count = 0;
    for (uint8_t slot = 0; slot < WORK_SONGS && slot_is_used(work, slot); slot++) {
        slots[count++] = slot;
        if (work_has_voice_flags(work) &&
            code_peek(&work->code, work_slot(work, slot) + WORK_VOICES) & WORK_HAS_LOOPS)
            slot++;
    }
    return count;
}

static bool read_pointers(work_file *work, ctq_report *report) {
    bool valid = true;
    for (size_t i = 0; i < sizeof pointers / sizeof pointers[0]; i++) {
        uint16_t address = work_word(work, pointers[i].at);
        code_name(&work->code, pointers[i].name, address);
        if (work->player && (address < WORK_INIT || address + pointers[i].least_size > work->end))
            valid = ctq_fail(report, "the pointer at $%04X leads to $%04X, outside the file",
                             pointers[i].at, address);
    }
    code_name(&work->code, "sequences", (uint16_t)(work_sequence(work, 0) - WORK_SEQUENCE_HEADER));
    return valid;
}

work_file *work_open(byte_view bytes, ctq_report *report) {
    byte_view image = view_part(bytes, ADDRESS_SIZE, bytes.size);
    if (image.size > CODE_MEMORY_SIZE - WORK_LOAD) {
        ctq_fail(report, "the work file loads over the top of memory");
        return NULL;
    }
    work_file *work = calloc(1, sizeof *work);
    if (!work) {
        ctq_fail_memory(report);
        return NULL;
    }
    memcpy(work->memory + WORK_LOAD, image.bytes, image.size);
    work->end = WORK_LOAD + (uint32_t)image.size;
    work->code.memory = work->memory;
    work_version(bytes, work->version);
    work->player = jch_player_for(work->version);
    bool is_relative = work->player && strcmp(work->player->version, work->version) != 0;
    if (read_pointers(work, is_relative ? NULL : report))
        return work;
    work->player = NULL;
    if (is_relative)
        return work;
    free(work);
    return NULL;
}

static bool test(byte_view bytes) {
    char version[CTQ_NAME_SIZE];
    return work_version(bytes, version);
}

static bool host_on_own_code(ctq_file *file, const work_file *work, const char *reason,
                             ctq_report *report) {
    c64_tune *tune = work_tune(work, report);
    if (!tune)
        return false;
    file->program = &tune->program;
    format_not_editable(file->program, reason, report);
    return true;
}

c64_tune *work_tune(const work_file *work, ctq_report *report) {
    uint8_t slots[WORK_SONGS];
    uint32_t songs = work_song_slots(work, slots);
    c64_tune *tune = c64_tune_new(
        WORK_LOAD, (byte_view){work->memory + WORK_LOAD, work->end - WORK_LOAD}, report);
    if (!tune)
        return NULL;
    tune->init = WORK_INIT;
    tune->play = WORK_PLAY;
    tune->program.song_count = songs ? slots[songs - 1] + 1U : 1;
    if (work->memory[WORK_VERSION])
        work_title(work, tune->program.title);
    return tune;
}

void work_title(const work_file *work, char title[CTQ_NAME_SIZE]) {
    byte_view memory = {work->memory, work->end};
    uint8_t text[WORK_TITLE_SIZE];
    for (uint32_t i = 0; i < WORK_TITLE_SIZE; i++) {
        uint8_t byte = view_u8(memory, code_value(&work->code, "title") + 1U + i);
        text[i] = text_from_petscii(byte);
    }
    view_text((byte_view){text, sizeof text}, 0, sizeof text, title);
}

// The editor makes a frame's further calls itself, so the code alone does not show them.
static bool prove(const work_file *work, const ctq_module *module, ctq_report *report) {
    uint8_t slots[WORK_SONGS];
    uint32_t songs = work_song_slots(work, slots);
    c64_tune *tune = work_tune(work, report);
    if (!tune)
        return false;
    bool same = true;
    for (uint32_t song = 0; same && song < songs; song++)
        same = module->songs[song]->calls > 1 ||
               jch_prove(&tune->program, slots[song], module, song, work->idle_calls, report);
    tune->program.free(&tune->program);
    return same;
}

// Returns whether the driver plays the module as the file's code does. A literal reading takes the
// module's place if only that does.
static bool prove_either_reading(work_file *work, ctq_module **module, ctq_report *difference) {
    ctq_report first = {0};
    if (prove(work, *module, &first))
        return true;
    ctq_module *literal = work->build.count ? work_read(work, true, NULL) : NULL;
    bool same = literal && prove(work, literal, difference);
    ctq_module_free(same ? *module : literal);
    *module = same ? literal : *module;
    return same || ctq_fail(difference, "%s", first.error);
}

// A song that fails the proof is played by its own code. It still opens for editing, since an
// edit may be what made it fail. So does one whose code is unknown, and may need the editor to run.
static bool deliver(ctq_file *file, work_file *work, const ctq_load_options *options,
                    ctq_report *report) {
    ctq_report reason = {0};
    file->module = work->player ? work_read(work, false, &reason) : NULL;
    if (!file->module) {
        if (work->player && !work->build.count)
            return ctq_fail(report, "%s", reason.error);
        ctq_fail(&reason, "chiptrq has no driver for this build of NewPlayer %s", work->version);
        return host_on_own_code(file, work, reason.error, report);
    }
    if (options->skip_proof || prove_either_reading(work, &file->module, &reason))
        return true;
    if (options->want_module || !work->build.count) {
        ctq_note(report, "it does not play exactly as on its own code: %s", reason.error);
        return true;
    }
    ctq_module_free(file->module);
    file->module = NULL;
    c64_tune *tune = work_tune(work, report);
    file->program = tune ? &tune->program : NULL;
    ctq_note(report, "it plays on its own code, and will differ if edited: %s", reason.error);
    return tune;
}

static bool load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                 ctq_report *report) {
    work_file *work = work_open(bytes, report);
    bool loaded = work && deliver(file, work, options, report);
    free(work);
    if (file->module &&
        !ctq_module_attach(file->module, WORK_ATTACHMENT, bytes.bytes, (uint32_t)bytes.size, true))
        return ctq_fail_memory(report);
    return loaded;
}

static bool declines(const ctq_file *file, const ctq_save_options *options) {
    return work_template(file, options).size == 0;
}

const file_format format_jch = {
    .name = "jch",
    .title = "JCH work file",
    .extension = "prg",
    .test = test,
    .load = load,
    .save = work_save,
    .plain_steps = true,
    .declines = declines,
};
