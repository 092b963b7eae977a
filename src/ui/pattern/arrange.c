#include "src/ui/pattern/arrange.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/grid/window.h"
#include "src/ui/instruments/instruments.h"
#include "src/ui/pattern/arranger.h"
#include "src/ui/pattern/pages.h"
#include "src/ui/pattern/position.h"
#include "src/ui/playback/playback.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

void song_choose(editor *ed, int song) {
    bool was_playing = playback_is_playing(ed);
    ed->at.song = song;
    ed->at.step = ed->at.row = ed->play.marker = 0;
    ed->grid.mark.on = false;
    if (was_playing)
        play_from(ed, FROM_SONG);
}

void choose_song(editor *ed, const char *text) {
    int song;
    if (!*text)
        open_songs(ed);
    else if (command_hex(ed, text, 0, (int)ed->doc.file.module->song_count - 1, &song))
        song_choose(ed, song);
}

void give_own_pattern(ctq_module *module, ctq_song *song, uint32_t track) {
    ctq_order *order = &song->orders[track];
    int32_t pattern = ctq_free_pattern(module, track);
    for (int step = 0; step < order->length && pattern >= 0; step++)
        order->steps[step] = (ctq_step){.pattern = (uint8_t)pattern};
}

void song_start_afresh(ctq_module *module, ctq_song *song) {
    ctq_song_set_length(module, song, 1, 0);
    song->master[0] = (ctq_master){0};
    for (uint32_t track = 0; track < ctq_track_count(module); track++)
        give_own_pattern(module, song, track);
}

void add_song(editor *ed) {
    ctq_report report = {0};
    ctq_module *module = editor_change(ed);
    const ctq_song *like = song_of(ed);
    ctq_song *song = ctq_module_add_song(module, &report);
    if (!editor_report(ed, NULL, &report))
        return;
    song->free_running = like->free_running;
    song->speed_row = like->speed_row;
    song->calls = like->calls;
    song->rate = like->rate;
    song->tempo = like->tempo;
    song->speed = like->speed;
    song->rounded_tempo = like->rounded_tempo;
    song->period_pitch = like->period_pitch;
    song->beat_rows = like->beat_rows;
    song->bar_rows = like->bar_rows;
    song_start_afresh(module, song);
    if (document_is_foreign(&ed->doc) &&
        like->orders[0].loop == CTQ_NO_LOOP) // it may have no loops
        ctq_song_set_length(module, song, 1, CTQ_NO_LOOP);
    song_choose(ed, (int)module->song_count - 1);
    editor_say(ed, "Song %02X is new; :song-name names it", ed->at.song);
}

void delete_song(editor *ed) {
    ctq_report report = {0};
    play_stop(ed);
    if (ctq_module_remove_song(editor_change(ed), (uint32_t)ed->at.song, &report))
        editor_say(ed, "Deleted song %02X", ed->at.song);
    ed->grid.mark.on = false;
    editor_report(ed, NULL, &report);
}

static ctq_step *cursor_step(editor *ed, int track) {
    editor_change(ed);
    return &order_of(ed, track)->steps[clamp(ed->at.step, 0, order_of(ed, track)->length - 1)];
}

bool step_renew_pattern(editor *ed, int track, int index, bool cloned) {
    ctq_report report = {0};
    ctq_module *module = editor_change(ed);
    ctq_order *order = order_of(ed, track);
    ctq_step *step = &order->steps[clamp(index, 0, order->length - 1)];
    if (cloned && step->empty)
        return true;
    int32_t pattern = cloned ? ctq_clone_pattern(module, (uint32_t)track, step->pattern, &report)
                             : ctq_free_pattern(module, (uint32_t)track);
    if (pattern < 0)
        return editor_warn(ed, "%s", cloned ? report.error : "No pattern is free; try :purge");
    step->pattern = (uint8_t)pattern;
    step->empty = false;
    return true;
}

