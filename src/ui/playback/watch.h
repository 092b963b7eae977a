// Keeping the screen in time with what is heard: the cursor, the meters, the tempo and the output.

#ifndef UI_PLAYBACK_WATCH_H
#define UI_PLAYBACK_WATCH_H

#include "src/ui/editor.h"

bool playback_watch(editor *ed);         // true if there is something new to draw
double playback_tempo(const editor *ed); // beats a minute, by the song's metre

#endif
