// A file format, and the list of them.

#ifndef FORMATS_FORMAT_H
#define FORMATS_FORMAT_H

#include "chiptrq/file.h"
#include "lib/base/bytes.h"

typedef struct {
    const char *name;      // "ntrq"
    const char *title;     // "NTRQ save"
    const char *extension; // that picks it for saving: "sav"
    bool saves_programs;   // `save` takes a file with no module too

    // These two are NULL in a format that is only written. `test` says whether the bytes claim
    // to be of this format; `load` then says what is wrong with them, if anything. What it has
    // put in `file` is freed for it on failure, and a module is checked for it on success.
    bool (*test)(byte_view bytes);
    bool (*load)(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                 ctq_report *report);
    // NULL in a format that is only read. `out->failed` is checked for it.
    bool (*save)(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                 ctq_report *report);
    // Of formats with one extension, the first that does not decline a file saves it. May be NULL.
    bool (*declines)(const ctq_file *file, const ctq_save_options *options);
    bool plain_steps; // `save` gets a module with no empty or repeated steps
} file_format;

// In the order in which they are tried: sure signatures first.
#define FILE_FORMATS(X)       \
    X(format_ctq)             \
    X(format_famitracker)     \
    X(format_fti)             \
    X(format_ntrq)            \
    X(format_psid)            \
    X(format_nsf)             \
    X(format_vgm)             \
    X(format_vgz)             \
    X(format_sng)             \
    X(format_goat_instrument) \
    X(format_jch)             \
    X(format_trk)             \
    X(format_tr2)             \
    X(format_mod)             \
    X(format_d64)             \
    X(format_prg)             \
    X(format_flashback)       \
    X(format_soundtracker)    \
    X(format_midi)

#define DECLARE_FORMAT(name) extern const file_format name;
FILE_FORMATS(DECLARE_FORMAT)
#undef DECLARE_FORMAT

const file_format *format_at(uint32_t index); // NULL past the last
bool format_is_written(const char *extension);
bool format_refuse_extension(const char *extension, ctq_report *report); // names those that are
bool format_takes_programs(const char *extension);

// For a writer: notes one thing that the format cannot hold, and is false. The writer goes on, so
// that one try names them all: `fits = format_misfit(report, "song %u is too long", song);`
#define format_misfit(report, ...) (ctq_note(report, __VA_ARGS__), false)

// For a loader that could make no module of a program: keeps the reason, and notes it.
void format_not_editable(ctq_program *program, const char *reason, ctq_report *report);
// What a loader has attached to the module under this name; empty if nothing.
byte_view attachment_view(const ctq_module *module, const char *name);

// Appends the bytes, gzipped. The same bytes always give the same result.
bool format_gzip(byte_view bytes, ctq_buffer *out, ctq_report *report);

#endif
