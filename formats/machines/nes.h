// An NES tune as a program: a ROM with an init and a play routine, as an NSF player runs it.

#ifndef FORMATS_MACHINES_NES_H
#define FORMATS_MACHINES_NES_H

#include "lib/base/bytes.h"

enum { NES_ROM = 0x8000, NES_BANK_SIZE = 0x1000, NES_SLOTS = 8, NES_MAX_BANKS = 256 };
enum { NES_SHORTEST_PERIOD = 500 }; // microseconds; a shorter one is taken for a mistake

enum { NES_MAX_SONGS = 255, NES_BANK_REGISTERS = 0x5ff8 };

// What a file's metadata says of a song. Times are in milliseconds, and 0 if it says nothing.
typedef struct {
    char name[CTQ_NAME_SIZE];
    uint32_t time;
    uint32_t fade;
} nes_song;

typedef struct {
    ctq_program program;
    uint16_t init;
    uint16_t play;
    uint16_t microseconds[2]; // between calls, by region; 0 for the video rate
    bool switches_banks;
    uint8_t first_banks[NES_SLOTS];
    nes_song songs[NES_MAX_SONGS];
    uint32_t bank_count;
    uint8_t rom[]; // whole banks, and a blank one for those that it lacks
} nes_tune;

// One song, on a ROM that holds the bytes from `offset` on. NULL on failure. `program.free` frees
// it.
nes_tune *nes_tune_new(ctq_region region, uint32_t offset, byte_view bytes, ctq_report *report);

// Adds the cartridge's chips that an NSF's header has bits for.
void nes_add_chips(nes_tune *tune, uint8_t bits);

uint32_t nes_video_half_cycles(ctq_region region); // in a frame

#endif
