// Editing the sample under the cursor. Every place and length here is in points, and decimal.
// An edit takes the selection, or with none the whole sample.

#ifndef UI_INSTRUMENTS_WAVE_H
#define UI_INSTRUMENTS_WAVE_H

#include "src/files/sample_edit.h"
#include "src/ui/editor.h"

int wave_length(const editor *ed);
bool wave_decode(const editor *ed, sample_sound *sound); // false if memory ran out
bool wave_has_selection(const editor *ed);
sample_span wave_selection(const editor *ed);
sample_span wave_loop(const editor *ed); // empty if it has none
double wave_rate(const editor *ed);      // points a second, at the note that was last tried

// Plays the sample, and its loop a few times.
void sound_sample(editor *ed);

void select_points(editor *ed, const char *text);
void trim_sample(editor *ed);
void normalise_sample(editor *ed, const char *text);
void fade_sample(editor *ed, int in);
void reverse_sample(editor *ed);
void delete_selection(editor *ed, int unused);

// Loops the selection or the whole sample; or, with nothing selected, ends a loop that is there.
void toggle_loop(editor *ed);
// Each takes HANDLE_LOOP_START or HANDLE_LOOP_END, and snaps it if the option says so.
void set_loop_point(editor *ed, wave_handle handle, int point);
void set_loop_point_here(editor *ed, int handle);
void move_loop_point(editor *ed, wave_handle handle, int by);

void put_sample_on_key(editor *ed, const char *text);
void put_sample_on_note(editor *ed, int note, int rate);
void clear_sample_key(editor *ed, const char *text);

#endif
