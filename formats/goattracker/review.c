// Tells what a song loses in a .sng, beyond what every save is checked for (formats/losses.h), and
// what will keep it from being packed.

#include "formats/goattracker/sng.h"
#include "lib/song/parts.h"

// Losses.

static void lose_if(bool differs, const char *what, ctq_report *report) {
    if (differs)
        ctq_note_loss(report, "%s", what);
}

static bool keeps_its_steps(const ctq_order *order) {
    for (uint32_t i = 0; i < order->length; i++)
        if (order->steps[i].empty || order->steps[i].repeats > SNG_MOST_REPEATS)
            return false;
    return order->loop < order->length;
}

static void review_song(const ctq_module *module, const ctq_song *song, ctq_report *report) {
    const ctq_table_kind *speeds = ctq_speed_table_kind();
    bool has_speeds = song->rate || song->speed_row;
    for (uint32_t i = 0; i < CTQ_SPEED_ROWS; i++)
        has_speeds |= !ctq_row_is_blank(speeds, &module->speeds[i]);
    lose_if(has_speeds,
            "a .sng has no speed table or rate; only a steady speed is saved, as setting ST",
            report);
    lose_if(!song->free_running, "a .sng's tracks run free, not in step", report);
    for (uint32_t i = 0; i < song->orders[0].length; i++)
        lose_if(song->master[i].command, "a .sng has no master track", report);
    for (uint32_t track = 0; track < ctq_track_count(module); track++)
        if (!keeps_its_steps(&song->orders[track])) // the music is the same, so it is no loss
            ctq_note(report, "empty steps and a track's end are saved as patterns of rests, and "
                             "long repeats as several steps");
}

static void review_settings(const ctq_module *module, ctq_report *report) {
    static const char options[] = {
        [GT_RESTART_ENVELOPE] = 'A', [GT_SKIP_PULSE] = 'O', [GT_SKIP_EFFECTS] = 'R'};
    const uint16_t *values = ctq_chip_table(module, 0, GT_SETTINGS)->values;
    for (uint32_t i = 0; i < sizeof options; i++) {
        const ctq_field *field = &chip_sid_goat.tables[GT_SETTINGS].fields[i];
        if (values[i] != field->blank)
            ctq_note_loss(report, "a .sng does not keep setting %s: give GoatTracker -%c%0*X",
                          field->name, options[i], (int)ctq_field_digits(field), values[i]);
    }
    lose_if(!values[GT_FIXED_TUNING] && module->region != CTQ_PAL,
            "a .sng is tuned for PAL, and plays sharp on NTSC", report);
    lose_if(values[GT_START_TEMPO] == 1, "setting ST is saved as 00, which plays the same", report);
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

static void check_packing(packer_check *check) {
    const ctq_module *module = check->module;
    check_instrument(check, 0);
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        uint8_t voices[CTQ_MAX_PATTERNS];
        pattern_voices(module, chip * SNG_VOICES, voices);
        for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
            if (voices[i])
                check_pattern(check, &module->chips[chip].patterns[0][i], i);
    }
}

void sng_review(const ctq_module *module, ctq_report *report) {
    review_settings(module, report);
    for (uint32_t i = 0; i < module->song_count; i++)
        review_song(module, module->songs[i], report);
    check_packing(&(packer_check){.module = module, .report = report});
}

void sng_note_endless_jumps(const ctq_module *module, ctq_report *report) {
    packer_check check = {.module = module};
    check_packing(&check);
    for (uint32_t table = GT_WAVE; table <= GT_FILTER; table++) {
        for (uint32_t row = 1; row <= GT_TABLE_ROWS; row++) {
            const uint16_t *sides = ctq_chip_table(module, 0, table)[row - 1].values;
            if (check.seen[table][row] && sides[GT_LEFT] == GT_JUMP && sides[GT_RIGHT] == row)
                ctq_note(report, "%s row %02X jumps to itself, so its program runs on below it",
                         chip_sid_goat.tables[table].name, row);
        }
    }
}
