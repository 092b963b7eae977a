// chiptrq [edit] [FILE]

#include "src/cli/live.h"

static const cli_option options[] = {
    {"song", 0, "N", "the song to start on, counting from 0"},
    CLI_AUDIO_OPTION,
    {"midi", 0, "PORT", "a MIDI port, whose keyboard plays and enters notes"},
    {"sync", 0, NULL, "follow MIDI clock, start, stop and song position"},
    {0},
};

static int run(const cli_line *line) {
    ui_settings settings = {.sound.midi = cli_value(line, "midi"), .sync = cli_flag(line, "sync")};
    return cli_run_live(line, &settings);
}

const cli_command command_edit = {
    .name = "edit",
    .usage = "[FILE]",
    .summary = "edit a song; a FILE that does not exist yet is a new one",
    .options = options,
    .loads_files = true,
    .max_words = 1,
    .run = run,
};
