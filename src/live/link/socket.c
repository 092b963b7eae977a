#include "src/live/link/socket.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { BACKLOG = 8, MOST_UNSENT = 4 << 20, HOST_NAME_SIZE = 256 };

bool link_check_path(const char *path, ctq_report *report) {
    if (!*path || strlen(path) >= LINK_PATH_SIZE)
        return ctq_fail(report, "a socket's path has 1 to %d bytes", LINK_PATH_SIZE - 1);
    return true;
}

static int tamed(int descriptor) {
    if (descriptor >= 0 && !system_set_nonblocking(descriptor))
        system_close(&descriptor);
    return descriptor;
}

static struct sockaddr_un address_of(const char *path) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
    return address;
}

int link_listen(const char *path, ctq_report *report) {
    if (!link_check_path(path, report))
        return -1;
    struct sockaddr_un address = address_of(path);
    int listener = tamed(socket(AF_UNIX, SOCK_STREAM, 0));
    // Nobody can connect before listen(), so the mode is set before anyone could.
    if (listener < 0 || bind(listener, (struct sockaddr *)&address, sizeof address) != 0 ||
        chmod(path, S_IRUSR | S_IWUSR) != 0 || listen(listener, BACKLOG) != 0) {
        ctq_fail(report, "%s: %s", path, strerror(errno));
        system_close(&listener);
    }
    return listener;
}

int link_accept(int listener) {
    return tamed(accept(listener, NULL, NULL));
}

int link_connect(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISSOCK(status.st_mode) || status.st_uid != geteuid())
        return -1;
    struct sockaddr_un address = address_of(path);
    int descriptor = tamed(socket(AF_UNIX, SOCK_STREAM, 0));
    if (descriptor >= 0 && connect(descriptor, (struct sockaddr *)&address, sizeof address) != 0)
        system_close(&descriptor);
    return descriptor;
}

long link_read(int descriptor, uint8_t bytes[LINK_READ_SIZE]) {
    ssize_t got = read(descriptor, bytes, LINK_READ_SIZE);
    if (got < 0 && (errno == EAGAIN || errno == EINTR))
        return 0;
    return got > 0 ? got : -1;
}

bool link_write(int descriptor, wire *w, wait_set *next) {
    byte_view bytes;
    if (!wire_outgoing(w, &bytes) || bytes.size > MOST_UNSENT)
        return false;
    ssize_t sent = bytes.size > 0 ? send(descriptor, bytes.bytes, bytes.size, MSG_NOSIGNAL) : 0;
    if (sent < 0 && errno != EAGAIN && errno != EINTR)
        return false;
    if (sent > 0)
        wire_sent(w, (size_t)sent);
    wait_set_add(next, descriptor, sent == (ssize_t)bytes.size ? POLLIN : POLLIN | POLLOUT);
    return true;
}

// A home folder may be shared between hosts, so the name has the host's in it. It goes by HOME
// alone, which a login shell and the command that ssh runs are sure to agree on.
static bool pointer_path(char path[PATH_MAX], bool make_folders) {
    const char *home = getenv("HOME");
    char host[HOST_NAME_SIZE] = "";
    if (!home || gethostname(host, sizeof host - 1) != 0)
        return false;
    const char *const folders[] = {".cache", ".cache/chiptrq"};
    for (size_t i = 0; make_folders && i < sizeof folders / sizeof *folders; i++)
        if (snprintf(path, PATH_MAX, "%s/%s", home, folders[i]) < PATH_MAX)
            mkdir(path, S_IRWXU);
    return snprintf(path, PATH_MAX, "%s/.cache/chiptrq/link-%s", home, host) < PATH_MAX;
}

void link_publish_newest(const char *path) {
    char pointer[PATH_MAX];
    if (!pointer_path(pointer, true))
        return;
    unlink(pointer);
    int made = symlink(path, pointer);
    (void)made; // on failure, only editors that this session starts have sound
}

bool link_find_newest(char path[LINK_PATH_SIZE]) {
    char pointer[PATH_MAX];
    ssize_t size = pointer_path(pointer, false) ? readlink(pointer, path, LINK_PATH_SIZE) : -1;
    if (size <= 0 || size >= LINK_PATH_SIZE)
        return false;
    path[size] = '\0';
    return true;
}

void link_withdraw_newest(const char *path) {
    char target[LINK_PATH_SIZE];
    char pointer[PATH_MAX];
    if (link_find_newest(target) && strcmp(target, path) == 0 && pointer_path(pointer, false))
        unlink(pointer);
}
