// VGM, a log of register writes timed in samples at 44,100 Hz. Up to two of each kind in chips.h
// play; other chips are left out, with a note. A .vgz is the same gzipped, and arrives unpacked.

#include "formats/format.h"
#include "formats/vgm/layout.h"
#include "formats/vgm/read_log.h"
#include "formats/vgm/write.h"
#include "lib/base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A loop that packs more work than this into each sample would all but hang the player.
// A command is one unit of work, and so is the copying of BYTES_A_UNIT.
enum { MOST_WORK_A_SAMPLE = 16, BYTES_A_UNIT = 256, MOST_WORK = 2 * CTQ_MAX_FILE_SIZE };

// Offsets count from their own field, and 0 means none.
static uint64_t offset_at(byte_view bytes, size_t field) {
    uint32_t offset = view_le32(bytes, field);
    return offset ? (uint64_t)field + offset : 0;
}

// Reads one of the tags' UTF-16 strings, unless `out` has a text already.
static void read_tag(byte_view tags, uint32_t index, char out[CTQ_NAME_SIZE]) {
    uint8_t text[CTQ_NAME_SIZE + TEXT_MAX_BYTES];
    size_t size = 0;
    size_t at = TAGS_HEAD;
    if (out[0])
        return;
    for (; index > 0; at += 2)
        index -= view_le16(tags, at) == 0;
    for (uint32_t point; size < CTQ_NAME_SIZE && (point = view_le16(tags, at)) != 0; at += 2) {
        if (point >> 10 == 0xd800 >> 10 && view_le16(tags, at + 2) >> 10 == 0xdc00 >> 10) {
            at += 2;
            point = 0x10000 + ((point & 0x3ff) << 10 | (view_le16(tags, at) & 0x3ffU));
        } else if (point >> 11 == 0xd800 >> 11) {
            point = '?';
        }
        size += text_encode(point, text + size);
    }
    ctq_clean_text(out, CTQ_NAME_SIZE, text, size);
}

static void read_tags(ctq_program *program, byte_view bytes) {
    uint64_t at = offset_at(bytes, AT_TAGS);
    if (at >= bytes.size || !view_matches(bytes, (size_t)at, "Gd3 "))
        return;
    byte_view tags = view_part(bytes, (size_t)at, bytes.size);
    for (uint32_t i = TAG_TITLE; i < TAG_GAME + 2; i++)
        read_tag(tags, i, program->title);
    for (uint32_t i = TAG_AUTHOR; i < TAG_AUTHOR + 2; i++)
        read_tag(tags, i, program->author);
}

// From version 1.70: the entries of a list of second chips' clocks, or of volumes.
static byte_view extra_list(const vgm_log *log, byte_view header, size_t field, size_t entry_size) {
    uint64_t extra = log->version >= 0x170 ? offset_at(header, AT_EXTRA_HEADER) : 0;
    if (extra == 0 || extra >= header.size || view_le32(header, (size_t)extra) < field + 4)
        return (byte_view){0};
    uint64_t list = offset_at(header, (size_t)extra + field);
    if (list == 0 || list >= header.size)
        return (byte_view){0};
    return view_part(header, (size_t)list + 1, view_u8(header, (size_t)list) * entry_size);
}

static uint32_t second_clock(const vgm_log *log, byte_view header, const core_vgm *vgm,
                             uint32_t first) {
    enum { ENTRY = 5 };
    byte_view list = extra_list(log, header, EXTRA_CLOCKS, ENTRY);
    for (size_t at = 0; view_has(list, at, ENTRY); at += ENTRY)
        if (view_u8(list, at) == vgm->id && view_le32(list, at + 1) & CLOCK_BITS)
            return view_le32(list, at + 1) & CLOCK_BITS;
    return first;
}

