// The JCH editor's work file: a player and its song, unpacked, with a page of pointers in front.
// Every version has the same layout.

#ifndef FORMATS_JCH_WORK_H
#define FORMATS_JCH_WORK_H

#include "formats/format.h"
#include "formats/jch/song.h"

#define WORK_ATTACHMENT "jch-work-file" // the file that a module came from

enum {
    WORK_LOAD = 0x0f00,
    WORK_VERSION = 0x0fee,
    WORK_INIT = 0x1000,
    WORK_PLAY = 0x1003,
    WORK_TITLE_SIZE = 31,

    WORK_SONGS = 31,
    WORK_SEQUENCES = 114,
    WORK_ROWS = 96,
};

// A song's start-up data: three order lists' addresses, and then these.
enum { WORK_SPEED = 6, WORK_VOICES, WORK_SLOT_SIZE };
enum {
    WORK_ALL_VOICES = 0x07,
    WORK_HAS_LOOPS = 0x80, // the next slot says where the lists loop to
};

// A sequence has a page to itself. Its address is that of two idle bytes, and the rows follow.
enum { WORK_SEQUENCE_HEADER = 2, WORK_FIRST_ROW = 2, WORK_SEQUENCE_SIZE = 0x100 };

typedef struct {
    char version[CTQ_NAME_SIZE];
    const jch_player *player; // NULL for a version that has no driver
    jch_manner manner;
    jch_code code;  // has the pointers: by player.h's names, title, start_up and list_1 to list_3
    jch_code build; // once it is read, what the player's signature found; nothing if it is unknown
    uint32_t idle_calls; // as in jch_probe
    uint32_t end;        // of what the file holds
    uint8_t memory[CODE_MEMORY_SIZE];
} work_file;

// A version, as "20.G4", or false if the bytes are no work file.
bool work_version(byte_view bytes, char version[CTQ_NAME_SIZE]);
// Free it. NULL on failure.
work_file *work_open(byte_view bytes, ctq_report *report);
// NULL on failure, and also, with `player` cleared, if the code turns out not to be its version's.
// A `literal` module has every rest and hold, and the notes above B-7, which few songs need.
ctq_module *work_read(work_file *work, bool literal, ctq_report *report);

// The file as a program. NULL on failure.
c64_tune *work_tune(const work_file *work, ctq_report *report);

void work_title(const work_file *work, char title[CTQ_NAME_SIZE]);
uint16_t work_word(const work_file *work, uint32_t address);
uint16_t work_list(const work_file *work, uint32_t voice);      // where its order lists start
uint32_t work_list_end(const work_file *work, uint32_t voice);  // and the room for them ends
uint32_t work_slot(const work_file *work, uint32_t slot);       // its address
uint16_t work_sequence(const work_file *work, uint32_t number); // likewise
// Whether the player heeds WORK_VOICES. The byte before the title tells it to.
bool work_has_voice_flags(const work_file *work);
// The slots that hold songs; returns how many.
uint32_t work_song_slots(const work_file *work, uint8_t slots[WORK_SONGS]);

bool work_save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
               ctq_report *report);
// The work file that would lend a save its player: the module's own, else the one it replaces.
byte_view work_template(const ctq_file *file, const ctq_save_options *options);

// Rearranges the patterns, which play as they did, to keep within the editor's limits if they can.
bool work_fit_patterns(ctq_module *module, jch_manner manner, ctq_report *report);
// `before` is what the file holds now: what is the same is not written again.
bool work_write_sequences(work_file *work, ctq_module *module, const ctq_module *before,
                          ctq_report *report);

#endif
