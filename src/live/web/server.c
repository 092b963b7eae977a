#include "src/live/web/server.h"

#ifdef WEB_LIBRARY

#include "chiptrq/file.h"
#include "src/live/frame_queue.h"
#include "src/live/web/address.h"
#include "src/live/web/library.h"

#include <netinet/tcp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    RATE = 48000,   // must match listen.html
    RING = 1 << 14, // samples; a listener further behind than this skips ahead
    BLOCK = 2048,
    PAIR_SIZE = 4,
    HEADER_SIZE = 128,
    HEADERS_SIZE = 1024,
    MOST_DESCRIPTORS = 64,
    SEND_BUFFER = 1 << 15, // small, so that a stall leaves little stale sound behind
};

#define USUAL_DELAY (80 * MILLISECOND)
#define PAGE "src/live/web/listen.html"
#define PAGE_POLICY                                                                             \
    "default-src 'none'; script-src 'unsafe-inline' blob:; style-src 'unsafe-inline'; img-src " \
    "data:; connect-src 'self' ws:; frame-ancestors 'none'"

struct web_server {
    web_library lws;
    web_endpoint endpoint;
    const wakeup *changed;
    struct lws_protocols protocols[2];
    struct lws_context *context;
    pthread_t thread;
    bool serving;
    _Atomic bool closing;
    _Atomic uint32_t listeners;
    _Atomic uint32_t openings;
    _Atomic nanoseconds delay;
    frame_queue *chips;

    pthread_mutex_t mutex; // guards the fields below
    uint64_t written;
    uint64_t suspended_at; // the position of the last LIVE_SUSPEND
    int16_t ring[2 * RING];
};

// What libwebsockets keeps for each connection.
typedef struct {
    bool listening;
    uint64_t sent;
    uint64_t told_of_rest;
} visitor;

// False for a header too long to be one of ours.
static bool copy_header(const web_server *web, struct lws *connection, enum lws_token_indexes name,
                        char *out) {
    out[0] = '\0';
    return web->lws.hdr_copy(connection, out, HEADER_SIZE, name) >= 0;
}

static bool may_enter(const web_server *web, struct lws *connection, bool needs_origin) {
    char path[HEADER_SIZE];
    char host[HEADER_SIZE];
    char origin[HEADER_SIZE];
    return copy_header(web, connection, WSI_TOKEN_GET_URI, path) &&
           copy_header(web, connection, WSI_TOKEN_HOST, host) &&
           copy_header(web, connection, WSI_TOKEN_ORIGIN, origin) && (origin[0] || !needs_origin) &&
           web_may_enter(web->endpoint.token, path, host, origin);
}

static int add_header(const web_server *web, struct lws *connection, const char *name,
                      const char *value, uint8_t **at, uint8_t *end) {
    return web->lws.add_http_header_by_name(connection, (const uint8_t *)name,
                                            (const uint8_t *)value, (int)strlen(value), at, end);
}

static int begin_page(const web_server *web, struct lws *connection) {
    if (!may_enter(web, connection, false)) {
        web->lws.return_http_status(connection, HTTP_STATUS_FORBIDDEN, NULL);
        return -1;
    }
    size_t size;
    ctq_builtin(PAGE, &size);
    uint8_t buffer[LWS_PRE + HEADERS_SIZE];
    uint8_t *start = buffer + LWS_PRE;
    uint8_t *at = start;
    uint8_t *end = buffer + sizeof buffer;
    if (web->lws.add_http_common_headers(connection, HTTP_STATUS_OK, "text/html; charset=utf-8",
                                         size, &at, end) ||
        add_header(web, connection, "content-security-policy:", PAGE_POLICY, &at, end) ||
        add_header(web, connection, "referrer-policy:", "no-referrer", &at, end) ||
        add_header(web, connection, "cache-control:", "no-store", &at, end) ||
        add_header(web, connection, "connection:", "close", &at, end) ||
        web->lws.finalize_write_http_header(connection, start, &at, end))
        return -1;
    web->lws.callback_on_writable(connection);
    return 0;
}