// The whole log's volume is in steps of 1/32 of a doubling, from -63, which stands for -64, to 192.
static uint8_t level_of(const vgm_log *log, byte_view header, const core_vgm *vgm, bool second,
                        ctq_report *report) {
    enum { ENTRY = 4, RELATIVE = 0x8000, LOUDEST = 0xc0 };
    int steps = log->version >= 0x150 ? view_u8(header, AT_VOLUME) : 0;
    steps = steps == LOUDEST + 1 ? -64 : steps > LOUDEST ? steps - 0x100 : steps;
    double level = 100 * exp2(steps / 32.0);
    byte_view list = extra_list(log, header, EXTRA_VOLUMES, ENTRY);
    for (size_t at = 0; view_has(list, at, ENTRY); at += ENTRY) {
        uint16_t volume = view_le16(list, at + 2);
        if (view_u8(list, at) == vgm->id && view_u8(list, at + 1) % 2 == second)
            level *= (double)(volume % RELATIVE) / (volume & RELATIVE ? 0x100 : vgm->usual_volume);
    }
    if (level > CTQ_MAX_LEVEL)
        ctq_note(report, "its header asks for a volume of %.0f%%; the most is %d%%", level,
                 CTQ_MAX_LEVEL);
    return (uint8_t)fmin(level + 0.5, CTQ_MAX_LEVEL);
}

static bool add_chips(vgm_log *log, uint8_t kind, byte_view header, ctq_report *report) {
    const ctq_core *core = log->kinds.cores[kind];
    const core_vgm *vgm = core->vgm;
    for (uint32_t i = 0; i < VGM_MAX_CODES && vgm->codes[i]; i++)
        log->kind_of_code[vgm->codes[i]] = kind;
    const uint32_t field = view_le32(header, vgm->clock_field);
    vgm_chip_header stated = {
        .wiring = {.core = core,
                   .clock = field & CLOCK_BITS,
                   .region = (uint8_t)log->program.region,
                   .width = 100},
        .clock_factor = 1,
        .two = field & TWO_CHIPS,
    };
    if (stated.wiring.clock == 0)
        return true;
    vgm->read_header(header, log->version, &stated, report);
    log->program.region = (ctq_region)stated.wiring.region;
    log->variants[kind] = stated.variant;
    ctq_rig *rig = &log->program.rig;
    for (int second = 0; second <= stated.two; second++) {
        ctq_wiring wiring = stated.wiring;
        if (second)
            wiring.clock = second_clock(log, header, vgm, wiring.clock);
        uint64_t clock = wiring.clock * stated.clock_factor;
        if (clock < core->min_clock || clock > core->max_clock)
            return ctq_fail_at(report, vgm->clock_field,
                               "the %s's clock of %u Hz is outside %u to %u", core->name,
                               wiring.clock, core->min_clock, core->max_clock);
        wiring.clock = (uint32_t)clock;
        wiring.level = level_of(log, header, vgm, second, report);
        log->chips[kind][second] = (uint8_t)rig->count;
        rig->chips[rig->count++] = wiring;
    }
    return true;
}

static bool read_header(vgm_log *log, byte_view bytes, ctq_report *report) {
    if (bytes.size < SHORT_HEADER)
        return ctq_fail_at(report, bytes.size, "the VGM header is cut short");
    log->version = view_le32(bytes, AT_VERSION);
    uint64_t start = log->version >= 0x150 ? offset_at(bytes, AT_DATA) : 0;
    if (start == 0)
        start = SHORT_HEADER;
    if (start < AT_DATA + 4 || start >= bytes.size)
        return ctq_fail_at(report, AT_DATA, "the commands would start outside the file");
    log->start = (size_t)start;

    byte_view header = view_part(bytes, 0, log->start);
    bool pal = view_le32(header, AT_FRAME_RATE) == 50;
    log->program.region = pal ? CTQ_PAL : CTQ_NTSC;
    memset(log->chips, VGM_ABSENT, sizeof log->chips);
    memset(log->kind_of_code, VGM_ABSENT, sizeof log->kind_of_code);
    log->kinds = vgm_list_kinds();
    for (uint8_t kind = 0; kind < log->kinds.count; kind++)
        if (!add_chips(log, kind, header, report))
            return false;
    if (view_u8(header, AT_LOOP_BASE) || (view_u8(header, AT_LOOP_FACTOR) | 0x10) != 0x10)
        ctq_note(report,
                 "its loop base and loop modifier are not used: it loops as often as you ask");
    log->frame_samples = VGM_RATE / (pal || log->program.region == CTQ_PAL ? 50U : 60U);
    if (log->program.rig.count > 0)
        return true;
    char names[VGM_NAMES_SIZE];
    vgm_name_kinds(false, names, sizeof names);
    return ctq_fail_at(report, AT_FIRST_CLOCK, "this VGM has neither %s", names);
}

