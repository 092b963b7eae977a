// Songs on disk: what the editor and the commands share. Errors leave the path to the caller.

#ifndef FILES_DISK_H
#define FILES_DISK_H

#include "lib/base/bytes.h"

#include <sys/types.h>

// Start from {0}.
typedef struct {
    ctq_load_options load; // except `name` and `member`, which come from the path
    bool set_region;
    ctq_region region;
    const char *model; // or NULL
    const char *dpcm;  // an NTRQ ROM or a folder of .dmc files, or NULL
} disk_settings;

// Reads a whole file, or standard input for "-". Refuses one past CTQ_MAX_FILE_SIZE.
bool disk_read(const char *path, ctq_buffer *out, ctq_report *report);

// Splits "DISK.d64:NAME", unless a file has that very name. Returns the file's path, which the
// caller frees, or NULL if memory ran out; `member` points into `path`, or is NULL.
char *disk_split(const char *path, const char **member);
const char *disk_base_name(const char *path); // what follows the last slash
// What follows the last dot of the file's name, or "".
const char *disk_extension(const char *path);
// The file's name without its folder and extension, as clean text.
void disk_name_after(const char *path, char name[CTQ_NAME_SIZE]);
// Makes its parent folders too. False, with errno, if it cannot, or if the name is taken.
bool disk_make_folder(const char *path, mode_t mode);
bool disk_same_file(const char *a, const char *b);

// `path` may be "DISK.d64:NAME" in both. `settings` and `options` may be NULL.
bool disk_load(const char *path, const disk_settings *settings, ctq_file *file, ctq_report *report);
// The extension picks the format; with none that we know, a module keeps the one it came in, a disk
// stays a disk and a gzipped file gzipped. A zip is refused.
bool disk_save(const char *path, const ctq_file *file, const ctq_save_options *options,
               ctq_report *report);

// A file that appears whole or not at all. It is written beside its target, synced, and renamed
// over it; the target keeps its mode, and a symbolic link stays one. A device or a pipe, and
// standard output for "-", are written to directly.
typedef struct {
    int descriptor;
    char *target;
    char *temporary; // NULL when writing directly
    bool unsynced;   // set it to skip the wait for the disk, for what can be made again
} disk_output;

bool disk_begin(disk_output *output, const char *path, ctq_report *report);
bool disk_put(disk_output *output, const void *bytes, size_t size, ctq_report *report);
bool disk_commit(disk_output *output, ctq_report *report); // ends it, even on failure
void disk_abandon(disk_output *output);
// disk_begin, disk_put and disk_commit in one call.
bool disk_write(const char *path, byte_view bytes, ctq_report *report);

#endif
