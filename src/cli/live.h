// What `edit` and `play` share.

#ifndef CLI_LIVE_H
#define CLI_LIVE_H

#include "src/cli/cli.h"
#include "src/ui/ui.h"

#define CLI_AUDIO_OPTION \
    { "audio", 0, "END", "a device's name, none, link:SOCKET, web[:PORT] or asid:PORT" }

// Adds the common options and the files to `settings`, and runs. Returns an exit status.
int cli_run_live(const cli_line *line, ui_settings *settings);

#endif
