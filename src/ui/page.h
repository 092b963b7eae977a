// A page is a list that takes over the screen: the help, a menu, the presets, a folder.
// Typing narrows it down, and Enter chooses.

#ifndef UI_PAGE_H
#define UI_PAGE_H

#include "chiptrq/file.h"
#include "src/ui/prompt.h"
#include "src/ui/term/canvas.h"

typedef struct {
    char *label;
    char *detail;
    char *value; // a command line, unless the page's kind has its own use for it; NULL in a heading
    int number;  // the page's own
} page_item;

typedef struct {
    const char *title;
    const char *keys; // the bottom line
    void (*fill)(editor *ed);
    bool stays; // open, once an item has been chosen

    // These may be NULL. Without `choose`, an item's value is run.
    void (*choose)(editor *ed, const page_item *item);
    void (*preview)(editor *ed, const page_item *item);
    void (*adjust)(editor *ed, const page_item *item, int by); // for Left and Right
} page_kind;

typedef struct {
    const page_kind *kind; // NULL while none is open
    page_item *items;
    int count, capacity;
    int selected; // -1 if nothing matches
    int top;
    char filter[CTQ_NAME_SIZE];

    // For the kind's own use.
    char subject[PROMPT_SIZE]; // shown after the title
    int mode, number;
    ctq_file previewed; // music that is being previewed
} page;

// `mode` and `subject` are set before the page is filled.
void page_open(editor *ed, const page_kind *kind, int mode, const char *subject);
void page_close(editor *ed);
void page_refill(editor *ed);

typedef struct {
    char text[CTQ_LINE_SIZE];
} page_text;

// Formats a text that lasts until the end of the enclosing block.
#define LINE(...) page_format(&(page_text){""}, __VA_ARGS__)
CTQ_PRINTF(2) const char *page_format(page_text *out, const char *format, ...);

// For `fill`. An item that memory does not allow is left out.
CTQ_PRINTF(5)
void page_add(editor *ed, const char *label, const char *value, int number, const char *detail,
              ...);
void page_add_heading(editor *ed, const char *title);
void page_add_notice(editor *ed, const char *text); // a heading that no search hides
void page_add_action(editor *ed, const char *label, const char *name); // with the action's help
void page_add_tables(editor *ed, ctq_placing placing);                 // those of the cursor's chip
void page_search(editor *ed, const char *text);                        // as if it had been typed
void page_select_number(editor *ed, int number);
// Takes over a file, which may be empty, and gives it to the engine in place of the last preview.
bool page_preview(editor *ed, ctq_file previewed);

bool page_key(editor *ed, keystroke key); // false if the page has no use for it
void page_click(editor *ed, int line);
void page_draw(editor *ed, area where);

#endif
