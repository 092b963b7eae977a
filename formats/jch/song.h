// What a work file and a packed tune have in common, on the way to a module.

#ifndef FORMATS_JCH_SONG_H
#define FORMATS_JCH_SONG_H

#include "formats/jch/player.h"
#include "formats/machines/c64.h"

// The bytes of a sequence.
enum {
    JCH_REST = 0x00,
    JCH_HOLD = 0x7e,
    JCH_END_OF_SEQUENCE = 0x7f,
    JCH_PLAIN = 0x80, // this and the next have, in a packed tune, the rows to wait added
    JCH_TIE = 0x90,
    JCH_INSTRUMENT = 0xa0,
    JCH_SUPER = 0xc0,
};

// The bytes of an order list.
enum { JCH_NO_TRANSPOSE = 0x80, JCH_STOP = 0xfe, JCH_LOOP = 0xff };

// Cells (cells.c).

// Puts a byte from JCH_PLAIN up in the cell, or the note byte that follows.
void jch_read_prefix(ctq_cell *cell, uint8_t byte);
void jch_read_note(ctq_cell *cell, uint8_t byte);
int8_t jch_read_transpose(uint32_t byte);

typedef enum { JCH_GATE_UNKNOWN, JCH_GATE_OPEN, JCH_GATE_SHUT } jch_gate;

jch_gate jch_gate_after(jch_gate before, ctq_cell cell, jch_manner manner);
// Takes out the rests and holds that change nothing, so that patterns read as a tracker's do.
void jch_thin_out(ctq_module *module, jch_manner manner);
// Takes the commands that run this super row out of the patterns.
void jch_drop_super(ctq_module *module, uint32_t row);

// Tables (tables.c). They are found by the names in player.h.

// Where a table's value lies in memory; false if the player has no such table.
bool jch_table_address(const jch_code *code, const ctq_chip_kind *kind, uint32_t table,
                       uint32_t row, uint32_t field, uint32_t *address);
// Where the next thing above `start` begins, which is as far as a table there can go.
uint32_t jch_table_end(const jch_code *code, uint32_t start);
// Reads every table whole, with the tuning and the fine tunes.
void jch_read_tables(const jch_code *code, ctq_module *module);
// Takes the pitches past B-7 from whatever follows the player's frequencies, as it would.
void jch_read_high_note_sources(const jch_code *code, const jch_high_note_source *sources,
                                ctq_module *module);
// A packed tune's tables are cut short. Clears what was read past their ends, unless it is played.
void jch_trim_tables(const jch_code *code, ctq_module *module);

// Speeds (speeds.c).

// Points the song at rows of the speed table that hold these. `used` counts the rows given out.
bool jch_give_speeds(ctq_module *module, ctq_song *song, jch_speeds speeds, uint32_t *used,
                     ctq_report *report);
// The reverse. None if one is fractional, or the song does not come back to its first soon enough.
jch_speeds jch_speeds_of(const ctq_module *module, const ctq_song *song);

// Running a tune up to its first row (probe.c).

typedef struct {
    const jch_player *player;
    jch_code code;       // on `memory`
    uint32_t idle_calls; // before the one that is the driver's first frame
    uint32_t calls;      // to a frame
    uint32_t call_time;
    uint8_t memory[CODE_MEMORY_SIZE]; // as those idle calls leave it
} jch_probe;

// Runs the song's set-up, and finds out which player it has. False if none that we know.
bool jch_probe_song(jch_probe *probe, const c64_tune *tune, uint32_t song, ctq_report *report);
// Fills in the leftovers and the settings, once the tables are read.
jch_manner jch_read_build(jch_probe *probe, ctq_module *module);

// The proof (proof.c).

// Whether the module's song makes a SID do what the program's song `own_song` does, `lead` calls
// sooner: all through, and again round its loop. If not, the report has the first difference.
bool jch_prove(const ctq_program *program, uint32_t own_song, const ctq_module *module,
               uint32_t song, uint32_t lead, ctq_report *report);

#endif
