#include "formats/psid/psid.h"

enum { LAST_VERSION = 4, MAX_SONGS = 256 };

static bool test(byte_view bytes) {
    return view_matches(bytes, 0, "PSID") || view_matches(bytes, 0, "RSID");
}

static uint32_t flags_of(byte_view header) {
    return view_be16(header, PSID_VERSION) >= 2 ? view_be16(header, PSID_FLAGS) : 0;
}

// A further SID that names no model is of the first one's.
static const char *model_of(uint32_t flags, uint32_t sid) {
    uint32_t model = flags >> (PSID_MODEL_SHIFT + 2 * sid) & 3;
    if (model == 0 && sid > 0)
        return model_of(flags, 0);
    return model == PSID_8580 ? "8580" : "6581";
}

static bool may_hold_sid(const c64_tune *tune, uint32_t address) {
    for (uint32_t i = 0; i < tune->program.rig.count; i++)
        if (tune->sids[i] == address)
            return false;
    return address % 0x20 == 0 && address > C64_FIRST_SID &&
           (address < 0xd800 || address >= 0xde00);
}

void psid_describe(c64_tune *tune, byte_view header, ctq_report *report) {
    uint32_t flags = flags_of(header);
    psid_read_text(header, PSID_TITLE, tune->program.title);
    psid_read_text(header, PSID_AUTHOR, tune->program.author);
    tune->program.region = (flags >> PSID_CLOCK_SHIFT & 3) == PSID_NTSC ? CTQ_NTSC : CTQ_PAL;
    c64_tune_set_sid(tune, 0, C64_FIRST_SID, model_of(flags, 0));
    for (uint32_t sid = 1; sid < C64_MAX_SIDS && sid + 2 <= view_be16(header, PSID_VERSION);
         sid++) {
        uint32_t address = 0xd000 | (uint32_t)view_u8(header, PSID_MORE_SIDS + sid - 1) << 4;
        if (!may_hold_sid(tune, address)) {
            if (address != 0xd000)
                ctq_note(report, "SID %u is left out: none can be at $%04X", sid + 1, address);
            break;
        }
        c64_tune_set_sid(tune, sid, (uint16_t)address, model_of(flags, sid));
    }
}

void psid_deliver(ctq_file *file, c64_tune *tune, const ctq_load_options *options,
                  ctq_report *report) {
    if (options->want_module)
        file->module = jch_unpack(tune, report);
    tune->starts_late = true; // only now: the unpacker measures the tempo by each frame
    if (file->module)
        tune->program.free(&tune->program);
    else
        file->program = &tune->program;
}

static bool check_header(byte_view bytes, ctq_report *report) {
    uint32_t version = view_be16(bytes, PSID_VERSION);
    uint32_t size = version == 1 ? PSID_FLAGS : PSID_HEADER_SIZE;
    uint32_t offset = view_be16(bytes, PSID_DATA_OFFSET);
    uint32_t songs = view_be16(bytes, PSID_SONGS);
    if (bytes.size < size)
        return ctq_fail_at(report, bytes.size, "the file ends inside its PSID header");
    if (version < 1 || version > LAST_VERSION)
        return ctq_fail_at(report, PSID_VERSION, "PSID version %u is unknown", version);
    if (offset < size || offset >= bytes.size)
        return ctq_fail_at(report, PSID_DATA_OFFSET,
                           "the tune is not at $%X, where the header says", offset);
    if (songs > MAX_SONGS)
        return ctq_fail_at(report, PSID_SONGS, "%u songs; a PSID holds at most %d", songs,
                           MAX_SONGS);
    if (flags_of(bytes) & PSID_MUS)
        return ctq_fail(report,
                        "this is Compute!'s Sidplayer (MUS) data, which has no player in it");
    if (flags_of(bytes) & PSID_BASIC && view_matches(bytes, 0, "RSID"))
        return ctq_fail(report, "this RSID is a BASIC program, and needs the C64's ROMs");
    return true;
}

static bool load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                 ctq_report *report) {
    if (!check_header(bytes, report))
        return false;
    byte_view image = view_part(bytes, view_be16(bytes, PSID_DATA_OFFSET), SIZE_MAX);
    uint16_t address = view_be16(bytes, PSID_LOAD);
    if (address == 0) {
        address = view_le16(image, 0);
        image = view_part(image, 2, SIZE_MAX);
    }
    c64_tune *tune = c64_tune_new(address, image, report);
    if (!tune)
        return false;
    psid_describe(tune, bytes, report);
    tune->real = view_matches(bytes, 0, "RSID");
    if (flags_of(bytes) & PSID_BASIC) // in a PSID, the flag for PlaySID
        ctq_note(report, "its samples are for PlaySID's extra registers, and are left out");
    tune->init = view_be16(bytes, PSID_INIT) ? view_be16(bytes, PSID_INIT) : address;
    tune->play = tune->real ? 0 : view_be16(bytes, PSID_PLAY);
    tune->timed_songs = view_be32(bytes, PSID_SPEED);
    uint32_t songs = view_be16(bytes, PSID_SONGS);
    uint32_t first = view_be16(bytes, PSID_FIRST_SONG);
    tune->program.song_count = songs ? songs : 1;
    tune->program.first_song = first >= 1 && first <= songs ? first - 1 : 0;
    psid_deliver(file, tune, options, report);
    return true;
}

static bool save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                 ctq_report *report) {
    return psid_write(file, options, 0, out, report);
}

const file_format format_psid = {
    .name = "psid",
    .title = "C64 tune (PSID or RSID)",
    .extension = "sid",
    .test = test,
    .load = load,
    .saves_programs = true,
    .save = save,
};
