#include "formats/goattracker/sng.h"

// GoatTracker 1's mark ends in '!'.
static bool has_mark(byte_view bytes, const char *start) {
    uint8_t version = view_u8(bytes, SNG_MARK_SIZE - 1);
    return view_matches(bytes, 0, start) && (version == '!' || (version >= '2' && version <= '9'));
}

static bool is_song(byte_view bytes) {
    return has_mark(bytes, "GTS");
}

static bool is_instrument(byte_view bytes) {
    return has_mark(bytes, "GTI");
}

const file_format format_sng = {
    .name = "goattracker",
    .title = "GoatTracker song",
    .extension = "sng",
    .test = is_song,
    .load = sng_load,
    .save = sng_save,
};

const file_format format_goat_instrument = {
    .name = "goattracker-instrument",
    .title = "GoatTracker instrument",
    .extension = "ins",
    .test = is_instrument,
    .load = sng_load_instrument,
};