typedef struct {
    uint64_t samples;
    uint64_t work;
} vgm_tally;

static void settle_loop(vgm_log *log, uint64_t wanted, vgm_tally loop, ctq_report *report) {
    if (wanted == 0)
        return;
    if (log->loop == 0)
        ctq_note(report, "its loop point is not at a command; it plays once");
    else if (loop.samples == 0 || loop.work > loop.samples * MOST_WORK_A_SAMPLE) {
        ctq_note(report, "its loop takes next to no time; it plays once");
        log->loop = 0;
    }
}

// Reads the whole log once, so that playing it cannot fail.
static bool check_commands(vgm_log *log, ctq_report *report) {
    const uint64_t loop = offset_at(buffer_view(&log->bytes), AT_LOOP);
    vgm_tally tally = {0}; // since the loop point
    bool foreign = false;
    bool waited = false;
    vgm_command command;
    for (size_t at = log->start;; at += command.size) {
        if (at == loop) {
            log->loop = at;
            tally = (vgm_tally){0};
        }
        vgm_read_command(log, at, &command);
        if (command.action == VGM_UNKNOWN)
            return ctq_fail_at(report, at, "$%02X is not a VGM command", log->bytes.bytes[at]);
        if (command.action == VGM_CUT_SHORT)
            ctq_note(report, "the file is cut short; it plays as far as it goes");
        if (command.action == VGM_END || command.action == VGM_CUT_SHORT)
            break;
        if (command.action == VGM_WAIT && !waited)
            log->framed = command.number == 0;
        waited |= command.action == VGM_WAIT;
        if (command.action == VGM_WAIT || command.action == VGM_FOREIGN)
            tally.samples += command.number;
        if (command.action == VGM_BANK)
            buffer_put(&log->banks[command.kind], command.data.bytes, command.data.size);
        foreign |= command.action == VGM_FOREIGN;
        tally.work +=
            1 + (command.data.size < UINT16_MAX ? command.data.size : UINT16_MAX) / BYTES_A_UNIT;
        if (tally.work > MOST_WORK)
            return ctq_fail_at(report, at, "it copies more sample memory than any music needs");
    }
    if (foreign)
        ctq_note(report, "what it has for other chips, and any sample streams or compressed "
                         "samples, are left out");
    settle_loop(log, loop, tally, report);
    for (uint32_t kind = 0; kind < log->kinds.count; kind++)
        if (log->banks[kind].failed)
            return ctq_fail_memory(report);
    return true;
}

static void free_log(ctq_program *program) {
    vgm_log *log = (vgm_log *)program;
    ctq_buffer_free(&log->bytes);
    for (uint32_t kind = 0; kind < log->kinds.count; kind++)
        ctq_buffer_free(&log->banks[kind]);
    free(log);
}

static bool test(byte_view bytes) {
    return view_matches(bytes, 0, "Vgm ");
}

static bool load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                 ctq_report *report) {
    (void)options;
    vgm_log *log = calloc(1, sizeof *log);
    if (!log)
        return ctq_fail_memory(report);
    log->program =
        (ctq_program){.song_count = 1, .open = vgm_open, .measure = vgm_measure, .free = free_log};
    file->program = &log->program;
    if (!read_header(log, bytes, report))
        return false;
    buffer_put(&log->bytes, bytes.bytes, bytes.size);
    if (!buffer_extend(&log->bytes, VGM_PADDING))
        return ctq_fail_memory(report);
    log->bytes.size = bytes.size;
    read_tags(&log->program, bytes);
    return check_commands(log, report);
}

const file_format format_vgm = {
    .name = "vgm",
    .title = "VGM log",
    .extension = "vgm",
    .saves_programs = true,
    .test = test,
    .load = load,
    .save = vgm_write,
};

const file_format format_vgz = {
    .name = "vgz",
    .title = "gzipped VGM log",
    .extension = "vgz",
    .saves_programs = true,
    .save = vgm_write_gzipped,
};
