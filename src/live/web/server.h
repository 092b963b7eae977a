// The web output: one page on loopback, and a WebSocket that carries the sound to it as 16-bit
// stereo. It is served by a thread of its own.

#ifndef LIVE_WEB_SERVER_H
#define LIVE_WEB_SERVER_H

#include "src/live/live.h"

enum { WEB_USUAL_PORT = -1 }; // the first free one from 8765 up

typedef struct web_server web_server;

// Port 0 means any free port. It sends `changed` when a listener comes or goes. In a build without
// libwebsockets it fails, saying so.
web_server *web_open(int32_t port, const wakeup *changed, ctq_report *report);
void web_close(web_server *web);

const char *web_tunnel(const web_server *web); // the `ssh -L` line
const char *web_address(const web_server *web);
uint32_t web_listeners(web_server *web);
uint32_t web_openings(web_server *web); // grows when its chips need a LIVE_RESET

// Returns how long the frame will take to be heard.
nanoseconds web_send(web_server *web, const live_frame *live, nanoseconds now);

#endif
