#include "src/ui/instruments/sequence.h"

#include "src/ui/command.h"
#include "src/ui/complete.h"
#include "src/ui/document/change.h"
#include "src/ui/instruments/full_page.h"
#include "src/ui/playback/piano.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const ctq_table_kind *field_sequences(const editor *ed, int field) {
    if (field >= table_kind_of(ed, CTQ_INSTRUMENTS)->field_count)
        return NULL;
    return ctq_field_sequences(track_of(ed, ed->at.track).kind, (uint32_t)field);
}

bool kind_has_sequences(const editor *ed) {
    for (int field = 0; field < CTQ_MAX_FIELDS; field++)
        if (field_sequences(ed, field))
            return true;
    return false;
}

ctq_sequence field_sequence(const editor *ed, int field) {
    return ctq_instrument_sequence(ed->doc.file.module, cursor_chip(ed),
                                   (uint32_t)current_instrument(ed), (uint32_t)field);
}

static bool is_in_sequence_table(const editor *ed) {
    return ed->at.window == WINDOW_TABLE && table_kind_of(ed, ed->at.table)->coding == CTQ_SEQUENCE;
}

static ctq_row *cursor_row(const editor *ed) {
    return &table_of(ed, ed->at.table)[table_point(ed, ed->at.table).row];
}

static int cursor_field(const editor *ed) {
    return table_point(ed, CTQ_INSTRUMENTS).column;
}

const ctq_table_kind *cursor_sequence_kind(const editor *ed) {
    return is_in_sequence_table(ed) ? table_kind_of(ed, ed->at.table)
                                    : field_sequences(ed, cursor_field(ed));
}

ctq_sequence cursor_sequence(const editor *ed) {
    return is_in_sequence_table(ed) ? ctq_row_sequence(cursor_row(ed))
                                    : field_sequence(ed, cursor_field(ed));
}

void sound_instrument(editor *ed) {
    const double frames_a_second = 50, shortest = 0.3;
    int longest = 0;
    for (int field = 0; field < CTQ_MAX_FIELDS; field++)
        if (field_sequences(ed, field) && field_sequence(ed, field).length > longest)
            longest = field_sequence(ed, field).length;
    if (!full_page_should_sound(ed))
        return;
    piano_try(ed, ed->at.track, ed->options[OPTION_OCTAVE] * OCTAVE + ed->instruments.tried_key, 0);
    full_page_hold_note(ed, shortest + longest / frames_a_second / song_of(ed)->calls);
}

static bool put_in_row(editor *ed, const ctq_sequence *sequence, ctq_report *report) {
    const ctq_table_kind *kind = cursor_sequence_kind(ed);
    if (table_point(ed, ed->at.table).row < kind->reserved_rows)
        return ctq_fail(report, "This row stands for no sequence; use one below it");
    editor_change(ed);
    return ctq_sequence_check(kind, sequence, report) &&
           (ctq_row_set_sequence(cursor_row(ed), sequence) || ctq_fail_memory(report));
}

bool put_sequence(editor *ed, const ctq_sequence *sequence) {
    ctq_report report = {0};
    ctq_sequence fitted = sequence->length > 0 ? *sequence : (ctq_sequence){0};
    if (is_in_sequence_table(ed))
        put_in_row(ed, &fitted, &report);
    else
        ctq_set_instrument_sequence(editor_change(ed), cursor_chip(ed),
                                    (uint32_t)current_instrument(ed), (uint32_t)cursor_field(ed),
                                    &fitted, CTQ_UNSHARE, &report);
    if (!editor_report(ed, NULL, &report))
        return false;
    sound_instrument(ed);
    return true;
}

static bool is_on_sequence(editor *ed) {
    if (cursor_sequence_kind(ed))
        return true;
    return editor_warn(ed, kind_has_sequences(ed)
                               ? "Go to one of the instrument's sequences first"
                               : "This driver has tables of its own in place of sequences");
}

// Whole sequences.

// The field of the instruments that has a sequence of this name, or -1.
static int field_named(const editor *ed, const char *name) {
    const ctq_field *fields = table_kind_of(ed, CTQ_INSTRUMENTS)->fields;
    for (int field = 0; field < CTQ_MAX_FIELDS; field++)
        if (field_sequences(ed, field) && strcasecmp(fields[field].name, name) == 0)
            return field;
    return -1;
}

