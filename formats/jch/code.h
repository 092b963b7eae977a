// Finds a player's tables and variables in its 6502 code.
//
// The packer moves everything and writes the addresses into the player's instructions. A pattern
// is a few of those instructions, with names where the addresses stand:
//
//     "de pulse_timer 10 .. bc pulse_at b9 pulse+3"
//
// Two hex digits match that byte, and `..` any byte. A name matches an address, `name+3` one that
// is three further on, and `#name` a single byte. A name that has been found must match the same
// value wherever it is used again, which ties the patterns of one player together.

#ifndef FORMATS_JCH_CODE_H
#define FORMATS_JCH_CODE_H

#include <stdbool.h>
#include <stdint.h>

enum { CODE_MEMORY_SIZE = 0x10000, CODE_MAX_NAMES = 128, CODE_NAME_SIZE = 28 };

// Start from {0}, with `memory` and `origin` set.
typedef struct {
    const uint8_t *memory; // CODE_MEMORY_SIZE bytes
    uint16_t origin;       // each search starts here, and goes round
    uint32_t count;
    struct {
        char name[CODE_NAME_SIZE];
        uint16_t value;
    } found[CODE_MAX_NAMES];
} jch_code;

// Takes the names from the first place that matches. A pattern starts with a plain byte.
bool code_find(jch_code *code, const char *pattern);
// Gives a name its value outright, unless it has one.
void code_name(jch_code *code, const char *name, uint16_t value);

bool code_has(const jch_code *code, const char *name);
// These give 0 for a name that was not found.
uint16_t code_value(const jch_code *code, const char *name);
uint8_t code_byte(const jch_code *code, const char *name, uint32_t index); // at that address
// A word whose two bytes lie in tables of their own, as the 6502 likes them.
uint16_t code_word(const jch_code *code, const char *low, const char *high, uint32_t index);

uint8_t code_peek(const jch_code *code, uint32_t address); // addresses wrap round

#endif
