#include "src/ui/document/info.h"

#include "lib/player/tempo.h"
#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/pages.h"
#include "src/ui/grid/window.h"
#include "src/ui/pattern/arrange.h"
#include "src/ui/pattern/pages.h"
#include "src/ui/playback/playback.h"
#include "src/ui/playback/watch.h"
#include "src/ui/screen.h"

#include <stdio.h>
#include <string.h>

// In the order of the screen, two to a row. A box that is too low for them all scrolls.
typedef enum {
    SONG,
    OCTAVE_NOW,
    SPEED,
    EDIT_STEP,
    LENGTH,
    INSTRUMENT,
    PATTERNS,
    BPM,
    TEMPO,
    CALLS,
    BEAT,
    BAR,
    PITCH_MODE,
    GROOVE,
    FIELDS
} field;
enum { COLUMNS = 2 };

static const char *const labels[FIELDS] = {"SNG", "OCT", "SPD", "STP", "PLN", "INS", "PTS",
                                           "BPM", "TMP", "CAL", "BEA", "BAR", "PIT", "GRV"};

static field field_at(grid_point at) {
    return (field)(at.row * COLUMNS + at.column);
}

static grid_point size(const editor *ed) {
    (void)ed;
    return (grid_point){FIELDS / COLUMNS, COLUMNS};
}

static grid_point cursor_point(const editor *ed) {
    return ed->at.info;
}

static void place(editor *ed, grid_point to) {
    ed->at.info = to;
}

static grid_value option_value(const editor *ed, option_id option) {
    const option_kind *kind = option_kind_at(option);
    return (grid_value){VALUE_NUMBER, ed->options[option], .max = kind->values.max,
                        .blank = kind->initial, .digits = 1 + (kind->values.max > 0xf)};
}

static int patterns_in_use(const editor *ed) {
    const ctq_pattern *set = ctq_track_patterns(ed->doc.file.module, (uint32_t)ed->at.track);
    int count = 0;
    for (int i = 0; i < CTQ_MAX_PATTERNS; i++)
        count += !ctq_pattern_is_empty(&set[i]);
    return count;
}

static grid_value count_value(uint32_t count, int min, int max, int blank) {
    return (grid_value){VALUE_NUMBER,   (int)count,  .min = min,         .max = max,
                        .blank = blank, .digits = 2, .all_at_once = true};
}

// SPD is the song's speed if it has one, and otherwise its row of the speed table.
static grid_value get(const editor *ed, grid_point at) {
    const ctq_module *module = ed->doc.file.module;
    const ctq_table_kind *instruments = table_kind_of(ed, CTQ_INSTRUMENTS);
    const ctq_song *song = song_of(ed);
    int length = module->pattern_length;
    switch (field_at(at)) {
    case SONG:
        return (grid_value){VALUE_NUMBER, ed->at.song, .max = (int)module->song_count - 1,
                            .digits = 2, .all_at_once = true};
    case SPEED:
    case GROOVE:
        if (field_at(at) == SPEED && song->speed)
            return count_value(song->speed, 1, UINT8_MAX, 6);
        return (grid_value){VALUE_NUMBER, song->speed_row, .max = CTQ_SPEED_ROWS - 1, .digits = 2};
    case TEMPO:
        return (grid_value){VALUE_LABEL, song->tempo, .digits = 2};
    case CALLS:
        return count_value(song->calls, 1, CTQ_MAX_CALLS, 1);
    case BEAT:
        return count_value(song_beat_rows(song), 1, UINT8_MAX, 4);
    case BAR:
        return count_value(song_bar_rows(song), 1, UINT8_MAX, 16);
    case PITCH_MODE:
        return (grid_value){VALUE_LABEL, song->period_pitch, .digits = 2};
    case LENGTH:
        return (grid_value){VALUE_NUMBER,        length,          .min = 1,
                            .max = CTQ_MAX_ROWS, .blank = length, .digits = 2 + (length > 0xff),
                            .all_at_once = true};
    case PATTERNS:
        return (grid_value){VALUE_LABEL, patterns_in_use(ed), .digits = 2};
    case OCTAVE_NOW:
        return option_value(ed, OPTION_OCTAVE);
    case EDIT_STEP:
        return option_value(ed, OPTION_EDIT_STEP);
    case INSTRUMENT:
        return (grid_value){VALUE_NUMBER, current_instrument(ed), .max = instruments->row_count - 1,
                            .first_number = instruments->first_number, .digits = 2};
    default:
        return (grid_value){VALUE_LABEL, (int)(playback_tempo(ed) + 0.5), .digits = 2};
    }
}

