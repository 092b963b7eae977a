// Loads a song or an instrument.

#include "formats/goattracker/sng.h"
#include "lib/song/parts.h"

#include <stdio.h>

typedef struct {
    byte_view bytes;
    size_t at;
    ctq_report *report;
    uint32_t version;
    uint32_t song_count;
    uint32_t track_count;
    uint32_t pattern_count;
    byte_view pieces[SNG_PIECES];
} sng_reader;

// Finding the pieces.

static bool take(sng_reader *reader, uint32_t piece, size_t size, const char *what) {
    if (!view_has(reader->bytes, reader->at, size))
        return ctq_fail_at(reader->report, reader->at, "the file is cut short in %s", what);
    reader->pieces[piece] = view_part(reader->bytes, reader->at, size);
    reader->at += size;
    return true;
}

static size_t count_here(const sng_reader *reader) {
    return view_u8(reader->bytes, reader->at);
}

static bool take_count(sng_reader *reader, uint32_t *count, uint32_t most, const char *what) {
    if (!view_has(reader->bytes, reader->at, 1))
        return ctq_fail_at(reader->report, reader->at, "the file is cut short before its %s", what);
    *count = (uint32_t)count_here(reader);
    if (*count > most)
        return ctq_fail_at(reader->report, reader->at, "it has %u %s; GoatTracker holds %u", *count,
                           what, most);
    reader->at++;
    return true;
}

static bool read_version(sng_reader *reader, const char *what) {
    uint8_t digit = view_u8(reader->bytes, SNG_MARK_SIZE - 1);
    reader->version = digit - (uint32_t)'0';
    reader->at = SNG_MARK_SIZE;
    if (digit == '!')
        return ctq_fail(reader->report,
                        "this is a GoatTracker 1 %s (%.4s): save it from GoatTracker 2 first", what,
                        (const char *)reader->bytes.bytes);
    return reader->version <= SNG_VERSION ||
           ctq_fail(reader->report, "this GoatTracker %s is a %.4s; chiptrq reads up to version %d",
                    what, (const char *)reader->bytes.bytes, SNG_VERSION);
}

static bool take_lists(sng_reader *reader) {
    for (uint32_t song = 0; song < reader->song_count; song++) {
        for (uint32_t track = 0; track < reader->track_count; track++) {
            size_t start = reader->at;
            size_t end_mark = count_here(reader);
            if (!take(reader, SNG_FIRST_LIST + song * SNG_TRACKS + track, end_mark + 2,
                      "an order list"))
                return false;
            size_t first_mark = 1;
            while (first_mark < end_mark && view_u8(reader->bytes, start + first_mark) != SNG_END)
                first_mark++;
            if (first_mark != end_mark || view_u8(reader->bytes, start + end_mark) != SNG_END)
                return ctq_fail_at(reader->report, start,
                                   "song %u, track %u: the order list does not end where it says",
                                   song, track + 1);
        }
    }
    return true;
}

static bool take_tables(sng_reader *reader) {
    uint32_t last = reader->version > 2 ? GT_SPEED : GT_FILTER;
    for (uint32_t table = GT_WAVE; table <= last; table++)
        if (!take(reader, SNG_FIRST_TABLE + table - GT_WAVE, 1 + GT_SIDES * count_here(reader),
                  "a table"))
            return false;
    return true;
}

static bool take_music(sng_reader *reader) {
    uint32_t instruments = 0;
    if (!take_count(reader, &instruments, GT_INSTRUMENT_ROWS, "instruments"))
        return false;
    reader->at--; // the count is part of the piece
    if (!take(reader, SNG_INSTRUMENTS, 1 + (size_t)instruments * SNG_INSTRUMENT_SIZE,
              "the instruments") ||
        !take_tables(reader) ||
        !take_count(reader, &reader->pattern_count, SNG_PATTERNS, "patterns"))
        return false;
    for (uint32_t i = 0; i < reader->pattern_count; i++)
        if (!take(reader, SNG_FIRST_PATTERN + i, 1 + SNG_ROW_SIZE * count_here(reader),
                  "a pattern"))
            return false;
    return take(reader, SNG_TRAILER, reader->bytes.size - reader->at, "");
}

