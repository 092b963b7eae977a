#include "src/ui/document/timing.h"

#include "chiptrq/edit.h"
#include "lib/player/sequencer.h"
#include "lib/player/tempo.h"
#include "lib/song/parts.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_TEMPO = 0x20,
    ONE_TRACK = 0x80,
    RATE_PER_TEMPO = 400
}; // see CTQ_SET_SPEED and ctq_song.rate

static ctq_meaning meaning_of(const ctq_module *module, uint32_t track, ctq_effect effect) {
    const ctq_command *command =
        effect.command ? ctq_command_find(ctq_track_at(module, track).kind, effect.command) : NULL;
    return command ? command->meaning : CTQ_OWN_MEANING;
}

static const ctq_command *speed_command(const ctq_chip_kind *kind) {
    for (uint32_t i = 0; i < kind->command_count; i++)
        if (kind->commands[i].meaning == CTQ_SET_SPEED)
            return &kind->commands[i];
    return NULL;
}

// A speed command that sets no tempos counts calls, and its top bit makes it one track's.
static bool counts_calls(const ctq_module *module) {
    const ctq_command *command = speed_command(module->chips[0].kind);
    return command && command->gist &&
           command->gist(module_bank(module, module->chips[0].kind)->tables, ONE_TRACK, 0)
                   .meaning != CTQ_SET_SPEED;
}

// What the commands on a row of the first step ask for; -1 for nothing.
typedef struct {
    int speed, tempo, table_row;
} requests;

static requests requests_on(const ctq_module *module, const ctq_song *song, uint32_t row) {
    requests found = {-1, -1, -1};
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_step step = song->orders[track].steps[0];
        ctq_cell cell = ctq_pattern_cell(&ctq_track_patterns(module, track)[step.pattern], row);
        for (uint32_t column = 0; column < CTQ_MAX_EFFECTS && !step.empty; column++) {
            ctq_effect effect = ctq_cell_effect(cell, column);
            ctq_meaning meaning = meaning_of(module, track, effect);
            if (meaning == CTQ_SPEED_ROW)
                found = (requests){-1, found.tempo, effect.argument};
            else if (meaning == CTQ_SET_SPEED && counts_calls(module))
                found.speed = found.speed < 0 ? effect.argument % ONE_TRACK : found.speed;
            else if (meaning == CTQ_SET_SPEED && effect.argument >= FIRST_TEMPO)
                found.tempo = effect.argument;
            else if (meaning == CTQ_SET_SPEED && effect.argument > 0)
                found.speed = effect.argument;
        }
    }
    return found;
}

static uint8_t next_row(const ctq_module *module, uint32_t row) {
    return (uint8_t)module->speeds[row].values[CTQ_SPEED_NEXT];
}

static void read_table(const ctq_module *module, timing *t) {
    uint32_t place[CTQ_SPEED_ROWS] = {0}; // of each row in the chain, from 1
    bool swings = false;
    uint32_t row = t->table_row;
    for (t->count = 0; !place[row]; row = next_row(module, row)) {
        t->speeds[t->count] = speed_frames(module->speeds[row].values[CTQ_SPEED_VALUE]);
        swings |= t->speeds[t->count] != t->speeds[0];
        place[row] = ++t->count;
    }
    t->loop = swings ? place[row] - 1 : 0;
    t->count = swings ? t->count : 1;
}

static void take_from_commands(const ctq_module *module, const ctq_song *song, timing *t) {
    t->source = FROM_COMMANDS;
    t->per_frame = counts_calls(module) ? song->calls : 1;
    t->most_speed = counts_calls(module) ? ONE_TRACK - 1 : FIRST_TEMPO - 1;
}

bool timing_by_command(const ctq_module *module, uint32_t song, timing *t) {
    if (!speed_command(module->chips[0].kind) || t->source == FROM_COMMANDS || t->count > 1)
        return false;
    take_from_commands(module, module->songs[song], t);
    t->speeds[0] = fmin(t->most_speed, round(t->speeds[0] * t->per_frame));
    t->adds_command = true;
    return true;
}

// Commands make a swing if the first row's speed comes back after another, within a few rows.
static void read_commands(const ctq_module *module, const ctq_song *song, timing *t) {
    enum { LONGEST_SWING = 8 };
    t->speeds[0] = requests_on(module, song, 0).speed;
    for (uint32_t row = 1; row <= LONGEST_SWING && t->count == 1; row++) {
        int speed = requests_on(module, song, row).speed;
        t->speeds[row] = speed > 0 ? speed : t->speeds[row - 1];
        if (t->speeds[row] == t->speeds[0] && t->speeds[row - 1] != t->speeds[0])
            t->count = row;
    }
}

