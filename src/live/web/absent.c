// The web output of a build without libwebsockets: web_open fails, so the rest is never called.

#include "src/live/web/server.h"

#ifndef WEB_LIBRARY

web_server *web_open(int32_t port, const wakeup *changed, ctq_report *report) {
    (void)port, (void)changed;
    ctq_fail(report, "this chiptrq was built without libwebsockets, which --audio web needs");
    return NULL;
}

void web_close(web_server *web) {
    (void)web;
}

const char *web_tunnel(const web_server *web) {
    (void)web;
    return "";
}

const char *web_address(const web_server *web) {
    (void)web;
    return "";
}

uint32_t web_listeners(web_server *web) {
    (void)web;
    return 0;
}

uint32_t web_openings(web_server *web) {
    (void)web;
    return 0;
}

nanoseconds web_send(web_server *web, const live_frame *live, nanoseconds now) {
    (void)web, (void)live, (void)now;
    return 0;
}

#endif
