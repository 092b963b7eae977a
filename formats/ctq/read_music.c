// Songs, order lists and patterns.

#include "formats/ctq/reader.h"

#include <string.h>

static char upper_case(char letter) {
    return (char)(letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter);
}

// The word in hand without its first characters.
static void drop(scanner *s, size_t count) {
    s->word += count;
    s->length -= count;
}

static bool read_byte(scanner *s, const char *what, int32_t min, int32_t max, uint8_t *out) {
    int32_t value = 0;
    if (!scan_decimal(s, what, min, max, &value))
        return false;
    *out = (uint8_t)value;
    return true;
}

static bool read_song_setting(text_reader *r) {
    scanner *s = &r->scan;
    ctq_song *song = r->song;
    if (scan_take(s, "groove") || (r->version == 1 && scan_take(s, "speed"))) {
        uint32_t row = 0;
        bool good = scan_hex(s, "a row of the speed table", 0, CTQ_SPEED_ROWS - 1, &row);
        song->speed_row = (uint8_t)row;
        return good;
    }
    if (scan_take(s, "tempo")) {
        int32_t tempo = 0;
        bool good = scan_decimal(s, "a tempo in BPM", 0, CTQ_MAX_TEMPO, &tempo);
        song->tempo = (uint16_t)tempo;
        return good;
    }
    if (scan_take(s, "speed"))
        return read_byte(s, "a speed", 0, UINT8_MAX, &song->speed);
    if (scan_take(s, "beat"))
        return read_byte(s, "the rows in a beat,", 1, UINT8_MAX, &song->beat_rows);
    if (scan_take(s, "bar"))
        return read_byte(s, "the rows in a bar,", 1, UINT8_MAX, &song->bar_rows);
    if (scan_take(s, "calls"))
        return read_byte(s, "calls a frame,", 1, CTQ_MAX_CALLS, &song->calls);
    if (scan_take(s, "rate"))
        return scan_thousandths(s, "frames a second", CTQ_MIN_RATE, CTQ_MAX_RATE, &song->rate);
    if (scan_take(s, "pitch")) {
        song->period_pitch = scan_take(s, "period");
        return song->period_pitch || scan_take(s, "linear") || scan_expected(s, "linear or period");
    }
    if (scan_take(s, "rounded"))
        song->rounded_tempo = true;
    else if (scan_take(s, "first"))
        r->module->first_song = r->module->song_count - 1;
    else
        return scan_expected(s, "a song's setting, such as tempo, speed, calls or first");
    return true;
}

static bool add_song(text_reader *r) {
    reader_list_fault(r);
    if (r->module->song_count == CTQ_MAX_SONGS) {
        scan_fail(&r->scan, "a module holds at most %d songs", CTQ_MAX_SONGS);
        reader_give_up(r);
        return false;
    }
    r->song = ctq_module_add_song(r->module, &r->fault);
    r->has_order = 0;
    return r->song != NULL;
}

bool read_song(text_reader *r) {
    scanner *s = &r->scan;
    if (!add_song(r) || (s->word[0] == '"' && !scan_name(s, r->song->name)))
        return false;
    while (s->length)
        if (!read_song_setting(r))
            return false;
    return true;
}

static bool in_song(text_reader *r) {
    return r->song || scan_fail(&r->scan, "a song line must come before this") || add_song(r);
}

bool read_mute(text_reader *r) {
    if (!in_song(r))
        return false;
    while (r->scan.length) {
        uint32_t track = 0;
        if (scan_take(&r->scan, "master"))
            r->song->master_off = true;
        else if (reader_track(r, &track))
            r->song->orders[track].off = true;
        else
            return false;
    }
    return true;
}

bool read_effects(text_reader *r) {
    if (!in_song(r))
        return false;
    for (uint32_t track = 0; r->scan.length;)
        if (!reader_track(r, &track) || !read_byte(&r->scan, "effect columns,", 1, CTQ_MAX_EFFECTS,
                                                   &r->song->effect_columns[track]))
            return false;
    return true;
}

