// The least program that can be put around a peer: `PROGRAM FILE SECONDS` writes raw 16-bit sound
// at 44,100 Hz to standard output. Each links its own library and no other.

#ifndef TESTS_BENCH_PLAYERS_PLAYER_H
#define TESTS_BENCH_PLAYERS_PLAYER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PLAYER_RATE = 44100 };

void *player_open(const uint8_t *bytes, size_t size); // NULL if the file is refused
bool player_read(void *player, int16_t *pairs, size_t count);

#endif
