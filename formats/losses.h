// Finds what a save has left out, by loading it again.
//
// A writer may spell the music that is played in its format's own way, and itself refuses or notes
// what changes that music. All else that a module holds is compared here.

#ifndef FORMATS_LOSSES_H
#define FORMATS_LOSSES_H

#include "formats/format.h"

// Notes each as a loss. False if the bytes do not load.
bool note_losses(const ctq_module *module, const char *extension, const ctq_save_options *options,
                 byte_view saved, ctq_report *report);

#endif
