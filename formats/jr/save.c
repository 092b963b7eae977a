// Saving starts from what was kept of the loaded file, and changes only what the song contradicts.

#include "chiptrq/edit.h"
#include "chiptrq/sequencer.h"
#include "formats/jr/jr.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PATTERNS = 124, DEFAULT_TEMPO = 128 };
enum { MAX_COLUMNS = 2 * SN_TONES + 1, SEQUENCE_SIZE = JR_PATTERNS - JR_SEQUENCE };

// A file's pattern is a step across all tracks.
typedef struct {
    bool used;
    uint32_t rows;
    ctq_step steps[MAX_COLUMNS];
} combination;

typedef struct {
    const jr_dialect *dialect;
    const ctq_module *module;
    ctq_song *const *songs;
    uint32_t song_count;
    uint32_t first_song;
    ctq_report *report;
    bool fits;

    uint8_t before[JR_PATTERNS]; // the file's head as it was loaded
    uint8_t file[JR_SIZE];
    combination patterns[MAX_PATTERNS + 1];
    bool claimed[SEQUENCE_SIZE + 1];
} saver;

static void start_new_file(saver *s) {
    static const uint8_t header[] = {'P', 'S', 'G', 1, 0, JR_ROWS};
    memcpy(s->file, header, sizeof header);
    for (uint32_t song = 0; song < s->dialect->songs; song++) {
        s->file[JR_ENTRIES + song * JR_ENTRY_SIZE] = (uint8_t)song;
        s->file[JR_ENTRIES + song * JR_ENTRY_SIZE + 1] = DEFAULT_TEMPO;
    }
}

static bool is_blank_song(const saver *s, const ctq_song *song) {
    for (uint32_t track = 0; track < ctq_track_count(s->module); track++)
        if (song->orders[track].length > 1 || song->orders[track].steps[0].pattern != 0 ||
            !ctq_pattern_is_empty(&ctq_track_patterns(s->module, track)[0]))
            return false;
    return true;
}

static combination combination_at(const saver *s, const ctq_song *song, uint32_t step) {
    combination made = {.used = true, .rows = ctq_step_rows(s->module, song, 0, step)};
    for (uint32_t column = 0; column < jr_columns(s->dialect); column++)
        made.steps[column] = song->orders[jr_column_track(s->dialect, column)].steps[step];
    return made;
}

// File pattern n holds each track's pattern n, until a step that mixes numbers needs its place.
static void list_own_patterns(saver *s) {
    for (uint32_t number = 1; number <= s->dialect->last_pattern; number++) {
        combination *own = &s->patterns[number];
        for (uint32_t column = 0; column < jr_columns(s->dialect); column++) {
            const ctq_pattern *pattern =
                &ctq_track_patterns(s->module, jr_column_track(s->dialect, column))[number];
            own->steps[column].pattern = (uint8_t)number;
            own->rows = pattern->length > own->rows ? pattern->length : own->rows;
        }
        own->rows = own->rows ? own->rows : s->module->pattern_length;
    }
}

// 0 if no pattern holds it.
static uint32_t find_pattern(saver *s, const combination *wanted) {
    for (uint32_t number = 1; number <= s->dialect->last_pattern; number++) {
        combination *pattern = &s->patterns[number];
        if (pattern->rows == wanted->rows &&
            !memcmp(pattern->steps, wanted->steps, sizeof wanted->steps)) {
            pattern->used = true;
            return number;
        }
    }
    return 0;
}

static bool holds_music(const saver *s, const combination *pattern) {
    for (uint32_t column = 0; column < jr_columns(s->dialect); column++) {
        const ctq_pattern *set = ctq_track_patterns(s->module, jr_column_track(s->dialect, column));
        if (!ctq_pattern_is_empty(&set[pattern->steps[column].pattern]))
            return true;
    }
    return false;
}

static uint32_t place_pattern(saver *s, const combination *wanted) {
    uint32_t number = find_pattern(s, wanted);
    for (uint32_t spare = 1; number == 0 && spare <= s->dialect->last_pattern; spare++) {
        if (!s->patterns[spare].used && !holds_music(s, &s->patterns[spare])) {
            s->patterns[spare] = *wanted;
            number = spare;
        }
    }
    if (number == 0)
        s->fits =
            format_misfit(s->report, "it needs more than %u patterns", s->dialect->last_pattern);
    return number;
}

