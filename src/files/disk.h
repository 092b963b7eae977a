// Songs on disk: what the editor and the commands share. Errors leave the path to the caller.

#ifndef FILES_DISK_H
#define FILES_DISK_H

#include "lib/base/bytes.h"

#include <sys/types.h>

enum { DISK_MAX_SWITCHES = 32 };

// A value for a field of a driver's settings: see CTQ_SETTINGS.
typedef struct {
    char name[32];
    uint32_t value;
} disk_switch;

// Start from {0}.
typedef struct {
    ctq_load_options load; // except `name` and `member`, which come from the path
    bool set_region;
    ctq_region region;
    const char *model; // or NULL
    const char *dpcm;  // an NTRQ ROM or a folder of .dmc files, or NULL
    uint32_t calls;    // a frame, in every song; 0 for their own
    disk_switch switches[DISK_MAX_SWITCHES];
    uint32_t switch_count;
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
bool disk_exists(const char *path); // the disk, for "DISK.d64:NAME". If not, errno says why

// `path` may be "DISK.d64:NAME" in both. `settings` and `options` may be NULL.
bool disk_load(const char *path, const disk_settings *settings, ctq_file *file, ctq_report *report);
// What disk_load does to a file once it is read.
bool disk_apply_settings(const disk_settings *settings, ctq_file *file, ctq_report *report);
// The extension picks the format; with none that we know, a module keeps the one it came in, a disk
// stays a disk and a gzipped file gzipped. A zip is refused. The file that it replaces is kept.
bool disk_save(const char *path, const ctq_file *file, const ctq_save_options *options,
               ctq_report *report);
// The bytes that disk_save would write.
bool disk_encode(const char *path, const ctq_file *file, const ctq_save_options *options,
                 ctq_buffer *out, ctq_report *report);

// A file that appears whole or not at all. It is written beside its target, synced, and renamed
// over it; the target keeps its mode, and a symbolic link stays one. Where a rename would cost the
// target its owner, group, access list or other names, the finished file is copied into it instead.
// A device or a pipe, and standard output for "-", are written to directly.
typedef struct {
    int descriptor;
    char *target;
    char *temporary; // NULL when writing directly
    bool in_place;
    bool unsynced; // set it to skip the wait for the disk, for what can be made again
} disk_output;

bool disk_begin(disk_output *output, const char *path, ctq_report *report);
bool disk_put(disk_output *output, const void *bytes, size_t size, ctq_report *report);
bool disk_commit(disk_output *output, ctq_report *report); // ends it, even on failure
void disk_abandon(disk_output *output);
// disk_begin, disk_put and disk_commit in one call.
bool disk_write(const char *path, byte_view bytes, ctq_report *report);
// The same, but the file that it replaces goes to the store of kept versions first.
bool disk_replace(const char *path, byte_view bytes, ctq_report *report);

#endif
