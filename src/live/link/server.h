// The desk: the end of the sound link where the speakers are. On a thread of its own it listens
// on a socket, and plays what up to four editors send.

#ifndef LIVE_LINK_DESK_H
#define LIVE_LINK_DESK_H

#include "chiptrq/report.h"

typedef struct link_desk link_desk;

typedef struct {
    const char *socket; // made here, and removed on closing
    const char *device; // a name or a part of one; NULL for the default
    const char *midi;   // a port whose bytes go to the editors; may be NULL
} desk_options;

// Waits for the device. One that is missing is a note in the report, and is looked for again.
link_desk *desk_open(const desk_options *options, ctq_report *report);
// The report gets a note if a connection had to be dropped for what it sent.
void desk_close(link_desk *desk, ctq_report *report);

#endif
