// Choosing where the sound goes, and where MIDI comes from.

#ifndef UI_PLAYBACK_DEVICES_H
#define UI_PLAYBACK_DEVICES_H

#include "src/ui/editor.h"

void open_devices(editor *ed);
void choose_audio(editor *ed, const char *text);
void choose_midi(editor *ed, const char *text);
void complete_devices(editor *ed, completion *c);

#endif
