// A work file's layout, and its place among the formats.

#include "formats/jch/work.h"

#include "lib/base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { ADDRESS_SIZE = 2 };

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

bool work_version(byte_view bytes, char version[CTQ_NAME_SIZE]) {
    size_t at = ADDRESS_SIZE + WORK_VERSION - WORK_LOAD;
    view_text(bytes, at, JCH_VERSION_SIZE, version);
    return view_le16(bytes, 0) == WORK_LOAD && isdigit(view_u8(bytes, at + 1)) &&
           view_u8(bytes, at + 2) == '.' && isalnum(view_u8(bytes, at + 3));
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
    for (uint32_t i = 0; jch_player_at(i); i++)
        if (strcmp(jch_player_at(i)->version, work->version) == 0)
            work->player = jch_player_at(i);
    if (read_pointers(work, report))
        return work;
    free(work);
    return NULL;
}

static bool test(byte_view bytes) {
    char version[CTQ_NAME_SIZE];
    return work_version(bytes, version);
}

static bool host_on_own_code(ctq_file *file, const work_file *work, ctq_report *report) {
    c64_tune *tune = work_tune(work, report);
    if (!tune)
        return false;
    file->program = &tune->program;
    ctq_report reason = {0};
    ctq_fail(&reason, "chiptrq has no driver for this build of NewPlayer %s", work->version);
    format_not_editable(file->program, reason.error, report);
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

static bool load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                 ctq_report *report) {
    (void)options;
    work_file *work = work_open(bytes, report);
    if (!work)
        return false;
    if (work->player)
        file->module = work_read(work, report);
    bool loaded = work->player ? file->module != NULL : host_on_own_code(file, work, report);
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
