// Putting a song into the shape of a MOD.
//
// A MOD has one order list, patterns of 64 rows for all tracks at once, and no speed table or
// master track. So steps are cut into entries of up to 64 rows, transposes are applied, and all
// that steers the song becomes commands in whichever cells have room.

#include "chiptrq/edit.h"
#include "formats/mod/mod.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A place in the MOD's order list.
typedef struct {
    uint32_t step;
    uint32_t first_row;
    uint32_t rows;
    bool ends_step;
    bool split; // one of several parts of its step
} entry;

typedef struct {
    const ctq_module *module;
    const ctq_song *song;
    const mod_orders *given;
    mod_score *score;
    ctq_report *report;

    entry entries[MOD_ORDERS];
    uint8_t first_entry[MOD_ORDERS]; // by step
    bool keeps_numbers;
    bool claimed[MOD_MAX_PATTERNS];
    ctq_cell grid[MOD_ROWS * MOD_MAX_CHANNELS]; // the entry at hand

    uint32_t speed_row;
    bool follows_table;
    uint32_t speed; // that a MOD player has by now; 0 if it may be any
} arranger;

static size_t grid_cells(const arranger *work) {
    return (size_t)MOD_ROWS * work->score->channels;
}

static ctq_cell *grid_row(arranger *work, uint32_t row) {
    return &work->grid[(size_t)row * work->score->channels];
}

static ctq_cell *score_pattern(const arranger *work, uint32_t pattern) {
    return &work->score->cells[pattern * grid_cells(work)];
}

static uint32_t step_count(const arranger *work) {
    return work->song->orders[0].length;
}

static ctq_master master_at(const arranger *work, uint32_t step) {
    return work->song->master_off ? (ctq_master){0} : work->song->master[step];
}

uint32_t mod_channels_used(const ctq_module *module) {
    for (uint32_t track = ctq_track_count(module); track > 0; track--)
        for (uint32_t pattern = 0; pattern < CTQ_MAX_PATTERNS; pattern++)
            if (!ctq_pattern_is_empty(&ctq_track_patterns(module, track - 1)[pattern]))
                return track;
    return 0;
}

// The order list.

static bool add_entries(arranger *work, uint32_t step) {
    uint32_t rows = ctq_step_rows(work->module, work->song, 0, step);
    for (uint32_t row = 0; row < rows; row += MOD_ROWS) {
        if (work->score->orders.length == MOD_ORDERS)
            return false;
        work->entries[work->score->orders.length++] = (entry){
            .step = step,
            .first_row = row,
            .rows = rows - row < MOD_ROWS ? rows - row : MOD_ROWS,
            .ends_step = rows - row <= MOD_ROWS,
            .split = rows > MOD_ROWS,
        };
    }
    return true;
}

static bool plan_entries(arranger *work) {
    for (uint32_t step = 0; step < step_count(work); step++) {
        ctq_master master = master_at(work, step);
        uint32_t repeats = master.command == CTQ_MASTER_REPEAT ? master.argument : 0;
        if (master.command == CTQ_MASTER_SECTION || master.command == CTQ_MASTER_VOLUME ||
            master.command == CTQ_MASTER_FADE)
            work->score->fits = format_misfit(
                work->report, "step %02X: a MOD has no master command %c", step, master.command);
        if (step < MOD_ORDERS)
            work->first_entry[step] = (uint8_t)work->score->orders.length;
        for (uint32_t pass = 0; pass <= repeats; pass++) {
            if (!add_entries(work, step)) {
                work->score->fits =
                    format_misfit(work->report, "step %02X: a MOD holds %d steps of up to %d rows",
                                  step, MOD_ORDERS, MOD_ROWS);
                return false;
            }
        }
    }
    return true;
}

// A step past the end stays past the end.
static uint8_t entry_of_step(const arranger *work, uint32_t step) {
    uint32_t entries = work->score->orders.length;
    if (step < step_count(work))
        return work->first_entry[step];
    return (uint8_t)(step > entries ? step : entries);
}

// Cells.

static ctq_cell without_command(ctq_cell cell) {
    return (ctq_cell){.note = cell.note, .instrument = cell.instrument};
}