// A file has no pattern 0. A track's that no step plays is kept in a spare one.
static void place_unplayed_first_patterns(saver *s) {
    combination first = {.used = true};
    for (uint32_t column = 0; column < jr_columns(s->dialect); column++) {
        uint32_t track = jr_column_track(s->dialect, column);
        const ctq_pattern *pattern = ctq_track_patterns(s->module, track);
        if (!ctq_pattern_is_empty(pattern) && !ctq_pattern_uses(s->module, track, 0) &&
            pattern->length > first.rows)
            first.rows = pattern->length;
    }
    if (first.rows > 0 && s->song_count == s->module->song_count)
        place_pattern(s, &first);
}

static bool is_default_instrument(const saver *s, uint32_t instrument) {
    const uint16_t *values = ctq_chip_table(s->module, 0, CTQ_INSTRUMENTS)[instrument].values;
    return !values[SN_ENVELOPE] && !values[SN_RELEASE] && !values[SN_PITCH] && !values[SN_VIBRATO];
}

static uint8_t cell_byte(saver *s, const combination *pattern, uint32_t row, uint32_t column) {
    uint32_t track = jr_column_track(s->dialect, column);
    ctq_step step = pattern->steps[column];
    ctq_cell cell = ctq_pattern_cell(&ctq_track_patterns(s->module, track)[step.pattern], row);
    uint32_t instrument = cell.instrument == CTQ_NONE ? 0 : cell.instrument;
    if (!ctq_cell_is_empty(cell) && !is_default_instrument(s, instrument))
        s->fits = format_misfit(
            s->report, "instrument %02X has an envelope, a pitch table or vibrato", instrument);
    int32_t note = cell.note + (track % SN_VOICES == SN_NOISE ? 0 : step.transpose);
    if (cell.note <= CTQ_LAST_NOTE)
        cell.note = (uint8_t)(note >= 0 && note < CTQ_LAST_NOTE ? note : CTQ_LAST_NOTE);
    int32_t byte = jr_encode(s->dialect, column, cell);
    if (byte < 0)
        s->fits = format_misfit(s->report, "track %s, pattern %02X, row %02X: %s",
                                chip_sn76489.voices[track % SN_VOICES].label, step.pattern, row,
                                cell.command ? "it has no commands but Z, alone in a tone's cell"
                                             : "it has no such note");
    return (uint8_t)(byte < 0 ? 0 : byte);
}

static void write_pattern(saver *s, uint32_t number) {
    const combination *pattern = &s->patterns[number];
    bool live = pattern->used || holds_music(s, pattern);
    if (live && pattern->rows > JR_ROWS)
        s->fits = format_misfit(s->report, "pattern %02X has more than %d rows",
                                pattern->steps[0].pattern, JR_ROWS);
    for (uint32_t row = 0; row < JR_ROWS; row++) {
        for (uint32_t column = 0; column < jr_columns(s->dialect); column++) {
            uint8_t byte = cell_byte(s, pattern, row, column);
            if (live && row == pattern->rows && column == 0)
                byte = s->dialect->end_mark;
            uint8_t *place = &s->file[jr_cell_at(s->dialect, number, row, column)];
            if (jr_encode(s->dialect, column, jr_decode(s->dialect, column, *place)) != byte)
                *place = byte;
        }
    }
}

static void write_tempo(saver *s, uint32_t index, uint8_t *tempo) {
    const ctq_song *song = s->songs[index];
    uint32_t number = s->first_song + index;
    double wanted = 15.0 * (double)CTQ_SECOND / ctq_song_bpm(s->module, number, song->speed_row);
    double error = fabs((double)jr_row_time(s->dialect, *tempo) / wanted - 1);
    for (uint32_t other = 0; other <= UINT8_MAX; other++) {
        double other_error = fabs((double)jr_row_time(s->dialect, other) / wanted - 1);
        if (other_error < error) {
            error = other_error;
            *tempo = (uint8_t)other;
        }
    }
    const ctq_row *speed = &s->module->speeds[song->speed_row];
    const ctq_row *next = &s->module->speeds[speed->values[CTQ_SPEED_NEXT]];
    if (error > 0.01 || speed->values[CTQ_SPEED_VALUE] != next->values[CTQ_SPEED_VALUE])
        s->fits = format_misfit(
            s->report,
            "song %u: no tempo gives its speed; the nearest is %.1f beats a minute, with no "
            "shuffle",
            number, 15.0 * (double)CTQ_SECOND / (double)jr_row_time(s->dialect, *tempo));
}

