// The module's and the song's names and timing.

#ifndef UI_DOCUMENT_PROPERTIES_H
#define UI_DOCUMENT_PROPERTIES_H

#include "src/ui/editor.h"

void set_title(editor *ed, const char *text);
void set_author(editor *ed, const char *text);
void set_song_name(editor *ed, const char *text);
void set_region(editor *ed, const char *text);
void set_tempo(editor *ed, const char *text);
void set_speed(editor *ed, const char *text);
void set_metre(editor *ed, const char *text);
void set_pitch_mode(editor *ed, const char *text);
void set_frame_rate(editor *ed, const char *text);
void set_calls(editor *ed, const char *text);
void set_free_running(editor *ed, const char *text);

#endif
