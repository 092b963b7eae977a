// Who is looking at this program, when it runs in tmux, GNU screen or Zellij.

#ifndef LIVE_LINK_MULTIPLEXER_H
#define LIVE_LINK_MULTIPLEXER_H

#include <stdbool.h>

typedef struct {
    bool known;          // Zellij does not tell, nor does screen on every system
    char terminals[512]; // that are attached, each followed by a space
} attached_list;

bool multiplexer_is_there(void);
attached_list multiplexer_attached(void); // slow: it may run a program
bool multiplexer_lists(const attached_list *list, const char *terminal);
// Whether a program such as a multiplexer has taken over all of a terminal's keys.
bool multiplexer_may_be_on(const char *terminal);

#endif
