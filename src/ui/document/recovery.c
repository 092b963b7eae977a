#include "src/ui/document/recovery.h"

#include "src/files/disk.h"
#include "src/ui/folder.h"
#include "src/ui/term/signals.h"

#include <ctype.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { FOLDERS = 3, FOLDER_SIZE = 1024, NAME_SIZE = 64, PATH_SIZE = FOLDER_SIZE + 2 * NAME_SIZE };

struct recovery {
    char folders[FOLDERS][FOLDER_SIZE]; // "" for one that there is not
    char song[NAME_SIZE];               // how the names of this song's files begin
    char name[NAME_SIZE];               // of ours, without an extension
    int lock;
    char found[NAME_SIZE];
    int found_in;
};

typedef struct {
    char text[PATH_SIZE];
} file_path;

static file_path path_of(const recovery *r, int folder, const char *name, const char *extension) {
    file_path path = {""};
    if (r->folders[folder][0])
        snprintf(path.text, sizeof path.text, "%s/%s.%s", r->folders[folder], name, extension);
    return path;
}

// Others may write in the temporary folder, so one that is not ours alone is not used.
static bool is_ours(const char *folder) {
    struct stat status;
    return stat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == getuid() &&
           !(status.st_mode & S_IWOTH) && lstat(folder, &status) == 0 && status.st_uid == getuid();
}

static bool make_folder(const char *folder) {
    disk_make_folder(folder, S_IRWXU);
    return is_ours(folder);
}

static const char *absolute(const char *variable) {
    const char *value = getenv(variable);
    return value && value[0] == '/' && strlen(value) < FOLDER_SIZE - NAME_SIZE ? value : NULL;
}

static void name_folders(recovery *r) {
    const char *state = absolute("XDG_STATE_HOME"), *home = absolute("HOME");
    const char *runtime = absolute("XDG_RUNTIME_DIR"), *temporary = absolute("TMPDIR");
    if (state || home)
        snprintf(r->folders[0], FOLDER_SIZE, "%s%s/chiptrq", state ? state : home,
                 state ? "" : "/.local/state");
    if (runtime)
        snprintf(r->folders[1], FOLDER_SIZE, "%s/chiptrq-recovery", runtime);
    snprintf(r->folders[2], FOLDER_SIZE, "%s/chiptrq-recovery-%ld", temporary ? temporary : "/tmp",
             (long)getuid());
}

// The same for every way of spelling the path, whether or not the file is there yet. `member` is
// the name on a disk image, in any letter case, or NULL.
static void name_song(recovery *r, const char *path, const char *member) {
    char real[PATH_MAX] = "", folder[PATH_MAX];
    const char *base = path ? disk_base_name(path) : "";
    if (path && realpath(path, real)) {
        path = real;
        base = disk_base_name(real);
    }
    snprintf(folder, sizeof folder, "%.*s.", path ? (int)(base - path) : 0, path ? path : "");
    uLong sum = crc32(0, (const Bytef *)base, (uInt)strlen(base));
    for (; member && *member; member++)
        sum = crc32(sum, &(Bytef){(Bytef)tolower((unsigned char)*member)}, 1);
    const char *place = path && realpath(folder, real) ? real : "";
    snprintf(r->song, sizeof r->song, "%08lx%08lx-",
             crc32(0, (const Bytef *)place, (uInt)strlen(place)), sum);
}

static void take_lock(recovery *r) {
    for (int i = 0; i < FOLDERS && r->lock < 0; i++) {
        if (!make_folder(r->folders[i]))
            continue;
        r->lock = open(path_of(r, i, r->name, "lock").text, O_RDWR | O_CREAT | O_CLOEXEC,
                       S_IRUSR | S_IWUSR);
        if (r->lock >= 0)
            fcntl(r->lock, F_SETLK, &(struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET});
    }
}

