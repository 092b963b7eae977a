#include "src/live/web/server.h"

#ifdef HAVE_WEB

#include "src/live/web/library.h"

#include <dlfcn.h>
#include <string.h>

// ISO C has no cast from dlsym's result to a function pointer.
static bool find(void *handle, const char *name, void *function) {
    void *address = dlsym(handle, name);
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

bool web_library_load(web_library *library, ctq_report *report) {
    void *handle = dlopen(WEB_LIBRARY, RTLD_NOW);
    if (!handle)
        return ctq_fail(report, "--audio web needs libwebsockets, and cannot load %s", WEB_LIBRARY);
    bool whole = true;
#define FIND(name) whole &= find(handle, "lws_" #name, (void *)&library->name)
    WEB_FUNCTIONS(FIND);
    return whole || ctq_fail(report, "%s lacks functions that --audio web needs", WEB_LIBRARY);
}

void *web_library_user(struct lws *connection) {
    __typeof__(lws_get_context) *context_of = NULL;
    __typeof__(lws_context_user) *user_of = NULL;
    void *handle = dlopen(WEB_LIBRARY, RTLD_NOW);
    if (!handle)
        return NULL;
    bool found = find(handle, "lws_get_context", (void *)&context_of) &&
                 find(handle, "lws_context_user", (void *)&user_of);
    struct lws_context *context = found ? context_of(connection) : NULL;
    void *user = context ? user_of(context) : NULL;
    dlclose(handle);
    return user;
}

#endif
