// Beats a minute: what the song has, and the nearest to a wanted number that its file can hold.

#ifndef UI_DOCUMENT_BPM_H
#define UI_DOCUMENT_BPM_H

#include "src/ui/editor.h"

void bpm_settle(editor *ed); // measures the song's start again, if it has changed
void set_bpm(editor *ed, const char *text);
// For a format that has no place for a song's own speed or tempo: sets the one that is not 0 by the
// format's means.
void set_timing_in_format(editor *ed, int speed, int tempo);

#endif
