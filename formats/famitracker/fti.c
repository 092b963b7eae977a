// FamiTracker's instrument files. One loads as a module that has it as instrument 00.

#include "drivers/list.h"
#include "formats/famitracker/reader.h"
#include "formats/format.h"

#include <ctype.h>
#include <stdlib.h>

enum { MAJOR = 3, POINT, MINOR, HEADER_SIZE, FIRST_VERSION = 20 };

static void read_sequences(ft_reader *reader, ft_cursor *in, ft_instrument *instrument) {
    uint32_t count = ft_u8_within(in, 0, FT_SEQUENCE_KINDS, "the count of sequences");
    for (uint32_t kind = 0; kind < count; kind++) {
        if (ft_u8_within(in, 0, 1, "a sequence's switch") == 0)
            continue;
        ft_sequence *sequence = instrument->sequences[kind] =
            reader->sequences[instrument->type][kind];
        uint32_t length = ft_int_within(in, 0, CTQ_MAX_SEQUENCE, "a sequence's length");
        sequence->loop = ft_int(in);
        sequence->release = in->version >= 21 ? ft_int(in) : -1;
        sequence->mode = in->version >= 22 ? ft_int(in) : 0;
        sequence->values = ft_bytes(in, length);
    }
}

static void read_keys_and_samples(ft_reader *reader, ft_cursor *in, ft_instrument *instrument) {
    for (uint32_t left = ft_int_within(in, 0, STD_NOTES, "the count of keys"); left > 0; left--)
        ft_read_key(in, &instrument->keys[ft_u8_within(in, 0, STD_NOTES - 1, "a key's note")],
                    in->version >= 24);
    for (uint32_t left = ft_int_within(in, 0, APU_SAMPLES, "the count of samples"); left > 0;
         left--)
        ft_read_sample(reader, in, ft_int_within(in, 0, APU_SAMPLES - 1, "a sample's number"));
}

static bool read_instrument(ft_reader *reader) {
    const uint8_t *header = reader->bytes.bytes;
    ft_cursor in = {.bytes = reader->bytes,
                    .at = HEADER_SIZE,
                    .name = "instrument",
                    .version = 10U * (header[MAJOR] & 15) + (header[MINOR] & 15),
                    .report = reader->report};
    if (in.version < FIRST_VERSION)
        return ctq_fail(
            in.report,
            "this instrument is from before FamiTracker 0.3; save it again with a later one");
    ft_instrument *instrument = reader->instruments;
    instrument->type = (uint8_t)ft_u8_within(&in, FT_2A03, FT_TYPES - 1, "the chip");
    if (instrument->type > FT_VRC6)
        return ctq_fail(in.report,
                        "this FamiTracker instrument needs the %s, which chiptrq does not have",
                        ft_type_name(instrument->type));
    instrument->name = ft_counted_text(&in);
    read_sequences(reader, &in, instrument);
    if (instrument->type == FT_2A03)
        read_keys_and_samples(reader, &in, instrument);
    ctq_module *module = reader->module;
    if (in.failed ||
        (instrument->type == FT_VRC6 && !ctq_module_add_chip(module, &chip_vrc6, in.report)))
        return false;
    ft_name(module->title, sizeof module->title, instrument->name);
    module->songs[0]->period_pitch = true;
    return ft_fill_banks(reader) &&
           (instrument->type == FT_2A03 || ctq_module_remove_chip(module, 0, in.report));
}

static bool test(byte_view bytes) {
    return view_matches(bytes, 0, "FTI") && isdigit(view_u8(bytes, MAJOR)) &&
           view_u8(bytes, POINT) == '.' && isdigit(view_u8(bytes, MINOR));
}

static bool load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                 ctq_report *report) {
    (void)options;
    ft_reader *reader = ft_begin(file, bytes, report);
    bool good = reader ? read_instrument(reader) : ctq_fail_memory(report);
    free(reader);
    return good;
}

const file_format format_fti = {
    .name = "fti",
    .title = "FamiTracker instrument",
    .extension = "fti",
    .test = test,
    .load = load,
};
