// Formats that people will try and that we do not play, so that the refusal can name them.

#ifndef FORMATS_FOREIGN_H
#define FORMATS_FOREIGN_H

#include "lib/base/bytes.h"

// "a FastTracker 2 module (XM)", or NULL.
const char *foreign_format(byte_view bytes);

#endif
