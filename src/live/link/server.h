// The sound link's server, which runs at the desk: the machine with the speakers. On a thread of
// its own it listens on a socket, and plays what up to four editors send.

#ifndef LIVE_LINK_SERVER_H
#define LIVE_LINK_SERVER_H

#include "chiptrq/report.h"

typedef struct link_server link_server;

typedef struct {
    const char *socket; // made here, and removed on closing
    const char *device; // a name or a part of one; NULL for the default
    const char *midi;   // a port whose bytes go to the editors; may be NULL
} link_server_options;

// Waits for the device to open. If it is missing, the report gets a note and the search goes on.
link_server *link_server_open(const link_server_options *options, ctq_report *report);
bool link_server_was_reached(const link_server *server); // anyone has ever connected
// The report gets a note if a connection had to be dropped for what it sent, or a chip left out.
void link_server_close(link_server *server, ctq_report *report);

#endif
