// Playing and muting.

#ifndef UI_PLAYBACK_PLAYBACK_H
#define UI_PLAYBACK_PLAYBACK_H

#include "src/ui/editor.h"

enum { FROM_SONG, FROM_STEP, FROM_ROW, FROM_MARKER, LOOP_STEP };
void play_or_stop(editor *ed);
void play_from(editor *ed, int where);
void play_on_from_step(editor *ed); // with no count-in
void play_stop(editor *ed);
void set_marker(editor *ed);
void mute_track(editor *ed, const char *text);
void solo_track(editor *ed);
void unmute_all(editor *ed);

bool playback_is_playing(const editor *ed); // the song on the screen
// The cursor follows the song, which is not being recorded into: keys must change nothing.
bool playback_is_playing_along(const editor *ed);
bool track_is_heard(const editor *ed, int track);
// Like track_count and track_of, but also for a tune or a log; its tracks have no `kind`.
int playback_voice_count(const editor *ed);
ctq_track playback_voice(const editor *ed, int track);
// Gives the engine the open song, or another file to preview.
bool playback_attach(editor *ed, ctq_report *report);
bool playback_preview(editor *ed, const ctq_file *previewed);
void playback_settle(editor *ed); // brings the engine in line with the options

#endif