timing timing_read(const ctq_module *module, uint32_t song) {
    const ctq_song *own = module->songs[song];
    requests first = requests_on(module, own, 0);
    if (first.table_row < 0 && own->master[0].command == CTQ_MASTER_SPEED && !own->master_off)
        first.table_row = own->master[0].argument;
    double rate = own->rate ? own->rate : 1000.0 * CTQ_SECOND / song_frame_time(module, own);
    timing t = {.source = FROM_TABLE,
                .count = 1,
                .per_frame = 1,
                .most_speed = CTQ_FIRST_FRACTION,
                .table_row = first.table_row >= 0 ? (uint8_t)first.table_row : own->speed_row,
                .tempo = own->tempo ? own->tempo : rate / RATE_PER_TEMPO,
                .tempo_is_command = first.tempo > 0,
                .uses_song_tempo = own->tempo != 0};
    t.tempo = t.tempo_is_command ? first.tempo : t.tempo;
    if (first.speed > 0) {
        take_from_commands(module, own, &t);
        read_commands(module, own, &t);
    } else if (own->speed && first.table_row < 0) {
        t.source = FROM_SONG_SPEED;
        t.speeds[0] = own->speed;
    } else {
        read_table(module, &t);
    }
    return t;
}

double timing_average(const timing *t) {
    double sum = 0;
    for (uint32_t i = t->loop; i < t->count; i++)
        sum += t->speeds[i];
    return sum / (t->count - t->loop) / t->per_frame;
}

// Patterns.

// Marks the patterns of the track's set that the song plays.
static void mark_patterns(const ctq_module *module, const ctq_song *song, uint32_t track,
                          bool marks[CTQ_MAX_PATTERNS]) {
    for (uint32_t other = 0; other < ctq_track_count(module); other++) {
        const ctq_order *order = &song->orders[other];
        if (ctq_track_patterns(module, other) == ctq_track_patterns(module, track))
            for (uint32_t step = 0; step < order->length; step++)
                marks[order->steps[step].pattern] |= !order->steps[step].empty;
    }
}

static void swap_pattern(ctq_module *module, ctq_song *song, uint32_t track, uint32_t from,
                         uint8_t to) {
    for (uint32_t other = 0; other < ctq_track_count(module); other++) {
        const ctq_order *order = &song->orders[other];
        if (ctq_track_patterns(module, other) == ctq_track_patterns(module, track))
            for (ctq_step *step = order->steps; step < order->steps + order->length; step++)
                step->pattern = step->pattern == from && !step->empty ? to : step->pattern;
    }
}

typedef struct {
    ctq_module *module;
    uint32_t song;
    uint8_t speeds[UINT8_MAX + 1]; // the new argument for each old one, of CTQ_SET_SPEED
    uint8_t table_rows[CTQ_SPEED_ROWS];
} rewrite;

// Returns whether the pattern needs a change, and makes it unless this is a `trial`.
static bool rewrite_pattern(rewrite *work, uint32_t track, uint32_t number, bool trial) {
    ctq_pattern *pattern = &ctq_track_patterns(work->module, track)[number];
    bool changes = false;
    for (uint32_t i = 0; i < pattern->length * (uint32_t)CTQ_MAX_EFFECTS; i++) {
        ctq_cell *cell = &pattern->cells[i / CTQ_MAX_EFFECTS];
        ctq_effect effect = ctq_cell_effect(*cell, i % CTQ_MAX_EFFECTS);
        ctq_meaning meaning = meaning_of(work->module, track, effect);
        if (meaning != CTQ_SET_SPEED && meaning != CTQ_SPEED_ROW)
            continue;
        uint8_t next =
            (meaning == CTQ_SET_SPEED ? work->speeds : work->table_rows)[effect.argument];
        changes |= next != effect.argument;
        if (!trial)
            ctq_cell_set_effect(cell, i % CTQ_MAX_EFFECTS, (ctq_effect){effect.command, next});
    }
    return changes;
}

