// Saving, exporting and rendering. None of them holds the song lock, so the music plays on.

#ifndef UI_DOCUMENT_SAVE_H
#define UI_DOCUMENT_SAVE_H

#include "src/ui/editor.h"

void save(editor *ed, const char *text);
void save_anyway(editor *ed, const char *text);
void save_and_quit(editor *ed);
void export_file(editor *ed, const char *text);
void export_song(editor *ed, const char *text);
void render_song(editor *ed, const char *text);
bool may_overwrite(editor *ed, const char *path); // asks, as prompt_confirm does

#endif
