// The sound link's Unix sockets, and how an editor finds the one that leads to its user's desk.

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
int link_connect(const char *path); // only to a socket of this user's own

// Returns the bytes read: 0 if none are waiting, and -1 once the connection has ended.
long link_read(int descriptor, uint8_t bytes[LINK_READ_SIZE]);
// Writes what it can, and adds the descriptor to `next`. False if the connection has ended, or the
// peer has long stopped reading.
bool link_write(int descriptor, wire *w, wait_set *next);

// An editor left in tmux outlives its socket, so the newest session leaves a pointer to its own:
// a symbolic link in the user's cache folder.
void link_publish_newest(const char *path);
void link_withdraw_newest(const char *path); // unless a newer session has taken the pointer over
bool link_find_newest(char path[LINK_PATH_SIZE]);

#endif
