// The editor's state, and the ground that all its parts stand on.
//
//     terminal ─▶ dispatch ─▶ an action, or typing ─▶ a window's slots ─▶ the module
//     terminal ◀─ canvas ◀─ screen ◀─ the windows
//
// To change the module, get it from editor_change. That takes the song lock, which is let go
// when the key has been dealt with; what was changed by then is one step of undo.

#ifndef UI_EDITOR_H
#define UI_EDITOR_H

#include "chiptrq/edit.h"
#include "src/ui/document/autosave.h"
#include "src/ui/grid/value.h"
#include "src/ui/keymap.h"
#include "src/ui/options.h"
#include "src/ui/page.h"
#include "src/ui/prompt.h"
#include "src/ui/term/terminal.h"
#include "src/ui/ui.h"

#include <sys/stat.h>

typedef enum { WINDOW_PATTERN, WINDOW_TABLE, WINDOW_INFO, WINDOW_ARRANGER } window_id;
enum { PART_NOTE, PART_INSTRUMENT, PART_COMMAND, CELL_PARTS };
enum { MAX_JUMPS = 32, ENVELOPE_POINTS = 128, NO_TRACK = -1 };

typedef struct {
    int row, column;
} spot;

// A row of a track's order list.
typedef struct {
    int step, row;
} moment;

typedef struct {
    window_id window;
    int song, track, step, row, part;
    bool on_master; // in the arranger
    int table;      // of the track's chip, or CTQ_SPEEDS
    spot info, speeds, tables[CTQ_MAX_CHIPS][CTQ_MAX_TABLES];
    bool picked[CTQ_MAX_CHIPS]; // an instrument; until then it is the one that the track plays

    // Tracks that run free reach their steps at different times. The pattern window shows the
    // step of one track, and beside its row 0, each other track's origin.
    int framing_track;
    moment origins[CTQ_MAX_TRACKS];
} cursor;

typedef struct {
    bool on;
    bool sticky; // it outlasts moves without Shift
    spot anchor;
} mark;

// Slots out of a window, row by row.
typedef struct {
    slot *slots;
    spot start, size;
    bool whole_rows;
} block;

// A value that is partly typed.
typedef struct {
    int keys; // so far; 0 between values
    slot value;
} typing;

typedef struct {
    char *path; // NULL until it is saved
    ctq_file file;
    ctq_history *history; // NULL in the play view
    uint64_t saved_state;
    bool saveable; // the file at `path` is of a format that keeps a song
    bool on_disk;
    struct stat stamp;  // of the file when it was last read or written
    autosave *autosave; // NULL in the play view

    bool locked;
    bool uncommitted;
    bool uncopied; // for recovery
    uint64_t change_place;
} document;

typedef struct {
    engine *engine;
    engine_view view;
    bool following;
    bool looping;
    bool lent;      // a page is previewing other music
    int song;       // that was last started
    int synced;     // the song that follows MIDI, or -1
    int marker;     // a step
    uint64_t muted; // a bit for each track that solo or the play view has silenced
    int solo;       // a track, or NO_TRACK
    int live_track; // on which a note is sounding, or NO_TRACK
    int live_pitch; // of the MIDI key that holds it
    uint64_t release_time;
    float levels[CTQ_MAX_TRACKS];
    uint64_t levels_time, drawn_time;
    ctq_position bar;  // where the tempo is being measured from
    double tempo;      // of the last bar heard; 0 until there has been one
    bool notice_shown; // there is no sound, and a line says how to get it
    bool announces;    // changes of where the sound goes; the first end is taken for granted
} transport;

// The play view.
typedef struct {
    bool on;
    uint32_t index; // into the settings' paths
    ctq_length length;
    uint64_t limit;
    uint32_t starts;                // of songs, so far
    bool broken;                    // the song would not start
    char reason[2 * CTQ_LINE_SIZE]; // why a file that was to be edited is only played
    ctq_buffer complaints;          // to be told once the screen is gone
} jukebox;

typedef struct {
    uint64_t subject; // names the instrument, and the state of the module, that it shows
    bool wanted;
    float levels[ENVELOPE_POINTS];
} envelope_picture;

struct editor {
    const ui_settings *settings;
    terminal *terminal; // NULL where nothing is shown
    canvas canvas;
    theme colours;
    keymap keys;
    int options[OPTION_COUNT];

    document doc;
    transport play;
    jukebox jukebox;

    cursor at;
    mark mark;
    typing typing;
    block clipboard;
    slot last_entered[SLOT_LABEL], last_cleared;
    uint64_t jumps[MAX_JUMPS];
    int jump_count;
    bool transposes;                                    // the arranger's cursor is on them
    int first_track, first_arranger_track, first_table; // scrolled sideways
    envelope_picture envelope;

    prompt prompt;
    page page;
    request running;
    bool confirmed; // the user has said yes to what is running
    char message[2 * CTQ_LINE_SIZE];
    bool message_is_error;
    ctq_report report; // the last that had anything to say
    bool done, failed;
};

// With no song yet. NULL on failure.
editor *editor_new(const ui_settings *settings, ctq_report *report);
void editor_free(editor *ed);

// Changing the module.

ctq_module *editor_change(editor *ed);
// Makes a changed copy the song, and frees it. Slow work is done on a copy, without the lock.
void editor_adopt(editor *ed, ctq_module *copy);
// Lets go of the lock, closes the step of undo, and brings the cursor back within the song.
void editor_settle(editor *ed);
bool editor_is_modified(const editor *ed);
void editor_undo(editor *ed, int direction); // back if negative

// Messages, which stay until the next key.

CTQ_PRINTF(2) void editor_say(editor *ed, const char *format, ...);
CTQ_PRINTF(2) bool editor_warn(editor *ed, const char *format, ...); // returns false
// Shows a report's error and notes, about `subject` unless that is NULL; notes follow a message
// that is there already. False for an error.
bool editor_report(editor *ed, const char *subject, const ctq_report *report);

// The cursor, as one number.

uint64_t editor_place(const editor *ed);
void editor_go_to(editor *ed, uint64_t place);

// The module, from where the cursor is.

ctq_song *song_of(const editor *ed);
int track_count(const editor *ed);
ctq_track track_of(const editor *ed, int track);
uint32_t cursor_chip(const editor *ed);
ctq_order *order_of(const editor *ed, int track);
ctq_pattern *pattern_of(const editor *ed, int track, int step);
int rows_of(const editor *ed, int track, int step);
const ctq_table_kind *table_kind_of(const editor *ed, int table);
ctq_row *table_of(const editor *ed, int table);
spot *table_cursor(editor *ed, int table);
spot table_spot(const editor *ed, int table);
int current_instrument(const editor *ed);
void pick_instrument(editor *ed, int row);

int clamp(int value, int min, int max);

#endif
