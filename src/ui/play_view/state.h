// The play view's own state, which no other folder sees.

#ifndef UI_PLAY_VIEW_STATE_H
#define UI_PLAY_VIEW_STATE_H

#include "src/ui/editor.h"

struct play_view_state {
    uint32_t index; // into the settings' paths
    ctq_length length;
    uint64_t limit;                 // the time after which the next file plays; 0 for none
    uint32_t starts;                // of songs, so far
    bool broken;                    // the song would not start
    char reason[2 * CTQ_LINE_SIZE]; // why a file that was to be edited is only played
    bool has_editor;                // it was opened from the editor, which Esc goes back to
    char edited[PROMPT_SIZE];       // the path that was open there, if any
    ctq_buffer deferred;            // reports to be printed once the screen is gone
};

void play_view_draw(editor *ed, area where, area status_line);

#endif