static ctq_cell plain_cell(ctq_cell cell, int32_t transpose) {
    int32_t note = cell.note + transpose;
    if (cell.note <= CTQ_LAST_NOTE)
        cell.note = (uint8_t)(note < 0 ? 0 : note < PAULA_NOTES ? note : PAULA_NOTES - 1);
    if (cell.command == 0 || (cell.command == COMMAND_ARPEGGIO && cell.argument == 0))
        cell = without_command(cell);
    if (cell.note == CTQ_NOTE_OFF && cell.command == 0)
        cell.command = COMMAND_VOLUME;
    if (cell.note > CTQ_LAST_NOTE && (cell.note != CTQ_NOTE_OFF || cell.command == COMMAND_VOLUME))
        cell.note = CTQ_NONE;
    return cell;
}

static const ctq_cell *find_command(arranger *work, uint32_t row, char command) {
    for (uint32_t track = work->score->channels; track > 0; track--)
        if (grid_row(work, row)[track - 1].command == command)
            return &grid_row(work, row)[track - 1];
    return NULL;
}

static bool leaves_step(arranger *work, uint32_t row) {
    return find_command(work, row, COMMAND_JUMP) || find_command(work, row, COMMAND_BREAK);
}

static void add_command(arranger *work, const entry *place, uint32_t row, char command,
                        uint32_t argument) {
    for (uint32_t track = work->score->channels; track > 0; track--) {
        ctq_cell *cell = &grid_row(work, row)[track - 1];
        if (cell->command == 0) {
            cell->command = command;
            cell->argument = (uint8_t)argument;
            return;
        }
    }
    work->score->fits = format_misfit(
        work->report, "step %02X, row %02X: a MOD needs %c%02X here, and every track has a command",
        place->step, place->first_row + row, command, argument);
}

// Replaces what a MOD cannot hold with its equivalent there.
static void adapt_cell(arranger *work, const entry *place, uint32_t row, ctq_cell *cell) {
    const char *problem = NULL;
    if (cell->command == COMMAND_SPEED_ROW)
        *cell = plain_cell(without_command(*cell), 0);
    if (cell->command == COMMAND_JUMP)
        cell->argument = entry_of_step(work, cell->argument);

    bool loops = cell->command == COMMAND_EXTENDED && cell->argument >> 4 == EXTENDED_LOOP;
    if (place->split && (loops || cell->command == COMMAND_BREAK))
        problem = "a break or a loop in a pattern of more than 64 rows";
    else if (cell->note == CTQ_NOTE_OFF)
        problem = "OFF beside a command, since OFF becomes C00";
    else if (cell->note != CTQ_NONE &&
             mod_decode_cell(mod_encode_cell(*cell, MOD_PROTRACKER), MOD_PROTRACKER).note !=
                 cell->note)
        problem = "a note below A-0";
    if (problem != NULL)
        work->score->fits = format_misfit(work->report, "step %02X, row %02X: a MOD cannot hold %s",
                                          place->step, place->first_row + row, problem);
}

static void fill_grid(arranger *work, const entry *place) {
    for (uint32_t track = 0; track < work->score->channels; track++) {
        const ctq_pattern none = {0};
        const ctq_pattern *pattern = &none;
        ctq_step step = {0};
        if (track < ctq_track_count(work->module)) {
            step = work->song->orders[track].steps[place->step];
            pattern = &ctq_track_patterns(work->module, track)[step.pattern];
        }
        for (uint32_t row = 0; row < MOD_ROWS; row++)
            grid_row(work, row)[track] =
                plain_cell(ctq_pattern_cell(pattern, place->first_row + row), step.transpose);
    }
}

// Speed and tempo.

static void follow_table_from(arranger *work, uint32_t speed_row) {
    work->speed_row = speed_row % CTQ_SPEED_ROWS;
    work->follows_table = true;
}

// How many frames the speed table gives this row; 0 where a command has taken over from it.
static uint32_t table_speed(arranger *work, uint32_t row) {
    bool vblank = ctq_chip_table(work->module, 0, PAULA_SETTINGS)->values[SETTING_TIMING];
    for (uint32_t track = 0; track < work->score->channels; track++) {
        ctq_cell cell = grid_row(work, row)[track];
        if (cell.command == COMMAND_SPEED_ROW)
            follow_table_from(work, cell.argument);
        if (cell.command == COMMAND_SPEED && cell.argument != 0 &&
            (cell.argument < PAULA_FIRST_TEMPO || vblank)) {
            work->follows_table = false;
            work->speed = cell.argument;
        }
    }
    if (!work->follows_table)
        return 0;
    const ctq_row *speeds = work->module->speeds;
    uint32_t value = speeds[work->speed_row].values[CTQ_SPEED_VALUE];
    if (value >= CTQ_FIRST_FRACTION) {
        work->score->fits = format_misfit(
            work->report, "speed row %02X: a MOD's rows last a whole number of frames",
            work->speed_row);
        return 0;
    }
    uint32_t next = speeds[work->speed_row].values[CTQ_SPEED_NEXT] % CTQ_SPEED_ROWS;
    if (row == 0 && next != work->speed_row)
        work->speed = 0; // a jump may lead here from either side of a swing
    work->speed_row = next;
    return value + 1;
}

