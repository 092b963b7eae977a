// What the parts of the FamiTracker reader share.
//
// A module is a row of named blocks. FamiTracker calls a song a track, a step a frame, and a track
// a channel; the names here are chiptrq's.

#ifndef FAMITRACKER_READER_H
#define FAMITRACKER_READER_H

#include "drivers/standard/dpcm.h"
#include "lib/base/bytes.h"

enum {
    FT_SONGS = 64,
    FT_TRACKS = 10, // with all the chips that chiptrq has
    FT_STEPS = 256,
    FT_PATTERNS = 256,
    FT_ROWS = 256,
    FT_SEQUENCES = 128,
    FT_GROOVES = 32,
};

// An instrument's type is the chip that it was made for.
enum { FT_2A03 = 1, FT_VRC6, FT_VRC7, FT_FDS, FT_N163, FT_5B, FT_TYPES };
enum { FT_VOLUME, FT_ARPEGGIO, FT_PITCH, FT_HIGH_PITCH, FT_DUTY, FT_SEQUENCE_KINDS };

// Reads through one block. After a fault it gives only the lowest values allowed, so that a
// caller need not ask until the end.
typedef struct {
    byte_view bytes; // the file, up to the block's end
    size_t at;
    const char *name;
    uint32_t version;
    bool failed;
    ctq_report *report;
} ft_cursor;

bool ft_has_more(const ft_cursor *in);
byte_view ft_bytes(ft_cursor *in, size_t size);
uint8_t ft_u8(ft_cursor *in);
int32_t ft_int(ft_cursor *in);
// These refuse a value outside the range, calling it `what`.
uint32_t ft_u8_within(ft_cursor *in, uint32_t lowest, uint32_t highest, const char *what);
uint32_t ft_int_within(ft_cursor *in, uint32_t lowest, uint32_t highest, const char *what);
byte_view ft_ended_text(ft_cursor *in);   // up to a NUL
byte_view ft_counted_text(ft_cursor *in); // after its length
void ft_name(char *out, size_t size, byte_view text);

typedef struct {
    byte_view values;
    int32_t loop; // these two count from 0
    int32_t release;
    int32_t mode;
    bool is_kept;
} ft_sequence;

typedef struct {
    uint8_t sample; // from 1; 0 for none
    uint8_t rate;   // and the loop's bit
    uint8_t level;
} ft_key;

typedef struct {
    uint8_t type; // 0 where there is no instrument
    byte_view name;
    ft_sequence *sequences[FT_SEQUENCE_KINDS];
    ft_key keys[STD_NOTES];
    uint16_t tracks; // a bit for each that names it
} ft_instrument;

typedef struct {
    byte_view name;
    uint8_t effect_columns[FT_TRACKS];
    uint32_t beat_rows;
    uint32_t bar_rows;
    uint32_t speed; // or the groove's number
    bool has_groove;
    uint32_t tempo;
    uint32_t rows;
    uint32_t steps;
    byte_view order;                           // a pattern for each track of each step
    uint32_t patterns[FT_TRACKS][FT_PATTERNS]; // where each is in the file; 0 if it is empty
} ft_song;

typedef struct {
    byte_view bytes;
    uint32_t version;
    ctq_module *module;
    ctq_report *report;
    uint32_t tracks;
    uint32_t rate; // as in ctq_song
    bool linear_pitch;
    uint32_t first_tempo;
    uint32_t song_count;
    ft_song songs[FT_SONGS];
    ft_cursor patterns;
    int16_t groove_rows[FT_GROOVES]; // in the speed table; -1 for none
    ft_instrument instruments[STD_INSTRUMENTS];
    ft_sequence sequences[FT_TYPES][FT_SEQUENCE_KINDS][FT_SEQUENCES];
} ft_reader;

// Makes the file's module, with one 2A03. NULL if memory ran out; else free the reader.
ft_reader *ft_begin(ctq_file *file, byte_view bytes, ctq_report *report);
// Sets a field of the settings, on each chip that has it.
void ft_set(const ft_reader *reader, uint32_t setting, uint16_t value);
// Turns on the quirks that all of FamiTracker's songs have.
void ft_set_quirks(const ft_reader *reader);

// instruments.c

void ft_read_instruments(ft_reader *reader, ft_cursor *in);
void ft_read_sequences(ft_reader *reader, ft_cursor *in, uint32_t type);
void ft_read_key(ft_cursor *in, ft_key *key, bool has_level);
void ft_read_sample(ft_reader *reader, ft_cursor *in, uint32_t slot);
const char *ft_type_name(uint32_t type);

// banks.c

// Gives each chip the instruments that were made for it, and those that its tracks play.
bool ft_fill_banks(ft_reader *reader);

// cells.c

// Reads a pattern's rows. Those past the song's length, or all if `out` is NULL, are passed over.
void ft_read_rows(ft_reader *reader, ft_cursor *in, const ft_song *song, uint32_t track,
                  ctq_cell out[FT_ROWS]);

// songs.c

void ft_read_header(ft_reader *reader, ft_cursor *in);
void ft_read_orders(ft_reader *reader, ft_cursor *in);
void ft_read_patterns(ft_reader *reader, ft_cursor *in);
void ft_read_grooves(ft_reader *reader, ft_cursor *in);
bool ft_make_songs(ft_reader *reader);
void ft_read_bookmarks(ft_reader *reader, ft_cursor *in);

#endif
