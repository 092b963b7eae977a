// Where the web page is, and who may have it.

#ifndef LIVE_WEB_ADDRESS_H
#define LIVE_WEB_ADDRESS_H

#include "src/live/system.h"

typedef struct {
    int listener; // on loopback
    char token[TOKEN_SIZE];
    char url[CTQ_LINE_SIZE];
    char tunnel[CTQ_LINE_SIZE];
} web_endpoint;

// `wanted` is web_open's port. The listener is the caller's to close.
bool web_endpoint_open(web_endpoint *endpoint, int32_t wanted, ctq_report *report);

// Other people share the machine, and other sites share the browser. So a request must have the
// token as its path, a loopback name as its Host, and, if it has an Origin, this page's own.
// A header that is absent is "".
bool web_may_enter(const char *token, const char *path, const char *host, const char *origin);

#endif
