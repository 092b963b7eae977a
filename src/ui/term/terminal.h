// The terminal: it shows a canvas and yields events. Only this file's source knows curses.

#ifndef UI_TERM_TERMINAL_H
#define UI_TERM_TERMINAL_H

#include "src/ui/term/canvas.h"
#include "src/ui/term/input.h"

typedef struct terminal terminal;

// Whether standard output is a terminal that can be drawn on, with a keyboard.
bool terminal_is_there(void);
// Call signals_hold first. NULL on failure.
terminal *terminal_open(ctq_report *report);
void terminal_close(terminal *term);

void terminal_size(int *width, int *height);
void terminal_use_mouse(terminal *term, bool on);
void terminal_show(terminal *term, const canvas *picture, const theme *colours);
void terminal_repaint(terminal *term);             // the next show writes everything
bool terminal_needs_showing(const terminal *term); // after a repaint, resize or suspension
void terminal_suspend(terminal *term);

// Sleeps until there is input, `other` is readable, the terminal has changed, or `deadline` has
// come. False once the terminal is gone or a signal has asked us to end.
bool terminal_wait(terminal *term, int other, uint64_t deadline);
bool terminal_next(terminal *term, input_event *event);

#endif
