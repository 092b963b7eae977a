#include "src/ui/pattern/actions.h"

#include "src/ui/complete.h"
#include "src/ui/instruments/instruments.h"
#include "src/ui/pattern/arrange.h"
#include "src/ui/pattern/columns.h"
#include "src/ui/pattern/effects.h"
#include "src/ui/pattern/find.h"
#include "src/ui/pattern/pages.h"
#include "src/ui/setup.h"

// clang-format off
static const action pattern_group[] = {
    GROUP_TITLE("The pattern"),
    {"effect", "k", "list the effects with examples, or enter one", IN_PATTERN,
        WITH(choose_effect, "[EFFECT]")},
    {"fade", NULL, "fade the note out over N rows, the block or a bar", IN_PATTERN,
        WITH(fade_note, "[N]")},
    {"more-effects", ". Alt-Right", "give the track another effect column", IN_PATTERN,
        RUN(add_effect_column)},
    {"fewer-effects", ", Alt-Left", "take its last effect column away", IN_PATTERN,
        RUN(remove_effect_column)},
    {"compact", "A Shift-F11", "show notes only, to fit more tracks; or everything", IN_EDITOR,
        BY(toggle_option, OPTION_COMPACT)},
    {"tall", "F F11", "give the pattern the whole height, or not", IN_EDITOR,
        BY(toggle_option, OPTION_TALL)},
    {"find", "Ctrl-_", "find a note, instrument, volume or effect: C-4 03 F 4??", IN_EDITOR,
        WITH(find_cell, "CELL [in track]")},
    {"find-next", "Ctrl-]", "find the next", IN_EDITOR, BY(find_again, 1)},
    {"find-previous", NULL, "find the one before", IN_EDITOR, BY(find_again, -1)},
    {"replace", NULL, "replace them: C-? 03 with D-? 05", IN_EDITOR,
        WITH(replace_cells, "CELL with CELL [in track]")},
};

static const action arrange_group[] = {
    GROUP_TITLE("Arranging"),
    {"add-step", "Ctrl-T", "add a step with new, empty patterns", IN_EDITOR,
        BY(add_step, STEP_EMPTY)},
    {"clone-step", "K", "add a step with clones of these patterns", IN_EDITOR,
        BY(add_step, STEP_CLONED), .edits = true},
    {"new-pattern", "n", "put the next free pattern here", IN_ARRANGER, RUN(new_pattern)},
    {"clone", "Ctrl-W", "clone the pattern; in a table, the instrument", IN_GRIDS, RUN(clone_here)},
    {"pattern", NULL, "put a pattern here, or list those in use", IN_EDITOR,
        WITH(choose_pattern, "[XX]")},
    {"next-pattern", "Ctrl-PgDn", "put the next pattern here", IN_EDITOR, BY(nudge_pattern, 1)},
    {"previous-pattern", "Ctrl-PgUp", "put the pattern before here", IN_EDITOR,
        BY(nudge_pattern, -1)},
    {"transposes", "t", "edit the transposes, or the patterns", IN_ARRANGER,
        BY(toggle_step_part, STEP_TRANSPOSE)},
    {"repeats", "x", "edit how often each step plays, with :free-run", IN_ARRANGER,
        BY(toggle_step_part, STEP_REPEATS)},
    {"step-name", "m", "name this step, to jump to; \"\" is none", IN_ARRANGER,
        WITH(name_step, "TEXT")},
    {"sections", "Ctrl-^", "list the named steps, and go to one", IN_EDITOR, RUN(open_sections)},
    {"loop-here", "l", "loop the song to this step, or not at all", IN_ARRANGER, RUN(loop_here)},
    {"pattern-length", NULL, "set the rows of all patterns", IN_EDITOR,
        WITH(set_pattern_length, "XX|N rows")},
    {"length", NULL, "set the rows of this step's patterns", IN_EDITOR,
        WITH(resize_pattern, "XX|N rows")},
    {"song", NULL, "go to a song, or list them", IN_EDITOR, WITH(choose_song, "[XX]")},
    {"add-song", NULL, "add a song that shares these instruments", IN_EDITOR, RUN(add_song)},
    {"delete-song", NULL, "delete this song", IN_EDITOR, RUN(delete_song)},
    {"clear-data", NULL, "clear song, songs, patterns or a table", IN_EDITOR,
        WITH(clear_data, "[WHAT]"), .complete = complete_tables},
    {"purge", NULL, "clear what no song uses", IN_EDITOR,
        WORD(purge, "[patterns|instruments|tables|all]")},
};
// clang-format on

const action_group pattern_actions = ACTION_GROUP(pattern_group);
const action_group arrange_actions = ACTION_GROUP(arrange_group);
