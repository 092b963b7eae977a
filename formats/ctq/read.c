// The file's outline, its header and its chips.

#include "formats/ctq/reader.h"
#include "lib/player/core.h"
#include "lib/song/parts.h"

#include <string.h>
#include <strings.h>

bool reader_track(text_reader *r, uint32_t *track) {
    scanner label = r->scan;
    uint32_t chip = 0;
    if (label.length > 2 && label.word[1] == ':') {
        chip = (uint32_t)(label.word[0] - '1');
        label.word += 2;
        label.length -= 2;
    }
    const ctq_chip_kind *kind = chip < r->module->chip_count ? r->module->chips[chip].kind : NULL;
    for (uint32_t voice = 0; kind && voice < kind->voice_count; voice++) {
        if (scan_is(&label, kind->voices[voice].label)) {
            *track = ctq_first_track(r->module, chip) + voice;
            scan_next(&r->scan);
            return true;
        }
    }
    return scan_expected(&r->scan, "one of the chips' tracks, as chip:label");
}

static bool read_title(text_reader *r) {
    return scan_name(&r->scan, r->module->title);
}

static bool read_author(text_reader *r) {
    return scan_name(&r->scan, r->module->author);
}

// Each of these lines adds one to the comment.
static bool read_comment(text_reader *r) {
    char *comment = r->module->comment;
    char line[CTQ_COMMENT_SIZE];
    scanner place = r->scan;
    if (!scan_text(&r->scan, "comment", line, sizeof line))
        return false;
    size_t used = strlen(comment);
    if (used + r->has_comment + strlen(line) >= CTQ_COMMENT_SIZE)
        return scan_fail(&place, "the comment is longer than %d bytes", CTQ_COMMENT_SIZE - 1);
    if (r->has_comment)
        comment[used++] = '\n';
    memcpy(comment + used, line, strlen(line) + 1);
    r->has_comment = true;
    return true;
}

static bool read_region(text_reader *r) {
    r->has_region = true;
    r->module->region = scan_is(&r->scan, "pal") ? CTQ_PAL : CTQ_NTSC;
    if (!scan_take(&r->scan, "pal") && !scan_take(&r->scan, "ntsc"))
        return scan_expected(&r->scan, "ntsc or pal");
    return true;
}

static bool read_rows(text_reader *r) {
    uint32_t rows = 0;
    if (!scan_hex(&r->scan, "a number of rows", 1, CTQ_MAX_ROWS, &rows))
        return false;
    r->module->pattern_length = (uint16_t)rows;
    return true;
}

static bool read_model(scanner *s, ctq_chip *chip) {
    for (uint8_t model = 0; ctq_core_model(chip->kind->core, model); model++) {
        if (scan_take(s, ctq_core_model(chip->kind->core, model))) {
            chip->model = model;
            return true;
        }
    }
    return scan_expected(s, "one of this chip's models");
}

static bool read_chip_setting(scanner *s, ctq_chip *chip) {
    const ctq_core *core = chip->kind->core;
    int32_t value = 0;
    bool good = false;
    if (scan_take(s, "model")) {
        good = read_model(s, chip);
    } else if (scan_take(s, "clock")) {
        good = scan_decimal(s, "a clock in Hz", (int32_t)core->min_clock, (int32_t)core->max_clock,
                            &value);
        chip->clock = (uint32_t)value;
    } else if (scan_take(s, "level")) {
        good = scan_decimal(s, "a level", 0, CTQ_MAX_LEVEL, &value);
        chip->level = (uint8_t)value;
    } else if (scan_take(s, "pan")) {
        good = scan_decimal(s, "a pan", -CTQ_MAX_PAN, CTQ_MAX_PAN, &value);
        chip->pan = (int8_t)value;
    } else if (scan_take(s, "width")) {
        good = scan_decimal(s, "a width", 0, CTQ_MAX_WIDTH, &value);
        chip->width = (uint8_t)value;
    } else {
        scan_expected(s, "model, clock, level, pan or width");
    }
    return good;
}

static bool add_chip(text_reader *r, const ctq_chip_kind *kind) {
    reader_list_fault(r);
    if (!ctq_module_add_chip(r->module, kind, &r->fault))
        return false;
    if (!r->has_region)
        r->module->region = r->module->chips[0].kind->region;
    return true;
}

// The kind that the line names after this keyword, or NULL.
static const ctq_chip_kind *kind_after(scanner line, const char *keyword) {
    bool named = scan_take(&line, keyword);
    for (uint32_t i = 0; named && ctq_chip_kind_at(i); i++)
        if (scan_is(&line, ctq_chip_kind_at(i)->name))
            return ctq_chip_kind_at(i);
    return NULL;
}