static bool go_to_named_field(editor *ed, const char *name) {
    int field = field_named(ed, name);
    if (field < 0)
        return false;
    if (is_in_sequence_table(ed))
        window_focus(ed, WINDOW_TABLE, CTQ_INSTRUMENTS);
    table_cursor(ed, CTQ_INSTRUMENTS)->column = field;
    return true;
}

// Takes a sequence's name off the front of a text, and goes to that sequence.
static const char *take_field(editor *ed, const char *text) {
    char word[CTQ_NAME_SIZE];
    const char *rest = command_word(text, word, sizeof word);
    return go_to_named_field(ed, word) ? rest : text;
}

void complete_sequences(editor *ed, completion *c) {
    for (int field = 0; ed->doc.file.module && field < CTQ_MAX_FIELDS; field++) {
        char name[CTQ_NAME_SIZE] = "";
        const char *heading = field_sequences(ed, field)
                                  ? table_kind_of(ed, CTQ_INSTRUMENTS)->fields[field].name
                                  : "";
        for (size_t i = 0; heading[i] && i + 1 < sizeof name; i++)
            name[i] = (char)tolower((unsigned char)heading[i]);
        if (name[0])
            complete_offer(c, name, " ");
    }
}

void prompt_for_sequence(editor *ed) {
    char line[CTQ_SEQUENCE_TEXT_SIZE];
    ctq_sequence sequence = cursor_sequence(ed);
    ctq_sequence_print(cursor_sequence_kind(ed), &sequence, line);
    prompt_open(ed, "sequence %s", line);
}

// A line with a mistake comes back, with the caret on it.
void type_sequence(editor *ed, const char *text) {
    ctq_report report = {0};
    ctq_sequence sequence = {0};
    size_t fault = 0;
    text = take_field(ed, text);
    if (!is_on_sequence(ed))
        return;
    if (!*text) {
        prompt_for_sequence(ed);
    } else if (strcasecmp(text, "none") == 0 ||
               ctq_sequence_parse(cursor_sequence_kind(ed), text, strlen(text), &sequence, &fault,
                                  &report)) {
        put_sequence(ed, &sequence);
    } else {
        editor_report(ed, cursor_sequence_kind(ed)->title, &report);
        prompt_open(ed, "sequence %s", text);
        ed->prompt.caret -= strlen(text) - fault < ed->prompt.caret ? strlen(text) - fault : 0;
        snprintf(ed->prompt.offers, sizeof ed->prompt.offers, "%s", report.error);
    }
}

typedef struct {
    int from, to, frames;
} slope;

static bool read_slope(editor *ed, const char *text, slope *s) {
    char from[CTQ_NAME_SIZE], to[CTQ_NAME_SIZE];
    const char *frames =
        command_word(command_word(take_field(ed, text), from, sizeof from), to, sizeof to);
    if (!is_on_sequence(ed))
        return false;
    choices range = {.min = cursor_sequence_kind(ed)->lowest,
                     .max = cursor_sequence_kind(ed)->highest};
    if (!to[0])
        return editor_warn(ed, "Give two values from %d to %d, and how many frames if you like",
                           range.min, range.max);
    return command_choice(ed, from, range, &s->from) && command_choice(ed, to, range, &s->to) &&
           (!*frames ||
            command_choice(ed, frames, (choices){.min = 2, .max = CTQ_MAX_SEQUENCE}, &s->frames));
}

static int16_t part_way(int from, int to, double part) {
    return (int16_t)lround(from + (to - from) * part);
}

// A shape is of the values themselves, so it takes the mode that does not add them up.
static ctq_sequence shape_of_length(const editor *ed, int length) {
    const char *const *modes = cursor_sequence_kind(ed)->modes;
    ctq_sequence shape = {.length = (uint8_t)length};
    for (uint8_t mode = 0; modes && modes[mode]; mode++)
        shape.mode = strcmp(modes[mode], "relative") == 0 ? mode : shape.mode;
    return shape;
}

void make_ramp(editor *ed, const char *text) {
    slope s = {.frames = 16};
    if (!read_slope(ed, text, &s))
        return;
    ctq_sequence ramp = shape_of_length(ed, s.frames);
    for (int i = 0; i < s.frames; i++)
        ramp.values[i] = part_way(s.from, s.to, (double)i / (s.frames - 1));
    put_sequence(ed, &ramp);
}

