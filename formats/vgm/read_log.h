// A VGM file's log of commands: one at a time, and played as a source of frames.

#ifndef FORMATS_VGM_READ_LOG_H
#define FORMATS_VGM_READ_LOG_H

#include "formats/vgm/chips.h"

enum { VGM_RATE = 44100, VGM_ABSENT = 0xff, VGM_PADDING = 4 };

typedef enum {
    VGM_WAIT,      // for `number` samples
    VGM_WRITE,     // `data` is the command, for the chip to read
    VGM_MEMORY,    // `data` to address `number`
    VGM_BANK,      // `data` joins the bank of samples
    VGM_BANK_COPY, // `data.size` bytes from `bank_offset` to address `number`
    VGM_FOREIGN,   // for a chip that we lack; it may wait `number` samples too
    VGM_NOTHING,
    VGM_END,
    VGM_CUT_SHORT,
    VGM_UNKNOWN,
} vgm_action;

typedef struct {
    vgm_action action;
    size_t size;
    uint32_t number;
    uint8_t kind;    // of chip: an index into the log's `kinds`
    bool second;     // of two chips of the kind
    bool ends_frame; // in a log that is `framed`
    uint32_t bank_offset;
    byte_view data;
} vgm_command;

typedef struct {
    ctq_program program;
    ctq_buffer bytes; // VGM_PADDING zeros lie past their end
    uint32_t version;
    size_t start;
    size_t loop; // 0 if it has none
    // A log whose first wait is of no time marks its own frames: that wait ends the set-up, and
    // each later one but the short ones ends a frame. Other logs are cut by `frame_samples`.
    bool framed;
    uint32_t frame_samples;
    vgm_kinds kinds;
    uint8_t kind_of_code[UINT8_MAX + 1]; // whose command it starts, or VGM_ABSENT
    ctq_buffer banks[CORE_COUNT];        // of samples, for each kind
    uint8_t variants[CORE_COUNT];        // see vgm_chip_header
    uint8_t chips[CORE_COUNT][2];        // places in the rig, or VGM_ABSENT
} vgm_log;

void vgm_read_command(const vgm_log *log, size_t offset, vgm_command *command);

// These two are for `program`.
ctq_source *vgm_open(const ctq_program *program, uint32_t song, ctq_report *report);
bool vgm_measure(const ctq_program *program, uint32_t song, ctq_length *length, ctq_report *report);

#endif
