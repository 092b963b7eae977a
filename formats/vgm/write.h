// A song as a VGM 1.61 log, with its loop and tags.
//
// A wait of no time ends the set-up. From there on each driver call ends with one long wait
// command, and only the short ones time its writes, so that the calls can be told apart again.

#ifndef FORMATS_VGM_WRITE_H
#define FORMATS_VGM_WRITE_H

#include "chiptrq/file.h"

bool vgm_write(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
               ctq_report *report);
bool vgm_write_gzipped(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                       ctq_report *report);

#endif
