#include "src/live/link/logins.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { HOST_NAME_SIZE = 256 };

// A home folder may be shared between hosts, so names have the host's in them. They go by HOME
// alone, which a login shell and the command that ssh runs are sure to agree on.
#define LOGINS ".cache/chiptrq-logins/"
#define NEWEST ".cache/chiptrq/link-" // a symbolic link, which is all that release 1.0.0 looks for

static bool path_for_host(char path[PATH_MAX], const char *start) {
    const char *home = getenv("HOME");
    char host[HOST_NAME_SIZE] = "";
    return home && gethostname(host, sizeof host - 1) == 0 &&
           snprintf(path, PATH_MAX, "%s/%s%s", home, start, host) < PATH_MAX;
}

static void make_folders_of(char *path) {
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

// A file is a line for the socket and one for the terminal.
static bool read_login(const char *path, link_login *login) {
    *login = (link_login){0};
    FILE *file = fopen(path, "re");
    bool whole = file && fgets(login->socket, sizeof login->socket, file) &&
                 fgets(login->terminal, sizeof login->terminal, file);
    if (file)
        fclose(file);
    login->socket[strcspn(login->socket, "\n")] = '\0';
    login->terminal[strcspn(login->terminal, "\n")] = '\0';
    return whole;
}

// On the way it removes the files of sockets that have gone, and that of `leaving`.
static uint32_t read_logins(link_login logins[MOST_LOGINS], const char *leaving) {
    char folder[PATH_MAX];
    struct dirent **names = NULL;
    int left = path_for_host(folder, LOGINS) ? scandir(folder, &names, NULL, alphasort) : 0;
    uint32_t count = 0;
    for (; left > 0; free(names[--left])) {
        char path[PATH_MAX];
        link_login login;
        if (snprintf(path, sizeof path, "%s/%s", folder, names[left - 1]->d_name) >= PATH_MAX ||
            !read_login(path, &login))
            continue;
        if (access(login.socket, F_OK) != 0 || strcmp(login.socket, leaving) == 0)
            unlink(path);
        else if (count < MOST_LOGINS)
            logins[count++] = login;
    }
    free((void *)names);
    return count;
}

uint32_t logins_list(link_login logins[MOST_LOGINS]) {
    return read_logins(logins, "");
}

static void point_at_newest(const char *leaving) {
    char pointer[PATH_MAX];
    link_login logins[MOST_LOGINS];
    uint32_t count = read_logins(logins, leaving);
    if (!path_for_host(pointer, NEWEST))
        return;
    make_folders_of(pointer);
    unlink(pointer);
    int made = count > 0 ? symlink(logins[0].socket, pointer) : 0;
    (void)made;
}

// The files' names are the times of the logins, so they sort by age.
void logins_add(const char *socket, const char *terminal) {
    char folder[PATH_MAX], path[PATH_MAX];
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (!path_for_host(folder, LOGINS) || snprintf(path, sizeof path, "%s/%012lld%09ld", folder,
                                                   (long long)now.tv_sec, now.tv_nsec) >= PATH_MAX)
        return;
    make_folders_of(path);
    FILE *file = fopen(path, "we");
    if (file) {
        fprintf(file, "%s\n%s\n", socket, terminal);
        fclose(file);
    }
    point_at_newest("");
}

void logins_remove(const char *socket) {
    point_at_newest(socket);
}