// `command` is what the word's first character stands for, or NULL.
static bool read_command(scanner *s, const ctq_command *command, const char *what, char *key,
                         uint8_t *argument) {
    if (scan_take_blank(s))
        return true;
    if (!command || s->length < 2)
        return scan_expected(s, what);
    drop(s, 1);
    uint32_t value = 0;
    if (!scan_hex(s, "the command's argument", 0, command->max, &value))
        return false;
    *key = command->key;
    *argument = (uint8_t)value;
    return true;
}

// Splits the word in hand before the first of these signs that is `skip` or more characters in.
static scanner split(scanner *s, size_t skip, const char *signs) {
    scanner start = *s;
    start.length = skip < s->length ? skip : s->length;
    while (start.length < s->length && !strchr(signs, s->word[start.length]))
        start.length++;
    drop(s, start.length);
    return start;
}

// "0A", or "--" for none; then any transpose, "+12" or "-05"; then how often it is played, "*3".
static bool read_step(scanner *s, bool may_repeat, ctq_step *step) {
    bool empty = s->length >= 2 && strchr(".-", s->word[0]) && s->word[1] == s->word[0];
    scanner number = split(s, empty ? 2 : 1, "+-*");
    scanner shift = split(s, 0, "*");
    uint32_t pattern = 0;
    int32_t transpose = 0;
    int32_t times = 1;
    if (!(empty && scan_take_blank(&number)) &&
        !scan_hex(&number, "a pattern for each track", 0, CTQ_MAX_PATTERNS - 1, &pattern))
        return false;
    if (shift.length && !scan_decimal(&shift, "a transpose", INT8_MIN, INT8_MAX, &transpose))
        return false;
    if (s->length == 0) {
        scan_next(s);
    } else if (!may_repeat) {
        return scan_fail(s, "only a track that runs free repeats a step");
    } else {
        drop(s, 1);
        if (!scan_decimal(s, "how often it is played,", 1, UINT8_MAX + 1, &times))
            return false;
    }
    *step = (ctq_step){.pattern = (uint8_t)pattern,
                       .transpose = (int8_t)transpose,
                       .empty = empty,
                       .repeats = (uint8_t)(times - 1)};
    return true;
}

static bool read_master(scanner *s, ctq_master *master) {
    if (s->word[0] != '"' && !read_command(s, ctq_master_command_find(upper_case(s->word[0])),
                                           "a master command", &master->command, &master->argument))
        return false;
    return s->word[0] != '"' || scan_text(s, "step's name", master->name, sizeof master->name);
}

// `written` is the number that the line should have. A step whose line is lost is left empty, and
// one whose number came before is added as the next. Returns the step, or CTQ_MAX_STEPS.
static uint32_t read_step_number(text_reader *r, uint32_t length, uint32_t *written) {
    scanner *s = &r->scan;
    scanner place = *s;
    uint32_t number = *written;
    if (!scan_hex(s, "a step number", 0, CTQ_MAX_STEPS - 1, &number))
        scan_next(s);
    else if (length == CTQ_MAX_STEPS)
        scan_fail(&place, "a song holds at most %d steps", CTQ_MAX_STEPS);
    else if (number != *written && number != length)
        scan_fail(&place, "expected step %02X next", *written);
    reader_list_fault(r);
    bool one_lost = number == *written + 1 && number != length && length < CTQ_MAX_STEPS;
    *written = number + 1;
    return length + one_lost;
}

static uint32_t read_order_rows(text_reader *r, uint32_t first, uint32_t end) {
    scanner *s = &r->scan;
    uint32_t length = 0;
    for (uint32_t written = 0; reader_next_row(r);) {
        uint32_t step = read_step_number(r, length, &written);
        bool good = step < CTQ_MAX_STEPS;
        for (; good && length <= step; length++)
            for (uint32_t track = first; track < end; track++)
                r->song->orders[track].steps[length] = (ctq_step){.empty = true};
        for (uint32_t track = first; good && track < end; track++)
            good = read_step(s, r->song->free_running, &r->song->orders[track].steps[step]);
        if (!good || (first == 0 && !read_master(s, &r->song->master[step])))
            s->length = 0;
    }
    return length;
}