void make_sweep(editor *ed, const char *text) {
    slope s = {.frames = 32};
    if (!read_slope(ed, text, &s))
        return;
    ctq_sequence sweep = shape_of_length(ed, s.frames);
    int turn = s.frames / 2;
    for (int i = 0; i < s.frames; i++)
        sweep.values[i] =
            part_way(s.from, s.to,
                     i <= turn ? (double)i / turn : (double)(s.frames - i) / (s.frames - turn));
    sweep.loop = 1;
    put_sequence(ed, &sweep);
}

static const struct {
    const char *name;
    int16_t notes[4]; // above the root, up to a 0
} chords[] = {
    {"major", {4, 7}},     {"minor", {3, 7}},      {"seventh", {4, 7, 10}}, {"maj7", {4, 7, 11}},
    {"min7", {3, 7, 10}},  {"sus2", {2, 7}},       {"sus4", {5, 7}},        {"diminished", {3, 6}},
    {"augmented", {4, 8}}, {"fifth", {7, OCTAVE}}, {"octave", {OCTAVE}},
};
enum { CHORDS = sizeof chords / sizeof *chords, SLOWEST_CHORD = 16 };

void complete_chords(editor *ed, completion *c) {
    (void)ed;
    for (int i = 0; i < CHORDS; i++)
        complete_offer(c, chords[i].name, " ");
}

void make_chord(editor *ed, const char *text) {
    char name[CTQ_NAME_SIZE];
    const char *rest = command_word(text, name, sizeof name);
    int found = 0, frames = 2;
    while (found < CHORDS && strncasecmp(chords[found].name, name, strlen(name)) != 0)
        found++;
    if (found == CHORDS) {
        editor_warn(ed, "No chord is called \"%s\"; type any other as a line: | 0 4 9", name);
        return;
    }
    if (*rest && !command_choice(ed, rest, (choices){.min = 1, .max = SLOWEST_CHORD}, &frames))
        return;
    if (!go_to_named_field(ed, "arpeggio")) {
        editor_warn(ed, "This driver's instruments have no arpeggio sequence");
        return;
    }
    ctq_sequence arpeggio = shape_of_length(ed, frames);
    for (const int16_t *note = chords[found].notes; *note; note++)
        for (int i = 0; i < frames; i++)
            arpeggio.values[arpeggio.length++] = *note;
    arpeggio.loop = 1;
    put_sequence(ed, &arpeggio);
}

void next_sequence_mode(editor *ed) {
    if (!is_on_sequence(ed))
        return;
    const char *const *modes = cursor_sequence_kind(ed)->modes;
    ctq_sequence sequence = cursor_sequence(ed);
    if (!modes) {
        editor_warn(ed, "This sequence is read in one way only");
        return;
    }
    sequence.mode = (uint8_t)(modes[sequence.mode + 1] ? sequence.mode + 1 : 0);
    sequence.length = sequence.length ? sequence.length : 1;
    put_sequence(ed, &sequence);
}

void copy_sequence(editor *ed, int cut) {
    ed->instruments.sequence.copied = cursor_sequence(ed);
    editor_say(ed, "Copied %d values", ed->instruments.sequence.copied.length);
    if (cut)
        put_sequence(ed, &(ctq_sequence){0});
}

void paste_sequence(editor *ed, int unused) {
    (void)unused;
    if (ed->instruments.sequence.copied.length > 0)
        put_sequence(ed, &ed->instruments.sequence.copied);
    else
        editor_warn(ed, "No sequence has been copied");
}

// The value under the cursor.

static int last_index(const ctq_sequence *sequence) {
    return clamp(sequence->length, 0, CTQ_MAX_SEQUENCE - 1);
}

int sequence_index(const editor *ed) {
    ctq_sequence sequence = cursor_sequence(ed);
    return clamp(ed->instruments.sequence.index, 0, last_index(&sequence));
}

void move_in_sequence(editor *ed, int by) {
    ed->instruments.sequence.index = sequence_index(ed) + by;
    ed->instruments.sequence.index = sequence_index(ed);
}

