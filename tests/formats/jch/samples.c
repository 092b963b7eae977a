#include "tests/formats/jch/samples.h"

#include "drivers/newplayer/tables.h"

enum { LOAD = 0x0f00 };

size_t put_hex(uint8_t *out, const char *hex) {
    size_t count = 0;
    for (char *next; *hex; hex = next)
        out[count++] = (uint8_t)strtoul(hex, &next, 16);
    return count;
}

uint8_t *sample_at(const ctq_buffer *work_file, uint32_t address) {
    return work_file->bytes + 2 + address - LOAD;
}

static void put_word(const ctq_buffer *file, uint32_t address, uint32_t value) {
    sample_at(file, address)[0] = (uint8_t)value;
    sample_at(file, address)[1] = (uint8_t)(value >> 8);
}

static void put_player(const ctq_buffer *file, const char *version) {
    static const uint16_t pointers[] = {
        SAMPLE_PITCHES,       SAMPLE_FINE_TUNES,    SAMPLE_WAVE_NOTES,    SAMPLE_WAVE_FORMS,
        SAMPLE_FILTER,        SAMPLE_PULSE,         SAMPLE_INSTRUMENTS,   SAMPLE_LISTS,
        SAMPLE_LISTS + 0x400, SAMPLE_LISTS + 0x800, SAMPLE_SEQUENCES_LOW, SAMPLE_SEQUENCES_HIGH,
        SAMPLE_SUPER};
    put_word(file, 0x0fa4, 0x1020);
    put_word(file, 0x0fa6, SAMPLE_START_UP);
    for (uint32_t i = 0; i < sizeof pointers / sizeof pointers[0]; i++)
        put_word(file, 0x0fb8 + i * 2, pointers[i]);
    memcpy(sample_at(file, 0x0fee), version, 5);
    put_hex(sample_at(file, 0x1000), "4c 45 10 4c 40 10");
    put_hex(sample_at(file, SAMPLE_CODE), "a9 5a 8d 00 d4 60");
    for (uint32_t note = 0; note < NP_NOTES; note++)
        put_word(file, SAMPLE_PITCHES + note * 2, np_standard_pitch(note));
    for (uint8_t sequence = 0; sequence < 114; sequence++) {
        *sample_at(file, SAMPLE_SEQUENCES_LOW + sequence) = 2;
        *sample_at(file, SAMPLE_SEQUENCES_HIGH + sequence) =
            (uint8_t)((SAMPLE_SEQUENCES >> 8) + sequence);
    }
}

ctq_buffer sample_work_file(const char *version) {
    ctq_buffer file = {0};
    buffer_le16(&file, LOAD);
    CHECK(buffer_extend(&file, SAMPLE_END - LOAD));
    put_player(&file, version);
    memcpy(sample_at(&file, 0x1021), "A SAMPLE", sizeof "A SAMPLE");
    put_hex(sample_at(&file, SAMPLE_FINE_TUNES), "00 01 02");
    put_hex(sample_at(&file, SAMPLE_START_UP), "00 1b 00 1f 00 23 04 07");
    put_hex(sample_at(&file, SAMPLE_WAVE_NOTES), "00 7f 00 0c 7f");
    put_hex(sample_at(&file, SAMPLE_WAVE_FORMS), "00 00 41 41 02");
    put_hex(sample_at(&file, SAMPLE_FILTER), "44 44 00 00");
    put_hex(sample_at(&file, SAMPLE_PULSE + 4), "08 10 7f 04");
    put_hex(sample_at(&file, SAMPLE_INSTRUMENTS + 8), "02 a4 80 00 00 04 02 02");
    put_hex(sample_at(&file, SAMPLE_SUPER), "01 44 00 20");
    put_hex(sample_at(&file, SAMPLE_LISTS), "80 01 8c 01 fb 02 ff 00");
    put_hex(sample_at(&file, SAMPLE_LISTS + 0x400), "80 02 ff 00");
    put_hex(sample_at(&file, SAMPLE_LISTS + 0x800), "87 01 ff 00");
    put_hex(sample_at(&file, SAMPLE_SEQUENCES), "73 00 80 80 80 00 7f");
    put_hex(sample_at(&file, SAMPLE_SEQUENCES + 0x100),
            "73 0c 80 80 a1 30 80 7e c1 7e 90 32 80 00 80 00 80 7e 7f");
    put_hex(sample_at(&file, SAMPLE_SEQUENCES + 0x200), "73 04 80 80 a1 18 80 7e 80 00 7f");
    return file;
}

const char *load_error(byte_view bytes, const char *member, ctq_report *report) {
    ctq_file file;
    *report = (ctq_report){0};
    CHECK(!ctq_file_load(&file, bytes.bytes, bytes.size, &(ctq_load_options){.member = member},
                         report));
    return report->error;
}

void check_same_writes(const ctq_file *a, const ctq_file *b, uint32_t song, uint32_t frames) {
    test_registers *first = test_trace(a, song, 0, frames);
    test_registers *second = test_trace(b, song, 0, frames);
    for (uint32_t frame = 0; frame < frames; frame++)
        CHECK_THAT(memcmp(first[frame].value, second[frame].value, sizeof first->value) == 0,
                   "song %u differs in frame %u", song, frame);
    free(first);
    free(second);
}
