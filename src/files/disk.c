// Reading and writing whole files.

#include "src/files/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

enum { BLOCK = 1 << 16, MAX_LINKS = 40, MAX_TRIES = 1000 };

static bool fail_errno(ctq_report *report, const char *doing) {
    char cause[128];
    return ctq_fail(report, "cannot %s: %s", doing,
                    strerror_r(errno, cause, sizeof cause) == 0 ? cause : "unknown error");
}

static bool read_all(int descriptor, ctq_buffer *out, ctq_report *report) {
    struct stat status;
    bool too_large = fstat(descriptor, &status) == 0 && status.st_size > CTQ_MAX_FILE_SIZE;
    uint8_t block[BLOCK];
    while (!too_large) {
        ssize_t size = read(descriptor, block, sizeof block);
        if (size == 0)
            return true;
        if (size < 0 && errno == EINTR)
            continue;
        if (size < 0)
            return fail_errno(report, "read it");
        too_large = out->size + (size_t)size > CTQ_MAX_FILE_SIZE;
        buffer_put(out, block, too_large ? 0 : (size_t)size);
        if (out->failed)
            return ctq_fail_memory(report);
    }
    return ctq_fail(report, "the file is larger than the limit of 64 MiB");
}

bool disk_read(const char *path, ctq_buffer *out, ctq_report *report) {
    bool is_input = strcmp(path, "-") == 0;
    int descriptor = is_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_errno(report, "open it");
    bool done = read_all(descriptor, out, report);
    if (!is_input)
        close(descriptor);
    if (!done)
        ctq_buffer_free(out);
    return done;
}

bool disk_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

// The length of the path's folder, with its slash.
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

const char *disk_base_name(const char *path) {
    return path + folder_length(path);
}

const char *disk_extension(const char *path) {
    const char *dot = strrchr(disk_base_name(path), '.');
    return dot ? dot + 1 : "";
}

void disk_name_after(const char *path, char name[CTQ_NAME_SIZE]) {
    const char *base = disk_base_name(path), *dot = strrchr(base, '.');
    ctq_clean_text(name, CTQ_NAME_SIZE, base,
                   dot && dot != base ? (size_t)(dot - base) : strlen(base));
}

bool disk_make_folder(const char *path, mode_t mode) {
    char above[PATH_MAX];
    for (size_t length = 1; path[0] && path[length] && length < sizeof above; length++) {
        if (path[length] != '/')
            continue;
        snprintf(above, sizeof above, "%.*s", (int)length, path);
        mkdir(above, mode);
    }
    return mkdir(path, mode) == 0;
}

// Follows symbolic links, even to a file that is not there yet. NULL, with errno, on failure.
static char *follow_links(const char *path) {
    char *current = strdup(path);
    for (uint32_t links = 0; current && links < MAX_LINKS; links++) {
        char next[PATH_MAX];
        ssize_t size = readlink(current, next, sizeof next - 1);
        if (size < 0)
            return current;
        next[size] = 0;
        ctq_buffer joined = {0};
        buffer_printf(&joined, "%.*s%s", next[0] == '/' ? 0 : folder_length(current), current,
                      next);
        free(current);
        if (joined.failed)
            ctq_buffer_free(&joined);
        current = (char *)joined.bytes;
    }
    errno = current ? ELOOP : ENOMEM;
    free(current);
    return NULL;
}

static const char *temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && folder[0] ? folder : "/tmp";
}

// Beside the target, or else where only we can read it.
static bool create_temporary(disk_output *output, bool beside) {
    const char *folder = beside ? output->target : temporary_folder();
    int length = beside ? folder_length(folder) : (int)strlen(folder);
    size_t size = (size_t)length + 64;
    char *name = malloc(size);
    for (unsigned try = 0; name && try < MAX_TRIES; try++) {
        snprintf(name, size, "%.*s%s.chiptrq-%ld-%u.tmp", length, folder, beside ? "" : "/",
                 (long)getpid(), try);
        output->descriptor =
            open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, beside ? 0666 : 0600);
        if (output->descriptor >= 0) {
            output->temporary = name;
            return true;
        }
        if (errno != EEXIST)
            break;
    }
    free(name);
    return false;
}

// These may fail: not every user may change a file's owner, and not every file system has modes.
// Returns whether the new file has the old one's owner and group.
static bool copy_owner_and_mode(int descriptor, const struct stat *old) {
    bool owned = fchown(descriptor, old->st_uid, old->st_gid) == 0;
    fchmod(descriptor, old->st_mode & (owned ? 07777U : 0777U));
    return owned;
}

