#include "tests/formats/machines/tunes.h"

#include <stdio.h>

void tune_set(ctq_buffer *psid, size_t field, uint16_t value) {
    psid->bytes[field] = (uint8_t)(value >> 8);
    psid->bytes[field + 1] = (uint8_t)value;
}

ctq_buffer tune_psid(byte_view init, byte_view play) {
    ctq_buffer psid = {0};
    buffer_text(&psid, "PSID", PSID_HEADER_SIZE, 0);
    buffer_le16(&psid, TUNE_INIT);
    buffer_put(&psid, init.bytes, init.size);
    if (init.size < TUNE_PLAY - TUNE_INIT)
        buffer_extend(&psid, TUNE_PLAY - TUNE_INIT - init.size);
    buffer_put(&psid, play.bytes, play.size);
    CHECK(!psid.failed);
    tune_set(&psid, PSID_VERSION, 2);
    tune_set(&psid, PSID_DATA_OFFSET, PSID_HEADER_SIZE);
    tune_set(&psid, PSID_INIT, TUNE_INIT);
    tune_set(&psid, PSID_PLAY, TUNE_PLAY);
    tune_set(&psid, PSID_SONGS, 1);
    tune_set(&psid, PSID_FIRST_SONG, 1);
    tune_set(&psid, PSID_FLAGS, PSID_PAL << PSID_CLOCK_SHIFT);
    return psid;
}

void tune_make_real(ctq_buffer *psid) {
    psid->bytes[0] = 'R';
    tune_set(psid, PSID_PLAY, 0);
}

ctq_file tune_load(ctq_buffer *bytes) {
    ctq_file file = test_load(buffer_view(bytes));
    ctq_buffer_free(bytes);
    return file;
}

void tune_check_fails(ctq_buffer *bytes, const char *cause) {
    ctq_file file = {0};
    ctq_report report = {0};
    ctq_length length;
    CHECK(!ctq_file_load(&file, bytes->bytes, bytes->size, NULL, &report) ||
          !ctq_file_length(&file, 0, &length, &report));
    CHECK_CONTAINS(report.error, cause);
    ctq_file_free(&file);
    ctq_buffer_free(bytes);
}

tune_call tune_frame(const ctq_file *file, uint32_t song, int call) {
    ctq_report report = {0};
    ctq_source *source = ctq_file_open(file, song, &report);
    ctq_frame frame = {0};
    for (int i = -1; i <= call; i++)
        CHECK_THAT(source && source->next(source, &frame, &report) != CTQ_FAILED, "%s",
                   report.error);
    tune_call seen = {.duration = frame.duration};
    for (uint32_t i = 0; i < frame.write_count; i++) {
        size_t used = strlen(seen.writes);
        ctq_write write = frame.writes[i];
        snprintf(seen.writes + used, sizeof seen.writes - used, "%s%u:%02x=%02x", i ? " " : "",
                 write.chip, write.reg, write.value);
        if (i < sizeof seen.times / sizeof *seen.times)
            seen.times[i] = write.time;
    }
    ctq_source_free(source);
    return seen;
}
