// A view fills the screen, and gets the input that no prompt or page takes. There are two: the
// edit view, and the play view for music that is only listened to.

#ifndef UI_VIEW_H
#define UI_VIEW_H

#include "src/ui/grid/window.h"

struct view_kind {
    const char *name;
    uint32_t scope;  // of the actions that it can run
    bool has_cursor; // without one, it always follows the song
    // `bound` is the key's binding, or NULL.
    void (*press)(editor *ed, keystroke key, const binding *bound);
    void (*draw)(editor *ed, area where, area status_line);

    // These may be NULL.
    void (*click)(editor *ed, target hit); // on a value
    void (*scroll)(editor *ed, target hit, keystroke direction);
    void (*midi)(editor *ed, engine_key key);
    bool (*watch)(editor *ed); // after news from the engine; true if there is something to draw
};

enum { WHEEL_ROWS = 3 };

#endif
