// The file's outline, its header and its chips.

#include "formats/ctq/reader.h"
#include "lib/player/core.h"
#include "lib/song/parts.h"

#include <string.h>
#include <strings.h>

bool reader_next_line(text_reader *r) {
    if (!scan_line_end(&r->scan))
        return false;
    scan_next_line(&r->scan);
    return true;
}

bool reader_in_rows(const text_reader *r) {
    const scanner *s = &r->scan;
    return scan_is_hex(s) || (s->length && s->word[0] >= '0' && s->word[0] <= '9');
}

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
    return scan_name(&r->scan, r->module->title) && reader_next_line(r);
}

static bool read_author(text_reader *r) {
    return scan_name(&r->scan, r->module->author) && reader_next_line(r);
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
    return reader_next_line(r);
}

static bool read_region(text_reader *r) {
    r->has_region = true;
    r->module->region = scan_is(&r->scan, "pal") ? CTQ_PAL : CTQ_NTSC;
    if (!scan_take(&r->scan, "pal") && !scan_take(&r->scan, "ntsc"))
        return scan_expected(&r->scan, "ntsc or pal");
    return reader_next_line(r);
}

static bool read_rows(text_reader *r) {
    uint32_t rows = 0;
    if (!scan_hex(&r->scan, "a number of rows", 1, CTQ_MAX_ROWS, &rows))
        return false;
    r->module->pattern_length = (uint16_t)rows;
    return reader_next_line(r);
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
    if (!ctq_chip_kind_at(index))
        return scan_expected(s, "the name of a chip");
    if (!ctq_module_add_chip(module, ctq_chip_kind_at(index), s->report))
        return false;
    if (!r->has_region)
        module->region = module->chips[0].kind->region;
    while (s->length)
        if (!read_chip_setting(s, &module->chips[module->chip_count - 1]))
            return false;
    return reader_next_line(r);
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

static bool read_section(text_reader *r) {
    for (size_t i = 0; i < sizeof sections / sizeof sections[0]; i++) {
        if (!scan_is(&r->scan, sections[i].keyword))
            continue;
        if (sections[i].needs_chips && r->module->chip_count == 0)
            return scan_fail(&r->scan, "a chip line must come before this");
        r->chips_closed |= sections[i].needs_chips;
        scan_next(&r->scan);
        return sections[i].read(r);
    }
    return scan_expected(&r->scan, "a keyword such as song, pattern or table");
}

static bool read_version(text_reader *r) {
    scanner *s = &r->scan;
    if (!scan_take(s, "chiptrq"))
        return scan_expected(s, "chiptrq");
    scanner place = *s;
    if (!scan_decimal(s, "a format version", 1, INT16_MAX, &r->version))
        return false;
    if (r->version > CTQ_TEXT_VERSION)
        return scan_fail(&place, "format version %d needs a newer chiptrq", r->version);
    return reader_next_line(r);
}

static bool read_all(text_reader *r) {
    scanner *s = &r->scan;
    if (!read_version(r))
        return false;
    while (s->length && !scan_is(s, "end"))
        if (!read_section(r))
            return false;
    if (!s->length)
        return scan_fail(s, "the file is cut short: its last line must be 'end'");
    if (r->module->chip_count == 0)
        return scan_fail(s, "there is no chip line");
    scan_next(s);
    if (!reader_next_line(r))
        return false;
    if (s->length)
        return scan_fail(s, "there is more after 'end'");
    return r->module->song_count > 0 || ctq_module_add_song(r->module, s->report);
}

ctq_module *text_read_module(byte_view text, ctq_report *report) {
    text_reader r = {.module = module_bare()};
    scan_start(&r.scan, (const char *)text.bytes, text.size, report);
    if (r.module ? read_all(&r) : ctq_fail_memory(report))
        return r.module;
    ctq_module_free(r.module);
    return NULL;
}