// The song's value that a field shows, or NULL.
static uint8_t *song_byte(ctq_song *song, field which) {
    uint8_t *const bytes[FIELDS] = {[SPEED] = song->speed ? &song->speed : &song->speed_row,
                                    [GROOVE] = &song->speed_row,
                                    [CALLS] = &song->calls,
                                    [BEAT] = &song->beat_rows,
                                    [BAR] = &song->bar_rows};
    return bytes[which];
}

static void set(editor *ed, grid_point at, grid_value v) {
    field which = field_at(at);
    if (which == SONG) {
        song_choose(ed, v.value);
    } else if (song_byte(song_of(ed), which)) {
        editor_change(ed);
        *song_byte(song_of(ed), which) = (uint8_t)v.value;
    } else if (which == LENGTH) {
        song_set_pattern_length(ed, v.value);
    } else if (which == INSTRUMENT) {
        pick_instrument(ed, v.value);
    } else {
        ed->options[which == OCTAVE_NOW ? OPTION_OCTAVE : OPTION_EDIT_STEP] = v.value;
    }
}

static void explain(const editor *ed, char *out, size_t size) {
    int value = window_value(ed).value;
    key_label enter = keymap_label(&ed->keys, "follow-link");
    switch (field_at(ed->at.info)) {
    case SONG:
        snprintf(out, size, "Song %02X of %u: %s%s%s lists them", value,
                 ed->doc.file.module->song_count, song_of(ed)->name,
                 song_of(ed)->name[0] ? "; " : "", enter.text);
        break;
    case SPEED:
    case GROOVE:
        if (!song_of(ed)->speed)
            snprintf(out, size, "The song starts on row %02X of the speed table", value);
        else if (field_at(ed->at.info) == SPEED)
            snprintf(out, size, "The song starts at speed %d; a higher one is slower", value);
        else
            snprintf(out, size, "After :speed 0, the song starts on this row of the speed table");
        break;
    case TEMPO:
        snprintf(out, size, "Tempo: the BPM at speed 6; with none, speeds count frames; %s sets it",
                 enter.text);
        break;
    case CALLS:
        snprintf(out, size, "Calls: the driver runs %d time%s a frame", value,
                 value > 1 ? "s" : "");
        break;
    case BEAT:
    case BAR:
        snprintf(out, size, "The metre: %u rows a beat, and %u a bar", song_beat_rows(song_of(ed)),
                 song_bar_rows(song_of(ed)));
        break;
    case PITCH_MODE:
        snprintf(out, size, "Slides and vibrato go by %s; %s changes it",
                 value ? "the chip's periods" : "parts of a semitone", enter.text);
        break;
    case LENGTH:
        snprintf(out, size, "Pattern length: %d rows", value);
        break;
    case PATTERNS:
        snprintf(out, size, "This track has %d patterns with music in; %s lists them", value,
                 enter.text);
        break;
    case OCTAVE_NOW:
        snprintf(out, size, "The octave of the note keys; %s and %s change it in any window",
                 keymap_label(&ed->keys, "octave-down").text,
                 keymap_label(&ed->keys, "octave-up").text);
        break;
    case EDIT_STEP:
        snprintf(out, size, "Rows that the cursor moves after a note; %s changes it in any window",
                 keymap_label(&ed->keys, "edit-step").text);
        break;
    case INSTRUMENT:
        snprintf(out, size, "The instrument that new notes get: %s",
                 table_of(ed, CTQ_INSTRUMENTS)[value].name);
        break;
    default:
        snprintf(out, size, "%.1f beats a minute, at %u rows a beat; %s sets it",
                 playback_tempo(ed), song_beat_rows(song_of(ed)), enter.text);
    }
}