static void add_tempo(arranger *work) {
    const ctq_module *module = work->module;
    double rate = work->song->rate != 0
                      ? work->song->rate
                      : 1000.0 * CTQ_SECOND / module->chips[0].kind->frame_time[module->region];
    double tempo = round(rate / PAULA_RATE_PER_BPM);
    if (round(rate) == work->given->rate)
        return;
    if (tempo < PAULA_FIRST_TEMPO || tempo > UINT8_MAX) {
        work->score->fits = format_misfit(
            work->report, "%.2f frames a second is outside a MOD's tempos, 12.8 to 102",
            rate / 1000);
        return;
    }
    if (fabs(tempo * PAULA_RATE_PER_BPM - rate) > 1)
        ctq_note_loss(work->report, "%.2f frames a second became tempo %.0f, which is %.2f",
                      rate / 1000, tempo, tempo * PAULA_RATE_PER_BPM / 1000);
    for (uint32_t track = 0; track < work->score->channels; track++)
        if (work->grid[track].command == COMMAND_SPEED &&
            work->grid[track].argument >= PAULA_FIRST_TEMPO)
            return;
    add_command(work, &work->entries[0], 0, COMMAND_SPEED, (uint32_t)tempo);
}

// Entries.

// The commands that say where to go from an entry, on the first row that leaves it.
static void add_exit(arranger *work, const entry *place, bool last, uint32_t row) {
    ctq_master master = master_at(work, place->step);
    uint32_t loop = work->song->orders[0].loop;
    if (place->ends_step && find_command(work, row, COMMAND_JUMP) == NULL) {
        if (master.command == CTQ_MASTER_JUMP && master.argument < step_count(work))
            add_command(work, place, row, COMMAND_JUMP, entry_of_step(work, master.argument));
        else if (last && loop == CTQ_NO_LOOP)
            add_command(work, place, row, COMMAND_SPEED, 0);
        else if (last && work->score->orders.loop != work->given->loop)
            add_command(work, place, row, COMMAND_JUMP, work->score->orders.loop);
    }
    if (place->rows < MOD_ROWS && !leaves_step(work, place->rows - 1))
        add_command(work, place, place->rows - 1, COMMAND_BREAK, 0);
}

static void build_entry(arranger *work, uint32_t index) {
    const entry *place = &work->entries[index];
    ctq_master master = master_at(work, place->step);
    uint32_t exit_row = place->rows - 1;
    fill_grid(work, place);
    if (master.command == CTQ_MASTER_SPEED && place->first_row == 0)
        follow_table_from(work, master.argument);
    for (uint32_t row = 0; row < place->rows; row++) {
        uint32_t speed = row <= exit_row ? table_speed(work, row) : 0;
        for (uint32_t track = 0; track < work->score->channels; track++)
            adapt_cell(work, place, row, &grid_row(work, row)[track]);
        if (speed != 0 && speed != work->speed) {
            add_command(work, place, row, COMMAND_SPEED, speed);
            work->speed = speed;
        }
        if (row < exit_row && leaves_step(work, row))
            exit_row = row;
    }
    if (index == 0)
        add_tempo(work);
    add_exit(work, place, index + 1 == work->score->orders.length, exit_row);
}

// Patterns.

static bool holds_grid(const arranger *work, uint32_t pattern) {
    for (size_t i = 0; i < grid_cells(work); i++)
        if (!mod_same_cell(score_pattern(work, pattern)[i], work->grid[i]))
            return false;
    return true;
}

static uint32_t choose_pattern(arranger *work, const entry *place) {
    uint32_t own = work->song->orders[0].steps[place->step].pattern;
    if (work->keeps_numbers && (!work->claimed[own] || holds_grid(work, own)))
        return own;
    for (uint32_t pattern = 0; pattern < work->score->pattern_count; pattern++)
        if (work->claimed[pattern] && holds_grid(work, pattern))
            return pattern;
    if (work->score->pattern_count < MOD_MAX_PATTERNS)
        return work->score->pattern_count++;
    work->score->fits = format_misfit(work->report, "a MOD holds %d patterns", MOD_MAX_PATTERNS);
    return 0;
}

