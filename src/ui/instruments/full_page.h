// What the instrument's page and the sample's share. While one is open, the editor's cursor is in
// that instrument's or sample's row of its table; whatever moves the cursor away closes the page.

#ifndef UI_INSTRUMENTS_FULL_PAGE_H
#define UI_INSTRUMENTS_FULL_PAGE_H

#include "src/ui/view.h"

void full_page_open(editor *ed, const view_kind *view, int table);
void full_page_close(editor *ed, int unused);
// False, with the editor back in its place, if the cursor has left this table.
bool full_page_is_open(editor *ed, int table);

// A page gives its own meaning to the keys of a table's actions, wherever the user has bound them.
typedef struct {
    const char *action;                  // NULL ends a list
    void (*run)(editor *ed, int amount); // NULL for the action itself
    int amount;
    const char *help; // NULL leaves it out of the help
} borrowed_key;

bool full_page_borrow(editor *ed, keystroke key, const borrowed_key *keys); // false if it is none

void full_page_add_help(editor *ed, const char *heading, const borrowed_key *keys);

// Keeps the note that has just been sounded for at least this long.
void full_page_hold_note(editor *ed, double seconds);
// Whether a change should be sounded: the song is stopped, and a drag has no note going.
bool full_page_should_sound(editor *ed);

// The top line, with the row's number and name. The pen is left after them.
pen full_page_draw_title(editor *ed, area *where, const char *noun, int table);
// A line of keys, from pairs of an action and a word for it that end with NULL.
void full_page_draw_keys(editor *ed, area line, const char *const *pairs);
void full_page_draw_hint(editor *ed, area line, const char *hint);
void full_page_draw_status(editor *ed, area line);

#endif
