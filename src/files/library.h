// Libraries that are loaded when they are first needed. Linking libsndfile, PortAudio and the rest,
// with all that they bring, would multiply the time that every command takes to start.
//
// A user lists the functions that it needs, and gets a struct of pointers to them:
//
//     #define THING_FUNCTIONS(X) X(thing_, open) X(thing_, close)
//     typedef struct { THING_FUNCTIONS(LIBRARY_POINTER) } thing_library;
//     LIBRARY_LOAD(THING_LIBRARY, THING_FUNCTIONS, &things, report);
//     things.open();

#ifndef FILES_LIBRARY_H
#define FILES_LIBRARY_H

#include "chiptrq/report.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define LIBRARY_POINTER(prefix, name) __typeof__(prefix##name) *name;
#define LIBRARY_NAME(prefix, name) #prefix #name,
#define LIBRARY_LOAD(path, FUNCTIONS, pointers, report) \
    library_load(path, (const char *const[]){FUNCTIONS(LIBRARY_NAME) NULL}, pointers, report)

// `path` is where the build found the library; the system's own search for that file comes first.
// `pointers` gets one pointer for each name. The library stays loaded from then on.
bool library_load(const char *path, const char *const *names, void *pointers, ctq_report *report);
// Tells LeakSanitizer, in a build that has it, to overlook what this thread allocates meanwhile.
void library_ignore_leaks(bool on);

#endif
