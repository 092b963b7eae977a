#include "src/ui/grid/held_key.h"

#include "src/ui/document/change.h"
#include "src/ui/playback/piano.h"

#include <string.h>

// Most terminals do not say that a key repeats. By the time that its rhythm shows it, the first
// repeats have been entered.
static void take_back_repeats(editor *ed, int count) {
    typed_key before = ed->grid.typed[count - 1];
    ed->grid.typing.keys = 0;
    editor_settle(ed);
    for (int i = 0; i < count && ctq_history_state(ed->doc.history) != before.state; i++)
        editor_undo(ed, -1);
    if (!ed->play.following)
        editor_go_to(ed, before.place);
    ed->message[0] = 0;
}

// Digits are often struck twice in quick succession, so among them a guess at a repeat is believed
// only once it has lasted.
bool held_key_drop(editor *ed) {
    enum { DOUBTED_REPEATS = 2 };
    grid_state *grid = &ed->grid;
    if (!ed->event.repeat || grid->typed_count == 0 || ed->options[OPTION_KEY_REPEAT]) {
        grid->repeats = grid->repeats_typed = 0;
        return false;
    }
    grid->repeats_typed += ed->event.mistaken;
    if (!ed->event.held && ed->at.part != PART_NOTE && grid->repeats < DOUBTED_REPEATS) {
        grid->repeats++;
        grid->repeats_typed++;
        return false;
    }
    if (grid->repeats_typed > 0)
        take_back_repeats(ed, clamp(grid->repeats_typed, 1, grid->typed_count));
    grid->repeats_typed = 0;
    piano_prolong(ed);
    return true;
}

void held_key_note(editor *ed, const typed_key *before) {
    grid_state *grid = &ed->grid;
    grid->typed_count = before ? clamp(grid->typed_count + 1, 1, KEYS_REMEMBERED) : 0;
    memmove(grid->typed + 1, grid->typed, sizeof grid->typed - sizeof *grid->typed);
    if (before)
        grid->typed[0] = *before;
}
