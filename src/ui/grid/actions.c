#include "src/ui/grid/actions.h"

#include "src/ui/complete.h"
#include "src/ui/grid/block.h"
#include "src/ui/grid/entry.h"
#include "src/ui/grid/move.h"
#include "src/ui/instruments/instruments.h"
#include "src/ui/setup.h"

// clang-format off
static const action entry_group[] = {
    GROUP_TITLE("Entering"),
    {"key-off", "1", "enter a key off, or a cut", IN_PATTERN, BY(enter_gate, CTQ_NOTE_OFF)},
    {"gate-on", "`", "release the note; on a JCH SID, open the gate again", IN_PATTERN,
        BY(enter_gate, CTQ_NOTE_ON)},
    {"release", NULL, "enter a release", IN_PATTERN, BY(enter_gate, CTQ_NOTE_RELEASE)},
    {"echo-note", "8", "enter an echo of one of the track's last notes", IN_PATTERN,
        BY(enter_gate, CTQ_NOTE_ECHO)},
    {"tie", "~", "tie the note to the one before, or untie it", IN_PATTERN, RUN(enter_tie),
        .edits = true},
    {"clear", "_ Del", "clear the value, or the marked block", IN_EDITOR, RUN(block_clear),
        .edits = true},
    {"rub-out", "Backspace", "move back and clear", IN_EDITOR, RUN(clear_backwards),
        .edits = true},
    {"again", "Ctrl-R", "enter the last value of this column again", IN_EDITOR, RUN(enter_last),
        .edits = true},
    {"value", NULL, "set the number under the cursor", IN_EDITOR, WITH(enter_value, "XX")},
    {"increase", "+ = Ctrl-Up", "one up; a semitone for notes", IN_EDITOR, BY(block_nudge, 1),
        .edits = true},
    {"decrease", "- Ctrl-Down", "one down", IN_EDITOR, BY(block_nudge, -1), .edits = true},
    {"increase-far", "}", "sixteen up; an octave for notes", IN_EDITOR, BY(block_nudge_far, 1),
        .edits = true},
    {"decrease-far", "{", "sixteen down", IN_EDITOR, BY(block_nudge_far, -1), .edits = true},
    {"octave-up", ">", "move the note keys an octave up", IN_SONG, BY(nudge_octave, 1)},
    {"octave-down", "<", "move the note keys an octave down", IN_SONG, BY(nudge_octave, -1)},
    {"next-instrument", ")", "enter notes with the next instrument", IN_SONG,
        BY(nudge_instrument, 1)},
    {"previous-instrument", "(", "enter notes with the instrument before", IN_SONG,
        BY(nudge_instrument, -1)},
    {"edit-step", "#", "rows to move after a note: 1, 2, 4, 8, 0", IN_EDITOR, RUN(cycle_edit_step)},
    {"live", "Ctrl-E", "Live Play: note keys sound, and enter nothing", IN_EDITOR,
        BY(toggle_option, OPTION_LIVE)},
};

