// Takes an encoder's bytes to a file or a pipe as they are made.
//
// An encoder goes back to correct its header, and a pipe cannot seek. So bytes wait here, where
// they can still be changed, until they are sent. A later correction reaches only a file.

#ifndef RENDER_OUTFLOW_H
#define RENDER_OUTFLOW_H

#include "src/files/disk.h"

#include <sndfile.h>

typedef struct {
    disk_output output;
    bool can_seek;
    off_t origin;       // where the encoder's first byte goes in the file
    ctq_buffer waiting; // what follows the bytes that were sent
    size_t sent;
    size_t at;       // the encoder's position
    bool passes_all; // once nothing waits, bytes are sent as they come
    ctq_report trouble;
} outflow;

// `prefix` goes ahead of the encoder's bytes. End it with disk_commit or disk_abandon on `output`,
// and free `waiting`.
bool outflow_begin(outflow *flow, const char *path, byte_view prefix, ctq_report *report);
// At `at`. Failures are kept in `trouble`, since the encoders do not all pass one on.
void outflow_write(outflow *flow, const void *data, size_t size);
SF_VIRTUAL_IO outflow_io(void);                // its user data is the outflow
void outflow_send(outflow *flow, size_t size); // the first of the bytes that wait

#endif
