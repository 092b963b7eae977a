#include "src/ui/document/actions.h"

#include "src/ui/complete.h"
#include "src/ui/document/bpm.h"
#include "src/ui/document/chips.h"
#include "src/ui/document/comment.h"
#include "src/ui/document/document.h"
#include "src/ui/document/pages.h"
#include "src/ui/document/properties.h"
#include "src/ui/document/recovery.h"
#include "src/ui/document/save.h"

// clang-format off
static const action property_group[] = {
    GROUP_TITLE("The song's settings"),
    {"title", NULL, "set the title; \"\" is none", IN_EDITOR, WITH(set_title, "TEXT")},
    {"author", NULL, "set the author", IN_EDITOR, WITH(set_author, "TEXT")},
    {"song-name", NULL, "name this song", IN_EDITOR, WITH(set_song_name, "TEXT")},
    {"comment", NULL, "show the comment, or add a line to it", IN_EDITOR,
        WITH(add_comment, "[TEXT]")},
    {"comment-line", NULL, "replace line N of it; with no text, delete it", IN_EDITOR,
        WITH(set_comment_line, "N [TEXT]")},
    {"bpm", NULL, "start the song at this many beats a minute", IN_EDITOR, WITH(set_bpm, "N")},
    {"tempo", NULL, "set the BPM that speed 6 gives; at 0, speeds count frames", IN_EDITOR,
        WITH(set_tempo, "N")},
    {"speed", NULL, "set the starting speed; 0 follows the speed table", IN_EDITOR,
        WITH(set_speed, "N")},
    {"metre", NULL, "set the rows in a beat, and in a bar (the meter)", IN_EDITOR,
        WITH(set_metre, "N [N]")},
    {"pitch-mode", NULL, "slide by parts of a semitone, or by the chip's periods", IN_EDITOR,
        WORD(set_pitch_mode, "linear|period")},
    {"region", NULL, "set the chips' clocks and the frame rate", IN_EDITOR,
        WORD(set_region, "ntsc|pal")},
    {"frame-rate", NULL, "set frames a second; 0 is the machine's own", IN_EDITOR,
        WITH(set_frame_rate, "N")},
    {"calls", NULL, "set how many times a frame the driver runs, up to 16", IN_EDITOR,
        WITH(set_calls, "N")},
    {"free-run", NULL, "let each track go to its next step on its own", IN_EDITOR,
        WORD(set_free_running, "off|on")},
};

static const action chip_group[] = {
    GROUP_TITLE("Chips"),
    {"chips", NULL, "list the chips, with model, level and pan", IN_EDITOR, RUN(open_chips)},
    {"add-chip", NULL, "add a chip, with its presets", IN_EDITOR, WITH(add_chip, "[CHIP]"),
        .complete = complete_chips},
    {"remove-chip", NULL, "remove the cursor's chip", IN_EDITOR, RUN(remove_chip)},
    {"model", NULL, "set the chip's model", IN_EDITOR, WITH(set_model, "MODEL"),
        .complete = complete_models},
    {"level", NULL, "set its level, from 0 to 200 percent", IN_EDITOR, WITH(set_level, "N")},
    {"pan", NULL, "place it, from -100 (left) to 100", IN_EDITOR, WITH(set_pan, "N")},
    {"width", NULL, "set its stereo width, from 0 to 100 percent", IN_EDITOR, WITH(set_width, "N")},
    {"clock", NULL, "set its clock in Hz; 0 is the region's", IN_EDITOR, WITH(set_clock, "N")},
    {"move-track", NULL, "move this track to track N, of any chip", IN_EDITOR,
        WITH(move_track, "[N]")},
};

static const action file_group[] = {
    GROUP_TITLE("Files"),
    {"open", "Ctrl-O", "open a file, or browse and hear them", IN_ALL, PATH(open_file, "[FILE]")},
    {"new", NULL, "start a song with a chip's presets", IN_EDITOR, WITH(new_file, "[CHIP]"),
        .complete = complete_chips},
    {"demo", NULL, "open the example song for all four chips", IN_EDITOR, RUN(open_demo)},
    {"save!", NULL, "save without asking", IN_EDITOR, PATH(save_anyway, "[FILE]")},
    {"save-quit", NULL, "save and quit", IN_EDITOR, RUN(save_and_quit)},
    {"quit!", NULL, "quit; unsaved changes go to the kept versions", IN_ALL, RUN(quit_anyway)},
    {"render", NULL, "render this song to WAV, FLAC, Ogg, Opus or MP3", IN_ALL,
        PATH(render_song, "[OPTIONS] [FILE]")},
    {"export", NULL, "write a copy as .nsf, .sid, .vgm, .mid or other", IN_ALL,
        PATH(export_file, "FILE")},
    {"export-song", NULL, "the same, of this song only", IN_ALL, PATH(export_song, "FILE")},
    {"recover", NULL, "get back unsaved work", IN_EDITOR, RUN(recover_work)},
    {"versions", NULL, "list and hear the kept versions of every song", IN_EDITOR,
        RUN(open_versions)},
    {"restore", NULL, "bring back the kept version that has this id", IN_EDITOR,
        WITH(restore_version, "ID")},
    {"messages", NULL, "show the last errors and notes in full", IN_ALL, RUN(open_messages)},
};
// clang-format on

const action_group property_actions = ACTION_GROUP(property_group);
const action_group chip_actions = ACTION_GROUP(chip_group);
const action_group file_actions = ACTION_GROUP(file_group);
