// The parts of libwebsockets that the web output uses.

#ifndef LIVE_WEB_LIBRARY_H
#define LIVE_WEB_LIBRARY_H

#include "src/files/library.h"

#include <libwebsockets.h>

// clang-format off
#define WEB_FUNCTIONS(X) \
    X(lws_, add_http_common_headers) X(lws_, add_http_header_by_name) \
    X(lws_, adopt_descriptor_vhost) X(lws_, adopt_socket) X(lws_, callback_on_writable) \
    X(lws_, callback_on_writable_all_protocol) X(lws_, cancel_service) X(lws_, context_destroy) \
    X(lws_, create_context) X(lws_, finalize_write_http_header) X(lws_, get_protocol) \
    X(lws_, get_socket_fd) X(lws_, get_vhost_by_name) X(lws_, hdr_copy) \
    X(lws_, return_http_status) X(lws_, service) X(lws_, set_log_level) X(lws_, write)
// clang-format on

typedef struct {
    WEB_FUNCTIONS(LIBRARY_POINTER)
} web_library;

// For a callback, which has no web_library until these have found its server.
#define WEB_FINDERS(X) X(lws_, get_context) X(lws_, context_user)

typedef struct {
    WEB_FINDERS(LIBRARY_POINTER)
} web_finders;

#endif
