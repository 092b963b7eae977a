// The sound link's Unix sockets.

#ifndef LIVE_LINK_SOCKET_H
#define LIVE_LINK_SOCKET_H

#include "src/live/link/wire.h"
#include "src/live/system.h"

enum { LINK_PATH_SIZE = 104, LINK_READ_SIZE = 4096 }; // 104 fits every system's sun_path

// Names the socket, in the environment of what `chiptrq ssh` runs on the host.
#define LINK_VARIABLE "CHIPTRQ_LINK"

bool link_check_path(const char *path, ctq_report *report);
// Each returns a descriptor that never blocks, or -1.
int link_listen(const char *path, ctq_report *report); // only its owner can connect
int link_accept(int listener);
int link_connect(const char *path, ctq_report *report); // only to a socket of this user's own

// Returns the bytes read: 0 if none are waiting, and -1 once the connection has ended.
long link_read(int descriptor, uint8_t bytes[LINK_READ_SIZE]);
// Returns the bytes sent, likewise.
long link_send(int descriptor, byte_view bytes);
// Writes what it can, and adds the descriptor to `next`. False if the connection has ended, or the
// peer has long stopped reading.
bool link_write(int descriptor, wire *w, wait_set *next);

#endif
