// The parts of `chiptrq ssh`.

#ifndef CLI_SSH_H
#define CLI_SSH_H

#include "lib/base/bytes.h"
#include "src/cli/cli.h"

// Exit statuses.
enum { SHELL_CANNOT_RUN = 126, SHELL_NOT_FOUND = 127, SHELL_SIGNALLED = 128, SSH_FAILED = 255 };

// What the user wants done on the host: to edit `file`, if there is no `command`.
typedef struct {
    const char *program; // how its shell runs chiptrq
    const char *file;    // may be NULL
    char **command;
    bool sync;
} ssh_errand;

// Writes the line for the host's login shell, ending with a zero. False if memory ran out.
bool ssh_write_line(ctq_buffer *out, const ssh_errand *errand, const char *socket);

// Runs a program to its end, and passes on to it the signals that would end this one. Returns
// its status as a shell would, or -1 with errno set if it could not be started.
int ssh_run_child(char *const words[]);
// Waits for a signal that asks this program to end.
void ssh_await_signal(void);

// What runs on the host: the command, with the socket that sshd has made, which it then removes.
// `announce` offers the socket to editors that are running already.
int ssh_run_on_host(const char *socket, bool announce, char *const command[]);

#endif