bool read_order(text_reader *r) {
    scanner *s = &r->scan;
    if (!in_song(r))
        return false;
    scanner place = *s;
    uint32_t first = 0;
    bool one_track = s->length && !scan_is(s, "loop") && !scan_is(s, "stop");
    if (one_track && !reader_track(r, &first))
        return false;
    uint64_t tracks = one_track ? UINT64_C(1) << first : UINT64_MAX;
    if (r->has_order & tracks) {
        scan_fail(&place, "the song has this order list already");
        if (!add_song(r))
            return false;
    }
    r->has_order |= tracks;
    r->song->free_running = one_track;

    uint32_t loop = scan_take(s, "stop") ? CTQ_NO_LOOP : 0;
    place = *s;
    if (loop == 0 && scan_take(s, "loop"))
        scan_hex(s, "a step", 0, CTQ_MAX_STEPS - 1, &loop);
    uint32_t end = one_track ? first + 1 : ctq_track_count(r->module);
    uint32_t length = read_order_rows(r, first, end);
    if (length == 0) {
        scan_expected(s, "step 00");
    } else if (loop != CTQ_NO_LOOP && loop >= length) {
        scan_fail(&place, "it loops to step %02X, but the last is %02X", loop, length - 1);
        loop = 0;
    }
    reader_list_fault(r);
    for (uint32_t track = first; length && track < end; track++) {
        r->song->orders[track].length = (uint16_t)length;
        r->song->orders[track].loop = (uint16_t)loop;
    }
    return true;
}

// The pitch of "C-4", "C4", "C#4" or "Db4"; -2 if the word is no such thing.
static int32_t pitch_of(const scanner *s) {
    static const int8_t semitones[] = {9, 11, 0, 2, 4, 5, 7};
    if (s->length < 2 || s->length > 3)
        return -2;
    uint32_t letter = (uint32_t)(upper_case(s->word[0]) - 'A');
    uint32_t octave = (uint32_t)(s->word[s->length - 1] - '0');
    char sign = upper_case((char)(s->length == 3 ? s->word[1] : '-'));
    if (letter >= sizeof semitones || octave > 9 || !strchr("-#B", sign))
        return -2;
    return (int32_t)octave * 12 + semitones[letter] + (sign == '#') - (sign == 'B');
}

static bool read_note(scanner *s, ctq_track track, ctq_cell *cell) {
    const ctq_voice *voice = &track.kind->voices[track.voice];
    cell->tie = s->length > 1 && s->word[0] == '~';
    drop(s, cell->tie);
    if (scan_take_blank(s))
        return true;
    uint32_t number = 0;
    int32_t pitch = pitch_of(s);
    if (scan_take(s, "OFF")) {
        number = CTQ_NOTE_OFF;
    } else if (scan_take(s, "+++")) {
        number = CTQ_NOTE_ON;
    } else if (track.kind->has_release && scan_take(s, "REL")) {
        number = CTQ_NOTE_RELEASE;
    } else if (track.kind->has_release && s->length > 1 && s->word[0] == '^') {
        drop(s, s->length > 2 && s->word[1] == '-' ? 2 : 1);
        if (!scan_hex(s, "an echo", 0, CTQ_LAST_ECHO - CTQ_NOTE_ECHO, &number))
            return false;
        number += CTQ_NOTE_ECHO;
    } else if (s->length > 1 && s->word[0] == '$') {
        drop(s, 1);
        if (!scan_hex(s, "a note's number", 0, CTQ_LAST_NOTE, &number))
            return false;
    } else {
        if (voice->first_pitch == CTQ_UNPITCHED)
            return scan_expected(s, "a note's number such as $0F, OFF or ---");
        if (pitch < -1)
            return scan_expected(s, "a note such as C#4, OFF or ---");
        if (pitch < voice->first_pitch)
            return scan_fail(s, "the note is below the lowest that %s has", voice->name);
        number = (uint32_t)(pitch - voice->first_pitch);
        scan_next(s);
    }
    cell->note = (uint8_t)number;
    return true;
}

