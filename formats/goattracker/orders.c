// Order lists. In a .sng, a transpose and a repeat are commands before the pattern's number, and
// the list ends with a mark and the place to go on from.

#include "formats/goattracker/sng.h"

enum { REPEAT = 0xd0, LOWEST_TRANSPOSE = 0xe0, NO_TRANSPOSE = 0xf0 };

static bool is_repeat(uint8_t byte) {
    return byte >= REPEAT && byte < LOWEST_TRANSPOSE;
}

typedef struct {
    byte_view entries;
    ctq_order *order;
    int8_t transpose;
    uint16_t first_step[SNG_LIST_SIZE]; // that the pattern at each place became in the first round
} list_reader;

// Adds the steps from a place on. In the second round it stops at the first step that is as it was
// in the first, and returns that one's number.
static uint16_t read_round(list_reader *reader, size_t at, bool second) {
    ctq_order *order = reader->order;
    for (uint8_t repeats = 0; at < reader->entries.size; at++) {
        uint8_t byte = view_u8(reader->entries, at);
        if (byte >= LOWEST_TRANSPOSE) {
            reader->transpose = (int8_t)(byte - NO_TRANSPOSE);
        } else if (is_repeat(byte)) {
            repeats = byte - REPEAT;
        } else if (second && order->steps[reader->first_step[at]].transpose == reader->transpose) {
            return reader->first_step[at];
        } else {
            reader->first_step[at] = order->length;
            order->steps[order->length++] =
                (ctq_step){.pattern = byte, .transpose = reader->transpose, .repeats = repeats};
            repeats = 0;
        }
    }
    return CTQ_NO_LOOP;
}

// Quirk, "repeat once": the packer leaves that command out, but keeps the restart's number, which
// so comes to mean a later place.
static size_t packed_restart(byte_view entries, size_t restart) {
    size_t place = restart;
    for (size_t at = 0; at <= place && at < entries.size; at++)
        place += view_u8(entries, at) == REPEAT;
    return place < entries.size ? place : restart;
}

// A transpose lasts over the list's end. Steps that it changes in the second round are added to the
// list, and the loop then starts after their first playing.
void sng_read_list(byte_view list, ctq_order *order) {
    size_t count = list.size - 3;
    list_reader reader = {.entries = view_part(list, 1, count), .order = order};
    size_t restart = packed_restart(reader.entries, view_u8(list, list.size - 1));
    order->length = 0;
    read_round(&reader, 0, false);
    uint16_t length = order->length;
    order->loop = CTQ_NO_LOOP;
    if (length == 0)
        order->steps[order->length++] = (ctq_step){.empty = true};
    if (length == 0 || restart >= count)
        return;

    // Quirk, a restart between a repeat and its pattern: the packer puts the repeat after the
    // pattern, so it is the list's last pattern that is repeated.
    uint8_t before = restart > 0 ? view_u8(reader.entries, restart - 1) : 0;
    bool repeats_last = is_repeat(before) && before > REPEAT;
    if (repeats_last) {
        ctq_step *last = &order->steps[length - 1];
        last->repeats = (uint8_t)(last->repeats + before - REPEAT);
    }
    order->loop = read_round(&reader, restart + repeats_last, true);
    if (order->loop == CTQ_NO_LOOP)
        order->loop = order->length > length ? length : length - 1;
}

bool sng_write_list(const ctq_order *order, ctq_buffer *out) {
    size_t start = out->size;
    size_t restart = 0;
    bool fits = true;
    buffer_u8(out, 0);
    for (uint32_t i = 0; i < order->length; i++) {
        ctq_step step = order->steps[i];
        bool transposes = step.transpose != (i > 0 ? order->steps[i - 1].transpose : 0);
        if (i == order->loop) {
            restart = out->size - start - 1;
            transposes |= step.transpose != order->steps[order->length - 1].transpose;
        }
        int32_t command = NO_TRANSPOSE + step.transpose;
        fits &= command >= LOWEST_TRANSPOSE && command < SNG_END;
        if (transposes)
            buffer_u8(out, (uint8_t)command);
        for (int32_t left = step.repeats; left >= 0; left -= SNG_MOST_REPEATS + 1) {
            if (left > 0)
                buffer_u8(out,
                          REPEAT + (left < SNG_MOST_REPEATS ? (uint32_t)left : SNG_MOST_REPEATS));
            buffer_u8(out, step.pattern);
        }
    }
    buffer_u8(out, SNG_END);
    buffer_u8(out, (uint8_t)restart);
    if (!out->failed)
        out->bytes[start] = (uint8_t)(out->size - start - 2);
    return fits;
}
