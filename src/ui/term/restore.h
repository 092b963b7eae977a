// Puts a terminal back as a shell expects it, after a program that could not tidy up.

#ifndef UI_TERM_RESTORE_H
#define UI_TERM_RESTORE_H

// It enters the alternate screen before leaving it, so that the cursor ends up in the right place
// whichever screen was showing.
#define TERMINAL_RESTORE                                                                       \
    "\030\033[?1049h"                                /* cancel half a sequence */              \
    "\033[<9u\033[>4m\033[?1l\033>"                  /* plain keys */                          \
    "\033[?1000l\033[?1002l\033[?1003l\033[?1006l"   /* no mouse */                            \
    "\033[?1004l\033[?2004l"                         /* no word of the focus, or of pasting */ \
    "\033[r\033[?1049l\033[?7h\033(B\033[m\033[?25h" /* the whole main screen, plain text, a   \
                                                        cursor */

#endif
