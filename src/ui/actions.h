// What the actions do. table.c gives each its name, keys and help; see `action` in keymap.h.

#ifndef UI_ACTIONS_H
#define UI_ACTIONS_H

#include "src/ui/editor.h"

// move.c: the cursor.

void move_rows(editor *ed, int by);
void move_columns(editor *ed, int by);
void move_pages(editor *ed, int by);
void move_tracks(editor *ed, int by);
void move_steps(editor *ed, int by);
void move_to_end(editor *ed, int direction);
void mark_rows(editor *ed, int by);
void mark_columns(editor *ed, int by);
void mark_here(editor *ed);
void mark_all(editor *ed);
void go_to_step(editor *ed, const char *text);
void cycle_windows(editor *ed, int by);
void go_to_window(editor *ed, int window);
void go_to_table(editor *ed, const char *text);
void follow_link(editor *ed);
void jump_back(editor *ed);
void cancel(editor *ed);
void move_on_after_entry(editor *ed);

// entry.c: typing values.

bool entry_type(editor *ed, keystroke key); // false if the key means nothing to this slot
void entry_midi(editor *ed, engine_key key);
void entry_audition(editor *ed); // sounds the cell under the cursor
void enter_gate(editor *ed, int note);
void enter_tie(editor *ed);
void enter_last(editor *ed);
void enter_value(editor *ed, const char *text);
void rub_out(editor *ed);

// piano.c: the note keys, and notes that sound as they are played.

int piano_key(const editor *ed, keystroke key); // semitones above the lowest, or -1
const char *piano_hint(const editor *ed);
// The voice's note for a pitch (semitones above C-0), moved by octaves into its range.
uint8_t piano_note(const ctq_voice *voice, int pitch, int octave);
uint8_t piano_middle_note(ctq_track track);
// Sounds a cell on a track of what the engine has, and lets go of it shortly.
void piano_sound(editor *ed, int track, ctq_cell cell, int transpose);
void piano_try(editor *ed, int pitch); // on the cursor's track and the current instrument
void piano_release(editor *ed);
void piano_describe_live(const editor *ed, char *out, size_t size);

// block.c: the marked block, or else the slot under the cursor.

void block_copy(editor *ed);
void block_cut(editor *ed);
void block_clear(editor *ed);
enum { PASTE_OVER, PASTE_MERGE, PASTE_INSERT };
void block_paste(editor *ed, int how);
void block_nudge(editor *ed, int by);
void block_nudge_far(editor *ed, int by);
void block_transpose(editor *ed, const char *text);
void block_interpolate(editor *ed);
void block_reverse(editor *ed);
void block_stretch(editor *ed, int direction);
void block_set_instrument(editor *ed, const char *text);
void block_insert_rows(editor *ed);
void block_delete_rows(editor *ed);
void block_rotate(editor *ed, const char *text);

// transport.c: playing.

enum { FROM_SONG, FROM_STEP, FROM_ROW, FROM_MARKER, ROUND_STEP };
void play_or_stop(editor *ed);
void play_from(editor *ed, int where);
void play_stop(editor *ed);
void set_marker(editor *ed);
void mute_track(editor *ed, const char *text);
void solo_track(editor *ed);
void unmute_all(editor *ed);
void choose_audio(editor *ed, const char *text);
void choose_midi(editor *ed, const char *text);

bool transport_is_playing(const editor *ed); // the song on the screen
bool track_is_heard(const editor *ed, int track);
// Like track_count and track_of, but for a program too; its tracks have no `kind`.
int transport_voice_count(const editor *ed);
ctq_track transport_voice(const editor *ed, int track);
// Gives the engine the editor's own music, or for a preview, someone else's.
bool transport_attach(editor *ed, ctq_report *report);
bool transport_lend(editor *ed, const ctq_file *guest);
void transport_settle(editor *ed); // brings the engine in line with the options

// watch.c: what is heard.

bool transport_watch(editor *ed);         // true if there is something new to draw
double transport_tempo(const editor *ed); // beats a minute, at four rows a beat

// arrange.c: songs, steps and patterns.

void song_start_afresh(ctq_module *module, ctq_song *song); // one looping step, on new patterns
void song_choose(editor *ed, int song);
void song_set_pattern_length(editor *ed, int rows);
void choose_song(editor *ed, const char *text);
void add_song(editor *ed);
void delete_song(editor *ed);
enum { STEP_SAME, STEP_EMPTY, STEP_CLONED };
void add_step(editor *ed, int contents);
void new_pattern(editor *ed);
void clone_here(editor *ed);
void choose_pattern(editor *ed, const char *text);
void nudge_pattern(editor *ed, int by);
void set_pattern_length(editor *ed, const char *text);
void resize_pattern(editor *ed, const char *text);
void loop_here(editor *ed);
void toggle_transposes(editor *ed);
void clear_data(editor *ed, const char *text);
void purge(editor *ed, const char *text);
// Gives a track of a song one pattern of its own, on every step.
void give_own_pattern(ctq_module *module, ctq_song *song, uint32_t track);

