#include "src/live/web/address.h"

#include "src/live/web/server.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/in.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { FIRST_PORT = 8765, PORTS_TO_TRY = 32, BACKLOG = 16, WORD_SIZE = 128 };

// Returns the port that it got, or 0.
static uint16_t bind_loopback(int listener, int32_t port) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons((uint16_t)port)};
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    socklen_t size = sizeof address;
    bool bound = bind(listener, (struct sockaddr *)&address, size) == 0 &&
                 getsockname(listener, (struct sockaddr *)&address, &size) == 0;
    return bound ? ntohs(address.sin_port) : 0;
}

static uint16_t listen_on(int listener, int32_t wanted) {
    int on = 1;
    if (listener < 0 || !system_set_nonblocking(listener) ||
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0)
        return 0;
    uint16_t port = wanted == WEB_USUAL_PORT ? 0 : bind_loopback(listener, wanted);
    for (int i = 0; wanted == WEB_USUAL_PORT && port == 0 && i < PORTS_TO_TRY; i++)
        port = bind_loopback(listener, FIRST_PORT + i);
    return port && listen(listener, BACKLOG) == 0 ? port : 0;
}

// Over SSH, the address and port that the user came in by are known to work.
static void write_tunnel(web_endpoint *endpoint, uint16_t port) {
    char host[WORD_SIZE] = "HOST";
    char ssh_port[8] = "22";
    const char *connection = getenv("SSH_CONNECTION");
    if (!connection || sscanf(connection, "%*s %*s %127s %7s", host, ssh_port) != 2)
        gethostname(host, sizeof host - 1);
    const struct passwd *user = getpwuid(geteuid());
    bool usual = strcmp(ssh_port, "22") == 0;
    char line[CTQ_LINE_SIZE];
    snprintf(line, sizeof line, "ssh -L %u:127.0.0.1:%u -N %s%s%s%.64s%s%s", port, port,
             usual ? "" : "-p ", usual ? "" : ssh_port, usual ? "" : " ", user ? user->pw_name : "",
             user ? "@" : "", host);
    ctq_clean_text(endpoint->tunnel, sizeof endpoint->tunnel, line, sizeof line);
}

bool web_endpoint_open(web_endpoint *endpoint, int32_t wanted, ctq_report *report) {
    endpoint->listener = socket(AF_INET, SOCK_STREAM, 0);
    uint16_t port = listen_on(endpoint->listener, wanted);
    if (port == 0)
        return ctq_fail(report, "cannot serve on port %d: %s; try --audio web:PORT with another",
                        wanted == WEB_USUAL_PORT ? FIRST_PORT : wanted, strerror(errno));
    if (!system_token(endpoint->token, report))
        return false;
    snprintf(endpoint->url, sizeof endpoint->url, "http://localhost:%u/%s", port, endpoint->token);
    write_tunnel(endpoint, port);
    return true;
}

// Compares in constant time, so that timing gives no hint of the token.
static bool is_token(const char *token, const char *text) {
    if (strlen(text) != TOKEN_SIZE - 1)
        return false;
    int difference = 0;
    for (size_t i = 0; i < TOKEN_SIZE - 1; i++)
        difference |= token[i] ^ text[i];
    return difference == 0;
}

// Any port will do, since the user may have forwarded another.
static bool is_loopback(const char *host) {
    const char *const names[] = {"localhost", "127.0.0.1", "[::1]"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (strncmp(host, names[i], strlen(names[i])) != 0)
            continue;
        const char *rest = host + strlen(names[i]);
        return !*rest || (*rest == ':' && strspn(rest + 1, "0123456789") == strlen(rest + 1));
    }
    return false;
}

bool web_may_enter(const char *token, const char *path, const char *host, const char *origin) {
    const char scheme[] = "http://";
    bool own_origin = strncmp(origin, scheme, sizeof scheme - 1) == 0 &&
                      strcmp(origin + sizeof scheme - 1, host) == 0;
    return path[0] == '/' && is_token(token, path + 1) && is_loopback(host) &&
           (!*origin || own_origin);
}
