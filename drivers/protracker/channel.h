// One track of the ProTracker driver: what its cells do to pitch, volume and sample.
//
// A channel only decides what its voice should do. The driver makes the register writes, and
// sees to the commands that reach beyond the track.

#ifndef DRIVERS_PROTRACKER_CHANNEL_H
#define DRIVERS_PROTRACKER_CHANNEL_H

#include "drivers/protracker/protracker.h"

// Sample n lies at n * SAMPLE_SLOT, counting from 1. Address 0 holds silence.
enum { SAMPLE_SLOT = PAULA_MEMORY_SIZE / (PAULA_SAMPLE_COUNT + 1) };

typedef struct {
    uint32_t address;
    uint32_t words; // 0 for silence
} dma_block;

// Vibrato or tremolo.
typedef struct {
    uint8_t position; // 256 to a cycle
    uint8_t speed;
    uint8_t depth;
    uint8_t shape;
} oscillator;

// The song's settings and samples, as they are in this frame.
typedef struct {
    const ctq_row *samples;
    uint16_t player;
    uint16_t range;
} channel_rules;

typedef struct {
    ctq_cell cell; // the row's, transposed
    uint32_t tick;

    uint8_t sample; // from 1; 0 for none
    uint8_t note;
    uint8_t finetune;
    uint8_t volume;
    uint16_t period;
    dma_block attack; // what a note starts with
    dma_block loop;   // what follows

    uint16_t glide_target; // 0 once it is reached
    uint8_t glide_speed;
    bool glide_up;
    bool glissando;
    uint8_t offset;
    oscillator vibrato;
    oscillator tremolo;

    // What the voice is to do in this frame.
    uint16_t heard_period;
    uint8_t heard_volume;
    dma_block heard_loop;
    bool loop_once;
    bool restart;
    dma_block restart_block;
} paula_channel;

// The first tick of a row.
void channel_start_row(paula_channel *channel, const channel_rules *rules, ctq_cell cell);
// Every other tick, the first of each repeat of a held row among them.
void channel_tick(paula_channel *channel, const channel_rules *rules);

#endif
