// How libchiptrq says what went wrong. It never prints: a call that can fail takes a report,
// returns false or NULL, and leaves one line there for the caller to show.
//
//     ctq_report report = {0};
//     if (!ctq_file_load(&file, bytes, size, NULL, &report))
//         fprintf(stderr, "%s: %s\n", path, report.error);
//
// Every line is valid UTF-8 with no control characters, whatever the file held.

#ifndef CHIPTRQ_REPORT_H
#define CHIPTRQ_REPORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// C++ may include these headers too.
#ifdef __cplusplus
#define CTQ_BEGIN extern "C" {
#define CTQ_END }
#else
#define CTQ_BEGIN
#define CTQ_END
#endif

CTQ_BEGIN

#ifdef __GNUC__
#define CTQ_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define CTQ_PRINTF(format_at)
#endif

enum { CTQ_LINE_SIZE = 320, CTQ_MAX_NOTES = 32 };

typedef struct {
    char error[CTQ_LINE_SIZE]; // place and cause of the first failure; empty if there was none
    // Warnings after a success. After a refused save, each thing that did not fit.
    char notes[CTQ_MAX_NOTES][CTQ_LINE_SIZE];
    uint32_t note_count;
    uint32_t notes_dropped; // notes that came after the last one kept
    bool lost; // the call succeeded, but some of the music did not go in; notes say what
} ctq_report;

// These keep the first error, and return false, so that `return ctq_fail(...)` ends a function.
// `report` may be NULL here and wherever else one is taken.
CTQ_PRINTF(2) bool ctq_fail(ctq_report *report, const char *format, ...);
CTQ_PRINTF(3) bool ctq_fail_at(ctq_report *report, size_t offset, const char *format, ...);
bool ctq_fail_memory(ctq_report *report);

// Adds a note, unless the same one is there.
CTQ_PRINTF(2) void ctq_note(ctq_report *report, const char *format, ...);
// Adds a note and sets `lost`.
CTQ_PRINTF(2) void ctq_note_loss(ctq_report *report, const char *format, ...);

// Copies up to `length` bytes of text, or to its first NUL, into `out` as clean UTF-8 that fits
// `size`. Bytes that are not UTF-8 are read as Latin-1; control characters become spaces.
void ctq_clean_text(char *out, size_t size, const void *text, size_t length);

CTQ_END

#endif