static void renew_marked(editor *ed, bool cloned) {
    bool by_mark = ed->at.window == WINDOW_ARRANGER && ed->grid.mark.on;
    block b =
        by_mark ? window_marked(ed) : (block){.start = {ed->at.step, ed->at.track}, .size = {1, 1}};
    int last_track = clamp(b.start.column + b.size.column, 0, track_count(ed));
    bool renewed = true;
    for (int step = b.start.row; step < b.start.row + b.size.row; step++)
        for (int track = b.start.column; renewed && track < last_track; track++)
            renewed = step_renew_pattern(ed, track, step, cloned);
    if (renewed && !by_mark && cursor_step(ed, ed->at.track)->empty)
        editor_warn(ed, "There is no pattern here to clone");
    else if (renewed && !by_mark)
        editor_say(ed, "Pattern %02X is %s", cursor_step(ed, ed->at.track)->pattern,
                   cloned ? "a clone" : "new");
}

void new_pattern(editor *ed) {
    renew_marked(ed, false);
}

void clone_here(editor *ed) {
    if (ed->at.window == WINDOW_TABLE)
        clone_instrument(ed);
    else
        renew_marked(ed, true);
}

// Some formats keep the song's loop as a jump on its last step. It stays on the last, or a step
// added after that one would never play.
static void keep_loop_at_end(editor *ed, int added) {
    ctq_song *song = song_of(ed);
    ctq_master *before = &song->master[added - 1];
    if (added + 1 != song->orders[0].length || (song->free_running && ed->at.track != 0) ||
        before->command != CTQ_MASTER_JUMP || before->argument >= added)
        return;
    song->master[added] = (ctq_master){.command = before->command, .argument = before->argument};
    before->command = 0;
    before->argument = 0;
}

void add_step(editor *ed, int contents) {
    int from = ed->at.step;
    if (!arranger_window.insert_row(ed, from + 1))
        return;
    keep_loop_at_end(ed, from + 1);
    ed->play.following = ed->grid.mark.on = false;
    ed->at.step++;
    ed->at.row = ed->at.pass = 0;
    for (int track = 0; track < track_count(ed); track++) {
        if (song_of(ed)->free_running && track != ed->at.track)
            continue;
        *cursor_step(ed, track) = order_of(ed, track)->steps[from];
        if (contents == STEP_EMPTY)
            *cursor_step(ed, track) = (ctq_step){.empty = true};
        if (contents != STEP_SAME &&
            !step_renew_pattern(ed, track, ed->at.step, contents == STEP_CLONED))
            return;
    }
    editor_say(ed, "Added step %02X, with %s patterns", ed->at.step,
               contents == STEP_SAME    ? "the same"
               : contents == STEP_EMPTY ? "new"
                                        : "cloned");
}

static void put_pattern(editor *ed, int pattern) {
    ctq_step *step = cursor_step(ed, ed->at.track);
    step->pattern = (uint8_t)clamp(pattern, 0, CTQ_MAX_PATTERNS - 1);
    step->empty = false;
}

void choose_pattern(editor *ed, const char *text) {
    int pattern;
    if (!*text)
        open_patterns(ed);
    else if (command_hex(ed, text, 0, CTQ_MAX_PATTERNS - 1, &pattern))
        put_pattern(ed, pattern);
}

void nudge_pattern(editor *ed, int by) {
    const ctq_step *step = cursor_step(ed, ed->at.track);
    put_pattern(ed, step->empty ? 0 : step->pattern + by);
}

// Scripts give the rows in hex, and a musician counts in decimal: "40" or "64 rows".
static bool parse_rows(editor *ed, const char *text, int *rows) {
    char number[CTQ_NAME_SIZE];
    const char *rest = command_word(text, number, sizeof number);
    if (*rest && strncasecmp(rest, "rows", strlen(rest)) == 0)
        return command_choice(ed, number, (choices){.min = 1, .max = CTQ_MAX_ROWS}, rows);
    return command_hex(ed, text, 1, CTQ_MAX_ROWS, rows);
}