// Past the end it is the last. A sequence with no sign starts at its top if that is loudness, and
// otherwise in the middle, where it is heard.
static int value_at(const editor *ed, const ctq_sequence *sequence, int index) {
    const ctq_table_kind *kind = cursor_sequence_kind(ed);
    if (sequence->length > 0)
        return sequence->values[clamp(index, 0, sequence->length - 1)];
    if (kind->lowest < 0)
        return 0;
    return kind->highest == CTQ_FULL_VOLUME ? kind->highest
           : kind->highest >= UINT8_MAX     ? (kind->highest + 1) / 2
                                            : 1;
}

void draw_value_at(editor *ed, int index, int value, bool joined) {
    const ctq_table_kind *kind = cursor_sequence_kind(ed);
    ctq_sequence sequence = cursor_sequence(ed), before = sequence;
    index = clamp(index, 0, CTQ_MAX_SEQUENCE - 1);
    value = clamp(value, kind->lowest, kind->highest);
    int from = joined ? sequence_index(ed) : index;
    if (index >= sequence.length || from >= sequence.length)
        from = clamp(from, 0, sequence.length - 1);
    int start = from < sequence.length ? sequence.values[from] : value;
    for (int i = from; i != index; i += from < index ? 1 : -1)
        sequence.values[i] = part_way(start, value, (double)(i - from) / (index - from));
    sequence.values[index] = (int16_t)value;
    sequence.length = (uint8_t)(index < sequence.length ? sequence.length : index + 1);
    ed->instruments.sequence.index = index;
    if (sequence.length != before.length ||
        memcmp(sequence.values, before.values, sizeof before.values) != 0)
        put_sequence(ed, &sequence);
}

void nudge_sequence(editor *ed, int by) {
    ctq_sequence sequence = cursor_sequence(ed);
    int index = sequence_index(ed);
    draw_value_at(ed, index, value_at(ed, &sequence, index) + (sequence.length ? by : 0), false);
}

void nudge_sequence_far(editor *ed, int direction) {
    const ctq_table_kind *kind = cursor_sequence_kind(ed);
    nudge_sequence(ed, direction * (kind->lowest < 0             ? OCTAVE
                                    : kind->highest >= UINT8_MAX ? 16
                                                                 : 4));
}

void carry_value(editor *ed, int direction) {
    ctq_sequence sequence = cursor_sequence(ed);
    int index = clamp(sequence_index(ed), 0, sequence.length - 1);
    draw_value_at(ed, index + direction, value_at(ed, &sequence, index), false);
}

void insert_value(editor *ed, int unused) {
    (void)unused;
    ctq_sequence sequence = cursor_sequence(ed);
    int index = sequence_index(ed), value = value_at(ed, &sequence, index);
    if (sequence.length == CTQ_MAX_SEQUENCE) {
        editor_warn(ed, "A sequence has at most %d values", CTQ_MAX_SEQUENCE);
        return;
    }
    memmove(sequence.values + index + 1, sequence.values + index,
            (size_t)(sequence.length++ - index) * sizeof *sequence.values);
    sequence.values[index] = (int16_t)value;
    if (sequence.loop > index + 1)
        sequence.loop++;
    if (sequence.release > index)
        sequence.release++;
    put_sequence(ed, &sequence);
}

void delete_value(editor *ed, int offset) {
    ctq_sequence sequence = cursor_sequence(ed);
    int index = clamp(sequence_index(ed) + offset, -1, sequence.length - 1);
    if (index < 0 || sequence.length == 0)
        return;
    memmove(sequence.values + index, sequence.values + index + 1,
            (size_t)(--sequence.length - index) * sizeof *sequence.values);
    if (sequence.loop > index + 1)
        sequence.loop--;
    sequence.loop = sequence.loop > sequence.length ? 0 : sequence.loop;
    if (sequence.release > index)
        sequence.release--;
    ed->instruments.sequence.index = index;
    put_sequence(ed, &sequence);
}

// With no values to mark, a bar begins a typed line.
void toggle_sequence_mark(editor *ed, int which) {
    if (!is_on_sequence(ed))
        return;
    ctq_sequence sequence = cursor_sequence(ed);
    uint8_t *point = which == MARK_LOOP ? &sequence.loop : &sequence.release;
    uint8_t number = (uint8_t)clamp(sequence_index(ed) + 1, 0, sequence.length);
    *point = *point == number ? 0 : number;
    if (sequence.length > 0)
        put_sequence(ed, &sequence);
    else
        prompt_open(ed, "sequence %s", which == MARK_LOOP ? "| " : "");
}
