// A version of NewPlayer, as the file formats know it. Each has a file of its own, and a line in
// JCH_PLAYERS.
//
// A player's signature (see code.h) must find these names:
//
//     instruments wave_notes wave_forms super pitches     tables; also, where it has them,
//                                                         pulse filter fine_tunes
//     sequences_low sequences_high                        the sequences' addresses
//     order_low order_high restart_low restart_high       each voice's place, and where it loops to
//     clock                                               counts a row's frames down
//
// and may find `speed` (the song's), `enabled` (0 for a voice that is left out) and
// `next_transpose` (twice that of a list that starts without one).

#ifndef FORMATS_JCH_PLAYER_H
#define FORMATS_JCH_PLAYER_H

#include "drivers/newplayer/tables.h"
#include "formats/jch/code.h"

enum { JCH_VERSION_SIZE = 5, JCH_MAX_SPEEDS = 4 };

// The rows' lengths in frames, less one, in the order that a song goes round them.
typedef struct {
    uint8_t values[JCH_MAX_SPEEDS];
    uint32_t count;
} jch_speeds;

// A variable that set-up does not clear.
typedef struct {
    np_leftover item;
    const char *name;
    const char *high;  // of its high byte, or NULL
    const char *needs; // it matters only if this variable is not 0; or NULL
    uint8_t divisor;   // 8 for an instrument, 2 for a transpose; 0 for none
} jch_leftover;

// A variable just past the frequency table, which a note above B-7 reads as its frequency.
typedef struct {
    np_high_note_source variable;
    const char *name;
} jch_high_note_source;

// What FE in an order list does.
typedef enum {
    JCH_STOPS_VOICE, // as the voice takes its last event
    JCH_STOPS_SONG,  // at the first event, in any voice, after that one
    JCH_NEVER_STOPS,
} jch_stop;

// How a build reads its order lists and sequences.
typedef struct {
    jch_stop stop;
    bool every_event_counts; // a rest or hold that changes no gate is still not an empty row
    bool tie_keeps_gate;     // a tied note does not open it
} jch_manner;

typedef struct {
    const char *version; // as a work file has it: "20.G4"
    const ctq_chip_kind *kind;
    jch_manner manner;
    bool no_voice_tuning; // it has no fine tune for each voice

    // The speeds of a song, from the byte in its start-up data and from the tables.
    jch_speeds (*speeds)(const ctq_module *module, uint8_t speed);
    // The reverse, which may change the tables. False if the player cannot go at these speeds.
    bool (*set_speeds)(ctq_module *module, jch_speeds speeds, uint8_t *speed);
    // The calls a frame that a work file's tables ask for, and the reverse. NULL: always one.
    uint8_t (*calls)(const ctq_module *module);
    void (*set_calls)(ctq_module *module, uint8_t calls);
    // Once the songs have their speeds and calls, stops the tables from overruling them; and the
    // reverse, for what the tables have come to say since. Both may be NULL.
    void (*free_clock)(ctq_module *module);
    void (*take_clock)(ctq_module *module);
    uint8_t manual_setting; // one that is 1 in a work file whose code is unknown; 0 if none is

    // The rest is for a version whose code is known.

    // Patterns that must all match; the first identifies the version. Ends with NULL.
    const char *const *signature;
    uint8_t first_clock;           // `clock` after the call that is the driver's first frame
    const jch_leftover *leftovers; // ends with NP_LEFT_NOTHING
    const jch_high_note_source *high_note_sources; // ends with NP_HIGH_FROM_NOTHING; may be NULL
    // Identifies the build from the code as it is before that call, with the tables already read.
    // Sets the settings, and brings the tables and the manner in line with them. May be NULL.
    void (*read_build)(jch_code *code, ctq_module *module, jch_manner *manner);
    // Turns the tables back into the build's own bytes; false, with a note, if one cannot be. NULL:
    // a work file whose tables `read_build` changes only plays.
    bool (*store_tables)(jch_code *code, ctq_module *module, ctq_report *report);
    // Rewrites the module's music to suit the settings of another build, and takes over those
    // settings for which that is exact. May be NULL.
    void (*adapt)(ctq_module *module, const uint16_t *built_in);
} jch_player;

#define JCH_PLAYERS(X) \
    X(jch_player_20g4) \
    X(jch_player_21g5) \
    X(jch_player_224x) \
    X(jch_player_23fx) \
    X(jch_player_241x) \
    X(jch_player_25fx)

#define DECLARE_PLAYER(name) extern const jch_player name;
JCH_PLAYERS(DECLARE_PLAYER)
#undef DECLARE_PLAYER

extern const jch_leftover jch_leftovers_20[];

const jch_player *jch_player_at(uint32_t index); // NULL past the last
// The player of a version, or of one that differs only in its last character. NULL if none.
const jch_player *jch_player_for(const char *version);

// The values of a row of the module's one chip.
uint16_t *jch_row(const ctq_module *module, uint32_t table, uint32_t row);
// Adds a row to the leftovers, unless the value is 0.
void jch_leave(ctq_module *module, np_leftover item, uint32_t voice, uint16_t value);
uint16_t jch_left(const ctq_module *module, np_leftover item, uint32_t voice); // 0 if it has no row

#endif