static void write_name(saver *s, uint32_t index, const char *old) {
    const char *name = s->songs[index]->name;
    if (strcmp(name, old) == 0)
        return;
    ctq_buffer field = {0};
    buffer_text(&field, name, JR_NAME_SIZE + 1, 0);
    if (field.failed || field.bytes[JR_NAME_SIZE])
        s->fits = format_misfit(s->report, "song %u: its name has more than %d letters",
                                s->first_song + index, JR_NAME_SIZE);
    else
        memcpy(&s->file[JR_ENTRIES + index * JR_ENTRY_SIZE + JR_NAME], field.bytes, JR_NAME_SIZE);
    ctq_buffer_free(&field);
}

// A song may run on into the next one's page. That is fine while the next is blank, or is still
// only the tail that it was when the file was loaded.
static void write_sequence(saver *s, uint32_t index, const jr_song *old) {
    const ctq_song *song = s->songs[index];
    uint32_t length = is_blank_song(s, song) ? 0 : song->orders[0].length;
    size_t start = old->sequence_at - JR_SEQUENCE;
    if (start + length > SEQUENCE_SIZE) {
        s->fits = format_misfit(s->report, "song %u has %u steps, and there is room for %zu",
                                s->first_song + index, length, SEQUENCE_SIZE - start);
        return;
    }
    uint8_t sequence[SEQUENCE_SIZE + 1] = {0};
    for (uint32_t step = 0; step < length; step++) {
        combination wanted = combination_at(s, song, step);
        sequence[step] = (uint8_t)place_pattern(s, &wanted);
    }
    bool was_tail = start > 0 && s->before[old->sequence_at - 1] && length == old->length &&
                    memcmp(sequence, &s->before[old->sequence_at], length) == 0;
    if (s->claimed[start] && (length == 0 || was_tail))
        return;
    for (uint32_t step = 0; step <= length && start + step < SEQUENCE_SIZE; step++) {
        uint8_t *place = &s->file[old->sequence_at + step];
        if (s->claimed[start + step] && *place != sequence[step])
            s->fits =
                format_misfit(s->report, "song %u: another song runs into its page of %d steps",
                              s->first_song + index, JR_PAGE_SIZE);
        s->claimed[start + step] = true;
        *place = sequence[step];
    }
}

static void check_song(saver *s, uint32_t index) {
    const ctq_song *song = s->songs[index];
    uint32_t number = s->first_song + index;
    if (song->orders[0].loop != CTQ_NO_LOOP && !is_blank_song(s, song))
        ctq_note_loss(s->report, "song %u loops; in this format it plays once", number);
    for (uint32_t step = 0; step < song->orders[0].length; step++) {
        if (song->master[step].command)
            s->fits = format_misfit(s->report, "song %u has master commands", number);
        const ctq_pattern *left_noise =
            &ctq_track_patterns(s->module, SN_NOISE)[song->orders[SN_NOISE].steps[step].pattern];
        if (s->dialect->chips > 1 && !ctq_pattern_is_empty(left_noise))
            s->fits = format_misfit(s->report, "song %u uses the first chip's noise", number);
    }
}

static void write_all(saver *s) {
    list_own_patterns(s);
    for (uint32_t index = 0; index < s->song_count; index++) {
        check_song(s, index);
        for (uint32_t step = 0; step < s->songs[index]->orders[0].length; step++) {
            combination wanted = combination_at(s, s->songs[index], step);
            find_pattern(s, &wanted);
        }
    }
    for (uint32_t index = 0; index < s->dialect->songs; index++) {
        jr_song old = jr_find_song(s->dialect, (byte_view){s->before, sizeof s->before}, index);
        if (index >= s->song_count) {
            memset(&s->file[JR_ENTRIES + index * JR_ENTRY_SIZE + JR_NAME], 0, JR_NAME_SIZE);
            if (!s->claimed[old.sequence_at - JR_SEQUENCE])
                s->file[old.sequence_at] = 0;
            continue;
        }
        write_name(s, index, old.name);
        write_tempo(s, index, &s->file[old.tempo_at]);
        write_sequence(s, index, &old);
    }
    place_unplayed_first_patterns(s);
    for (uint32_t number = 1; number <= s->dialect->last_pattern; number++)
        write_pattern(s, number);
}