// properties.c: the module's, the song's and the chips' settings.

void set_title(editor *ed, const char *text);
void set_author(editor *ed, const char *text);
void set_song_name(editor *ed, const char *text);
void set_row_name(editor *ed, const char *text);
void set_region(editor *ed, const char *text);
void set_tempo(editor *ed, const char *text);
void set_frame_rate(editor *ed, const char *text);
void set_calls(editor *ed, const char *text);
void set_free_running(editor *ed, const char *text);

// chips.c

void add_chip(editor *ed, const char *text);
void remove_chip(editor *ed);
void set_model(editor *ed, const char *text);
void set_level(editor *ed, const char *text);
void set_pan(editor *ed, const char *text);
void set_width(editor *ed, const char *text);
void set_clock(editor *ed, const char *text);
void move_track(editor *ed, const char *text);
const ctq_chip_kind *chip_kind_named(editor *ed, const char *name); // NULL once it has said why

// instruments.c: instruments and samples.

void nudge_instrument(editor *ed, int by);
void use_row(editor *ed);
void clone_instrument(editor *ed);
// Copies an instrument into a free row, or finds it there already, and makes it the current one.
void take_instrument(editor *ed, const ctq_module *from, uint32_t chip, int instrument);
int sample_table(const editor *ed); // of the cursor's chip, or -1
// A copy of the module, with a sound file in a row of the sample table. NULL on failure.
ctq_module *module_with_sample(const editor *ed, int row, const char *path, int note,
                               ctq_report *report);
void import_sample(editor *ed, const char *text);
void import_sample_file(editor *ed, const char *path, int note);
void export_sample(editor *ed, const char *text);
void loop_sample(editor *ed, const char *text);
void load_kit(editor *ed, const char *text);
int last_sample_note(const editor *ed); // that a sound can be loaded for
// What a note of the sample table is called, and how fast it plays.
void describe_sample_note(const editor *ed, int note, char *out, size_t size);

// document.c: the song's file.

// A path that does not exist yet, or NULL, gives a new song: of `kind`, unless that is NULL.
bool document_open(editor *ed, const char *path, const ctq_chip_kind *kind, ctq_report *report);
void document_close(document *doc);
// Takes over `doc` in place of the song that is open; the engine is left with nothing.
void document_replace(editor *ed, document *doc);
bool document_stat(const char *path, struct stat *status); // of the disk, for "DISK.d64:NAME"
void document_safeguard(editor *ed);                       // has any change copied for recovery
bool document_is_foreign(const document *doc); // it is saved in a format that is not our own
// The file's path with another extension, in the working folder if it has none.
void document_sibling(const document *doc, const char *extension, char out[PROMPT_SIZE]);
void open_file(editor *ed, const char *text);
void new_file(editor *ed, const char *text);
void open_demo(editor *ed);
void recover_work(editor *ed);
void quit(editor *ed);
void quit_anyway(editor *ed);

// save.c

void save(editor *ed, const char *text);
void save_anyway(editor *ed, const char *text);
void save_and_quit(editor *ed);
void export_file(editor *ed, const char *text);
void export_song(editor *ed, const char *text);
void render_song(editor *ed, const char *text);
bool may_overwrite(editor *ed, const char *path); // asks, as prompt_confirm does

// setup.c: options, keys, colours and the terminal.

void set_option(editor *ed, const char *text);
void toggle_option(editor *ed, int option);
void nudge_octave(editor *ed, int by);
void cycle_edit_step(editor *ed);
void bind_key(editor *ed, const char *text);
void unbind_key(editor *ed, const char *text);
void set_colour(editor *ed, const char *text);
void open_command_line(editor *ed);
void repaint(editor *ed);
void suspend(editor *ed);

// jukebox.c: the play view.

// Loads the first of the settings' files from `index` on that can be played. False if none can.
bool jukebox_load(editor *ed, uint32_t index);
void jukebox_start(editor *ed);
bool jukebox_watch(editor *ed); // moves on once the song is over; true if it did
void jukebox_tell(editor *ed, ui_teller *tell);
void jukebox_pause(editor *ed);
void jukebox_seek(editor *ed, int seconds);
void jukebox_song(editor *ed, int by);
void jukebox_file(editor *ed, int by);

// The pages, in src/ui/pages.

void open_help(editor *ed, const char *text);
void open_menu(editor *ed);
void open_options(editor *ed);
void open_chips(editor *ed);
void open_chip_kinds(editor *ed, bool for_new_song);
void open_tracks(editor *ed);
void open_songs(editor *ed);
void open_patterns(editor *ed);
void open_clear_data(editor *ed);
void open_devices(editor *ed);
void open_messages(editor *ed);
void open_presets(editor *ed, const char *text);
void open_instruments_of(editor *ed, const char *text);
enum { BROWSE_SONGS, BROWSE_INSTRUMENTS, BROWSE_SAMPLES };
void open_browser(editor *ed, int purpose, const char *folder); // NULL for the song's own

#endif