// A pattern that another song plays too is cloned first.
static bool rewrite_set(rewrite *work, uint32_t track, ctq_report *report) {
    ctq_module *module = work->module;
    bool own[CTQ_MAX_PATTERNS] = {false}, shared[CTQ_MAX_PATTERNS] = {false};
    for (uint32_t song = 0; song < module->song_count; song++)
        mark_patterns(module, module->songs[song], track, song == work->song ? own : shared);
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++) {
        if (!own[i] || !rewrite_pattern(work, track, i, true))
            continue;
        int32_t number = shared[i] ? ctq_clone_pattern(module, track, i, report) : (int32_t)i;
        if (number < 0)
            return false;
        swap_pattern(module, module->songs[work->song], track, i, (uint8_t)number);
        rewrite_pattern(work, track, (uint32_t)number, false);
    }
    return true;
}

// A pattern that is played elsewhere too is cloned first.
static bool add_command(ctq_module *module, ctq_song *song, uint8_t speed, ctq_report *report) {
    const ctq_chip_kind *kind = module->chips[0].kind;
    for (uint32_t track = 0; track < kind->voice_count; track++) {
        ctq_step *step = song->orders[track].steps;
        ctq_pattern *set = ctq_track_patterns(module, track);
        uint32_t rows = ctq_step_rows(module, song, track, 0);
        if (step->empty || ctq_pattern_cell(&set[step->pattern], 0).command)
            continue;
        int32_t number = ctq_pattern_uses(module, track, step->pattern) > 1
                             ? ctq_clone_pattern(module, track, step->pattern, report)
                             : step->pattern;
        if (number < 0 || (set[number].length == 0 && !ctq_pattern_resize(&set[number], rows)))
            return ctq_fail_memory(report);
        step->pattern = (uint8_t)number;
        ctq_cell_set_effect(set[number].cells, 0, (ctq_effect){speed_command(kind)->key, speed});
        return true;
    }
    return ctq_fail(report, "the first row has no room for a speed command");
}

// The arguments of a song's commands that have this meaning.
static void mark_arguments(const ctq_module *module, const ctq_song *song, ctq_meaning meaning,
                           bool marks[UINT8_MAX + 1]) {
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        bool played[CTQ_MAX_PATTERNS] = {false};
        mark_patterns(module, song, track, played);
        for (uint32_t number = 0; number < CTQ_MAX_PATTERNS; number++) {
            const ctq_pattern *pattern = &ctq_track_patterns(module, track)[number];
            uint32_t effects = played[number] ? pattern->length * (uint32_t)CTQ_MAX_EFFECTS : 0;
            for (uint32_t i = 0; i < effects; i++) {
                ctq_effect effect =
                    ctq_cell_effect(pattern->cells[i / CTQ_MAX_EFFECTS], i % CTQ_MAX_EFFECTS);
                marks[effect.argument] |= meaning_of(module, track, effect) == meaning;
            }
        }
    }
    for (uint32_t step = 0; meaning == CTQ_SPEED_ROW && step < song->orders[0].length; step++)
        marks[song->master[step].argument] |= song->master[step].command == CTQ_MASTER_SPEED;
}

// The speed table.

// The rows that play something other than this song's start: what its later commands go to, and
// all that other songs reach.
static void mark_foreign_rows(const rewrite *work, uint8_t start, bool taken[CTQ_SPEED_ROWS]) {
    const ctq_module *module = work->module;
    mark_arguments(module, module->songs[work->song], CTQ_SPEED_ROW, taken);
    taken[start] = false;
    for (uint32_t song = 0; song < module->song_count; song++) {
        if (song == work->song)
            continue;
        mark_arguments(module, module->songs[song], CTQ_SPEED_ROW, taken);
        taken[module->songs[song]->speed_row] = true;
    }
    for (uint32_t first = 0; first < CTQ_SPEED_ROWS; first++)
        for (uint32_t row = next_row(module, first); taken[first] && !taken[row];
             row = next_row(module, row))
            taken[row] = true;
}

// A .sav's unused rows hold zeros.
static bool is_unused(const ctq_row *row) {
    return ctq_row_is_blank(ctq_speed_table_kind(), row) ||
           (row->values[CTQ_SPEED_VALUE] == 0 && row->values[CTQ_SPEED_NEXT] == 0);
}

