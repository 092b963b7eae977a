#include "src/ui/pattern/actions.h"

#include "src/ui/complete.h"
#include "src/ui/instruments/instruments.h"
#include "src/ui/pattern/arrange.h"

// clang-format off
static const action arrange_group[] = {
    GROUP_TITLE("Arranging"),
    {"add-step", "Ctrl-T", "add a step with new, empty patterns", IN_EDITOR,
        BY(add_step, STEP_EMPTY)},
    {"clone-step", NULL, "add a step with clones of these patterns", IN_EDITOR,
        BY(add_step, STEP_CLONED)},
    {"new-pattern", "n", "put the next free pattern here", IN_ARRANGER, RUN(new_pattern)},
    {"clone", "Ctrl-W", "clone the pattern; in a table, the instrument", IN_GRIDS, RUN(clone_here)},
    {"pattern", NULL, "put a pattern here, or list those in use", IN_EDITOR,
        WITH(choose_pattern, "[XX]")},
    {"next-pattern", "Ctrl-PgDn", "put the next pattern here", IN_EDITOR, BY(nudge_pattern, 1)},
    {"previous-pattern", "Ctrl-PgUp", "put the pattern before here", IN_EDITOR,
        BY(nudge_pattern, -1)},
    {"transposes", "t", "edit the transposes, or the patterns", IN_ARRANGER,
        RUN(toggle_transposes)},
    {"loop-here", "l", "loop the song to this step, or not at all", IN_ARRANGER, RUN(loop_here)},
    {"pattern-length", NULL, "set the rows of all patterns", IN_EDITOR,
        WITH(set_pattern_length, "XX")},
    {"length", NULL, "set the rows of this step's patterns", IN_EDITOR, WITH(resize_pattern, "XX")},
    {"song", NULL, "go to a song, or list them", IN_EDITOR, WITH(choose_song, "[XX]")},
    {"add-song", NULL, "add a song that shares these instruments", IN_EDITOR, RUN(add_song)},
    {"delete-song", NULL, "delete this song", IN_EDITOR, RUN(delete_song)},
    {"clear-data", NULL, "clear song, songs, patterns or a table", IN_EDITOR,
        WITH(clear_data, "[WHAT]"), .complete = complete_tables},
    {"purge", NULL, "clear what no song uses", IN_EDITOR,
        WORD(purge, "[patterns|instruments|tables|all]")},
};
// clang-format on

const action_group arrange_actions = ACTION_GROUP(arrange_group);
