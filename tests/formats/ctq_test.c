#include "lib/base/text.h"
#include "tests/harness/random_song.h"

#include <ctype.h>

TEST(any_module_survives_ctq_in_one_spelling) {
    for (uint64_t seed = 3, round = 0; round < 60; round++) {
        ctq_file file = {.module = random_module(&seed)};
        ctq_buffer text = test_save(&file, "ctq");
        ctq_file back = test_load(buffer_view(&text));
        CHECK_THAT(test_same_module(file.module, back.module), "round %u", (unsigned)round);
        ctq_buffer_free(&text);
        ctq_file_free(&back);
        ctq_file_free(&file);
    }
}

static const char clean[] =
    "chiptrq 1\ntitle \"é–\"\nchip sn76489 pan -20\nsong speed 0A\norder stop\n"
    "  00 | 0A+12 00 00 00 | V0F\npattern 1:T1 0A rows 0C\n  0B  A#4 0C V0E\nend\n";

typedef enum { AS_IS, MARK, CRLF, CR, TABS, LOWER, BLANKS, UNENDED, PADDED, HABITS } habit;

static void put_character(ctq_buffer *out, uint32_t character, uint32_t unit, bool big_endian) {
    uint8_t bytes[TEXT_MAX_BYTES];
    if (unit == 1)
        buffer_put(out, bytes, text_encode(character, bytes));
    else if (unit == 2)
        (big_endian ? buffer_be16 : buffer_le16)(out, character);
    else
        (big_endian ? buffer_be32 : buffer_le32)(out, character);
}

static ctq_buffer respell(habit how, uint32_t unit, bool big_endian) {
    static const char *const line_ends[HABITS] = {
        [CRLF] = "\r\n", [CR] = "\r", [BLANKS] = " ; x\n\n# y\n"};
    ctq_buffer out = {0};
    if (how == MARK)
        put_character(&out, 0xfeff, unit, big_endian);
    for (size_t at = 0; at < sizeof clean - 1 - (how == UNENDED);) {
        uint32_t character = text_decode((const uint8_t *)clean, sizeof clean - 1, &at);
        if (how == LOWER && character < 0x80)
            character = (uint32_t)tolower((int)character);
        if (character != '\n' || !line_ends[how])
            put_character(&out, how == TABS && character == ' ' ? '\t' : character, unit,
                          big_endian);
        for (const char *end = line_ends[how]; character == '\n' && end && *end; end++)
            put_character(&out, (uint8_t)*end, unit, big_endian);
    }
    for (uint32_t i = 0; how == PADDED && i < 9; i++)
        put_character(&out, i ? 0 : 0x1a, unit, big_endian);
    return out;
}

TEST(a_ctq_loads_as_other_editors_save_it) {
    ctq_file expected = test_load((byte_view){(const uint8_t *)clean, sizeof clean - 1});
    for (uint32_t i = 0; i < HABITS * 6; i++) {
        ctq_buffer text = respell((habit)(i / 6), 1U << i % 3, i % 6 >= 3);
        ctq_file file = test_load(buffer_view(&text));
        CHECK_THAT(test_same_module(file.module, expected.module), "variant %u", i);
        ctq_file_free(&file);
        ctq_buffer_free(&text);
    }
    ctq_file windows = test_song("title \"\xe9\x96\"\nchip sn76489");
    CHECK_TEXT(windows.module->title, expected.module->title);
    ctq_file_free(&windows);
    ctq_file_free(&expected);
}

TEST(an_error_gives_its_line_column_and_cause) {
    static const char *const cases[][2] = {
        {"chiptrq 3\n", "line 1, column 9: format version 3 needs a newer chiptrq"},
        {"chiptrq 1\nchip opl3\n", "line 2, column 6: expected the name of a chip, not 'opl3'"},
        {"chiptrq 1\ntitle \"é\" x\n", "line 2, column 11: expected the end of the line"},
        {"chiptrq 1\ntitle \"open\n", "line 2, column 7: the name has no closing quote"},
        {"chiptrq 1\nsong\n", "line 2, column 1: a chip line must come before this"},
        {"chiptrq 1\nchip sn76489\n", "line 3, column 1: the file is cut short"},
        {"chiptrq 1\nchip sn76489\nend\nend\n", "line 4, column 1: there is more after 'end'"},
        {"chiptrq 1\nchip sn76489\npattern T1 00\n 00 H-4\n", "line 4, column 5: expected a note"},
        {"chiptrq 1\nchip sn76489\npattern T1 00\n 00 C-4 .. V10\n",
         "line 4, column 13: expected the command's"},
        {"chiptrq 1\nchip sn76489\npattern T1 00\n 20 C-4\n",
         "line 4, column 2: expected a row number"},
        {"chiptrq 1\nchip sn76489\npattern T1 00\n 01\n 01\n",
         "line 5, column 2: row 01 comes after row 01"},
        {"chiptrq 1\nchip sn76489\nsong\norder loop 01\n00 0 0 0 0\n",
         "line 4, column 7: it loops to step 01"},
        {"chiptrq 1\nchip sn76489\nsong\norder\n00 0 0 0\n",
         "line 5, column 9: expected a pattern for each track"},
        {"chiptrq 1\nchip sn76489\n<<<<<<< HEAD\n", "line 3, column 1: git's conflict markers"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        ctq_file file;
        ctq_report report = {0};
        CHECK(!ctq_file_load(&file, cases[i][0], strlen(cases[i][0]), NULL, &report));
        CHECK_CONTAINS(report.error, cases[i][1]);
    }
}

TEST(a_ctq_cut_anywhere_is_refused) {
    for (size_t size = 0; size < sizeof clean - 2; size++) {
        ctq_file file;
        CHECK_THAT(!ctq_file_load(&file, clean, size, NULL, NULL), "%zu bytes loaded", size);
    }
}

TEST(a_transient_attachment_stays_out_of_the_text) {
    ctq_file file = test_song("chip sn76489\nkeep notes\n0A0B 0C");
    CHECK(ctq_module_attach(file.module, "player", (const uint8_t *)"code", 4, true));
    ctq_buffer text = test_save(&file, "ctq");
    ctq_file back = test_load(buffer_view(&text));
    CHECK(!ctq_module_attachment(back.module, "player"));
    CHECK_EQ(ctq_module_attachment(back.module, "notes")->bytes[2], 12);
    ctq_file_free(&back);
    ctq_buffer_free(&text);
    ctq_file_free(&file);
}

TEST(a_setting_that_release_1_0_0_lacks_is_written_only_in_version_2) {
    ctq_file file = test_song("chip sid-241x\ntable sid-241x settings\n00 00 02 04 1\n");
    for (uint16_t on = 0; on < 2; on++) {
        const ctq_chip_kind *kind = file.module->chips[0].kind;
        for (uint32_t t = 0; t < kind->table_count; t++)
            if (kind->tables[t].placing == CTQ_SETTINGS)
                ctq_chip_table(file.module, 0, t)->values[4] = on;
        ctq_buffer text = test_save(&file, "ctq");
        buffer_u8(&text, 0);
        CHECK_CONTAINS((char *)text.bytes, on ? "chiptrq 2\n" : "chiptrq 1\n");
        CHECK_CONTAINS((char *)text.bytes, on ? "00 | 00 02 04  1  1\n" : "00 | 00 02 04  1\n");
        ctq_buffer_free(&text);
    }
    ctq_file_free(&file);
}
