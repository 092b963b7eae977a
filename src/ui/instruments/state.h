// What the tables' windows, and the pages of an instrument and a sample, remember.

#ifndef UI_INSTRUMENTS_STATE_H
#define UI_INSTRUMENTS_STATE_H

#include "chiptrq/song.h"
#include "src/ui/prompt.h"
#include "src/ui/term/canvas.h"

enum { ENVELOPE_POINTS = 128 };

typedef struct {
    uint64_t subject; // names the instrument, and the state of the module, that it shows
    bool wanted;
    float levels[ENVELOPE_POINTS];
} envelope_picture;

// How a sequence's bars were last drawn. It stays so while the mouse drags.
typedef struct {
    area bars;
    int first; // the leftmost value
    int bar_width;
    int reach;        // the value of a whole bar
    int marks;        // the line of the loop's mark
    int above, below; // lines, on each side of zero's own
} graph_layout;

typedef struct {
    int index; // of the value under the cursor; the sequence's length to add one
    graph_layout graph;
    ctq_sequence copied;
} sequence_cursor;

typedef enum { HANDLE_CURSOR, HANDLE_LOOP_START, HANDLE_LOOP_END, HANDLES } wave_handle;

// All in points.
typedef struct {
    int subject; // names the sample that the rest is about
    int at;
    int anchor; // the selection's other end
    bool selecting, sticky;
    wave_handle held;     // what the arrows or the mouse move
    int first, shown;     // the part that is drawn; 0 shown for all
    area where;           // it was last drawn
    bool awaits_key;      // to put the sample on
    bool from_instrument; // the page was opened from the instrument's
} wave_cursor;

enum { BROWSE_SONGS, BROWSE_INSTRUMENTS, BROWSE_SAMPLES, BROWSE_PURPOSES };

typedef struct {
    char folder[PROMPT_SIZE]; // empty until the browser has been opened
    char name[CTQ_LINE_SIZE];
} browser_place;

typedef struct {
    int first_table; // the leftmost that is shown
    int followed;    // names the instrument that the tables were last scrolled to
    envelope_picture envelope;
    bool from_pattern; // a page was opened from the pattern window
    int tried_key;     // the note key that was last struck on a page
    sequence_cursor sequence;
    wave_cursor wave;
    uint64_t refused_insert; // 1 + the place where a row was just refused, or 0
    browser_place places[BROWSE_PURPOSES];
} instruments_state;

void instruments_state_reset(instruments_state *instruments); // for another song

#endif