static void say_rows(editor *ed, const char *subject, int rows, const char *more) {
    uint32_t hidden = ctq_hidden_rows(ed->doc.file.module);
    editor_say(ed, "%s %d row%s (hex %02X)%s%s", subject, rows, rows == 1 ? "" : "s", rows, more,
               hidden
                   ? LINE("; %u row%s of music past the end will come back with a greater length",
                          hidden, hidden == 1 ? "" : "s")
                   : "");
}

// If hex digits were typed that read as decimal too, it says how to ask for that many.
static const char *decimal_advice(const char *command, const char *text, int rows, page_text *out) {
    char *end;
    long decimal = strtol(text, &end, 10);
    return *end || decimal == rows
               ? ""
               : page_format(out, "; for %ld, type :%s %ld rows", decimal, command, decimal);
}

static void resize_all(editor *ed, int rows, const char *advice) {
    ctq_report report = {0};
    if (ctq_set_pattern_length(editor_change(ed), (uint32_t)rows, &report))
        say_rows(ed, "Patterns have", rows, advice);
    editor_report(ed, NULL, &report);
}

void song_set_pattern_length(editor *ed, int rows) {
    resize_all(ed, rows, "");
}

void set_pattern_length(editor *ed, const char *text) {
    int rows = 1;
    if (parse_rows(ed, text, &rows))
        resize_all(ed, rows, decimal_advice("pattern-length", text, rows, &(page_text){""}));
}

static bool is_resized(const editor *ed, int track) {
    return !song_of(ed)->free_running || track == ed->at.framing_track;
}

// Only those uses count that are not on this step.
static bool plays_elsewhere(const editor *ed, int track) {
    const ctq_pattern *pattern = pattern_of(ed, track, ed->at.step);
    uint32_t here = 0;
    for (int other = 0; other < track_count(ed); other++)
        here += is_resized(ed, other) && pattern_of(ed, other, ed->at.step) == pattern;
    return ctq_pattern_uses(ed->doc.file.module, (uint32_t)track,
                            order_of(ed, track)->steps[ed->at.step].pattern) > here;
}

// A step lasts as long as its longest pattern, so in a song that is in step all are resized. The
// cursor's track is given a pattern, if it has none, to hold the length.
void resize_pattern(editor *ed, const char *text) {
    int rows = 1;
    bool shared = false;
    if (!parse_rows(ed, text, &rows))
        return;
    editor_change(ed);
    ed->grid.mark.on = false;
    if (!pattern_of(ed, ed->at.framing_track, ed->at.step) &&
        !step_renew_pattern(ed, ed->at.framing_track, ed->at.step, false))
        return;
    for (int track = 0; track < track_count(ed); track++) {
        ctq_pattern *pattern = is_resized(ed, track) ? pattern_of(ed, track, ed->at.step) : NULL;
        if (pattern && !ctq_pattern_set_length(pattern, (uint32_t)rows)) {
            editor_warn(ed, "Out of memory");
            return;
        }
        shared |= pattern && plays_elsewhere(ed, track);
    }
    say_rows(ed,
             shared ? "This step's patterns, which other steps play too, have" : "This step has",
             rows, decimal_advice("length", text, rows, &(page_text){""}));
}

void loop_here(editor *ed) {
    editor_change(ed);
    ctq_order *own = order_of(ed, ed->at.framing_track);
    uint16_t loop = own->loop == ed->at.step ? CTQ_NO_LOOP : (uint16_t)ed->at.step;
    for (int track = 0; track < track_count(ed) && !song_of(ed)->free_running; track++)
        order_of(ed, track)->loop = loop;
    own->loop = loop;
    if (loop == CTQ_NO_LOOP)
        editor_say(ed, "The song stops after its last step");
    else
        editor_say(ed, "After its last step, the song goes back to step %02X", loop);
}

