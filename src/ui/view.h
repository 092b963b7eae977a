// A view fills the screen, and gets the input that no prompt or page takes: the edit view, the play
// view for music that is only listened to, and any that an area adds. To open one, set `ed->view`.

#ifndef UI_VIEW_H
#define UI_VIEW_H

#include "src/ui/grid/window.h"

struct view_kind {
    const char *name;
    uint32_t scope;  // of the actions that it can run by name
    uint32_t keys;   // of those whose keys work in it; 0 for the scope of the cursor's window
    bool has_cursor; // without one, it always follows the song
    // `bound` is the key's binding, or NULL.
    void (*press)(editor *ed, keystroke key, const binding *bound);
    void (*draw)(editor *ed, area where, area status_line);

    // These may be NULL. The mouse's `hit` is the tag of the pen that drew what it is over.
    void (*click)(editor *ed, target hit);
    void (*drag)(editor *ed, target hit); // after a click; all that they change is one step of undo
    void (*scroll)(editor *ed, target hit, keystroke direction);
    void (*midi)(editor *ed, engine_key key);
    void (*add_help)(editor *ed); // keys of its own that are no action's
    bool (*watch)(editor *ed);    // after news from the engine; true if there is something to draw
};

enum { WHEEL_ROWS = 3 };

#endif