static int finish_page(const web_server *web, struct lws *connection) {
    size_t size;
    const uint8_t *page = ctq_builtin(PAGE, &size);
    uint8_t *buffer = malloc(LWS_PRE + size);
    if (buffer)
        web->lws.write(connection, memcpy(buffer + LWS_PRE, page, size), size,
                       LWS_WRITE_HTTP_FINAL);
    free(buffer);
    return -1;
}

// Samples go as binary messages, low byte first. A text message says that the sound pauses here.
static int send_sound(web_server *web, struct lws *connection, visitor *v) {
    uint8_t buffer[LWS_PRE + BLOCK * PAIR_SIZE];
    uint8_t *out = buffer + LWS_PRE;
    size_t size = 0;
    pthread_mutex_lock(&web->mutex);
    if (web->written - v->sent > RING)
        v->sent = web->written;
    for (; v->sent < web->written && size < BLOCK * PAIR_SIZE; v->sent++) {
        for (size_t side = 0; side < 2; side++) {
            uint16_t sample = (uint16_t)web->ring[v->sent % RING * 2 + side];
            out[size++] = (uint8_t)sample;
            out[size++] = (uint8_t)(sample >> 8);
        }
    }
    bool rests = v->sent == web->suspended_at && v->told_of_rest != v->sent;
    if (v->sent < web->written || (rests && size > 0))
        web->lws.callback_on_writable(connection);
    pthread_mutex_unlock(&web->mutex);

    if (size > 0)
        return web->lws.write(connection, out, size, LWS_WRITE_BINARY) < 0 ? -1 : 0;
    if (!rests)
        return 0;
    v->told_of_rest = v->sent;
    return web->lws.write(connection, memcpy(out, "rest", sizeof "rest"), 4, LWS_WRITE_TEXT) < 0
               ? -1
               : 0;
}

static void welcome(web_server *web, visitor *v) {
    pthread_mutex_lock(&web->mutex);
    *v = (visitor){.listening = true, .sent = web->written, .told_of_rest = web->written};
    pthread_mutex_unlock(&web->mutex);
    web->listeners++;
    wakeup_send(web->changed);
}

// The page says, in two bytes, how many milliseconds it takes to make a sample heard.
static void hear_delay(web_server *web, const uint8_t *bytes, size_t size) {
    if (size == 2)
        web->delay = time_min((bytes[0] | bytes[1] << 8) * MILLISECOND, SECOND);
}

static void accept_visitor(const web_server *web, struct lws *listener) {
    int descriptor = accept(web->lws.get_socket_fd(listener), NULL, NULL);
    int on = 1;
    int size = SEND_BUFFER;
    if (descriptor < 0 || !system_set_nonblocking(descriptor)) {
        system_close(&descriptor);
        return;
    }
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    setsockopt(descriptor, SOL_SOCKET, SO_SNDBUF, &size, sizeof size);
    web->lws.adopt_socket(web->context, descriptor);
}

static web_server *server_of(struct lws *connection) {
    web_finders lws;
    struct lws_context *context =
        LIBRARY_LOAD(WEB_LIBRARY, WEB_FINDERS, &lws, NULL) ? lws.get_context(connection) : NULL;
    return context ? lws.context_user(context) : NULL;
}

static int on_event(struct lws *connection, enum lws_callback_reasons reason, void *user, void *in,
                    size_t size) {
    web_server *web = server_of(connection);
    visitor *v = user;
    if (!web)
        return 0;
    switch (reason) {
    case LWS_CALLBACK_RAW_RX_FILE:
        accept_visitor(web, connection);
        return 0;
    case LWS_CALLBACK_HTTP:
        return begin_page(web, connection);
    case LWS_CALLBACK_HTTP_WRITEABLE:
        return finish_page(web, connection);
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
        if (strcmp(in, "websocket") == 0 && may_enter(web, connection, true))
            return 0;
        return web->lws.return_http_status(connection, HTTP_STATUS_FORBIDDEN, NULL) ? -1 : 1;
    case LWS_CALLBACK_FILTER_PROTOCOL_CONNECTION:
        return !may_enter(web, connection, true);
    case LWS_CALLBACK_ESTABLISHED:
        welcome(web, v);
        return 0;
    case LWS_CALLBACK_RECEIVE:
        hear_delay(web, in, size);
        return 0;
    case LWS_CALLBACK_EVENT_WAIT_CANCELLED:
        if (web->context) // not yet, while it is being created
            web->lws.callback_on_writable_all_protocol(web->context,
                                                       web->lws.get_protocol(connection));
        return 0;
    case LWS_CALLBACK_SERVER_WRITEABLE:
        return send_sound(web, connection, v);
    case LWS_CALLBACK_CLOSED:
        web->listeners -= v && v->listening;
        wakeup_send(web->changed);
        return 0;
    default:
        return 0;
    }
}