// Nothing in the header tells a song for two SIDs from one for one. It has twice as many order
// lists, where the other has its instruments.
static bool take_song(sng_reader *reader) {
    if (!read_version(reader, "song") ||
        !take(reader, SNG_TEXTS, (size_t)3 * SNG_TEXT_SIZE, "its header") ||
        !take_count(reader, &reader->song_count, CTQ_MAX_SONGS, "subtunes"))
        return false;
    if (reader->song_count == 0)
        return ctq_fail_at(reader->report, reader->at - 1, "it has no subtunes");
    sng_reader stereo = *reader;
    stereo.track_count = SNG_TRACKS;
    stereo.report = NULL;
    sng_reader mono = stereo;
    mono.track_count = SNG_VOICES;
    bool is_stereo =
        take_lists(&stereo) && (take_music(&stereo) || !take_lists(&mono) || !take_music(&mono));
    reader->track_count = is_stereo ? SNG_TRACKS : SNG_VOICES;
    return take_lists(reader) && take_music(reader);
}

// Reading them.

static void read_instrument(byte_view bytes, ctq_row *row) {
    for (uint32_t field = 0; field < GT_INSTRUMENT_FIELDS; field++)
        row->values[field] = view_u8(bytes, field);
    view_text(bytes, GT_INSTRUMENT_FIELDS, SNG_NAME_SIZE, row->name);
}

static void read_tables(const sng_reader *reader, ctq_module *module) {
    for (uint32_t table = GT_WAVE; table <= GT_SPEED; table++) {
        byte_view piece = reader->pieces[SNG_FIRST_TABLE + table - GT_WAVE];
        ctq_row *rows = ctq_chip_table(module, 0, table);
        size_t count = view_u8(piece, 0);
        for (size_t i = 0; i < count; i++) {
            rows[i].values[GT_LEFT] = view_u8(piece, 1 + i);
            rows[i].values[GT_RIGHT] = view_u8(piece, 1 + count + i);
        }
    }
}

static bool read_cell(byte_view row, ctq_cell *cell) {
    uint8_t note = view_u8(row, SNG_NOTE);
    uint8_t instrument = view_u8(row, SNG_INSTRUMENT);
    uint8_t command = view_u8(row, SNG_COMMAND);
    if (note < SNG_FIRST_NOTE || note > SNG_KEY_ON || instrument > GT_INSTRUMENT_ROWS ||
        command >= GT_COMMANDS)
        return false;
    cell->note = note == SNG_REST      ? CTQ_NONE
                 : note == SNG_KEY_OFF ? CTQ_NOTE_OFF
                 : note == SNG_KEY_ON  ? CTQ_NOTE_ON
                                       : (uint8_t)(note - SNG_FIRST_NOTE);
    cell->instrument = instrument ? (uint8_t)(instrument - 1) : CTQ_NONE;
    cell->command = gt_command_key((gt_command)command);
    cell->argument = command ? view_u8(row, SNG_ARGUMENT) : 0;
    return true;
}

static bool read_pattern(const sng_reader *reader, uint32_t number, ctq_pattern *pattern) {
    byte_view piece = reader->pieces[SNG_FIRST_PATTERN + number];
    size_t start = (size_t)(piece.bytes - reader->bytes.bytes);
    size_t rows = 0;
    while (rows < view_u8(piece, 0) && view_u8(piece, 1 + rows * SNG_ROW_SIZE) != SNG_END)
        rows++;
    if (rows == 0 || rows > SNG_ROWS)
        return ctq_fail_at(reader->report, start, "pattern %02X has %zu rows, not 1 to %d", number,
                           rows, SNG_ROWS);
    if (!ctq_pattern_resize(pattern, (uint32_t)rows))
        return ctq_fail_memory(reader->report);
    for (size_t i = 0, at = 1; i < rows; i++, at += SNG_ROW_SIZE)
        if (!read_cell(view_part(piece, at, SNG_ROW_SIZE), &pattern->cells[i]))
            return ctq_fail_at(reader->report, start + at,
                               "pattern %02X, row %02zX: no such note, instrument or command",
                               number, i);
    return true;
}

// Each SID has its own patterns here. It gets those that it plays, and the first gets the rest.
static bool read_patterns(const sng_reader *reader, ctq_module *module) {
    uint8_t voices[SNG_CHIPS][CTQ_MAX_PATTERNS] = {0};
    for (uint32_t chip = 0; chip < module->chip_count; chip++)
        pattern_voices(module, chip * SNG_VOICES, voices[chip]);
    for (uint32_t i = 0; i < reader->pattern_count; i++)
        for (uint32_t chip = 0; chip < module->chip_count; chip++)
            if ((voices[chip][i] || (chip == 0 && !voices[1][i])) &&
                !read_pattern(reader, i, &module->chips[chip].patterns[0][i]))
                return false;
    return true;
}

static bool read_songs(const sng_reader *reader, ctq_module *module) {
    for (uint32_t i = 0; i < reader->song_count; i++) {
        if (i > 0 && !ctq_module_add_song(module, reader->report))
            return false;
        ctq_song *song = module->songs[i];
        song->free_running = true;
        for (uint32_t track = 0; track < reader->track_count; track++)
            sng_read_list(reader->pieces[SNG_FIRST_LIST + i * SNG_TRACKS + track],
                          &song->orders[track]);
    }
    return true;
}