static void follow(editor *ed) {
    static const char *const commands[FIELDS] = {
        [SPEED] = "speed", [LENGTH] = "pattern-length", [BPM] = "bpm",
        [TEMPO] = "tempo", [CALLS] = "calls",           [BEAT] = "metre",
        [BAR] = "metre"};
    field which = field_at(ed->at.info);
    if (which == SONG)
        open_songs(ed);
    else if (which == PATTERNS)
        open_patterns(ed);
    else if (which == INSTRUMENT || which == GROOVE || (which == SPEED && !song_of(ed)->speed))
        window_jump_to_row(ed, which == INSTRUMENT ? CTQ_INSTRUMENTS : CTQ_SPEEDS,
                           window_value(ed).value);
    else if (which == PITCH_MODE)
        command_run(ed, "pitch-mode +");
    else if (commands[which])
        prompt_open(ed, "%s ", commands[which]);
    else
        open_options(ed);
}

const window_kind info_window = {
    "song info", 1, size, cursor_point, place, get, set, explain, follow, NULL, NULL, NULL,
};

// NULL for a field that is shown in hex.
static const char *own_text(const editor *ed, field which, int value, char out[VALUE_TEXT_SIZE]) {
    if (which == PITCH_MODE)
        return value ? "per" : "lin";
    bool is_shown = which == BPM ? ed->options[OPTION_BPM] : value > 0;
    snprintf(out, VALUE_TEXT_SIZE, is_shown ? "%d" : "---", value);
    return which == BPM || which == TEMPO ? out : NULL;
}

void info_draw(editor *ed, area where) {
    const ctq_position *heard = &ed->play.view.position;
    bool playing = playback_is_playing(ed);
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    draw_logo(&p);
    pen_text(&p, playing ? INK_PLAYING : INK_ALERT,
             !playing           ? " ■"
             : ed->play.looping ? " ↺"
                                : " ▶");
    pen_print(&p, INK_BRIGHT, " %02X:%02X", playing ? heard->step[ed->at.track] : ed->at.step,
              playing ? heard->row[ed->at.track] : ed->at.row);
    int lines = clamp(where.height - 1, 1, FIELDS / COLUMNS);
    int top = ed->at.window == WINDOW_INFO ? clamp(ed->at.info.row + 1 - lines, 0, FIELDS) : 0;
    for (int i = top * COLUMNS; i < (top + lines) * COLUMNS; i++) {
        target at = {TARGET_VALUE, WINDOW_INFO, 0, {i / COLUMNS, i % COLUMNS}};
        if (at.at.column == 0)
            p = pen_start(&ed->canvas, where, 1 + at.at.row - top, PAPER_GROUND);
        grid_value v = get(ed, at.at);
        char text[VALUE_TEXT_SIZE];
        pen_fill(&p, INK_DIM, ' ', where.x + 1 + at.at.column * (INFO_WIDTH / COLUMNS));
        pen_print(&p, INK_DIM, "%s ", labels[i]);
        draw_value(ed, &p, at, v, v.type == VALUE_LABEL ? INK_TEXT : INK_BRIGHT,
                   own_text(ed, (field)i, v.value, text));
    }
}

void credits_draw(editor *ed, area where) {
    const ctq_module *module = ed->doc.file.module;
    const char *lines[] = {module->title, module->author, song_of(ed)->name,
                           module->region == CTQ_PAL ? "PAL" : "NTSC",
                           LINE("%.*s", (int)strcspn(module->comment, "\n"), module->comment)};
    static const char *const headings[] = {"title", "by", "song", "region", "note"};
    pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    for (int i = 0, line = 1; i < (int)(sizeof lines / sizeof *lines); i++) {
        if (!lines[i][0])
            continue;
        pen p = pen_start(&ed->canvas, where, line++, PAPER_GROUND);
        pen_print(&p, INK_DIM, " %6s ", headings[i]);
        pen_field(&p, i == 0 ? INK_BRIGHT : INK_TEXT, p.right - p.x, lines[i]);
    }
}