static void *serve(void *argument) {
    web_server *web = argument;
    while (!web->closing && web->lws.service(web->context, 0) >= 0) {
    }
    return NULL;
}

static bool start_serving(web_server *web) {
    web->lws.set_log_level(0, NULL);
    web->protocols[0] = (struct lws_protocols){
        .name = "sound", .callback = on_event, .per_session_data_size = sizeof(visitor)};
    struct lws_context_creation_info settings = {
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = web->protocols,
        .user = web,
        .fd_limit_per_thread = MOST_DESCRIPTORS,
    };
    web->context = web->lws.create_context(&settings);
    struct lws_vhost *host =
        web->context ? web->lws.get_vhost_by_name(web->context, "default") : NULL;
    if (!host)
        return false;
    lws_sock_file_fd_type listener = {.filefd = web->endpoint.listener};
    web->endpoint.listener = -1; // the library closes it now
    web->serving =
        web->lws.adopt_descriptor_vhost(host, LWS_ADOPT_RAW_FILE_DESC, listener, "sound", NULL) &&
        system_start_thread(&web->thread, serve, web);
    return web->serving;
}

web_server *web_open(int32_t port, const wakeup *changed, ctq_report *report) {
    web_server *web = calloc(1, sizeof *web);
    if (!web || !system_init_mutex(&web->mutex) || !(web->chips = frame_queue_new())) {
        free(web);
        ctq_fail_memory(report);
        return NULL;
    }
    web->endpoint.listener = -1;
    web->changed = changed;
    web->delay = USUAL_DELAY;
    if (LIBRARY_LOAD(WEB_LIBRARY, WEB_FUNCTIONS, &web->lws, report) &&
        web_endpoint_open(&web->endpoint, port, report) &&
        (start_serving(web) || ctq_fail(report, "cannot start the web server")))
        return web;
    web_close(web);
    return NULL;
}

void web_close(web_server *web) {
    if (!web)
        return;
    if (web->serving) {
        web->closing = true;
        web->lws.cancel_service(web->context);
        pthread_join(web->thread, NULL);
    }
    if (web->context)
        web->lws.context_destroy(web->context);
    system_close(&web->endpoint.listener);
    frame_queue_free(web->chips);
    pthread_mutex_destroy(&web->mutex);
    free(web);
}

const char *web_tunnel(const web_server *web) {
    return web->endpoint.tunnel;
}

const char *web_address(const web_server *web) {
    return web->endpoint.url;
}

uint32_t web_listeners(web_server *web) {
    return web->listeners;
}

uint32_t web_openings(web_server *web) {
    return web->openings;
}

static void add_to_ring(web_server *web, const int16_t *samples, size_t count, bool rests) {
    pthread_mutex_lock(&web->mutex);
    for (size_t i = 0; i < count; i++)
        memcpy(web->ring + web->written++ % RING * 2, samples + 2 * i, PAIR_SIZE);
    if (rests)
        web->suspended_at = web->written;
    pthread_mutex_unlock(&web->mutex);
}

nanoseconds web_send(web_server *web, const live_frame *live, nanoseconds now) {
    if (!frame_queue_push(web->chips, live, RATE, now) && !(live->flags & LIVE_RESET))
        web->openings++;
    frame_queue_release(web->chips);
    int16_t samples[2 * BLOCK];
    for (size_t got = BLOCK; got == BLOCK;) {
        got = frame_queue_drain(web->chips, samples, BLOCK);
        add_to_ring(web, samples, got, live->flags & LIVE_SUSPEND);
    }
    web->lws.cancel_service(web->context);
    return web->delay;
}

#endif