uint8_t sng_start_tempo(const ctq_row *instrument) {
    uint8_t tempo = (uint8_t)instrument->values[GT_ATTACK_DECAY];
    return tempo >= 2 && instrument->values[GT_WAVE_POINTER] == 0 ? tempo : 0;
}

static void read_instruments(const sng_reader *reader, ctq_module *module) {
    byte_view piece = reader->pieces[SNG_INSTRUMENTS];
    ctq_row *rows = ctq_chip_table(module, 0, GT_INSTRUMENTS);
    for (size_t i = 0; i < view_u8(piece, 0); i++)
        read_instrument(view_part(piece, 1 + i * SNG_INSTRUMENT_SIZE, SNG_INSTRUMENT_SIZE),
                        &rows[i]);
    uint8_t tempo = sng_start_tempo(&rows[SNG_TEMPO_INSTRUMENT]);
    ctq_chip_table(module, 0, GT_SETTINGS)->values[GT_START_TEMPO] = tempo;
    if (tempo)
        rows[SNG_TEMPO_INSTRUMENT].values[GT_ATTACK_DECAY] = 0;
}

static bool make_module(ctq_file *file, ctq_report *report) {
    file->module = ctq_module_new(&chip_sid_goat);
    if (!file->module)
        return ctq_fail_memory(report);
    file->module->pattern_length = SNG_USUAL_ROWS;
    return true;
}

static bool add_second_sid(ctq_module *module, ctq_report *report) {
    enum { FAR = 100 };
    if (!ctq_module_add_chip(module, &chip_sid_goat, report))
        return false;
    module->chips[0].pan = -FAR;
    module->chips[1].pan = FAR;
    return true;
}

bool sng_load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
              ctq_report *report) {
    (void)options;
    sng_reader reader = {.bytes = bytes, .report = report};
    if (!take_song(&reader) || !make_module(file, report))
        return false;
    ctq_module *module = file->module;
    char *texts[] = {module->title, module->author, module->comment};
    for (size_t i = 0; i < sizeof texts / sizeof texts[0]; i++)
        view_text(reader.pieces[SNG_TEXTS], i * SNG_TEXT_SIZE, SNG_TEXT_SIZE, texts[i]);
    read_instruments(&reader, module);
    read_tables(&reader, module);
    if ((reader.track_count == SNG_TRACKS && !add_second_sid(module, report)) ||
        !read_songs(&reader, module) || !read_patterns(&reader, module))
        return false;
    sng_note_endless_jumps(module, report);
    if (reader.version < SNG_VERSION)
        return sng_upgrade(module, reader.version, report);
    return sng_keep_spelling(module, reader.pieces) || ctq_fail_memory(report);
}

// An instrument's file has the rows that it runs, with the numbers that they had in its song.
static void move_to_top(ctq_module *module, uint32_t table, uint32_t count, uint16_t *pointer) {
    ctq_row *rows = ctq_chip_table(module, 0, table);
    for (ctq_row *row = rows; row < rows + count && table != GT_SPEED; row++) {
        uint32_t target = row->values[GT_RIGHT] - (uint32_t)*pointer;
        if (row->values[GT_LEFT] == GT_JUMP && row->values[GT_RIGHT] > 0)
            row->values[GT_RIGHT] = (uint16_t)(target < count ? target + 1 : 0);
    }
    *pointer = count > 0;
}

bool sng_load_instrument(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                         ctq_report *report) {
    (void)options;
    sng_reader reader = {.bytes = bytes, .report = report};
    if (!read_version(&reader, "instrument") ||
        !take(&reader, SNG_INSTRUMENTS, SNG_INSTRUMENT_SIZE, "the instrument") ||
        !take_tables(&reader) || !make_module(file, report))
        return false;
    ctq_module *module = file->module;
    ctq_row *instrument = ctq_chip_table(module, 0, GT_INSTRUMENTS);
    read_instrument(reader.pieces[SNG_INSTRUMENTS], instrument);
    read_tables(&reader, module);
    for (uint32_t i = 0; i <= GT_SPEED - GT_WAVE; i++)
        if (reader.pieces[SNG_FIRST_TABLE + i].size > 0)
            move_to_top(module, GT_WAVE + i, view_u8(reader.pieces[SNG_FIRST_TABLE + i], 0),
                        &instrument->values[GT_WAVE_POINTER + i]);
    snprintf(module->title, sizeof module->title, "%s", instrument->name);
    module->songs[0]->free_running = true;
    return sng_upgrade(module, reader.version, report);
}
