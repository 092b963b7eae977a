// A 1541 disk's file system, on a .d64 image in memory.
//
// A file is a chain of 256-byte sectors, each starting with the track and sector of the next.
// The directory is such a chain too, on track 18, after the map of free sectors.

#ifndef FORMATS_D64_DISK_H
#define FORMATS_D64_DISK_H

#include "lib/base/bytes.h"

enum { D64_NAME_SIZE = 16, D64_MAX_FILES = 296 }; // more than track 18 holds, as some disks have

typedef enum { D64_DEL, D64_SEQ, D64_PRG, D64_USR, D64_REL } d64_type;

typedef struct {
    char name[CTQ_NAME_SIZE];
    d64_type type;
    bool locked;
    bool closed;  // a file that is not was being written when the drive stopped
    size_t entry; // its place in the image
} d64_file;

typedef struct {
    d64_file files[D64_MAX_FILES];
    uint32_t count;
} d64_directory;

// Whether this is a whole image: 35 or 40 tracks, and then a byte of errors a sector, or padding.
bool d64_is_image(byte_view image);
bool d64_has_header(byte_view image); // whatever its size
bool d64_list(byte_view image, d64_directory *directory, ctq_report *report);
// Letters match in either case, unless that leaves a choice. NULL if there is none.
const d64_file *d64_find(const d64_directory *directory, const char *name);
bool d64_read(byte_view image, const d64_file *file, ctq_buffer *out, ctq_report *report);

// Appends an empty disk.
void d64_format(ctq_buffer *out, const char *name);
// Replaces a file, or adds a program of this name if `file` is NULL. After a failure the image is
// not to be used.
bool d64_write(ctq_buffer *image, const d64_directory *directory, const d64_file *file,
               const char *name, byte_view bytes, ctq_report *report);

#endif
