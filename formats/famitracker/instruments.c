// A module's instruments, sequences and samples, as the file has them.

#include "formats/famitracker/reader.h"

#include <string.h>

const char *ft_type_name(uint32_t type) {
    static const char *const names[FT_TYPES] = {"",    "2A03", "VRC6",      "VRC7",
                                                "FDS", "N163", "Sunsoft 5B"};
    return names[type];
}

void ft_read_key(ft_cursor *in, ft_key *key, bool has_level) {
    key->sample = ft_u8(in);
    key->rate = ft_u8(in);
    key->level = has_level ? ft_u8(in) : KEY_NO_LEVEL;
}

static void read_keys(ft_cursor *in, ft_instrument *instrument) {
    bool listed = in->version >= 7;
    uint32_t count = listed ? ft_int_within(in, 0, STD_NOTES, "the count of keys") : STD_NOTES;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t note = listed ? ft_u8_within(in, 0, STD_NOTES - 1, "a key's note") : i;
        ft_read_key(in, &instrument->keys[note], in->version >= 6);
    }
}

static void skip_fds(ft_cursor *in) {
    enum { WAVES = 64 + 32, MODULATION = 12, POINTS_AND_MODE = 12 };
    ft_bytes(in, WAVES + MODULATION);
    for (uint32_t left = in->version > 2 ? 3 : 2; left > 0; left--)
        ft_bytes(in, ft_u8(in) + (size_t)POINTS_AND_MODE);
}

static void skip_n163_waves(ft_cursor *in) {
    size_t size = ft_int_within(in, 0, 256, "the size of a wave");
    ft_bytes(in, in->version >= 8 ? 8 : 4);
    ft_bytes(in, size * ft_int_within(in, 0, 256, "the count of waves"));
}

static void read_sequence_numbers(ft_reader *reader, ft_cursor *in, ft_instrument *instrument) {
    uint32_t count =
        ft_int_within(in, 0, FT_SEQUENCE_KINDS, "the count of an instrument's sequences");
    for (uint32_t kind = 0; kind < count; kind++) {
        bool is_on = ft_u8(in);
        uint32_t number =
            ft_u8_within(in, 0, is_on ? FT_SEQUENCES - 1 : UINT8_MAX, "a sequence's number");
        if (is_on)
            instrument->sequences[kind] = &reader->sequences[instrument->type][kind][number];
    }
}

void ft_read_instruments(ft_reader *reader, ft_cursor *in) {
    enum { VRC7_PATCH = 12 };
    for (uint32_t left = ft_int_within(in, 0, STD_INSTRUMENTS, "the count of instruments");
         left > 0; left--) {
        size_t start = in->at;
        uint32_t number = ft_int_within(in, 0, STD_INSTRUMENTS - 1, "an instrument's number");
        ft_instrument *instrument = &reader->instruments[number];
        if (instrument->type && !in->failed)
            in->failed =
                !ctq_fail_at(in->report, start, "there is a second instrument %02X", number);
        instrument->type = (uint8_t)ft_u8_within(in, FT_2A03, FT_TYPES - 1, "an instrument's chip");
        if (instrument->type == FT_VRC7)
            ft_bytes(in, VRC7_PATCH);
        else if (instrument->type == FT_FDS)
            skip_fds(in);
        else
            read_sequence_numbers(reader, in, instrument);
        if (instrument->type == FT_2A03)
            read_keys(in, instrument);
        else if (instrument->type == FT_N163)
            skip_n163_waves(in);
        instrument->name = ft_counted_text(in);
    }
}

static void read_release_and_mode(ft_cursor *in, ft_sequence *sequence) {
    sequence->release = ft_int(in);
    sequence->mode = ft_int(in);
}

// Release points and modes are with their sequences, or in version 6 after them all. Version 5 has
// them for every sequence that there could be.
void ft_read_sequences(ft_reader *reader, ft_cursor *in, uint32_t type) {
    enum { MOST = FT_SEQUENCES * FT_SEQUENCE_KINDS };
    ft_sequence *read[MOST];
    uint32_t count = ft_int_within(in, 0, MOST, "the count of sequences");
    for (uint32_t i = 0; i < count; i++) {
        uint32_t number = ft_int_within(in, 0, FT_SEQUENCES - 1, "a sequence's number");
        uint32_t kind = ft_int_within(in, 0, FT_SEQUENCE_KINDS - 1, "a sequence's kind");
        uint8_t length = ft_u8(in);
        read[i] = &reader->sequences[type][kind][number];
        *read[i] = (ft_sequence){.loop = ft_int(in), .release = -1};
        if (type >= FT_N163 || in->version == 4 || in->version == 7)
            read_release_and_mode(in, read[i]);
        read[i]->values = ft_bytes(in, length);
    }
    for (uint32_t i = 0; in->version == 5 && i < MOST; i++)
        read_release_and_mode(
            in, &reader->sequences[type][i % FT_SEQUENCE_KINDS][i / FT_SEQUENCE_KINDS]);
    for (uint32_t i = 0; in->version == 6 && i < count; i++)
        read_release_and_mode(in, read[i]);
}

// The chip plays 16n + 1 bytes, and FamiTracker fills a sample up to that.
void ft_read_sample(ft_reader *reader, ft_cursor *in, uint32_t slot) {
    enum { LARGEST = 0x7fff, FILLER = 0xaa };
    ctq_row *row = &ctq_chip_table(reader->module, 0, APU_SAMPLE_TABLE)[slot];
    ft_name(row->name, sizeof row->name, ft_counted_text(in));
    byte_view sample = ft_bytes(in, ft_int_within(in, 0, LARGEST, "a sample's size"));
    if (sample.size == 0)
        return;
    if (sample.size > APU_MAX_SAMPLE)
        ctq_note_loss(in->report, "sample %02X is cut to the %d bytes that the chip can play", slot,
                      APU_MAX_SAMPLE);
    sample = view_part(sample, 0, APU_MAX_SAMPLE);
    uint8_t bytes[APU_MAX_SAMPLE];
    memset(bytes, FILLER, sizeof bytes);
    memcpy(bytes, sample.bytes, sample.size);
    if (!ctq_row_set_sample(reader->module, row, bytes,
                            sampler_playable_size((uint32_t)sample.size)))
        in->failed = !ctq_fail_memory(in->report);
}
