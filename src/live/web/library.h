// libwebsockets, loaded when it is first needed. With the TLS libraries that it brings, linking it
// would make every command start 50% slower. Linker options (-no-pie, -O1, lazy binding, the
// libraries' order) save a millisecond at most, since the time goes in the libraries' relocations.

#ifndef LIVE_WEB_LIBRARY_H
#define LIVE_WEB_LIBRARY_H

#include "chiptrq/report.h"

#include <libwebsockets.h>

#define WEB_FUNCTIONS(X)                  \
    X(add_http_common_headers);           \
    X(add_http_header_by_name);           \
    X(adopt_descriptor_vhost);            \
    X(adopt_socket);                      \
    X(callback_on_writable);              \
    X(callback_on_writable_all_protocol); \
    X(cancel_service);                    \
    X(context_destroy);                   \
    X(create_context);                    \
    X(finalize_write_http_header);        \
    X(get_protocol);                      \
    X(get_socket_fd);                     \
    X(get_vhost_by_name);                 \
    X(hdr_copy);                          \
    X(return_http_status);                \
    X(service);                           \
    X(set_log_level);                     \
    X(write)

// Each is the function of that name with lws_ before it.
typedef struct {
#define WEB_MEMBER(name) __typeof__(lws_##name) *name // NOLINT(bugprone-macro-parentheses)
    WEB_FUNCTIONS(WEB_MEMBER);
#undef WEB_MEMBER
} web_library;

// The library stays loaded from then on.
bool web_library_load(web_library *library, ctq_report *report);
// The `user` of the connection's context, or NULL. It is for callbacks, which have no web_library
// until they have that.
void *web_library_user(struct lws *connection);

#endif