static bool write_table(rewrite *work, const timing *t, ctq_report *report) {
    ctq_module *module = work->module;
    bool taken[CTQ_SPEED_ROWS] = {false};
    uint8_t rows[CTQ_SPEED_ROWS];
    mark_foreign_rows(work, t->table_row, taken);
    uint32_t count = 0;
    for (uint8_t row = t->table_row; count < t->count && !taken[row]; row = next_row(module, row)) {
        rows[count++] = row;
        taken[row] = true;
    }
    for (uint32_t row = 0; row < CTQ_SPEED_ROWS; row++)
        taken[next_row(module, row)] = true;
    for (uint32_t row = 0; row < CTQ_SPEED_ROWS && count < t->count; row++)
        if (!taken[row] && is_unused(&module->speeds[row]))
            rows[count++] = (uint8_t)row;
    if (count < t->count || count == 0)
        return ctq_fail(report, "the speed table has no free row for this song");
    for (uint32_t i = 0; i < count; i++) {
        uint16_t *values = module->speeds[rows[i]].values;
        bool is_whole = t->speeds[i] == floor(t->speeds[i]);
        values[CTQ_SPEED_VALUE] =
            (uint16_t)lround(is_whole ? t->speeds[i] - 1 : 256 / t->speeds[i]);
        values[CTQ_SPEED_NEXT] = rows[i + 1 < count ? i + 1 : t->loop];
    }
    work->table_rows[t->table_row] = rows[0];
    return true;
}

static void write_tempo(ctq_song *song, const timing *t) {
    if (t->uses_song_tempo)
        song->tempo = (uint16_t)fmax(1, fmin(CTQ_MAX_TEMPO, round(t->tempo)));
    else if (!t->tempo_is_command)
        song->rate =
            (uint32_t)fmax(CTQ_MIN_RATE, fmin(CTQ_MAX_RATE, round(t->tempo * RATE_PER_TEMPO)));
}

static bool has_other_commands(const ctq_module *module, const ctq_song *song, const timing *old) {
    bool speeds[UINT8_MAX + 1] = {false}, rows[UINT8_MAX + 1] = {false};
    mark_arguments(module, song, CTQ_SET_SPEED, speeds);
    mark_arguments(module, song, CTQ_SPEED_ROW, rows);
    speeds[0] = rows[old->table_row] = speeds[(uint8_t)fmin(UINT8_MAX, round(old->tempo))] = false;
    for (uint32_t i = 0; i < old->count; i++)
        speeds[(uint8_t)old->speeds[i]] = false;
    return memchr(speeds, true, sizeof speeds) || memchr(rows, true, sizeof rows);
}

bool timing_write(ctq_module *module, uint32_t song, const timing *old, const timing *wanted,
                  bool *others, ctq_report *report) {
    ctq_song *own = module->songs[song];
    rewrite work = {.module = module, .song = song};
    *others = has_other_commands(module, own, old);
    for (uint32_t i = 0; i <= UINT8_MAX; i++)
        work.speeds[i] = work.table_rows[i] = (uint8_t)i;
    bool speeds_change = false, has_tempos = !counts_calls(module);
    for (uint32_t i = 0; i < old->count; i++) {
        speeds_change |= wanted->speeds[i] != old->speeds[i];
        if (old->speeds[i] > old->most_speed || old->speeds[i] != floor(old->speeds[i]))
            continue;
        uint8_t from = (uint8_t)old->speeds[i], to = (uint8_t)lround(wanted->speeds[i]);
        work.speeds[from] = to;
        if (!has_tempos)
            work.speeds[from | ONE_TRACK] = to | ONE_TRACK;
    }
    if (wanted->tempo != old->tempo || wanted->uses_song_tempo != old->uses_song_tempo)
        write_tempo(own, wanted);
    if (has_tempos && round(old->tempo) >= FIRST_TEMPO && round(old->tempo) <= UINT8_MAX)
        work.speeds[lround(old->tempo)] =
            (uint8_t)fmax(FIRST_TEMPO, fmin(UINT8_MAX, round(wanted->tempo)));
    if (wanted->source == FROM_SONG_SPEED)
        own->speed = (uint8_t)wanted->speeds[0];
    if (wanted->source == FROM_TABLE && speeds_change && !write_table(&work, wanted, report))
        return false;
    own->speed_row = work.table_rows[own->speed_row];
    for (ctq_master *m = own->master; m < own->master + own->orders[0].length; m++)
        m->argument = m->command == CTQ_MASTER_SPEED ? work.table_rows[m->argument] : m->argument;
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_track t = ctq_track_at(module, track);
        if ((t.voice == 0 || !t.kind->shared_patterns) && !rewrite_set(&work, track, report))
            return false;
    }
    return !wanted->adds_command || add_command(module, own, (uint8_t)wanted->speeds[0], report);
}
