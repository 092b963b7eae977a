// Tells what a saved song has lost, by loading it again, and what will keep it from being packed.

#include "chiptrq/edit.h"
#include "formats/goattracker/sng.h"
#include "lib/song/parts.h"

#include <stdlib.h>
#include <string.h>

// Losses.

static bool lose_if(bool differs, const char *what, ctq_report *report) {
    if (differs)
        ctq_note_loss(report, "%s", what);
    return differs;
}

static bool have_same_steps(const ctq_order *a, const ctq_order *b) {
    for (uint32_t i = 0; i < a->length && i < b->length; i++)
        if (a->steps[i].empty != b->steps[i].empty)
            return false;
    return a->length == b->length && a->loop == b->loop;
}

static void compare_songs(const ctq_module *ours, const ctq_module *back, uint32_t index,
                          ctq_report *report) {
    const ctq_song *song = ours->songs[index];
    const ctq_song *other = back->songs[index];
    if (song->calls != other->calls)
        ctq_note_loss(report, "a .sng does not hold the calls a frame: give GoatTracker -S%u",
                      song->calls);
    const uint16_t *speed = ours->speeds[song->speed_row].values;
    lose_if(song->tempo || song->speed || song->rate ||
                memcmp(speed, back->speeds[0].values, sizeof back->speeds[0].values) != 0,
            "a .sng has no speed table, BPM or rate; only a steady speed is saved, as setting ST",
            report);
    lose_if(song->name[0], "a .sng has no names for its songs", report);
    lose_if(!song->free_running, "a .sng's tracks run free, not in step", report);
    for (uint32_t i = 0; i < song->orders[0].length; i++)
        lose_if(song->master[i].command || song->master[i].name[0],
                "a .sng has no master track, and no names for steps", report);
    for (uint32_t track = 0; track < ctq_track_count(ours); track++) {
        lose_if(song->orders[track].off, "a .sng has no muted tracks", report);
        lose_if(!have_same_steps(&song->orders[track], &other->orders[track]),
                "empty steps and a track's end are saved as patterns of rests, and long repeats as "
                "several steps",
                report);
    }
}

static void compare_parts(const ctq_module *ours, const ctq_module *back, ctq_report *report) {
    lose_if(strcmp(ours->title, back->title) != 0 || strcmp(ours->author, back->author) != 0 ||
                strcmp(ours->comment, back->comment) != 0,
            "a .sng's title, author and comment are 32 Latin-1 characters each", report);
    for (uint32_t i = 0; i < GT_INSTRUMENT_ROWS; i++)
        lose_if(strcmp(ctq_chip_table(ours, 0, GT_INSTRUMENTS)[i].name,
                       ctq_chip_table(back, 0, GT_INSTRUMENTS)[i].name) != 0,
                "a .sng's instrument names are 16 Latin-1 characters", report);
    static const char options[] = {
        [GT_RESTART_ENVELOPE] = 'A', [GT_SKIP_PULSE] = 'O', [GT_SKIP_EFFECTS] = 'R'};
    for (uint32_t i = 0; i < sizeof options; i++) {
        const ctq_field *field = &chip_sid_goat.tables[GT_SETTINGS].fields[i];
        uint16_t value = ctq_chip_table(ours, 0, GT_SETTINGS)->values[i];
        if (value != field->blank)
            ctq_note_loss(report, "a .sng does not hold setting %s: give GoatTracker -%c%0*X",
                          field->name, options[i], (int)ctq_field_digits(field), value);
    }
    lose_if(ours->region != back->region, "a .sng does not hold the region: give GoatTracker -N",
            report);
    for (uint32_t i = 0; i < ours->chip_count; i++)
        lose_if(ours->chips[i].model != back->chips[i].model,
                "a .sng does not hold the SID's model: give GoatTracker -E1", report);
    lose_if(ctq_hidden_rows(ours) > 0, "rows past the end of a shortened pattern are not saved",
            report);
    for (uint32_t i = 0; i < ours->song_count; i++)
        compare_songs(ours, back, i, report);
}

// Whether anything else differs. The writer has seen to the patterns, and attachments are no music.
static bool differs_otherwise(const ctq_module *ours, const ctq_module *back, ctq_module *scratch) {
    *scratch = *ours;
    scratch->pattern_length = back->pattern_length;
    scratch->attachment_count = back->attachment_count;
    memcpy(scratch->attachments, back->attachments, sizeof scratch->attachments);
    for (uint32_t i = 0; i < ours->chip_count; i++)
        scratch->chips[i].patterns[0] = back->chips[i].patterns[0];
    return !ctq_module_equal(scratch, back);
}

// The packer.

typedef struct {
    const ctq_module *module;
    ctq_report *report;
    bool seen[GT_SPEED][GT_TABLE_ROWS + 1];
} packer_check;

