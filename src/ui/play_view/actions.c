#include "src/ui/play_view/actions.h"

#include "src/ui/document/document.h"
#include "src/ui/play_view/play_view.h"
#include "src/ui/playback/playback.h"

enum { SEEK_SECONDS = 5 };

// clang-format off
static const action play_view_group[] = {
    GROUP_TITLE("The play view"),
    {"pause", "Space", "pause, or play on", IN_PLAYER, RUN(play_view_pause)},
    {"forward", "Right", "seek five seconds on", IN_PLAYER, BY(play_view_seek, SEEK_SECONDS)},
    {"rewind", "Left", "seek five seconds back", IN_PLAYER, BY(play_view_seek, -SEEK_SECONDS)},
    {"next", "n Down", "the next song, or after the last the next file", IN_PLAYER,
        BY(play_view_song, 1)},
    {"previous", "p Up", "the song before", IN_PLAYER, BY(play_view_song, -1)},
    {"next-file", "> Enter", "the next file", IN_PLAYER, BY(play_view_file, 1)},
    {"previous-file", "<", "the file before", IN_PLAYER, BY(play_view_file, -1)},
    {"pick-next", "Tab", "pick the next track", IN_PLAYER, BY(play_view_pick_track, 1)},
    {"pick-previous", "Shift-Tab", "pick the track before", IN_PLAYER,
        BY(play_view_pick_track, -1)},
    {"silence", "m", "mute the picked track; 1 to 9 mute those", IN_PLAYER,
        WITH(mute_track, "[N]")},
    {"leave", "q Esc Ctrl-C", "quit; after :open, Esc goes back to the editor", IN_PLAYER, RUN(quit)},
};
// clang-format on

const action_group play_view_actions = ACTION_GROUP(play_view_group);
