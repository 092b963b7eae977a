#include "tests/formats/machines/tunes.h"

TEST(a_packed_tune_starts_with_jumps_to_init_and_play) {
    ctq_file file = test_load(
        BYTES(WORD(0xe000), JMP(0xe006), JMP(0xe00c), POKE(0xd405, 1), RTS, POKE(0xd406, 2), RTS));
    CHECK_TEXT(file.format, "prg");
    CHECK_CONTAINS(tune_frame(&file, 0, -1).writes, "0:05=01");
    CHECK_TEXT(tune_frame(&file, 0, 0).writes, "0:06=02");
    ctq_file_free(&file);
}

TEST(a_program_starts_where_its_sys_line_says) {
    ctq_file file = test_load(BYTES(WORD(0x801), WORD(0x80c), WORD(10), 0x9e, ' ', '2', '0', '6',
                                    '2', 0, 0, 0, POKE(0xd405, 1), RTS));
    CHECK_CONTAINS(tune_frame(&file, 0, -1).writes, "0:05=01");
    ctq_file_free(&file);
}
