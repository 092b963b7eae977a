#include "src/files/kept_folders.h"

#include "src/files/disk.h"

#include <dirent.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *absolute(const char *variable) {
    const char *value = getenv(variable);
    return value && value[0] == '/' && strlen(value) < PATH_MAX / 2 ? value : NULL;
}

// Others may write in the temporary folder, so one that is not ours alone is not used.
static bool is_ours(const char *folder) {
    struct stat status;
    return stat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == getuid() &&
           !(status.st_mode & S_IWOTH) && lstat(folder, &status) == 0 && status.st_uid == getuid();
}

store_path store_folder(int index, bool make) {
    const char *state = absolute("XDG_STATE_HOME"), *home = absolute("HOME");
    const char *runtime = absolute("XDG_RUNTIME_DIR"), *temporary = absolute("TMPDIR");
    store_path folder = {""};
    if (index == 0 && (state || home))
        snprintf(folder.text, sizeof folder.text, "%s%s/chiptrq", state ? state : home,
                 state ? "" : "/.local/state");
    else if (index == 1 && runtime)
        snprintf(folder.text, sizeof folder.text, "%s/chiptrq-recovery", runtime);
    else if (index == 2)
        snprintf(folder.text, sizeof folder.text, "%s/chiptrq-recovery-%ld",
                 temporary ? temporary : "/tmp", (long)getuid());
    if (make)
        disk_make_folder(folder.text, S_IRWXU);
    return is_ours(folder.text) ? folder : (store_path){""};
}

store_path store_file(const store_path *folder, const char *name, const char *extension) {
    store_path path = {""};
    if (folder->text[0] &&
        snprintf(path.text, PATH_MAX, "%s/%s.%s", folder->text, name, extension) >= PATH_MAX)
        path.text[0] = 0;
    return path;
}

store_path store_song_path(const char *path) {
    store_path whole = {""};
    const char *member = NULL;
    char *file = path && strcmp(path, "-") != 0 ? disk_split(path, &member) : NULL;
    if (!file)
        return whole;
    if (!realpath(file, whole.text)) {
        char folder[PATH_MAX], real[PATH_MAX];
        const char *rest = disk_base_name(file);
        snprintf(folder, sizeof folder, "%.*s.", (int)(rest - file), file);
        if (!realpath(folder, real)) {
            rest = file + (file[0] == '/');
            if (file[0] == '/' || !realpath(".", real))
                real[0] = 0;
        }
        if (snprintf(whole.text, PATH_MAX, "%s/%s", strcmp(real, "/") ? real : "", rest) < 0)
            whole.text[0] = 0;
    }
    size_t length = strlen(whole.text);
    if (member)
        snprintf(whole.text + length, PATH_MAX - length, ":%s", member);
    free(file);
    return whole;
}

// FNV-1a, folded to 48 bits.
kept_id store_digest(byte_view bytes) {
    uint64_t sum = 0xcbf29ce484222325;
    for (size_t i = 0; i < bytes.size; i++)
        sum = (sum ^ bytes.bytes[i]) * 0x100000001b3;
    kept_id id;
    snprintf(id.text, sizeof id.text, "%012" PRIx64, (sum ^ sum >> 48) & 0xffffffffffff);
    return id;
}

int store_write(const char *name, const char *extension, const kept_entry *about, byte_view bytes,
                ctq_report *cause) {
    char text[PATH_MAX + STORE_NAME_SIZE];
    int length = snprintf(text, sizeof text, "%s\n%s\n%s", kept_reason_word(about->why),
                          about->base.text, about->path);
    byte_view lines = {(const uint8_t *)text, (size_t)length};
    for (int i = 0; i < STORE_FOLDERS; i++) {
        store_path folder = store_folder(i, true), file = store_file(&folder, name, extension);
        if (!folder.text[0])
            ctq_fail(cause, "cannot make a folder of your own for it");
        else if (disk_write(store_file(&folder, name, "about").text, lines, cause) &&
                 disk_write(file.text, bytes, cause))
            return i;
        else if (access(file.text, F_OK) != 0)
            store_remove(&folder, name, extension);
    }
    return -1;
}

void store_remove(const store_path *folder, const char *name, const char *extension) {
    unlink(store_file(folder, name, extension).text);
    unlink(store_file(folder, name, "about").text);
}

static void read_about(const char *path, kept_entry *entry) {
    ctq_buffer text = {0};
    bool found = disk_read(path, &text, NULL);
    buffer_u8(&text, 0);
    char *why = (char *)text.bytes;
    char *base = found && !text.failed ? strchr(why, '\n') : NULL;
    char *song = base ? strchr(base + 1, '\n') : NULL;
    if (song) {
        *base++ = *song++ = 0;
        entry->described = true;
        for (kept_reason reason = 0; reason < KEPT_REASONS; reason++)
            entry->why = strcmp(why, kept_reason_word(reason)) == 0 ? reason : entry->why;
        snprintf(entry->base.text, sizeof entry->base.text, "%s", base);
        snprintf(entry->path, sizeof entry->path, "%s", song);
    }
    ctq_buffer_free(&text);
}

bool store_read(const store_path *folder, const char *name, const char *extension,
                kept_entry *entry) {
    struct stat status;
    store_path file = store_file(folder, name, extension);
    if (stat(file.text, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    *entry = (kept_entry){
        .why = KEPT_OVERWRITTEN, .time = status.st_mtim, .size = (size_t)status.st_size};
    memcpy(entry->file, file.text, sizeof entry->file);
    read_about(store_file(folder, name, "about").text, entry);
    return true;
}

void store_visit(const char *extension, store_visitor *visit, void *user) {
    for (int i = 0; i < STORE_FOLDERS; i++) {
        store_path folder = store_folder(i, false);
        DIR *files = opendir(folder.text);
        if (!files)
            continue;
        for (const struct dirent *file; (file = readdir(files));) {
            char name[STORE_NAME_SIZE];
            size_t length = strcspn(file->d_name, ".");
            if (length >= sizeof name || !file->d_name[length] ||
                strcmp(file->d_name + length + 1, extension) != 0)
                continue;
            snprintf(name, sizeof name, "%.*s", (int)length, file->d_name);
            visit(user, &folder, name);
        }
        closedir(files);
    }
}