static const action move_group[] = {
    GROUP_TITLE("Moving"),
    {"up", "Up", "a row up", IN_EDITOR, BY(move_rows, -1)},
    {"down", "Down", "a row down", IN_EDITOR, BY(move_rows, 1)},
    {"left", "Left", "a value left", IN_EDITOR, BY(move_columns, -1)},
    {"right", "Right", "a value right", IN_EDITOR, BY(move_columns, 1)},
    {"page-up", "PgUp", "a bar up", IN_GRIDS, BY(move_pages, -1)},
    {"page-down", "PgDn", "a bar down", IN_GRIDS, BY(move_pages, 1)},
    {"top", "Home", "to the first row", IN_GRIDS, BY(move_to_end, -1)},
    {"bottom", "End", "to the last row", IN_GRIDS, BY(move_to_end, 1)},
    {"next-track", "f Ctrl-Right", "a track right", IN_EDITOR, BY(move_tracks, 1)},
    {"previous-track", "a Ctrl-Left", "a track left", IN_EDITOR, BY(move_tracks, -1)},
    {"next-step", "]", "to the song's next step", IN_EDITOR, BY(move_steps, 1)},
    {"previous-step", "[", "to the step before", IN_EDITOR, BY(move_steps, -1)},
    {"goto", NULL, "to a step and a row of it, or to a named step", IN_EDITOR,
        WITH(go_to_step, "XX [XX]|NAME"), .complete = complete_step_names},
    {"previous-window", "Shift-Tab", "to the window before", IN_EDITOR, BY(cycle_windows, -1)},
    {"pattern-window", "F2", "to the pattern window", IN_EDITOR, BY(go_to_window, WINDOW_PATTERN)},
    {"arranger", "Ctrl-U F3", "to the arranger, and back", IN_EDITOR,
        BY(go_to_window, WINDOW_ARRANGER)},
    {"instruments", "F4", "to the instruments, and back", IN_EDITOR,
        BY(go_to_window, WINDOW_TABLE)},
    {"song-info", NULL, "to the song info, and back", IN_EDITOR, BY(go_to_window, WINDOW_INFO)},
    {"table", NULL, "to any table, such as the AD-R rates", IN_EDITOR, WITH(go_to_table, "NAME"),
        .complete = complete_tables},
    {"follow-link", "Enter", "jump to what the value points at", IN_EDITOR, RUN(jump_to_target)},
    {"back", NULL, "jump back", IN_EDITOR, RUN(jump_back)},
    {"cancel", "Esc", "unmark, leave Live Play, or jump back", IN_EDITOR, RUN(cancel)},
};

static const action block_group[] = {
    GROUP_TITLE("Blocks"),
    {"mark", "Ctrl-K", "start a block here, or unmark it", IN_GRIDS, RUN(mark_here)},
    {"mark-all", "% Ctrl-A", "mark the track, and then every track", IN_GRIDS, RUN(mark_all)},
    {"mark-up", "Shift-Up", "mark upwards", IN_GRIDS, BY(mark_rows, -1)},
    {"mark-down", "Shift-Down", "mark downwards", IN_GRIDS, BY(mark_rows, 1)},
    {"mark-left", "Shift-Left", "mark leftwards", IN_GRIDS, BY(mark_columns, -1)},
    {"mark-right", "Shift-Right", "mark rightwards", IN_GRIDS, BY(mark_columns, 1)},
    {"copy", "Ctrl-C", "copy the block, or else the cell or row", IN_EDITOR, RUN(block_copy)},
    {"cut", "Ctrl-X", "copy and clear", IN_GRIDS, RUN(block_cut), .edits = true},
    {"paste", "Ctrl-V", "paste over what is there", IN_GRIDS, BY(block_paste, PASTE_OVER),
        .edits = true},
    {"merge", "&", "paste into empty places only", IN_GRIDS, BY(block_paste, PASTE_MERGE),
        .edits = true},
    {"paste-insert", NULL, "paste into new rows or steps", IN_GRIDS, BY(block_paste, PASTE_INSERT)},
    {"transpose", NULL, "move notes by so many semitones", IN_GRIDS, WITH(block_transpose, "N")},
    {"interpolate", "$", "fill in from the block's first row to its last", IN_GRIDS,
        RUN(block_interpolate)},
    {"reverse", "^", "turn the block upside down", IN_GRIDS, RUN(block_reverse)},
    {"expand", NULL, "spread the block's rows to twice as far apart", IN_GRIDS,
        BY(block_stretch, 1)},
    {"shrink", NULL, "close them up to half as far", IN_GRIDS, BY(block_stretch, -1)},
    {"set-instrument", NULL, "give the block's notes an instrument", IN_PATTERN,
        WITH(block_set_instrument, "[XX]")},
    {"insert-row", "Ctrl-N Ins", "insert a row; in the arranger, repeat the step", IN_GRIDS,
        RUN(block_insert_rows), .edits = true},
    {"delete-row", "Ctrl-D", "delete the row or step", IN_GRIDS, RUN(block_delete_rows),
        .edits = true},
    {"rotate", NULL, "move all rows by one, round the ends", IN_GRIDS, WORD(block_rotate, "up|down")},
};
// clang-format on

const action_group entry_actions = ACTION_GROUP(entry_group);
const action_group move_actions = ACTION_GROUP(move_group);
const action_group block_actions = ACTION_GROUP(block_group);
