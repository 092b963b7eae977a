// A module as a save, laid out as NTRQ lays out a new one.

#include "formats/ntrq/sav.h"

#include "drivers/list.h"
#include "lib/song/parts.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    NO_PATTERN = 0x34,     // both bytes of the offset of a pattern that does not fit
    EDITOR_PATTERNS = 124, // the most that NTRQ's editor offers
    DEFAULT_OPTIONS = 0x03,
};

typedef struct {
    const ctq_module *module;
    const ctq_pattern *patterns;
    uint8_t players[CTQ_MAX_PATTERNS];
    uint32_t rows; // of every pattern
    uint32_t pattern_count;
    uint8_t *image;
    ctq_report *report;
    bool fits;
} sav_writer;

CTQ_PRINTF(2) static void refuse(sav_writer *writer, const char *format, ...) {
    char line[CTQ_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    ctq_note(writer->report, "%s", line);
    writer->fits = false;
}

static uint8_t *cell_at(const sav_writer *writer, uint32_t pattern, uint32_t row) {
    return &writer->image[SAV_PATTERNS + 2 * (pattern * writer->rows + row)];
}

// All patterns have one length: that of the longest.
static uint32_t choose_rows(const ctq_module *module, const ctq_pattern *patterns) {
    uint32_t rows = module->pattern_length < SAV_MIN_ROWS ? SAV_MIN_ROWS : module->pattern_length;
    for (uint32_t number = 0; number < CTQ_MAX_PATTERNS; number++)
        if (patterns[number].length > rows)
            rows = patterns[number].length;
    return rows < SAV_MAX_ROWS ? rows : SAV_MAX_ROWS;
}

static void write_cell(sav_writer *writer, uint32_t pattern, uint32_t row) {
    ctq_cell cell = writer->patterns[pattern].cells[row];
    int note = sav_encode_note(cell, writer->players[pattern] == 1 << NTRQ_DPCM);
    int command = sav_encode_command(cell);
    if (note < 0)
        refuse(writer, "pattern %02X row %02X: a .sav has no such note", pattern, row);
    if (command < 0 && cell.instrument != CTQ_NONE && cell.command)
        refuse(writer, "pattern %02X row %02X has an instrument and a command; a .sav holds one",
               pattern, row);
    else if (command < 0 && cell.command)
        refuse(writer, "pattern %02X row %02X: a .sav has no command %c%02X", pattern, row,
               cell.command, cell.argument);
    else if (command < 0)
        refuse(writer, "pattern %02X row %02X: a .sav has no instrument %02X", pattern, row,
               cell.instrument);
    cell_at(writer, pattern, row)[0] = (uint8_t)note;
    cell_at(writer, pattern, row)[1] = (uint8_t)command;
}

static void write_pattern(sav_writer *writer, uint32_t number) {
    const ctq_pattern *pattern = &writer->patterns[number];
    if (number >= writer->pattern_count) {
        refuse(writer, "pattern %02X: with %u rows each, a .sav's patterns end at %02X", number,
               writer->rows, writer->pattern_count - 1);
        return;
    }
    if (pattern->length > writer->rows)
        refuse(writer, "pattern %02X has %u rows; a .sav's have up to %d", number, pattern->length,
               SAV_MAX_ROWS);
    for (uint32_t row = 0; row < pattern->length && row < writer->rows; row++)
        write_cell(writer, number, row);
    if (number > writer->image[SAV_LAST_PATTERN])
        writer->image[SAV_LAST_PATTERN] = (uint8_t)number;
}

static void write_patterns(sav_writer *writer) {
    uint8_t *image = writer->image;
    image[SAV_PATTERN_LENGTH] = (uint8_t)writer->rows;
    image[SAV_LAST_PATTERN] =
        (uint8_t)((writer->pattern_count < EDITOR_PATTERNS ? writer->pattern_count
                                                           : EDITOR_PATTERNS) -
                  1);
    memset(image + SAV_PATTERN_LOW, NO_PATTERN, SAV_PATTERNS - SAV_PATTERN_LOW);
    memset(image + SAV_PATTERNS, SAV_EMPTY, SAV_INSTRUMENTS - SAV_PATTERNS);
    for (uint32_t number = 0; number < writer->pattern_count; number++) {
        ptrdiff_t offset = cell_at(writer, number, 0) - image;
        image[SAV_PATTERN_LOW + number] = (uint8_t)offset;
        image[SAV_PATTERN_HIGH + number] = (uint8_t)(offset >> 8);
    }
    for (uint32_t number = 0; number < CTQ_MAX_PATTERNS; number++)
        if (writer->players[number] || !ctq_pattern_is_empty(&writer->patterns[number]))
            write_pattern(writer, number);
}

static bool only_in_steps_of(const ctq_module *module, uint32_t pattern, uint32_t rows) {
    for (uint32_t number = 0; number < module->song_count; number++) {
        const ctq_song *song = module->songs[number];
        for (uint32_t track = 0; track < NTRQ_VOICES; track++)
            for (uint32_t step = 0; step < song->orders[track].length; step++)
                if (song->orders[track].steps[step].pattern == pattern &&
                    ctq_step_rows(module, song, track, step) > rows)
                    return false;
    }
    return true;
}

// A step shorter than the save's patterns needs the command that ends it, in any of its tracks.
static bool end_step_early(sav_writer *writer, const ctq_song *song, uint32_t step, uint32_t rows) {
    const int end_step =
        sav_encode_command((ctq_cell){.instrument = CTQ_NONE, .command = NTRQ_END_STEP});
    uint8_t *room = NULL;
    for (uint32_t track = 0; track < NTRQ_VOICES; track++) {
        uint32_t pattern = song->orders[track].steps[step].pattern;
        if (pattern >= writer->pattern_count)
            continue;
        for (uint32_t row = 0; row < rows; row++)
            if (cell_at(writer, pattern, row)[1] == end_step)
                return true;
        uint8_t *last = &cell_at(writer, pattern, rows - 1)[1];
        if (!room && *last == SAV_EMPTY && only_in_steps_of(writer->module, pattern, rows))
            room = last;
    }
    if (room)
        *room = (uint8_t)end_step;
    return room != NULL;
}

// A .sav loops only by a jump on its last step. Jumps out of the song do nothing, and are dropped.
static ctq_master master_of(sav_writer *writer, uint32_t number, uint32_t step) {
    const ctq_song *song = writer->module->songs[number];
    const ctq_order *order = &song->orders[0];
    ctq_master master = song->master[step];
    if (master.command == CTQ_MASTER_JUMP && master.argument >= order->length)
        master = (ctq_master){0};
    if (step + 1U < order->length || order->loop == CTQ_NO_LOOP)
        return master;
    if (song->master_off)
        refuse(writer, "song %u loops, which in a .sav needs the master track on", number);
    else if (master.command == 0)
        master = (ctq_master){.command = CTQ_MASTER_JUMP, .argument = (uint8_t)order->loop};
    else if (master.command != CTQ_MASTER_JUMP)
        refuse(writer, "song %u loops, which in a .sav needs its last step's master command",
               number);
    return master;
}

static void write_step(sav_writer *writer, uint32_t number, uint32_t step, uint32_t place) {
    const ctq_song *song = writer->module->songs[number];
    for (uint32_t track = 0; track < NTRQ_VOICES; track++) {
        ctq_step entry = song->orders[track].steps[step];
        uint8_t *at = &writer->image[sav_step_offset(track, place)];
        at[0] = entry.pattern;
        at[1] = (uint8_t)(entry.transpose + SAV_NO_TRANSPOSE);
    }
    ctq_master master = master_of(writer, number, step);
    int command = sav_encode_master(master);
    if (command < 0)
        refuse(writer, "song %u step %02X: a .sav has no master command %c%02X", number, step,
               master.command, master.argument);
    writer->image[SAV_MASTER + place] = (uint8_t)command;

    uint32_t rows = ctq_step_rows(writer->module, song, 0, step);
    if (rows < writer->rows && !end_step_early(writer, song, step, rows))
        refuse(writer, "song %u step %02X has %u rows, not %u, and no room on its last for %c00",
               number, step, rows, writer->rows, NTRQ_END_STEP);
    if (rows > writer->rows)
        refuse(writer, "song %u has steps of more than %d rows", number, SAV_MAX_ROWS);
}

static uint8_t speed_row(sav_writer *writer, uint32_t row) {
    if (row >= SAV_SPEED_ROWS)
        refuse(writer, "speed row %02X is in use; a .sav's end at %02X", row, SAV_SPEED_ROWS - 1);
    return (uint8_t)row;
}

static void write_song(sav_writer *writer, uint32_t number, uint32_t first) {
    const ctq_song *song = writer->module->songs[number];
    if (song->free_running) {
        refuse(writer, "song %u's tracks run free; a .sav keeps them in step", number);
        return;
    }
    if (song->rate != 0)
        refuse(writer, "song %u has a frame rate of its own; a .sav plays at the video's", number);
    uint8_t on = song->master_off ? 0 : SAV_MASTER_ON;
    for (uint32_t track = 0; track < NTRQ_VOICES; track++)
        on |= (uint8_t)(!song->orders[track].off << track);
    writer->image[SAV_TRACKS_ON + number] = on;
    writer->image[SAV_FIRST_SPEED + number] = speed_row(writer, song->speed_row);
    for (uint32_t step = 0; step < song->orders[0].length && first + step < SAV_STEPS; step++)
        write_step(writer, number, step, first + step);
}

// Steps that no song has, and the songs that the module lacks, are on an empty pattern.
static void clear_steps(sav_writer *writer) {
    uint32_t empty = 0;
    while (empty + 1 < writer->pattern_count && !ctq_pattern_is_empty(&writer->patterns[empty]))
        empty++;
    for (uint32_t track = 0; track < NTRQ_VOICES; track++)
        for (uint32_t step = 0; step < SAV_STEPS; step++) {
            writer->image[sav_step_offset(track, step)] = (uint8_t)empty;
            writer->image[sav_step_offset(track, step) + 1] = SAV_NO_TRANSPOSE;
        }
    memset(writer->image + SAV_MASTER, SAV_EMPTY, SAV_STEPS);
    memset(writer->image + SAV_TRACKS_ON, 2 * SAV_MASTER_ON - 1, SAV_SONGS);
}

static void write_songs(sav_writer *writer) {
    const ctq_module *module = writer->module;
    uint32_t steps = 0;
    clear_steps(writer);
    for (uint32_t number = 0; number < SAV_SONGS; number++) {
        bool exists = number < module->song_count;
        writer->image[SAV_FIRST_STEP + number] = (uint8_t)steps;
        if (exists)
            write_song(writer, number, steps);
        steps += exists ? module->songs[number]->orders[0].length : 1;
        writer->image[SAV_LAST_STEP + number] = (uint8_t)(steps - 1);
    }
    if (module->song_count > SAV_SONGS)
        refuse(writer, "there are %u songs; a .sav holds %d", module->song_count, SAV_SONGS);
    if (steps > SAV_STEPS)
        refuse(writer, "the songs take %u steps; a .sav's eight share %d", steps, SAV_STEPS);
}

static void write_tables(sav_writer *writer) {
    for (uint32_t table = 0; table < NTRQ_KIT_TABLE; table++) {
        const ctq_table_kind *kind = &chip_2a03.tables[table];
        const ctq_row *rows = ctq_chip_table(writer->module, 0, table);
        for (uint32_t row = 0; row < kind->row_count; row++)
            for (uint32_t field = 0; field < kind->field_count; field++)
                writer->image[sav_value_offset(table, row, field)] =
                    table == NTRQ_RATE_TABLE ? ntrq_rate(rows, field, row)
                                             : (uint8_t)rows[row].values[field];
    }
    for (uint32_t row = 0; row < SAV_SPEED_ROWS; row++) {
        const uint16_t *values = writer->module->speeds[row].values;
        writer->image[SAV_SPEEDS + 2 * row] = (uint8_t)values[CTQ_SPEED_VALUE];
        writer->image[SAV_SPEEDS + 2 * row + 1] = speed_row(writer, values[CTQ_SPEED_NEXT]);
    }
}

bool sav_write(const ctq_module *module, uint8_t image[SAV_SIZE], ctq_report *report) {
    sav_writer writer = {.module = module, .image = image, .report = report, .fits = true};
    memset(image, 0, SAV_SIZE);
    for (uint32_t chip = 0; chip < module->chip_count; chip++)
        if (chip > 0 || module->chips[chip].kind != &chip_2a03)
            refuse(&writer, "chip %u, %s: a .sav is for one 2A03", chip + 1,
                   module->chips[chip].kind->title);
    if (module->chips[0].kind != &chip_2a03)
        return false;

    writer.patterns = ctq_track_patterns(module, 0);
    writer.rows = choose_rows(module, writer.patterns);
    writer.pattern_count = sav_patterns_that_fit(writer.rows);
    pattern_voices(module, 0, writer.players);
    memcpy(image, SAV_SIGNATURE, sizeof SAV_SIGNATURE);
    image[SAV_VERSION] = SAV_CURRENT_VERSION;
    image[SAV_OPTIONS] = DEFAULT_OPTIONS;
    write_patterns(&writer);
    write_songs(&writer);
    write_tables(&writer);
    return writer.fits;
}
