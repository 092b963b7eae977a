// The state of NTRQ's player, shared by the files of its driver.
//
//     rows.c     a cell sets a voice up
//     driver.c   each frame steps the voices, and works out what the registers should hold
//     pitch.c    sweeps, slides, the pitch table and vibrato
//     sampler.c  the DPCM track
//     output.c   sends the registers that changed

#ifndef DRIVERS_NTRQ_PLAYER_H
#define DRIVERS_NTRQ_PLAYER_H

#include "drivers/ntrq/kit.h"
#include "drivers/ntrq/tables.h"
#include "lib/player/driver.h"

// A voice's four registers, from 4 × its number, and the two that all share.
enum { REG_CONTROL, REG_SWEEP, REG_LOW, REG_HIGH, REGS_PER_VOICE };
enum { REG_STATUS = 0x15, REG_FRAME_COUNTER = 0x17, NTRQ_REGISTERS = REG_STATUS + 1 };

enum {
    SWEEP_OFF = 0x08,    // with the negate flag, or the unit would mute low notes
    CONTROL_HELD = 0x30, // constant volume, and no length counter
    DPCM_LOOP_FLAG = 0x40,
    STATUS_TONES = 0x0f,
    STATUS_ALL = 0x1f,
    STALE = 0xff,       // put in a register's copy to force its next write
    QUIETEST_GATED = 6, // below this master volume the triangle and DPCM are silent
    ECHO_FRAMES = 32,
    NOTE_MASK = 0x7f,
};

typedef struct {
    uint8_t speed; // 0 when there is no slide
    bool pending;  // it starts in the voice's next frame
    uint8_t from, to;
    uint8_t passing; // the last note that it went by
    uint16_t step;   // this and `offset` in 256ths of a period
    uint32_t offset;
} ntrq_slide;

// A voice's place in the pitch table or the duty table.
typedef struct {
    uint8_t start, row, wait;
} table_cursor;

typedef struct {
    bool filled;
    uint8_t control, low, high;
} echo_frame;

typedef struct {
    uint8_t rows; // 0 when it is off
    uint8_t first_drop, later_drop;
    uint8_t rows_left, at;
    echo_frame frames[ECHO_FRAMES];
} ntrq_echo;

typedef struct {
    uint8_t instrument;
    uint8_t age;   // frames since the note began, up to 255
    uint8_t delay; // frames for which the voice stands still

    uint8_t note, previous_note;
    uint8_t swept_note;
    uint16_t period; // of the noise voice, its note
    ntrq_slide slide;
    table_cursor pitch, duty;

    // The effects in force, as indexes for ntrq_pitch_row; 0 for none.
    uint8_t vibrato, software_sweep, hardware_sweep;
    uint8_t vibrato_phase, sweep_frames;
    int16_t vibrato_offset;
    int8_t detune;

    ntrq_envelope envelope;
    uint8_t track_volume, note_volume, table_volume;
    bool gate_open;    // these two stand in for the triangle's envelope
    uint8_t gate_left; // frames
    ntrq_echo echo;
} ntrq_voice;

typedef struct {
    uint8_t shorten, offset;        // by commands
    uint8_t control, start, length; // of the sample that starts next
    uint8_t index[KIT_INDEX_SIZE];
    uint8_t drums[KIT_SLOTS];       // the built-in ones that the index was made with
    uint8_t memory[KIT_IMAGE_SIZE]; // as last uploaded
} ntrq_sampler;

typedef struct {
    ntrq_voice voices[NTRQ_VOICES];
    ntrq_sampler sampler;
    uint8_t wanted[NTRQ_REGISTERS];
    uint8_t sent[NTRQ_REGISTERS];
} ntrq_player;

// A voice, with all that is needed to step it.
typedef struct {
    ntrq_player *player;
    const driver_context *context;
    ctq_row *const *tables;
    uint8_t number;
    uint8_t first_register;
    ntrq_voice *voice;
    uint8_t *wanted, *sent; // its four registers
} ntrq_track;

ntrq_track ntrq_track_of(ntrq_player *player, const driver_context *context, uint32_t number);
bool ntrq_is_pulse(const ntrq_track *track);
bool ntrq_is_muted(const ntrq_track *track);
uint8_t ntrq_instrument_value(const ntrq_track *track, uint32_t field);

void ntrq_play_row(void *state, const driver_context *context, const driver_row *row);

void ntrq_start_pitch(const ntrq_track *track, uint8_t note);
void ntrq_step_pitch(const ntrq_track *track);
uint16_t ntrq_sounding_period(const ntrq_voice *voice);

void ntrq_index_kit(ntrq_sampler *sampler, const ctq_row *kit);
void ntrq_upload_kit(void *state, const driver_context *context);
void ntrq_cue_sample(const ntrq_track *track, uint8_t note);
void ntrq_step_sampler(const ntrq_track *track);

void ntrq_reset_registers(ntrq_player *player, const driver_context *context);
void ntrq_send_registers(ntrq_player *player, const driver_context *context);
void ntrq_restate_registers(void *state, const driver_context *context);

extern const ctq_driver ntrq_driver;

#endif
