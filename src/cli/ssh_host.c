// `chiptrq ssh --far-end`, which runs on the host around the editor or the user's command.

#include "src/cli/ssh.h"
#include "src/live/link/logins.h"
#include "src/live/link/relay.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// `socket` may be NULL.
static int run_command(char *const command[], const char *socket) {
    int result = !socket || setenv(LINK_VARIABLE, socket, 1) == 0 ? ssh_run_child(command) : -1;
    if (result < 0)
        cli_say("%s: %s", command[0], strerror(errno));
    // The desk takes these to mean that the host has no chiptrq, or that the line has dropped.
    bool misleads = result == SHELL_NOT_FOUND || result == SHELL_CANNOT_RUN || result == SSH_FAILED;
    return result < 0 || misleads ? CLI_FAILED : result;
}

static int run_as_login(char *const command[], const char *socket) {
    char relayed[2 * LINK_PATH_SIZE];
    ctq_report report = {0};
    snprintf(relayed, sizeof relayed, "%s.relay", socket);
    link_relay *relay = link_relay_open(relayed, socket, &report);
    if (!relay) {
        cli_say("%s", report.error);
        return CLI_FAILED;
    }
    int knock = link_connect(socket, NULL); // tells the desk that the session has begun
    system_close(&knock);
    const char *terminal = ttyname(STDIN_FILENO);
    logins_add(relayed, terminal ? terminal : "");
    int result = run_command(command, relayed);
    logins_remove(relayed);
    link_relay_close(relay);
    return result;
}

int ssh_run_on_host(const char *socket, bool announce, char *const command[]) {
    struct stat status;
    if (lstat(socket, &status) != 0 || !S_ISSOCK(status.st_mode) || status.st_uid != geteuid()) {
        cli_say("this host forbids the socket forwarding that carries the sound: its sshd needs "
                "AllowStreamLocalForwarding and AllowTcpForwarding, and your key must not be "
                "restricted. Until then: `ssh HOST chiptrq render FILE -o - | play -`");
        // A command that has no screen may well need no sound.
        return announce && !isatty(STDOUT_FILENO) ? run_command(command, NULL) : CLI_FAILED;
    }
    chmod(socket, S_IRUSR | S_IWUSR); // whatever sshd's StreamLocalBindMask says
    int result = announce ? run_as_login(command, socket) : run_command(command, socket);
    unlink(socket);
    return result;
}