// Whether the song is laid out as a MOD is, with one pattern number for all tracks.
static bool is_in_mod_order(const arranger *work) {
    for (uint32_t track = 0; track < ctq_track_count(work->module); track++) {
        for (uint32_t step = 0; step < step_count(work) && track < work->score->channels; step++) {
            ctq_step own = work->song->orders[track].steps[step];
            if (own.pattern != work->song->orders[0].steps[step].pattern ||
                own.pattern >= MOD_MAX_PATTERNS)
                return false;
        }
    }
    return work->module->song_count == 1;
}

static void keep_pattern(arranger *work, uint32_t track, const ctq_pattern *pattern,
                         uint32_t number) {
    for (uint32_t row = 0; row < pattern->length && row < MOD_ROWS; row++) {
        ctq_cell cell = plain_cell(pattern->cells[row], 0);
        if (cell.command == COMMAND_SPEED_ROW)
            cell = without_command(cell);
        score_pattern(work, number)[row * work->score->channels + track] = cell;
    }
}

// Patterns keep their numbers, and those that the song does not play are kept too.
static void seed_patterns(arranger *work) {
    mod_score *score = work->score;
    for (uint32_t track = 0; track < score->channels && track < ctq_track_count(work->module);
         track++) {
        const ctq_pattern *patterns = ctq_track_patterns(work->module, track);
        for (uint32_t pattern = 0; pattern < MOD_MAX_PATTERNS; pattern++) {
            if (!ctq_pattern_is_empty(&patterns[pattern]) && pattern >= score->pattern_count)
                score->pattern_count = pattern + 1;
            keep_pattern(work, track, &patterns[pattern], pattern);
        }
    }
    for (uint32_t step = 0; step < step_count(work); step++)
        if (work->song->orders[0].steps[step].pattern >= score->pattern_count)
            score->pattern_count = work->song->orders[0].steps[step].pattern + 1U;
}

// Where the patterns were numbered anew, those that no step plays follow the others.
static void add_unplayed_patterns(arranger *work) {
    mod_score *score = work->score;
    for (uint32_t number = 0; number < CTQ_MAX_PATTERNS && score->pattern_count < MOD_MAX_PATTERNS;
         number++) {
        bool added = false;
        for (uint32_t track = 0; track < score->channels && track < ctq_track_count(work->module);
             track++) {
            const ctq_pattern *pattern = &ctq_track_patterns(work->module, track)[number];
            if (ctq_pattern_is_empty(pattern) || ctq_pattern_uses(work->module, track, number))
                continue;
            keep_pattern(work, track, pattern, score->pattern_count);
            added = true;
        }
        score->pattern_count += added;
    }
}

static void arrange(arranger *work) {
    mod_score *score = work->score;
    uint32_t loop = work->song->orders[0].loop;
    for (size_t i = 0; i < MOD_MAX_PATTERNS * grid_cells(work); i++)
        score->cells[i] = CTQ_EMPTY_CELL;
    if (work->song->free_running) {
        work->score->fits =
            format_misfit(work->report, "the tracks run free, and a MOD's keep in step");
        return;
    }
    if (!plan_entries(work))
        return;
    score->orders.loop = loop < step_count(work) ? entry_of_step(work, loop) : 0;
    work->keeps_numbers = is_in_mod_order(work);
    if (work->keeps_numbers)
        seed_patterns(work);
    follow_table_from(work, work->song->speed_row);
    for (uint32_t index = 0; index < score->orders.length; index++) {
        build_entry(work, index);
        uint32_t pattern = choose_pattern(work, &work->entries[index]);
        memcpy(score_pattern(work, pattern), work->grid, grid_cells(work) * sizeof(ctq_cell));
        work->claimed[pattern] = true;
        score->orders.patterns[index] = (uint8_t)pattern;
    }
    if (!work->keeps_numbers && work->module->song_count == 1)
        add_unplayed_patterns(work);
}

bool mod_arrange(const ctq_module *module, const ctq_song *song, uint32_t channels,
                 const mod_orders *given, mod_score *score, ctq_report *report) {
    *score = (mod_score){.channels = channels, .fits = true};
    score->cells = malloc(sizeof(ctq_cell) * MOD_MAX_PATTERNS * MOD_ROWS * channels);
    if (score->cells == NULL)
        return false;
    arranger work = {.module = module,
                     .song = song,
                     .given = given,
                     .score = score,
                     .report = report,
                     .speed = MOD_USUAL_SPEED};
    arrange(&work);
    return true;
}
