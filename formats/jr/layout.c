#include "formats/jr/jr.h"

const jr_dialect jr_tracker = {.name = "trk",
                               .chips = 1,
                               .songs = 8,
                               .row_size = 4,
                               .last_pattern = 124,
                               .end_mark = 125,
                               .volume = 10,
                               .style = SN_JR_TRACKER};
const jr_dialect jr_tracker2 = {.name = "tr2",
                                .chips = 2,
                                .songs = 4,
                                .row_size = 8,
                                .last_pattern = 62,
                                .end_mark = 86,
                                .volume = 11,
                                .style = SN_TRACKER2};

// The programs put a song's page before its tempo; the manual says the opposite.
static bool tempo_comes_first(const jr_dialect *dialect, byte_view file) {
    for (uint32_t place = 0; place < 2; place++)
        for (uint32_t song = 0; song < dialect->songs; song++)
            if (view_u8(file, JR_ENTRIES + song * JR_ENTRY_SIZE + place) >= JR_PAGES)
                return place == 0;
    return view_u8(file, JR_PAGE_COUNT) == JR_PAGES;
}

jr_song jr_find_song(const jr_dialect *dialect, byte_view file, uint32_t song) {
    size_t entry = JR_ENTRIES + song * JR_ENTRY_SIZE;
    bool by_manual = tempo_comes_first(dialect, file);
    jr_song found = {.tempo_at = entry + !by_manual};
    view_text(file, entry + JR_NAME, JR_NAME_SIZE, found.name);
    // JR Tracker plays song n from page n, whatever its entry says. Tracker2 reads the entry.
    bool has_entry = found.name[0] || view_le16(file, entry);
    bool own_page = has_entry && (by_manual || dialect == &jr_tracker2);
    uint32_t page = own_page ? view_u8(file, entry + by_manual) % JR_PAGES : song;
    found.sequence_at = JR_SEQUENCE + page * JR_PAGE_SIZE;
    while (found.sequence_at + found.length < JR_PATTERNS &&
           view_u8(file, found.sequence_at + found.length))
        found.length++;
    return found;
}

uint64_t jr_row_time(const jr_dialect *dialect, uint32_t tempo) {
    if (dialect == &jr_tracker)
        return SN_TURNS(320 + 512 - 2 * tempo);
    uint32_t ticks = 10 - tempo / 25;
    return (ticks ? ticks : 1) * CTQ_SECOND / JR_TICKS_A_SECOND;
}

uint32_t jr_columns(const jr_dialect *dialect) {
    return dialect->chips * SN_TONES + 1;
}

static bool is_rhythm(const jr_dialect *dialect, uint32_t column) {
    return column == dialect->chips * SN_TONES;
}

uint32_t jr_column_track(const jr_dialect *dialect, uint32_t column) {
    if (is_rhythm(dialect, column))
        return dialect->chips * SN_VOICES - 1;
    return column / SN_TONES * SN_VOICES + column % SN_TONES;
}

size_t jr_cell_at(const jr_dialect *dialect, uint32_t pattern, uint32_t row, uint32_t column) {
    return JR_PATTERNS + ((pattern - 1) * JR_ROWS + row) * dialect->row_size + column;
}

ctq_cell jr_decode(const jr_dialect *dialect, uint32_t column, uint8_t byte) {
    ctq_cell cell = CTQ_EMPTY_CELL;
    bool second = dialect == &jr_tracker2;
    if (is_rhythm(dialect, column)) {
        if (second ? byte >= JR_RHYTHM : byte != 0)
            cell.note = byte % SN_PERIODIC;
        return cell;
    }
    uint32_t value = second ? byte % JR_LEGATO : byte;
    if (value == dialect->end_mark) {
        cell.command = SN_END_NOW;
    } else if (value == JR_OFF) {
        cell.note = CTQ_NOTE_OFF;
    } else if (value >= 1 && value <= JR_LAST_NOTE) {
        cell.note = (uint8_t)(value - 1);
        cell.tie = byte >= JR_LEGATO;
    }
    return cell;
}

int32_t jr_encode(const jr_dialect *dialect, uint32_t column, ctq_cell cell) {
    bool rhythm = is_rhythm(dialect, column);
    if (cell.command)
        return cell.command == SN_END_NOW && cell.note == CTQ_NONE && !rhythm ? dialect->end_mark
                                                                              : -1;
    if (cell.note == CTQ_NONE || (rhythm && cell.note == CTQ_NOTE_OFF))
        return 0;
    if (rhythm)
        return cell.note < SN_PERIODIC ? JR_RHYTHM + cell.note : -1;
    if (cell.note == CTQ_NOTE_OFF)
        return JR_OFF;
    // JR Tracker plays every note as if it were tied.
    return cell.note < JR_LAST_NOTE
               ? cell.note + 1 + (cell.tie && dialect == &jr_tracker2) * JR_LEGATO
               : -1;
}

// A real file's third letter may have been overwritten. So the test relies on the version, which no
// title holds.
static bool test(byte_view bytes) {
    return view_matches(bytes, 0, "PS") && view_u8(bytes, JR_VERSION) > 0 &&
           view_u8(bytes, JR_VERSION) < '\t';
}

static bool save_trk(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                     ctq_report *report) {
    return jr_save(&jr_tracker, file->module, options, out, report);
}

static bool save_tr2(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                     ctq_report *report) {
    return jr_save(&jr_tracker2, file->module, options, out, report);
}

// Their headers are the same, so one loader serves both.
const file_format format_trk = {.name = "trk",
                                .title = "JR Tracker song",
                                .extension = "trk",
                                .test = test,
                                .load = jr_load,
                                .save = save_trk,
                                .plain_steps = true};
const file_format format_tr2 = {.name = "tr2",
                                .title = "Tracker2 song",
                                .extension = "tr2",
                                .load = jr_load,
                                .save = save_tr2,
                                .plain_steps = true};
