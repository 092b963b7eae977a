#include "tests/bench/players/player.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { BLOCK = 8192, MAX_FILE = 1 << 22 };

int main(int argc, char **argv) {
    static uint8_t bytes[MAX_FILE];
    int16_t pairs[2 * BLOCK];
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    if (!file)
        return EXIT_FAILURE;
    void *player = player_open(bytes, fread(bytes, 1, sizeof bytes, file));
    fclose(file);
    if (!player)
        return EXIT_FAILURE;
    for (size_t left = strtoul(argv[2], NULL, 10) * PLAYER_RATE, count; left > 0; left -= count) {
        count = left < BLOCK ? left : BLOCK;
        size_t size = 2 * count * sizeof *pairs;
        if (!player_read(player, pairs, count) ||
            write(STDOUT_FILENO, pairs, size) != (ssize_t)size)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
