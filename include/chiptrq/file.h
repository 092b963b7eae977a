// Files: bytes in memory to music, and back.
//
// A file holds a module, which can be edited, or a program (.sid, .nsf, .vgm), which can only be
// played. The format comes from the content. A file may be gzipped, or alone in a zip.

#ifndef CHIPTRQ_FILE_H
#define CHIPTRQ_FILE_H

#include "chiptrq/song.h"

CTQ_BEGIN

enum { CTQ_MAX_FILE_SIZE = 64 << 20 };

// Bytes that grow. Start from {0}; after a failed allocation `failed` stays set.
typedef struct {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
    bool failed;
} ctq_buffer;

void ctq_buffer_free(ctq_buffer *buffer);

// Music that makes its own writes. An implementation puts this first in a struct of its own.
typedef struct ctq_program ctq_program;
struct ctq_program {
    char title[CTQ_NAME_SIZE];
    char author[CTQ_NAME_SIZE];
    uint32_t song_count;
    uint32_t first_song; // the one to play unless told otherwise
    ctq_region region;   // may be changed before a song is opened
    ctq_rig rig;
    ctq_source *(*open)(const ctq_program *program, uint32_t song, ctq_report *report);
    bool (*measure)(const ctq_program *program, uint32_t song, ctq_length *length,
                    ctq_report *report);
    void (*free)(ctq_program *program);
    // Why a loader that tried could not make a module of it. Empty if none tried.
    char not_editable[CTQ_LINE_SIZE];
    const char *(*song_name)(const ctq_program *program, uint32_t song); // may be NULL
};

// A file on a disk image.
typedef struct {
    char name[CTQ_NAME_SIZE];
    char kind[CTQ_NAME_SIZE]; // "JCH work file, 21.G5"
    uint32_t size;
} ctq_member;

typedef struct {
    const char *format;   // "ctq", "ntrq", "mod"…
    ctq_module *module;   // one of these two is set,
    ctq_program *program; // unless this is a disk that was only listed
    ctq_member *members;
    uint32_t member_count;
} ctq_file;

// Start from {0}.
typedef struct {
    const char *name;   // the file's name; it only settles what the content leaves open
    const char *member; // which file of a disk image
    bool list_only;     // of a disk image with no `member`, only list the files
    bool want_module;   // try to unpack a program into a module; a note says why not
    uint32_t base;      // the address of a memory dump's first byte; 0 for the usual one,
    bool has_base;      // unless this is set
    bool as_game;       // leave a game's mistakes in its music
    // Of a damaged .ctq, load what is undamaged: the notes list the rest, and `lost` is set.
    // Without it the load fails, and sets `lost` if this would give a song.
    bool salvage;
    bool skip_proof; // trust a work file's driver, without playing it beside the file's own code
} ctq_load_options;

// `options` may be NULL. The bytes are not needed afterwards. On failure `file` is left empty.
bool ctq_file_load(ctq_file *file, const void *bytes, size_t size, const ctq_load_options *options,
                   ctq_report *report);
void ctq_file_free(ctq_file *file); // frees what it holds

// Start from {0}.
typedef struct {
    bool one_song; // without it, all songs where the format holds them, else the first
    uint32_t song;
    const char *member; // in a disk image, the file to replace
    // The file that is being saved over, if any: a disk keeps its other files, and a work file
    // its player.
    const uint8_t *existing;
    size_t existing_size;
} ctq_save_options;

// `extension` picks the format: "ctq", "sav", "nsf"… When the format cannot hold the music,
// nothing is written, and the report's notes name each thing that does not fit.
bool ctq_file_save(const ctq_file *file, const char *extension, const ctq_save_options *options,
                   ctq_buffer *out, ctq_report *report);
// The extension that saves a module back in the format it came from; NULL if there is none.
const char *ctq_file_extension(const ctq_file *file);

// The same questions for modules and programs.

const char *ctq_file_title(const ctq_file *file);
const char *ctq_file_author(const ctq_file *file);
uint32_t ctq_file_song_count(const ctq_file *file);
uint32_t ctq_file_first_song(const ctq_file *file);
bool ctq_file_has_song(const ctq_file *file, uint32_t song, ctq_report *report);
const char *ctq_file_song_name(const ctq_file *file, uint32_t song);
ctq_rig ctq_file_rig(const ctq_file *file);
void ctq_file_set_region(ctq_file *file, ctq_region region);
// Sets the model of every chip that has one of this name. False if none has.
bool ctq_file_set_model(ctq_file *file, const char *model);
bool ctq_file_length(const ctq_file *file, uint32_t song, ctq_length *length, ctq_report *report);
// The file must outlive the source.
ctq_source *ctq_file_open(const ctq_file *file, uint32_t song, ctq_report *report);

// Files built into the library, by their path in the source tree: the examples, and each
// kind's presets. A NUL follows the bytes. NULL if there is none.
const uint8_t *ctq_builtin(const char *path, size_t *size);
// A kind's presets: a module with named instruments and an empty song, for a new song to start
// from or to copy instruments out of.
ctq_module *ctq_presets(const ctq_chip_kind *kind, ctq_report *report);

CTQ_END

#endif
