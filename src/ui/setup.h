// Options, keys, colours and the terminal.

#ifndef UI_SETUP_H
#define UI_SETUP_H

#include "src/ui/editor.h"

void set_option(editor *ed, const char *text);
void toggle_option(editor *ed, int option);
void nudge_octave(editor *ed, int by);
void cycle_edit_step(editor *ed);
void bind_key(editor *ed, const char *text);
void unbind_key(editor *ed, const char *text);
void set_colour(editor *ed, const char *text);
void open_command_line(editor *ed);
void repaint(editor *ed);
void suspend(editor *ed);

#endif