// In place of a chip line that is spoilt, takes the first kind that has a table but no chip.
// Without one, no track or step below can be placed.
static bool guess_chip(text_reader *r) {
    const ctq_chip_kind *later[CTQ_MAX_CHIPS] = {0};
    uint32_t count = 0;
    for (scanner line = r->scan; scan_next_line(&line);) {
        if (count < CTQ_MAX_CHIPS && kind_after(line, "chip"))
            later[count++] = kind_after(line, "chip");
        const ctq_chip_kind *kind = kind_after(line, "table");
        bool has_chip = !kind || module_bank(r->module, kind);
        for (uint32_t i = 0; i < count; i++)
            has_chip |= later[i] == kind;
        if (!has_chip) {
            bool added = add_chip(r, kind);
            r->scan.length = 0;
            return added;
        }
    }
    reader_give_up(r);
    return false;
}

static bool read_chip(text_reader *r) {
    scanner *s = &r->scan;
    ctq_module *module = r->module;
    if (r->chips_closed)
        return scan_fail(s, "every chip must come before the songs, patterns and tables");
    if (module->chip_count == CTQ_MAX_CHIPS)
        return scan_fail(s, "a module holds at most %d chips", CTQ_MAX_CHIPS);
    uint32_t index = 0;
    while (ctq_chip_kind_at(index) && !scan_take(s, ctq_chip_kind_at(index)->name))
        index++;
    if (!ctq_chip_kind_at(index)) {
        scan_expected(s, "the name of a chip");
        return guess_chip(r);
    }
    if (!add_chip(r, ctq_chip_kind_at(index)))
        return false;
    while (s->length)
        if (!read_chip_setting(s, &module->chips[module->chip_count - 1]))
            return false;
    return true;
}

static const struct {
    const char *keyword;
    bool (*read)(text_reader *r);
    bool needs_chips;
} sections[] = {
    {"title", read_title, false},    {"author", read_author, false},
    {"region", read_region, false},  {"rows", read_rows, false},
    {"chip", read_chip, false},      {"speeds", read_speeds, false},
    {"song", read_song, true},       {"mute", read_mute, true},
    {"order", read_order, true},     {"pattern", read_pattern, true},
    {"table", read_table, true},     {"sample", read_sample, true},
    {"keep", read_keep, false},      {"comment", read_comment, false},
    {"effects", read_effects, true},
};

enum { SECTIONS = sizeof sections / sizeof sections[0] };

bool reader_at_keyword(const scanner *s, bool roughly) {
    bool found = scan_is(s, "end");
    for (size_t i = 0; i < SECTIONS; i++)
        found |= roughly ? strncasecmp(s->word, sections[i].keyword, 3) == 0
                         : scan_is(s, sections[i].keyword);
    return found;
}

static bool read_section(text_reader *r) {
    scanner *s = &r->scan;
    for (size_t i = 0; i < SECTIONS; i++) {
        if (!scan_is(s, sections[i].keyword))
            continue;
        scanner keyword = *s;
        if (sections[i].needs_chips && r->module->chip_count == 0) {
            scan_fail(s, "a chip line must come before this");
            if (!guess_chip(r) || r->given_up)
                return false;
            *s = keyword;
        }
        r->chips_closed |= sections[i].needs_chips;
        scan_next(s);
        return sections[i].read(r);
    }
    return scan_expected(s, "a keyword such as song, pattern or table");
}

static void read_version(text_reader *r) {
    scanner *s = &r->scan;
    r->version = 1;
    if (!scan_take(s, "chiptrq"))
        scan_expected(s, "chiptrq");
    scanner place = *s;
    if (scan_decimal(s, "a format version", 1, INT16_MAX, &r->version) &&
        r->version > CTQ_TEXT_VERSION) {
        scan_fail(&place, "format version %d needs a newer chiptrq", r->version);
        reader_give_up(r);
    }
}

static void read_all(text_reader *r) {
    scanner *s = &r->scan;
    scanner end = *s;
    bool has_end = false;
    bool ended = false;
    read_version(r);
    for (reader_next_line(r); s->length; reader_next_line(r)) {
        if (ended) {
            scan_fail(s, "there is more after 'end'");
            reader_list_fault(r);
        }
        ended = scan_is(s, "end");
        has_end |= ended;
        end = ended ? *s : end;
        if (!scan_take(s, "end") && !read_section(r))
            reader_skip_rows(r);
        if (r->line_ended)
            reader_list_fault(r);
    }
    if (!has_end)
        scan_fail(s, "the file is cut short: its last line must be 'end'");
    if (r->module->chip_count == 0) {
        scan_fail(&end, "there is no chip line");
        reader_give_up(r);
    }
    reader_list_fault(r);
}

ctq_module *text_read_module(byte_view text, bool salvage, ctq_report *report) {
    text_reader r = {.module = module_bare(), .report = report, .salvage = salvage};
    if (!r.module) {
        ctq_fail_memory(report);
        return NULL;
    }
    reader_start(&r, text);
    read_all(&r);
    if (report && r.fault_count && !r.given_up)
        report->lost = true;
    if (!r.given_up && (salvage || r.fault_count == 0) &&
        (r.module->song_count > 0 || ctq_module_add_song(r.module, report)))
        return r.module;
    ctq_module_free(r.module);
    return NULL;
}
