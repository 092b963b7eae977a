// The real editor with no terminal: keys go in, and the canvas is read as text. It works in a
// scratch folder, which is also its home.

#ifndef TESTS_SRC_UI_SCRIPTED_EDITOR_H
#define TESTS_SRC_UI_SCRIPTED_EDITOR_H

#include "src/ui/editor.h"
#include "tests/harness/test.h"

// On a file, which need not exist, or with NULL on a song with no name. A new .ctq is on NTRQ's
// driver.
editor *script_open(const char *path);
editor *script_new(const char *kind); // on a song with no name
void script_close(editor *ed);

// Characters stand for themselves, and <Name> for a named key: "zx<Down><Ctrl-Z>:bpm 140<Enter>".
void script_type(editor *ed, const char *keys);
void script_press(editor *ed, keystroke key);
// Runs a line at the prompt, and fails the test if that gives an error.
CTQ_PRINTF(2) void script_run(editor *ed, const char *format, ...);

typedef struct {
    char text[32768];
} script_text;

script_text script_screen(editor *ed, int width, int height);
// Rows of a track's pattern on the cursor's step, between bars: "C-4 00 ...|--- .. V0F".
script_text script_rows(editor *ed, int track, int count);

#define CHECK_SCREEN(ed, part) CHECK_CONTAINS(script_screen(ed, 80, 24).text, part)
#define CHECK_ROWS(ed, track, count, rows) CHECK_TEXT(script_rows(ed, track, count).text, rows)

#endif