recovery *recovery_open(const char *path) {
    const char *member = NULL;
    char *file = path ? disk_split(path, &member) : NULL;
    recovery *r = file || !path ? calloc(1, sizeof *r) : NULL;
    if (!r) {
        free(file);
        return NULL;
    }
    r->lock = -1;
    name_folders(r);
    name_song(r, file, member);
    free(file);
    snprintf(r->name, sizeof r->name, "%.20s%ld-%llx", r->song, (long)getpid(),
             (unsigned long long)signals_now());
    take_lock(r);
    return r;
}

static void remove_files(const recovery *r, const char *name, const char *extension, int but_for) {
    for (int i = 0; i < FOLDERS; i++)
        if (i != but_for && is_ours(r->folders[i]))
            unlink(path_of(r, i, name, extension).text);
}

bool recovery_write(const recovery *r, const ctq_module *module, ctq_report *report) {
    ctq_file file = {.format = "ctq", .module = (ctq_module *)module};
    ctq_buffer text = {0};
    ctq_report first = {0};
    bool written = false, made = ctq_file_save(&file, "ctq", NULL, &text, &first);
    for (int i = 0; made && i < FOLDERS && !written; i++) {
        written = make_folder(r->folders[i]) &&
                  disk_write(path_of(r, i, r->name, "ctq").text, buffer_view(&text), &first);
        if (written)
            remove_files(r, r->name, "ctq", i);
    }
    ctq_buffer_free(&text);
    return written || ctq_fail(report, "no recovery copy could be written: %s",
                               first.error[0] ? first.error : "there is no folder for it");
}

void recovery_remove(const recovery *r) {
    remove_files(r, r->name, "ctq", -1);
}

void recovery_close(recovery *r) {
    if (!r)
        return;
    remove_files(r, r->name, "lock", -1);
    if (r->lock >= 0)
        close(r->lock);
    free(r);
}

// The process that holds the lock of this name, or 0.
static long lock_holder(const recovery *r, const char *name) {
    long holder = 0;
    for (int i = 0; i < FOLDERS && holder == 0; i++) {
        struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        int file = is_ours(r->folders[i]) ? open(path_of(r, i, name, "lock").text, O_RDWR) : -1;
        if (file < 0)
            continue;
        if (fcntl(file, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK)
            holder = lock.l_pid > 0 ? lock.l_pid : -1;
        close(file);
    }
    return holder;
}

typedef struct {
    recovery *r;
    int folder;
    recovery_survey survey;
} search;

static void look_at(void *user, const char *file, bool is_folder) {
    search *s = user;
    recovery *r = s->r;
    char name[NAME_SIZE];
    const char *extension = file + strcspn(file, ".");
    snprintf(name, sizeof name, "%.*s", (int)(extension - file), file);
    // Closing any descriptor of our own lock file would let go of the lock.
    if (is_folder || strcmp(name, r->name) == 0)
        return;
    long holder = lock_holder(r, name);
    struct stat status;
    if (holder != 0) {
        s->survey.other_editor = holder;
    } else if (strcmp(extension, ".lock") == 0) {
        remove_files(r, name, "lock", -1);
    } else if (strcmp(extension, ".ctq") == 0 &&
               stat(path_of(r, s->folder, name, "ctq").text, &status) == 0 &&
               (!s->survey.found || status.st_mtime > s->survey.when)) {
        s->survey.found = true;
        s->survey.when = status.st_mtime;
        memcpy(r->found, name, sizeof name);
        r->found_in = s->folder;
    }
}

recovery_survey recovery_look(recovery *r) {
    search s = {.r = r};
    for (; s.folder < FOLDERS; s.folder++)
        if (is_ours(r->folders[s.folder]))
            folder_list(r->folders[s.folder], r->song, look_at, &s);
    return s.survey;
}

bool recovery_load(recovery *r, ctq_file *file, ctq_report *report) {
    return disk_load(path_of(r, r->found_in, r->found, "ctq").text, NULL, file, report);
}

void recovery_discard(recovery *r) {
    remove_files(r, r->found, "ctq", -1);
}
