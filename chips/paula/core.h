// Paula, the Amiga's sound chip: four voices, each playing signed bytes from memory by DMA.
//
// A voice copies its location and length when its DMA is switched on, and again whenever it has
// played that many words. So what is written to them after a note has started is the note's
// loop. A new period waits for the byte in progress; a new volume is heard at once.
// Voices 0 and 3 are on the left, 1 and 2 on the right.

#ifndef CHIPS_PAULA_CORE_H
#define CHIPS_PAULA_CORE_H

enum {
    PAULA_VOICES = 4,
    PAULA_PAL_CLOCK = 3546895,
    PAULA_MEMORY_SIZE = 4 << 20,
    PAULA_FULL_VOLUME = 64,
};

// Registers hold 16 bits. Voice n's start at n * PAULA_VOICE_REGISTERS, in the hardware's order.
enum {
    PAULA_LOCATION_HIGH,
    PAULA_LOCATION_LOW,
    PAULA_LENGTH, // in words; 0 means 65,536
    PAULA_PERIOD, // cycles that a byte lasts; 0 means 65,536, or until the next period
    PAULA_VOLUME,
    // Stands in for the audio interrupt, which a stream of writes cannot answer. While it is 1,
    // the block last written is played only once, and then the word at address 0.
    PAULA_ONCE,
    PAULA_VOICE_REGISTERS = 8,

    PAULA_DMA = 0x20, // a bit for each voice to switch off or, with PAULA_DMA_SET, on
    PAULA_LED,        // 1 switches in the low-pass filter that goes with the power light
    PAULA_REGISTERS,

    PAULA_DMA_SET = 0x8000,
};

enum { PAULA_A500, PAULA_A1200 };

#endif
