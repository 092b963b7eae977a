// The parts of `chiptrq ssh`.

#ifndef CLI_SSH_H
#define CLI_SSH_H

#include "src/cli/cli.h"

enum { SHELL_CANNOT_RUN = 126, SHELL_NOT_FOUND = 127, SHELL_SIGNALLED = 128 }; // exit statuses

// Runs a program to its end, and passes on to it the signals that would end this one. Returns
// its status as a shell would, or -1 with errno set if it could not be started.
int ssh_run_child(char *const words[]);
// Waits for a signal that asks this program to end.
void ssh_await_signal(void);

// What runs on the host: the command, with the socket that sshd has made, which it then removes.
// `announce` offers the socket to editors that are running already.
int ssh_run_on_host(const char *socket, bool announce, char *const command[]);

#endif
