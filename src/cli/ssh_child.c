#include "src/cli/ssh.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

// The signals stay blocked afterwards, so that a second one cannot interrupt the cleaning up.
static sigset_t block_endings(sigset_t *before) {
    const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCHLD};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        sigaddset(&set, endings[i]);
    pthread_sigmask(SIG_BLOCK, &set, before);
    return set;
}

void ssh_await_signal(void) {
    sigset_t endings = block_endings(NULL);
    int number = SIGCHLD;
    while (number == SIGCHLD && sigwait(&endings, &number) == 0) {
    }
}

static void do_nothing(int number) {
    (void)number;
}

static int spawn(pid_t *child, char *const words[], const sigset_t *mask) {
    posix_spawnattr_t attributes;
    int error = posix_spawnattr_init(&attributes);
    if (error)
        return error;
    posix_spawnattr_setsigmask(&attributes, mask);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    error = posix_spawnp(child, words[0], NULL, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    return error;
}

int ssh_run_child(char *const words[]) {
    sigset_t before;
    sigset_t endings = block_endings(&before);
    // A signal that is ignored may be dropped before sigwait sees it.
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    pid_t child = 0;
    if ((errno = spawn(&child, words, &before)) != 0)
        return -1;
    for (int number; sigwait(&endings, &number) == 0;) {
        int status;
        if (number != SIGCHLD) {
            kill(child, number);
        } else if (waitpid(child, &status, WNOHANG | WUNTRACED) != child) {
            continue;
        } else if (WIFSTOPPED(status)) { // ssh's ~^Z: go to the background with it
            raise(SIGTSTP);
            kill(child, SIGCONT);
        } else {
            return WIFEXITED(status) ? WEXITSTATUS(status) : SHELL_SIGNALLED + WTERMSIG(status);
        }
    }
    return -1;
}
