// Finds the socket that leads to the user's desk, and connects to it. That takes calls that may
// wait, so after the first time a thread of its own does it.

#ifndef LIVE_LINK_FINDER_H
#define LIVE_LINK_FINDER_H

#include "src/live/system.h"

typedef struct link_finder link_finder;

enum { FINDER_NO_NEWS = -2, FINDER_HANG_UP = -1 };

// A `path` must be there now, and is connected to again whenever it comes back. With none, it
// looks for a `chiptrq ssh` session. It sends `news` when there is something to take.
link_finder *link_finder_new(const char *path, const wakeup *news, ctq_report *report);
void link_finder_free(link_finder *finder);

// These two never wait.

// A connection to use in place of the last, or one of the values above.
int link_finder_take(link_finder *finder);
void link_finder_lost(link_finder *finder); // the connection has ended

#endif
