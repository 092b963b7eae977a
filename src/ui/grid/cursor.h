// The cursor, and the parts of the module that it stands in.

#ifndef UI_GRID_CURSOR_H
#define UI_GRID_CURSOR_H

#include "chiptrq/edit.h"
#include "src/ui/action.h"

typedef enum { WINDOW_PATTERN, WINDOW_TABLE, WINDOW_INFO, WINDOW_ARRANGER } window_id;
// Every part that a cell may have. pattern/columns.h says which of them a track has, and shows.
enum {
    PART_NOTE,
    PART_INSTRUMENT,
    PART_VOLUME,
    PART_EFFECT,
    CELL_PARTS = PART_EFFECT + CTQ_MAX_EFFECTS
};
enum { NO_TRACK = -1 };

typedef struct {
    int row, column;
} grid_point;

// A row of a track's order list.
typedef struct {
    int step, row;
    int pass; // of a step that repeats, from 0
} order_position;

typedef struct {
    window_id window;
    int song, track, step, pass, row, part;
    bool on_master; // in the arranger
    int table;      // of the track's chip, or CTQ_SPEEDS
    grid_point info, speeds, tables[CTQ_MAX_CHIPS][CTQ_MAX_TABLES];
    bool picked[CTQ_MAX_CHIPS]; // an instrument; until then it is the one that the track plays

    // Tracks that run free reach their steps at different times. The pattern window shows the
    // step of one track, and beside its row 0, each other track's origin.
    int framing_track;
    order_position origins[CTQ_MAX_TRACKS];

    // How many effect columns each track's cells fill, and for which song and state of the module.
    struct {
        uint8_t counts[CTQ_MAX_TRACKS];
        uint64_t state;
        int song;
        bool known;
    } effects_used;
} cursor;

// The cursor, as one number.

uint64_t editor_place(const editor *ed);
void editor_go_to(editor *ed, uint64_t place);

// The module, from where the cursor is.

ctq_song *song_of(const editor *ed);
int track_count(const editor *ed);
ctq_track track_of(const editor *ed, int track);
uint32_t cursor_chip(const editor *ed);
ctq_order *order_of(const editor *ed, int track);
ctq_pattern *pattern_of(const editor *ed, int track, int step); // NULL on an empty step
int rows_of(const editor *ed, int track, int step);
int beat_rows(const editor *ed);
int bar_rows(const editor *ed);
const ctq_table_kind *table_kind_of(const editor *ed, int table);
ctq_row *table_of(const editor *ed, int table);
grid_point *table_cursor(editor *ed, int table);
grid_point table_point(const editor *ed, int table);
int current_instrument(const editor *ed);
void pick_instrument(editor *ed, int row);

// After a change to the module or a move, brings the cursor back within the song.
void keep_cursor_in_song(editor *ed);

#endif
