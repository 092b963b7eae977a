// A user may choose a device or a port by any part of its name, in any letter case.

#ifndef LIVE_NAMES_H
#define LIVE_NAMES_H

#include <stdbool.h>
#include <string.h>
#include <strings.h>

static inline bool name_holds(const char *name, const char *part) {
    for (size_t length = strlen(part); *name; name++)
        if (strncasecmp(name, part, length) == 0)
            return true;
    return false;
}

// What follows the prefix, or NULL if the name does not start with it.
static inline const char *name_after(const char *name, const char *prefix) {
    return strncmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : NULL;
}

#endif
