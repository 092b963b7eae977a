#include "src/ui/playback/actions.h"

#include "src/ui/complete.h"
#include "src/ui/playback/devices.h"
#include "src/ui/playback/playback.h"
#include "src/ui/setup.h"

// clang-format off
static const action playback_group[] = {
    GROUP_TITLE("Playing"),
    {"play-song", "Ctrl-G F5", "play from the song's start", IN_SONG, BY(play_from, FROM_SONG)},
    {"play-step", "@ F6", "play this step round and round", IN_SONG, BY(play_from, LOOP_STEP)},
    {"play-row", "| F7", "play from the cursor's row", IN_SONG, BY(play_from, FROM_ROW)},
    {"play-marker", "'", "play from the marker", IN_SONG, BY(play_from, FROM_MARKER)},
    {"set-marker", "\"", "put the marker on this step", IN_EDITOR, RUN(set_marker)},
    {"stop", "F8", "stop, and silence every note", IN_SONG, RUN(play_stop)},
    {"follow", "Ctrl-F", "have the cursor follow the song, or not", IN_EDITOR,
        BY(toggle_option, OPTION_FOLLOW)},
    {"record", "Ctrl-Space F12", "record into the playing song, or only play along", IN_EDITOR,
        BY(toggle_option, OPTION_RECORD)},
    {"metronome", "Shift-F12", "click on each beat, after a count-in; or not", IN_SONG,
        BY(toggle_option, OPTION_METRONOME)},
    {"mute", "! F9", "mute the track, or the master track", IN_ALL, WITH(mute_track, "[N]")},
    {"solo", "*", "hear only this track, or all again", IN_ALL, RUN(solo_track)},
    {"unmute", NULL, "hear every track", IN_ALL, RUN(unmute_all)},
    {"audio", NULL, "choose where the sound goes", IN_ALL, WITH(choose_audio, "[DEVICE]"),
        .complete = complete_devices},
    {"midi", NULL, "listen to a MIDI port, or to none", IN_EDITOR, PATH(choose_midi, "[PORT]")},
    {"sync", NULL, "follow MIDI clock, or stop following it", IN_EDITOR,
        BY(toggle_option, OPTION_SYNC)},
};
// clang-format on

const action_group playback_actions = ACTION_GROUP(playback_group);
