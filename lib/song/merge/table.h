// One table as the three sides have it.

#ifndef SONG_MERGE_TABLE_H
#define SONG_MERGE_TABLE_H

#include "lib/song/merge/parts.h"

typedef struct {
    merger *m;
    const ctq_chip_kind *kind;
    uint32_t number;
    const ctq_table_kind *table;
    ctq_row *rows[SIDES];
    uint32_t *pointers[SIDES]; // how many point at each row
    bool *used[SIDES];         // it is pointed at, or a program runs on into it
    bool movable;              // its rows are found by pointers, not by their places
} table_versions;

bool table_row_is_blank(const table_versions *t, uint32_t side, uint32_t row);
bool table_same_row(const table_versions *t, const ctq_row *a, const ctq_row *b);
// Whether a program that has run this row goes on to the next.
bool table_runs_on(const table_versions *t, uint32_t side, uint32_t row);
CTQ_PRINTF(3) void table_conflict(const table_versions *t, uint32_t row, const char *format, ...);

// Gives all three the rows that either side inserted, and takes out those that it deleted.
bool table_line_up(table_versions *t);
// Moves one of their new rows or programs off one of ours. `moved` is set if there was one.
bool table_move_clash(table_versions *t, bool *moved);

#endif
