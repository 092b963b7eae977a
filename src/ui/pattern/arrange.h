// Songs, their steps, and the patterns on them.

#ifndef UI_PATTERN_ARRANGE_H
#define UI_PATTERN_ARRANGE_H

#include "src/ui/editor.h"

void song_start_afresh(ctq_module *module, ctq_song *song); // one looping step, on new patterns
void song_choose(editor *ed, int song);
void song_set_pattern_length(editor *ed, int rows);
void choose_song(editor *ed, const char *text);
void add_song(editor *ed);
void delete_song(editor *ed);
enum { STEP_SAME, STEP_EMPTY, STEP_CLONED };
void add_step(editor *ed, int contents);
// Puts a free pattern, or a clone of its own, on a step. False once it has said why not.
bool step_renew_pattern(editor *ed, int track, int index, bool cloned);
void new_pattern(editor *ed);
void clone_here(editor *ed);
void choose_pattern(editor *ed, const char *text);
void nudge_pattern(editor *ed, int by);
void set_pattern_length(editor *ed, const char *text);
void resize_pattern(editor *ed, const char *text);
void loop_here(editor *ed);
void toggle_step_part(editor *ed, int part);
const char *section_name(const editor *ed); // of the last named step up to the cursor's, or ""
void name_step(editor *ed, const char *text);
void clear_data(editor *ed, const char *text);
void purge(editor *ed, const char *text);
// Gives a track of a song one pattern of its own, on every step.
void give_own_pattern(ctq_module *module, ctq_song *song, uint32_t track);

#endif
