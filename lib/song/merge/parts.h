// What the stages of a merge share.

#ifndef SONG_MERGE_PARTS_H
#define SONG_MERGE_PARTS_H

#include "chiptrq/edit.h"

enum { BASE, OURS, THEIRS, SIDES };

#define OTHER_SIDE(side) (OURS + THEIRS - (side))

typedef struct {
    ctq_module *modules[SIDES];
    uint32_t tracks[SIDES][CTQ_MAX_TRACKS]; // each side's number for each of our tracks
    uint32_t track_count;
    ctq_report *report;
} merger;

// Takes their value if only they changed it. False if both did, differently.
bool merge_bytes(const void *base, void *ours, const void *theirs, size_t size);
bool merge_text(const char *base, char *ours, const char *theirs);
CTQ_PRINTF(2) void merge_conflict(const merger *m, const char *format, ...);

// `of` is an array of a pointer for each side.
#define MERGE_FIELD(of, field)                                                \
    merge_bytes(&(of)[BASE]->field, &(of)[OURS]->field, &(of)[THEIRS]->field, \
                sizeof(of)[OURS]->field)
#define MERGE_TEXT(of, field) merge_text((of)[BASE]->field, (of)[OURS]->field, (of)[THEIRS]->field)

// Lining up three versions of a list.

enum { ABSENT = -1 };

// One item, and its index on each side, or ABSENT.
typedef struct {
    int32_t at[SIDES];
} list_slot;

typedef struct {
    list_slot *slots; // the caller frees them
    uint32_t count;
} lineup;

typedef struct {
    uint32_t lengths[SIDES];
    // How unlike two items are, from 0 for the same.
    uint32_t (*distance)(const void *user, uint32_t side_a, uint32_t a, uint32_t side_b,
                         uint32_t b);
    // The same measure, for an item that the other list lacks.
    uint32_t (*gap)(const void *user, uint32_t side, uint32_t index);
    const void *user;
} list_versions;

// Where both sides added items at one place, ours come first; if one side's only go on from
// the other's, they count once. False if memory ran out.
bool line_up(const list_versions *lists, lineup *out);

// The stages, in order. Each is false after a failure.

bool merge_tables(merger *m);
bool merge_number_patterns(merger *m); // moves their new patterns off the numbers of ours
bool merge_songs(merger *m);           // calls the next three

ctq_pattern *merge_pattern_set(const merger *m, uint32_t side, uint32_t track);
bool merge_same_pattern(const ctq_pattern *a, const ctq_pattern *b);
// For a step that this side made: if it is a rest in a pattern that the other side has filled,
// gives it a pattern that stays empty.
bool merge_keep_rest(merger *m, uint32_t side, uint32_t track, ctq_step *step);
bool merge_patterns(merger *m);

enum { TRACK_NAME_SIZE = 16 };
void merge_track_name(const merger *m, uint32_t track, char out[TRACK_NAME_SIZE]); // "A", "2:T1"

#endif
