// The live engine: it plays music in real time, on threads of its own, to one of four outputs: a
// sound device or a real SID, the sound link, a web page, or none (it then only keeps time).
//
// Call it from one thread. No call waits for a sound device or a network. Those that open or close
// something must be made without the song lock; the others may be made with it. A front end's loop
// is:
//
//     poll(terminal, engine_descriptor(engine));
//     engine_view view;
//     engine_look(engine, &view);
//     while (engine_next_key(engine, &key)) ...
//     draw;

#ifndef LIVE_ENGINE_H
#define LIVE_ENGINE_H

#include "chiptrq/file.h"
#include "chiptrq/sequencer.h"

typedef struct engine engine;

// Start from {0}.
typedef struct {
    // A device's name or a part of it, "none", "link:SOCKET", "web[:PORT]" or "asid:PORT". NULL
    // means the link of a `chiptrq ssh` session whenever there is one, and otherwise the default
    // device.
    const char *audio;
    const char *midi; // a port's path or name; may be NULL
    bool listen_only; // no notes will be played, so the device may have a longer, safer buffer
} engine_options;

// Returns at once, silent and with nothing to play; the device opens in the background. NULL
// for a value that makes no sense, a port that is taken, a link that is not there, or a MIDI port
// that cannot be read.
engine *engine_open(const engine_options *options, ctq_report *report);
void engine_close(engine *e);

// The song lock. Hold it to change the module that the engine has, never across terminal or file
// I/O. Reading needs no lock, since the engine changes nothing. It is recursive.
void engine_lock(engine *e);
void engine_unlock(engine *e);

// Choosing what plays. Once these return, the engine no longer uses the previous music, is stopped,
// and has no mutes. After a failure, or with NULL, it has no music.

bool engine_set_module(engine *e, const ctq_module *module, ctq_report *report);
bool engine_set_file(engine *e, const ctq_file *file, ctq_report *report); // a module or a tune

// Transport. Starting and seeking end a pause.

bool engine_start(engine *e, uint32_t song, ctq_report *report);
// For a module: plays from this row as if the song had run to there.
void engine_start_at(engine *e, uint32_t song, uint32_t track, uint32_t step, uint32_t row);
// Seeks in the song last started. A tune or a log is run up to that time in the background.
void engine_seek(engine *e, uint64_t time);
void engine_stop(engine *e);
void engine_pause(engine *e, bool paused);
void engine_loop_step(engine *e, bool on);
// The music fades over `fade` and ends at `time` into the song; 0 for no limit. The limit lasts
// until the next engine_set_module or engine_set_file.
void engine_set_limit(engine *e, uint64_t time, uint64_t fade);
// Clicks on each beat while a module plays, by its song's metre. The click takes no chip's voice.
void engine_metronome(engine *e, bool on);
// Call it just after engine_start or engine_start_at, under the same engine_lock: the song waits
// for this many bars of clicks. Cells can be played meanwhile.
void engine_count_in(engine *e, uint32_t bars);
// Plays a cell at once, whether or not the song is playing. Cells on several tracks make a chord.
void engine_play_cell(engine *e, uint32_t track, ctq_cell cell, int8_t transpose);
// Says that cells are about to be played over the song, which saves the first of them up to a
// frame.
void engine_expect_notes(engine *e, bool on);
// `voices` has a bit for each voice to mute. Tracks that the song turns off stay muted too.
void engine_mute(engine *e, uint32_t chip, uint8_t voices);

// Watching.

typedef enum {
    ENGINE_STOPPED,
    ENGINE_PLAYING,
    ENGINE_PAUSED,
    ENGINE_ENDED,  // the song's end or the limit has been heard
    ENGINE_FAILED, // see `error`
} engine_state;

typedef enum {
    ENGINE_OPENING, // not known yet
    ENGINE_AUDIBLE,
    ENGINE_WAITING, // for a listener, or for a device to come back; the clock keeps time
    ENGINE_SILENT,  // there is no device; the clock keeps time, and the engine keeps looking
    ENGINE_CLOCK,   // "none" was asked for
    ENGINE_PARTLY,  // audible, but the desk lacks one of the chips
} engine_sound;

typedef struct {
    engine_state state;
    // What is being heard now. For a tune or a log, only `playing` and `time` are set.
    ctq_position position;
    uint32_t count_in; // the beats still to be counted before the song starts, this one included
    char error[CTQ_LINE_SIZE];
    engine_sound sound;
    // Where the sound goes, or why there is none and how to get it. It fits 79 columns unless a
    // name is long. `status_changes` grows whenever it, or `address`, changes.
    char status[CTQ_LINE_SIZE];
    char address[CTQ_LINE_SIZE]; // of the web page, whose `ssh -L` line is in `status`; or empty
    uint32_t status_changes;
    bool sounding; // voices may be moving, so scopes are worth drawing
} engine_view;

// Readable when there is something new to see: at each row, about 30 times a second while
// `sounding`, on a change of state or status, and for a MIDI key. An idle engine never wakes it.
int engine_descriptor(const engine *e);
// Also clears the descriptor, unless the song lock is held.
void engine_look(engine *e, engine_view *view);

// ctq_mixer_sketch of the voice as it is being heard, on any output; zeros for a voice that is not
// there. While it is being called, the engine runs a second copy of the chips for it.
void engine_sketch(engine *e, uint32_t chip, uint32_t voice, uint32_t time, float *points,
                   uint32_t count);
float engine_level(engine *e, uint32_t chip, uint32_t voice); // 0 to 1, from a sketch

// Devices.

enum { ENGINE_MAX_DEVICES = 64 };

typedef struct {
    char name[CTQ_NAME_SIZE];
    uint32_t rate;
    bool is_default;
    bool in_use;
} engine_device;

// The devices last seen. The first call may find none yet; `status_changes` grows when the
// list has come.
uint32_t engine_devices(engine *e, engine_device devices[ENGINE_MAX_DEVICES]);
// Changes the output while the music goes on; `audio` is as in engine_options. On failure the old
// output stays.
bool engine_set_audio(engine *e, const char *audio, ctq_report *report);

// MIDI, from the port or from the keyboard at the far end of the sound link.

typedef struct {
    uint8_t channel;  // 0 to 15
    uint8_t pitch;    // semitones above C-0, as in ctq_voice.first_pitch: A-4 is 57
    uint8_t velocity; // 1 to 127, or 0 for a key let go
} engine_key;

// Keys are only queued: the front end decides what they play and enter.
bool engine_next_key(engine *e, engine_key *key);
bool engine_set_midi(engine *e, const char *port, ctq_report *report); // NULL closes it
// While on, this song follows MIDI start, stop, continue and song position, and takes a row for
// every six clocks.
void engine_sync(engine *e, bool on, uint32_t song);

#endif
