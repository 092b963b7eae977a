// The user's `chiptrq ssh HOST -- COMMAND` sessions on this host. An editor left in tmux outlives
// the socket that it started with, and finds the next one here. Each has a file in the cache
// folder.

#ifndef LIVE_LINK_LOGINS_H
#define LIVE_LINK_LOGINS_H

#include "src/live/link/socket.h"

enum { MOST_LOGINS = 32, LOGIN_TERMINAL_SIZE = 64 };

typedef struct {
    char socket[LINK_PATH_SIZE];
    char terminal[LOGIN_TERMINAL_SIZE]; // "/dev/pts/3"; empty if it has none
} link_login;

// If the folder cannot be written, only the editors that this session starts have sound.
void logins_add(const char *socket, const char *terminal);
void logins_remove(const char *socket);
uint32_t logins_list(link_login logins[MOST_LOGINS]); // the newest first

#endif
