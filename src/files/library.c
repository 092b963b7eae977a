#define _GNU_SOURCE // for RTLD_DEFAULT

#include "src/files/library.h"

#include <dlfcn.h>
#include <string.h>

bool library_load(const char *path, const char *const *names, void *pointers, ctq_report *report) {
    const char *file = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    void *handle = dlopen(file, RTLD_NOW);
    if (!handle && !(handle = dlopen(path, RTLD_NOW)))
        return ctq_fail(report, "cannot load %s; is it installed?", file);
    for (size_t i = 0; names[i]; i++) {
        void *address = dlsym(handle, names[i]);
        if (!address)
            return ctq_fail(report, "%s is too old: it lacks %s", file, names[i]);
        // ISO C has no cast from dlsym's result to a function pointer.
        memcpy((char *)pointers + i * sizeof address, (const void *)&address, sizeof address);
    }
    return true;
}

void library_ignore_leaks(bool on) {
    void (*tell_sanitizer)(void);
    void *address = dlsym(RTLD_DEFAULT, on ? "__lsan_disable" : "__lsan_enable");
    memcpy((void *)&tell_sanitizer, (const void *)&address, sizeof address);
    if (address)
        tell_sanitizer();
}