#define REFUSAL "GoatTracker's packer will refuse this song: "

static void check_program(packer_check *check, uint32_t table, uint32_t first);

static void check_command(packer_check *check, gt_command command, uint32_t argument) {
    if (command >= GT_RUN_WAVE && command <= GT_RUN_FILTER)
        check_program(check, GT_WAVE + command - GT_RUN_WAVE, argument);
}

static void check_program(packer_check *check, uint32_t table, uint32_t first) {
    const ctq_row *rows = ctq_chip_table(check->module, 0, table);
    const char *name = chip_sid_goat.tables[table].name;
    if (first > 0 && rows[first - 1].values[GT_LEFT] == GT_JUMP)
        ctq_note(check->report, REFUSAL "a %s program starts on a jump, at row %02X", name, first);
    for (uint32_t row = first; row > 0 && !check->seen[table][row];) {
        const uint16_t *sides = rows[row - 1].values;
        check->seen[table][row] = true;
        if (table == GT_WAVE && !gt_wave_row_packs(sides[GT_LEFT]))
            ctq_note(check->report, REFUSAL "wave row %02X has command %X", row,
                     sides[GT_LEFT] & 0x0f);
        else if (table == GT_WAVE && sides[GT_LEFT] >= GT_WAVE_COMMAND)
            check_command(check, (gt_command)(sides[GT_LEFT] - GT_WAVE_COMMAND), sides[GT_RIGHT]);
        row = sides[GT_LEFT] == GT_JUMP ? sides[GT_RIGHT] : row + 1;
        if (row > GT_TABLE_ROWS) {
            ctq_note(check->report, REFUSAL "the %s program at row %02X has no jump (FF) to end it",
                     name, first);
            return;
        }
    }
}

static void check_instrument(packer_check *check, uint32_t index) {
    const ctq_row *instrument = &ctq_chip_table(check->module, 0, GT_INSTRUMENTS)[index];
    for (uint32_t table = GT_WAVE; table <= GT_FILTER; table++)
        check_program(check, table, instrument->values[GT_WAVE_POINTER + table - GT_WAVE]);
}

// A packed row has a byte for a new instrument, up to two for a new command, and one for its note.
// A rest needs none beside a new command, and rests with nothing else share theirs.
static void check_pattern(packer_check *check, const ctq_pattern *pattern, uint32_t number) {
    enum { MOST_BYTES = 256, LONGEST_REST = 64 };
    uint32_t bytes = 1; // its end
    uint32_t rests = 0;
    uint8_t instrument = CTQ_NONE;
    for (uint32_t row = 0; row < pattern->length; row++) {
        const ctq_cell *cell = &pattern->cells[row];
        bool new_instrument = cell->instrument != CTQ_NONE && cell->instrument != instrument;
        bool new_command =
            row == 0 || cell->command != cell[-1].command || cell->argument != cell[-1].argument;
        rests = cell->note == CTQ_NONE && !new_instrument && !new_command ? rests + 1 : 0;
        bytes += (uint32_t)new_instrument + (new_command ? 1U + (cell->command != 0) : 0);
        bytes +=
            cell->note != CTQ_NONE || (!new_command && (rests == 0 || rests % LONGEST_REST == 1));
        if (new_instrument) {
            instrument = cell->instrument;
            check_instrument(check, instrument);
        }
        check_command(check, gt_command_for(cell->command), cell->argument);
    }
    if (bytes > MOST_BYTES)
        ctq_note(check->report, REFUSAL "pattern %02X is too busy; split it", number);
}

static void check_packing(const ctq_module *module, ctq_report *report) {
    packer_check check = {.module = module, .report = report};
    check_instrument(&check, 0);
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        uint8_t voices[CTQ_MAX_PATTERNS];
        pattern_voices(module, chip * SNG_VOICES, voices);
        for (uint32_t i = 0; i < SNG_PATTERNS; i++)
            if (voices[i])
                check_pattern(&check, &module->chips[chip].patterns[0][i], i);
    }
}

bool sng_review(const ctq_module *module, byte_view written, ctq_report *report) {
    ctq_file back = {0};
    ctq_module *scratch = malloc(sizeof *scratch);
    bool loaded = scratch ? sng_load(&back, written, NULL, report) : ctq_fail_memory(report);
    if (loaded && (back.module->chip_count != module->chip_count ||
                   back.module->song_count != module->song_count))
        loaded = format_misfit(report, "the bytes kept from the song's .sng are damaged");
    if (loaded && report) {
        compare_parts(module, back.module, report);
        lose_if(!report->lost && scratch && differs_otherwise(module, back.module, scratch),
                "a .sng does not hold the chips' levels, pans and clocks, the metre, or the speed "
                "table",
                report);
        check_packing(back.module, report);
    }
    free(scratch);
    ctq_file_free(&back);
    return loaded;
}
