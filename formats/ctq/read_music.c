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

static bool read_song_setting(scanner *s, ctq_song *song) {
    uint32_t value = 0;
    if (scan_take(s, "speed")) {
        bool good = scan_hex(s, "a row of the speed table", 0, CTQ_SPEED_ROWS - 1, &value);
        song->speed_row = (uint8_t)value;
        return good;
    }
    if (scan_take(s, "rate"))
        return scan_thousandths(s, "frames a second", CTQ_MIN_RATE, CTQ_MAX_RATE, &song->rate);
    if (!scan_take(s, "calls"))
        return scan_expected(s, "speed, calls, rate or first");
    song->calls = (uint8_t)(s->word[0] - '0');
    return scan_take(s, "1") || scan_take(s, "2") || scan_take(s, "4") ||
           scan_expected(s, "1, 2 or 4 calls a frame");
}

bool read_song(text_reader *r) {
    scanner *s = &r->scan;
    if (r->module->song_count == CTQ_MAX_SONGS)
        return scan_fail(s, "a module holds at most %d songs", CTQ_MAX_SONGS);
    r->song = ctq_module_add_song(r->module, s->report);
    r->has_order = 0;
    if (!r->song || (s->word[0] == '"' && !scan_name(s, r->song->name)))
        return false;
    while (s->length) {
        if (scan_take(s, "first"))
            r->module->first_song = r->module->song_count - 1;
        else if (!read_song_setting(s, r->song))
            return false;
    }
    return reader_next_line(r);
}

static bool in_song(const text_reader *r) {
    return r->song || scan_fail(&r->scan, "a song line must come before this");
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
    return reader_next_line(r);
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

// "0A", "0A+12" or "0A-05".
static bool read_step(scanner *s, ctq_step *step) {
    scanner number = *s;
    number.length = 0;
    while (number.length < s->length && !strchr("+-", s->word[number.length]))
        number.length++;
    number.length = number.length ? number.length : s->length;
    drop(s, number.length);
    uint32_t pattern = 0;
    int32_t transpose = 0;
    if (!scan_hex(&number, "a pattern for each track", 0, CTQ_MAX_PATTERNS - 1, &pattern))
        return false;
    if (s->length == 0)
        scan_next(s);
    else if (!scan_decimal(s, "a transpose", INT8_MIN, INT8_MAX, &transpose))
        return false;
    *step = (ctq_step){.pattern = (uint8_t)pattern, .transpose = (int8_t)transpose};
    return true;
}

static bool read_order_rows(text_reader *r, uint32_t first, uint32_t end, uint32_t *length) {
    scanner *s = &r->scan;
    for (*length = 0; reader_in_rows(r); ++*length) {
        scanner place = *s;
        uint32_t step = 0;
        if (!scan_hex(s, "a step number", 0, CTQ_MAX_STEPS - 1, &step))
            return false;
        if (step != *length)
            return scan_fail(&place, "expected step %02X next", *length);
        for (uint32_t track = first; track < end; track++)
            if (!read_step(s, &r->song->orders[track].steps[step]))
                return false;
        ctq_master *master = &r->song->master[step];
        if (first == 0 && !read_command(s, ctq_master_command_find(upper_case(s->word[0])),
                                        "a master command", &master->command, &master->argument))
            return false;
        if (!reader_next_line(r))
            return false;
    }
    return *length > 0 || scan_expected(s, "step 00");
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
    if (r->has_order & tracks)
        return scan_fail(&place, "the song has this order list already");
    r->has_order |= tracks;
    r->song->free_running = one_track;

    uint32_t loop = scan_take(s, "stop") ? CTQ_NO_LOOP : 0;
    place = *s;
    if (loop == 0 && scan_take(s, "loop") && !scan_hex(s, "a step", 0, CTQ_MAX_STEPS - 1, &loop))
        return false;
    uint32_t end = one_track ? first + 1 : ctq_track_count(r->module);
    uint32_t length = 0;
    if (!reader_next_line(r) || !read_order_rows(r, first, end, &length))
        return false;
    if (loop != CTQ_NO_LOOP && loop >= length)
        return scan_fail(&place, "it loops to step %02X, but the last is %02X", loop, length - 1);
    for (uint32_t track = first; track < end; track++) {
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

static bool read_note(scanner *s, const ctq_voice *voice, ctq_cell *cell) {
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

static bool read_cell(scanner *s, ctq_track track, ctq_cell *cell) {
    static const char empty[] = "--- .. ..."; // as most of a saved song's are
    const ctq_table_kind *instruments = &track.kind->tables[CTQ_INSTRUMENTS];
    if (scan_take_rest(s, empty, sizeof empty - 1))
        return true;
    if (!read_note(s, &track.kind->voices[track.voice], cell))
        return false;
    if (!scan_take_blank(s)) {
        uint32_t first = instruments->first_number;
        uint32_t rows = instruments->row_count < CTQ_NONE ? instruments->row_count : CTQ_NONE;
        uint32_t number = 0;
        if (!scan_hex(s, "an instrument", first, first + rows - 1, &number))
            return false;
        cell->instrument = (uint8_t)(number - first);
    }
    return scan_take_blank(s) ||
           read_command(s, ctq_command_find(track.kind, upper_case(s->word[0])),
                        "one of this chip's commands", &cell->command, &cell->argument);
}

bool read_pattern(text_reader *r) {
    scanner *s = &r->scan;
    uint32_t track = 0;
    uint32_t number = 0;
    uint32_t rows = r->module->pattern_length;
    if (!reader_track(r, &track))
        return false;
    scanner place = *s;
    if (!scan_hex(s, "a pattern number", 0, CTQ_MAX_PATTERNS - 1, &number) ||
        (scan_take(s, "rows") && !scan_hex(s, "a number of rows", 1, CTQ_MAX_ROWS, &rows)))
        return false;
    ctq_pattern *pattern = &ctq_track_patterns(r->module, track)[number];
    if (pattern->length)
        return scan_fail(&place, "there is a pattern %02X already", number);
    if (!ctq_pattern_resize(pattern, rows))
        return ctq_fail_memory(s->report);

    ctq_track voice = ctq_track_at(r->module, track);
    for (uint32_t next = 0, row = 0; reader_next_line(r); next = row + 1) {
        if (!reader_in_rows(r))
            return true;
        place = *s;
        if (!scan_hex(s, "a row number", 0, rows - 1, &row))
            return false;
        if (row < next)
            return scan_fail(&place, "row %02X comes after row %02X", row, next - 1);
        if (!read_cell(s, voice, &pattern->cells[row]))
            return false;
    }
    return false;
}