// An edit can make the file read back otherwise: a blank entry that gets a name starts to count.
static void mend_entries(saver *s) {
    for (uint32_t index = 0; index < s->dialect->songs; index++) {
        jr_song old = jr_find_song(s->dialect, (byte_view){s->before, sizeof s->before}, index);
        jr_song now = jr_find_song(s->dialect, (byte_view){s->file, sizeof s->file}, index);
        if (now.sequence_at != old.sequence_at)
            s->file[old.tempo_at ^ 1] = (uint8_t)((old.sequence_at - JR_SEQUENCE) / JR_PAGE_SIZE);
    }
}

static bool check_shape(saver *s) {
    const ctq_module *module = s->module;
    bool right_chips = module->chip_count == s->dialect->chips;
    for (uint32_t chip = 0; chip < module->chip_count; chip++)
        right_chips &= module->chips[chip].kind == &chip_sn76489;
    if (!right_chips)
        s->fits = format_misfit(s->report, "it holds %s, and no other chip",
                                s->dialect->chips == 1 ? "one SN76489" : "two SN76489s");
    if (s->song_count > s->dialect->songs)
        s->fits =
            format_misfit(s->report, "it holds %u songs, not %u", s->dialect->songs, s->song_count);
    for (uint32_t index = 0; index < s->song_count; index++)
        if (s->songs[index]->free_running)
            s->fits =
                format_misfit(s->report, "song %u: its tracks run free", s->first_song + index);
    return s->fits;
}

// The file keeps the size that it came in, unless the music has outgrown it.
static void put_file(const saver *s, byte_view kept, ctq_buffer *out) {
    size_t size = kept.size ? view_le32(kept, JR_KEPT_SIZE) : JR_SIZE;
    for (uint32_t number = 1; number <= s->dialect->last_pattern; number++)
        if (s->patterns[number].used && jr_cell_at(s->dialect, number + 1, 0, 0) > size)
            size = JR_SIZE;
    for (size_t at = size; at < JR_SIZE; at++)
        size = s->file[at] ? JR_SIZE : size;
    size = size < JR_PATTERNS || size > CTQ_MAX_FILE_SIZE ? JR_SIZE : size;
    uint8_t *bytes = buffer_extend(out, size);
    for (size_t at = 0; bytes && at < size; at++)
        bytes[at] = at < JR_SIZE ? s->file[at] : view_u8(kept, JR_KEPT_FILE + at);
}

bool jr_save(const jr_dialect *dialect, const ctq_module *module, const ctq_save_options *options,
             ctq_buffer *out, ctq_report *report) {
    saver *s = calloc(1, sizeof *s);
    if (!s)
        return ctq_fail_memory(report);
    uint32_t first = options->one_song ? options->song : 0;
    *s = (saver){.dialect = dialect,
                 .module = module,
                 .songs = &module->songs[first],
                 .song_count = options->one_song ? 1 : module->song_count,
                 .first_song = first,
                 .report = report,
                 .fits = true};
    byte_view kept = attachment_view(module, JR_KEPT);
    if (view_u8(kept, JR_KEPT_CHIPS) != dialect->chips ||
        !format_trk.test(view_part(kept, JR_KEPT_FILE, JR_SIZE)))
        kept.size = 0;
    for (size_t at = 0; at < JR_SIZE; at++)
        s->file[at] = view_u8(kept, JR_KEPT_FILE + at);
    if (kept.size == 0)
        start_new_file(s);
    memcpy(s->before, s->file, sizeof s->before);
    if (check_shape(s)) {
        write_all(s);
        mend_entries(s);
        put_file(s, kept, out);
    }
    bool fits = s->fits;
    free(s);
    return fits;
}
