#include "src/ui/folder.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcasecmp((*a)->d_name, (*b)->d_name);
}

bool folder_list(const char *path, const char *prefix, folder_visitor *visit, void *user) {
    struct dirent **entries;
    int count = scandir(path, &entries, NULL, by_name);
    if (count < 0)
        return false;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        char whole[PATH_MAX];
        struct stat status;
        bool wanted = strncmp(name, prefix, strlen(prefix)) == 0 && strcmp(name, ".") != 0 &&
                      snprintf(whole, sizeof whole, "%s/%s", path, name) < (int)sizeof whole;
        if (wanted && stat(whole, &status) == 0 &&
            (S_ISDIR(status.st_mode) || S_ISREG(status.st_mode)))
            visit(user, name, S_ISDIR(status.st_mode));
        free(entries[i]);
    }
    free((void *)entries);
    return true;
}