// An access list, which may let other users in, would stay behind on the old file.
static bool has_access_list(const char *path) {
#ifdef __linux__
    return getxattr(path, "system.posix_acl_access", NULL, 0) > 0;
#else
    (void)path;
    return false;
#endif
}

static bool open_output(disk_output *output, const char *path) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (strcmp(path, "-") == 0) {
        output->descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
        return output->descriptor >= 0;
    }
    if (exists && !S_ISREG(status.st_mode)) {
        output->descriptor = open(path, O_WRONLY | O_CLOEXEC);
        return output->descriptor >= 0;
    }
    if (exists && access(path, W_OK) != 0)
        return false;
    output->target = follow_links(path);
    if (!output->target)
        return false;
    if (!create_temporary(output, true)) {
        // The file may be ours to write, in a folder that is not.
        output->in_place = true;
        return exists && (errno == EACCES || errno == EPERM) && create_temporary(output, false);
    }
    output->in_place = exists && (!copy_owner_and_mode(output->descriptor, &status) ||
                                  status.st_nlink > 1 || has_access_list(path));
    return true;
}

bool disk_begin(disk_output *output, const char *path, ctq_report *report) {
    *output = (disk_output){.descriptor = -1};
    if (open_output(output, path))
        return true;
    fail_errno(report, "write it");
    disk_abandon(output);
    return false;
}

bool disk_put(disk_output *output, const void *bytes, size_t size, ctq_report *report) {
    for (size_t done = 0; done < size;) {
        ssize_t count = write(output->descriptor, (const uint8_t *)bytes + done, size - done);
        if (count < 0 && (errno != EINTR || !output->temporary))
            return fail_errno(report, "write it");
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

// Makes the new name survive a power cut. The file is whole either way, so failure is no error.
static void sync_folder(char *path) {
    path[folder_length(path)] = 0;
    int folder = open(path[0] ? path : ".", O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

// Room is claimed first, so that a full disk leaves the old bytes as they were.
static bool copy_over(int from, int to) {
    struct stat old, new;
    if (fstat(to, &old) != 0 || fstat(from, &new) != 0)
        return false;
#ifdef __APPLE__
    int refusal = 0; // it has no posix_fallocate
#else
    int refusal = new.st_size > 0 ? posix_fallocate(to, 0, new.st_size) : 0;
#endif
    if (refusal == ENOSPC || refusal == EDQUOT || refusal == EFBIG) {
        errno = ftruncate(to, old.st_size) == 0 ? refusal : errno;
        return false;
    }
    uint8_t block[BLOCK];
    for (off_t at = 0; at < new.st_size;) {
        ssize_t size = pread(from, block, sizeof block, at);
        size = size > 0 ? pwrite(to, block, (size_t)size, at) : -1;
        if (size <= 0)
            return false;
        at += size;
    }
    return ftruncate(to, new.st_size) == 0;
}

static bool commit_in_place(disk_output *output, ctq_report *report) {
    int target = open(output->target, O_WRONLY | O_CLOEXEC);
    bool done = target >= 0 && copy_over(output->descriptor, target) &&
                (output->unsynced || fsync(target) == 0 || errno == EINVAL);
    if (!done)
        fail_errno(report, "write it");
    if (target >= 0 && close(target) != 0)
        done = fail_errno(report, "write it");
    disk_abandon(output);
    return done;
}

bool disk_commit(disk_output *output, ctq_report *report) {
    bool done =
        !output->temporary || output->unsynced || fsync(output->descriptor) == 0 || errno == EINVAL;
    if (done && output->in_place)
        return commit_in_place(output, report);
    if (done) {
        done = close(output->descriptor) == 0;
        output->descriptor = -1;
    }
    if (done && output->temporary)
        done = rename(output->temporary, output->target) == 0;
    if (!done) {
        fail_errno(report, "write it");
    } else if (output->temporary) {
        free(output->temporary);
        output->temporary = NULL;
        if (!output->unsynced)
            sync_folder(output->target);
    }
    disk_abandon(output);
    return done;
}

void disk_abandon(disk_output *output) {
    if (output->descriptor >= 0)
        close(output->descriptor);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->target);
    *output = (disk_output){.descriptor = -1};
}

bool disk_write(const char *path, byte_view bytes, ctq_report *report) {
    disk_output output;
    if (!disk_begin(&output, path, report))
        return false;
    if (disk_put(&output, bytes.bytes, bytes.size, report))
        return disk_commit(&output, report);
    disk_abandon(&output);
    return false;
}
