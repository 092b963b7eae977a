#include "src/live/link/socket.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { BACKLOG = 8, MOST_UNSENT = 4 << 20 };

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

int link_connect(const char *path, ctq_report *report) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && (!S_ISSOCK(status.st_mode) || status.st_uid != geteuid())) {
        ctq_fail(report, "link:%s: not a socket of your own", path);
        return -1;
    }
    struct sockaddr_un address = address_of(path);
    int descriptor = exists ? tamed(socket(AF_UNIX, SOCK_STREAM, 0)) : -1;
    if (descriptor < 0 || connect(descriptor, (struct sockaddr *)&address, sizeof address) != 0) {
        ctq_fail(report, "link:%s: %s", path, strerror(errno));
        system_close(&descriptor);
    }
    return descriptor;
}

long link_read(int descriptor, uint8_t bytes[LINK_READ_SIZE]) {
    ssize_t got = read(descriptor, bytes, LINK_READ_SIZE);
    if (got < 0 && (errno == EAGAIN || errno == EINTR))
        return 0;
    return got > 0 ? got : -1;
}

long link_send(int descriptor, byte_view bytes) {
    ssize_t sent = bytes.size > 0 ? send(descriptor, bytes.bytes, bytes.size, MSG_NOSIGNAL) : 0;
    return sent < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : sent;
}

bool link_write(int descriptor, wire *w, wait_set *next) {
    byte_view bytes;
    if (!wire_outgoing(w, &bytes) || bytes.size > MOST_UNSENT)
        return false;
    long sent = link_send(descriptor, bytes);
    if (sent < 0)
        return false;
    if (sent > 0)
        wire_sent(w, (size_t)sent);
    wait_set_add(next, descriptor, (size_t)sent == bytes.size ? POLLIN : POLLIN | POLLOUT);
    return true;
}