void toggle_step_part(editor *ed, int part) {
    if (part == STEP_REPEATS && !song_of(ed)->free_running) {
        editor_warn(ed, "In a song whose tracks keep in step, the master track's R repeats a step");
        return;
    }
    ed->pattern.step_part = (int)ed->pattern.step_part == part ? STEP_PATTERN : (step_part)part;
    window_focus(ed, WINDOW_ARRANGER, 0);
}

const char *section_name(const editor *ed) {
    for (int step = pattern_position(ed, 0, ed->at.row).step; step >= 0; step--)
        if (song_of(ed)->master[step].name[0])
            return song_of(ed)->master[step].name;
    return "";
}

// Names are on the master track, which follows track 0.
void name_step(editor *ed, const char *text) {
    char name[CTQ_NAME_SIZE];
    int step = pattern_position(ed, 0, ed->at.row).step;
    if (step < 0) {
        editor_warn(ed, "Names go on the first track's steps, and it has ended");
        return;
    }
    command_name(name, text);
    char *kept = editor_change(ed)->songs[ed->at.song]->master[step].name;
    memset(kept, 0, CTQ_STEP_NAME_SIZE);
    ctq_clean_text(kept, CTQ_STEP_NAME_SIZE, name, strlen(name));
    if (kept[0])
        editor_say(ed, "Step %02X is \"%s\"; %s lists the names", step, kept,
                   keymap_label(&ed->keys, "sections").text);
}

static void clear_patterns(ctq_module *module) {
    for (uint32_t track = 0; track < ctq_track_count(module); track++)
        for (int i = 0; i < CTQ_MAX_PATTERNS; i++)
            ctq_pattern_resize(&ctq_track_patterns(module, track)[i], 0);
}

static bool clear_table(editor *ed, const char *name) {
    int tables = track_of(ed, ed->at.track).kind->table_count;
    for (int i = 0; i <= tables; i++) {
        int table = i < tables ? i : CTQ_SPEEDS;
        const ctq_table_kind *kind = table_kind_of(ed, table);
        if (strcasecmp(kind->name, name) != 0)
            continue;
        for (int row = 0; row < kind->row_count; row++)
            ctq_row_clear(editor_change(ed), kind, &table_of(ed, table)[row]);
        return true;
    }
    return editor_warn(ed, "Name song, songs, patterns or a table to clear");
}

void clear_data(editor *ed, const char *text) {
    if (!*text) {
        open_clear_data(ed);
        return;
    }
    play_stop(ed);
    ctq_module *module = editor_change(ed);
    ed->grid.mark.on = false;
    if (strcmp(text, "songs") == 0) {
        while (ctq_module_remove_song(module, module->song_count - 1, NULL))
            continue;
        song_start_afresh(module, module->songs[0]);
    } else if (strcmp(text, "song") == 0) {
        song_start_afresh(module, song_of(ed));
    } else if (strcmp(text, "patterns") == 0) {
        clear_patterns(module);
    } else if (!clear_table(ed, text)) {
        return;
    }
    editor_say(ed, "Cleared the %s; %s undoes it", text, keymap_label(&ed->keys, "undo").text);
}

void purge(editor *ed, const char *text) {
    enum { PATTERNS, INSTRUMENTS, TABLES, ALL };
    static const char *const words[] = {"patterns", "instruments", "tables", "all", NULL};
    int what = PATTERNS;
    if (*text && !command_choice(ed, text, (choices){.words = words}, &what))
        return;
    ctq_module *module = editor_change(ed);
    uint32_t patterns = what == PATTERNS || what == ALL ? ctq_purge_patterns(module) : 0;
    uint32_t instruments = what == INSTRUMENTS || what == ALL ? ctq_purge_instruments(module) : 0;
    uint32_t rows = what == TABLES || what == ALL ? ctq_purge_tables(module) : 0;
    editor_say(ed, "Purged what was unused. Patterns: %u, instruments: %u, table rows: %u",
               patterns, instruments, rows);
}