// An effect has three characters, so the column may be left out before one.
static bool read_volume(scanner *s, ctq_cell *cell) {
    uint32_t volume = 0;
    if (scan_take_blank(s) || s->length == 3)
        return true;
    if (!scan_hex(s, "a volume", 0, CTQ_FULL_VOLUME, &volume))
        return false;
    cell->has_volume = true;
    cell->volume = (uint8_t)volume;
    return true;
}

static bool read_cell(scanner *s, ctq_track track, ctq_cell *cell) {
    const ctq_table_kind *instruments = &track.kind->tables[CTQ_INSTRUMENTS];
    if (!read_note(s, track, cell))
        return false;
    if (!scan_take_blank(s)) {
        uint32_t first = instruments->first_number;
        uint32_t rows = instruments->row_count < CTQ_NONE ? instruments->row_count : CTQ_NONE;
        uint32_t number = 0;
        if (!scan_hex(s, "an instrument", first, first + rows - 1, &number))
            return false;
        cell->instrument = (uint8_t)(number - first);
    }
    if (track.kind->has_volume && !read_volume(s, cell))
        return false;
    for (uint32_t column = 0; s->length && column <= track.kind->more_effects; column++) {
        ctq_effect effect = {0};
        if (!read_command(s, ctq_command_find(track.kind, upper_case(s->word[0])),
                          "one of this chip's commands", &effect.command, &effect.argument))
            return false;
        ctq_cell_set_effect(cell, column, effect);
    }
    return true;
}

// A second pattern of one number, as a merge may leave, takes the highest that is free.
static ctq_pattern *read_pattern_number(text_reader *r, uint32_t track) {
    scanner place = r->scan;
    ctq_pattern *set = ctq_track_patterns(r->module, track);
    uint32_t number = 0;
    if (!scan_hex(&r->scan, "a pattern number", 0, CTQ_MAX_PATTERNS - 1, &number))
        return NULL;
    if (set[number].length == 0)
        return &set[number];
    uint32_t spare = CTQ_MAX_PATTERNS - 1;
    while (spare > 0 && set[spare].length)
        spare--;
    scan_fail(&place, "there is a pattern %02X already; this one can open as %02X", number, spare);
    if (set[spare].length)
        return NULL;
    reader_list_fault(r);
    return &set[spare];
}

static void pass_blank_rows(scanner *s, const ctq_chip_kind *kind, row_order *order,
                            uint32_t rows) {
    const char *blank = kind->has_volume ? "  --- .. . ...\n" : "  --- .. ...\n";
    const size_t length = strlen(blank);
    while (order->next < rows && scan_take_row(s, order->next, blank, length))
        *order = (row_order){.next = order->next + 1, .next_before = order->next};
}

bool read_pattern(text_reader *r) {
    scanner *s = &r->scan;
    uint32_t track = 0;
    ctq_pattern *pattern = reader_track(r, &track) ? read_pattern_number(r, track) : NULL;
    if (!pattern)
        return false;
    uint32_t rows = r->module->pattern_length;
    uint32_t hidden = 0;
    bool sized =
        (!scan_take(s, "rows") || scan_hex(s, "a number of rows", 1, CTQ_MAX_ROWS, &rows)) &&
        (!scan_take(s, "hidden") ||
         scan_hex(s, "a number of hidden rows", 0, CTQ_MAX_ROWS - rows, &hidden)) &&
        scan_line_end(s);
    reader_list_fault(r);
    s->length = 0;
    uint32_t held = sized ? rows + hidden : CTQ_MAX_ROWS;
    if (!ctq_pattern_resize(pattern, held))
        return ctq_fail_memory(s->report);

    ctq_track voice = ctq_track_at(r->module, track);
    row_order order = {0};
    for (uint32_t row = 0; reader_next_row(r);) {
        if (!reader_row_number(r, &order, 0, held, &row))
            continue;
        pattern->cells[row] = CTQ_EMPTY_CELL;
        read_cell(s, voice, &pattern->cells[row]);
        if (!r->fault.error[0])
            pass_blank_rows(s, voice.kind, &order, held);
    }
    return ctq_pattern_set_length(pattern, sized || order.next < rows ? rows : order.next);
}
