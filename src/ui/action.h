// An action: its name on the `:` line, its keys, and its line in the help and the manual. Each
// area lists its own in its actions.c.
//
// Tmux takes Ctrl-B and screen takes Ctrl-A, and a laptop may lack Ins, Home and the F keys. So
// an action's first key is one that always arrives.

#ifndef UI_ACTION_H
#define UI_ACTION_H

#include <stdbool.h>
#include <stdint.h>

typedef struct editor editor;
typedef struct completion completion;

// Where an action's keys work: a bit for each window, in the order of window_id.
enum {
    IN_PATTERN = 1 << 0,
    IN_TABLE = 1 << 1,
    IN_INFO = 1 << 2,
    IN_ARRANGER = 1 << 3,
    IN_PLAYER = 1 << 4,
    IN_INSTRUMENT = 1 << 5, // these two are views that fill the screen
    IN_SAMPLE = 1 << 6,
    IN_GRIDS = IN_PATTERN | IN_TABLE | IN_ARRANGER,
    IN_EDITOR = IN_GRIDS | IN_INFO,
    IN_SONG = IN_EDITOR | IN_INSTRUMENT | IN_SAMPLE, // wherever a song is being edited
    IN_ALL = IN_SONG | IN_PLAYER,
};

// One row of the table behind the keys, the `:` line, the help and the manual page.
typedef struct {
    const char *name; // NULL in a heading
    const char *keys; // between spaces
    const char *help;
    uint32_t scope;
    // One of these three. `by` is given `amount`, and `with` the text after the name.
    void (*run)(editor *ed);
    void (*by)(editor *ed, int amount);
    void (*with)(editor *ed, const char *text);
    int amount;
    const char *usage; // of the text; in brackets if it may be left out. XX is hex, N decimal
    void (*complete)(editor *ed, completion *c);
    bool edits;     // its key does nothing while playing along
    bool in_config; // it may stand in the config file
} action;

// A heading, and the actions under it.
typedef struct {
    const action *rows;
    uint32_t count;
} action_group;

// Through every group, in the order of the help.
const action *action_at(uint32_t index); // NULL past the last

// For writing a group.

#define GROUP_TITLE(title) \
    { .help = (title) }
#define RUN(function) .run = (function)
#define BY(function, how_much) .by = (function), .amount = (how_much)
#define WITH(function, its_usage) .with = (function), .usage = (its_usage)
#define PATH(function, its_usage) WITH(function, its_usage), .complete = complete_paths
#define WORD(function, its_usage) WITH(function, its_usage), .complete = complete_usage
#define ACTION_GROUP(rows) \
    { (rows), sizeof(rows) / sizeof *(rows) }

#endif
