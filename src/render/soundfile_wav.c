#include "src/render/soundfile_wav.h"

#include "chiptrq/stream.h"

#include <math.h>
#include <string.h>

enum { SIZE = 4, CHUNK_HEADER = 8, FACT_SAMPLES = 44 }; // offsets
enum { INTEGERS = 1, FLOATS = 3, FORMAT_SIZE = 16, MIDDLE_C = 60 };

static uint32_t value_size(render_depth depth) {
    return 2 + (uint32_t)depth;
}

static void set_le32(ctq_buffer *buffer, size_t offset, uint64_t value) {
    for (size_t i = 0; i < 4 && offset + i < buffer->size; i++)
        buffer->bytes[offset + i] = (uint8_t)(value >> 8 * i);
}

static void put_chunk(ctq_buffer *out, const char *name, size_t size) {
    buffer_put(out, name, strlen(name));
    buffer_le32(out, (uint32_t)size);
}

// With its terminator, and padded to an even size.
static void put_tag(ctq_buffer *out, const char *name, const char *text) {
    size_t length = strlen(text);
    if (length == 0)
        return;
    put_chunk(out, name, length + 2 - length % 2);
    buffer_put(out, text, length);
    buffer_put(out, "\0", 2 - length % 2);
}

static void put_tags(ctq_buffer *out, const soundfile_spec *spec) {
    size_t start = out->size;
    put_chunk(out, "LIST", 0);
    buffer_put(out, "INFO", 4);
    put_tag(out, "INAM", spec->title);
    put_tag(out, "IART", spec->author);
    set_le32(out, start + SIZE, out->size - start - CHUNK_HEADER);
}

// The zeros say: no maker, no detuning, and a loop that runs forward for ever.
static void put_loop(ctq_buffer *out, const soundfile_spec *spec) {
    enum { PERIOD = 2, NOTE, LOOPS = 7, FIRST = 11, LAST, WORDS = 15 };
    const uint64_t words[WORDS] = {[PERIOD] = CTQ_SECOND / spec->rate,
                                   [NOTE] = MIDDLE_C,
                                   [LOOPS] = 1,
                                   [FIRST] = spec->loop_start,
                                   [LAST] = spec->loop_start + spec->loop_length - 1};
    put_chunk(out, "smpl", 4 * (size_t)WORDS);
    for (size_t i = 0; i < WORDS; i++)
        buffer_le32(out, (uint32_t)words[i]);
}

void wav_header(ctq_buffer *out, const soundfile_spec *spec) {
    const uint32_t sample_size = spec->channels * value_size(spec->depth);
    put_chunk(out, "RIFF", 0);
    buffer_put(out, "WAVE", 4);
    put_chunk(out, "fmt ", FORMAT_SIZE);
    buffer_le16(out, spec->depth == RENDER_FLOAT ? FLOATS : INTEGERS);
    buffer_le16(out, spec->channels);
    buffer_le32(out, spec->rate);
    buffer_le32(out, spec->rate * sample_size);
    buffer_le16(out, sample_size);
    buffer_le16(out, 8 * value_size(spec->depth));
    if (spec->depth == RENDER_FLOAT) {
        put_chunk(out, "fact", 4);
        buffer_le32(out, 0);
    }
    if (spec->title[0] || spec->author[0])
        put_tags(out, spec);
    if (spec->loop_length)
        put_loop(out, spec);
    put_chunk(out, "data", 0);
}

// Readers take the largest size to mean "until the end".
void wav_set_length(ctq_buffer *header, const soundfile_spec *spec) {
    const uint64_t size = spec->samples * spec->channels * value_size(spec->depth);
    const uint64_t whole = header->size - CHUNK_HEADER + size + size % 2;
    set_le32(header, SIZE, spec->is_exact ? whole : UINT32_MAX);
    set_le32(header, header->size - CHUNK_HEADER + SIZE, spec->is_exact ? size : UINT32_MAX);
    if (spec->depth == RENDER_FLOAT)
        set_le32(header, FACT_SAMPLES, spec->is_exact ? spec->samples : UINT32_MAX);
}

size_t wav_encode(const float *values, size_t count, render_depth depth, uint8_t *out) {
    const size_t size = value_size(depth);
    for (size_t i = 0; i < count; i++) {
        uint32_t word;
        if (depth == RENDER_FLOAT)
            memcpy(&word, &values[i], sizeof word);
        else
            word = values[i] >= 1    ? INT32_MAX
                   : values[i] <= -1 ? (uint32_t)INT32_MIN
                                     : (uint32_t)lrintf(values[i] * 0x1p31F);
        for (size_t byte = sizeof word - size; byte < sizeof word; byte++)
            *out++ = (uint8_t)(word >> 8 * byte);
    }
    return count * size;
}

size_t wav_encode_16(int16_t *values, size_t count) {
    for (size_t i = 0; __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ && i < count; i++)
        values[i] = (int16_t)__builtin_bswap16((uint16_t)values[i]);
    return count * sizeof *values;
}
