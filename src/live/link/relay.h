// Passes connections from one socket on to another, on a thread of its own.
//
// ssh does not end while a connection that it forwards is open, and an editor in tmux outlives the
// session. So the session's editors connect through a relay, which ends with it.

#ifndef LIVE_LINK_RELAY_H
#define LIVE_LINK_RELAY_H

#include "chiptrq/report.h"

typedef struct link_relay link_relay;

// It makes the socket `from`, and removes it on closing. Both strings must outlive it.
link_relay *link_relay_open(const char *from, const char *to, ctq_report *report);
void link_relay_close(link_relay *relay);

#endif
