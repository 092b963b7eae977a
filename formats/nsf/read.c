#include "formats/nsf/nsf.h"

#include "lib/player/core.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { USES_IRQ = 0x10, INIT_STAYS = 0x20, NO_PLAY = 0x40, NEEDS_METADATA = 0x80 };
enum { ROM_SIZE = NES_SLOTS * NES_BANK_SIZE, CHUNK_HEAD = 8, CHUNK_NAME = 4 };
enum {
    INFO_LOAD = 0,
    INFO_INIT = 2,
    INFO_PLAY = 4,
    INFO_REGION = 6,
    INFO_EXPANSIONS,
    INFO_SONGS,
    INFO_FIRST_SONG
};
enum { FIRST_MIXED_EXPANSION = 2, MIX_ENTRY = 3 };

// What both kinds of file say.
typedef struct {
    uint16_t load, init, play;
    uint16_t microseconds[2];
    uint8_t region, expansions, features, song_count;
    uint8_t first_song; // from 0
    byte_view banks;    // empty if it switches none
    byte_view rom;
    byte_view chunks;
} nsf_parts;

static bool test(byte_view bytes) {
    return view_matches(bytes, 0, NSF_SIGNATURE) || view_matches(bytes, 0, NSFE_SIGNATURE);
}

// Chunks: a size, a name of four letters, and the data.

static bool is_chunk(byte_view chunks, size_t at) {
    return view_has(chunks, at, CHUNK_HEAD) && !view_matches(chunks, at + CHUNK_NAME, "NEND") &&
           view_has(chunks, at + CHUNK_HEAD, view_le32(chunks, at));
}

static size_t next_chunk(byte_view chunks, size_t at) {
    return at + CHUNK_HEAD + view_le32(chunks, at);
}

// Empty if there is none.
static byte_view find_chunk(byte_view chunks, const char *name) {
    for (size_t at = 0; is_chunk(chunks, at); at = next_chunk(chunks, at))
        if (view_matches(chunks, at + CHUNK_NAME, name))
            return view_part(chunks, at + CHUNK_HEAD, view_le32(chunks, at));
    return (byte_view){0};
}

// A chunk whose name starts with a capital must be understood.
static bool check_chunks(byte_view chunks, ctq_report *report) {
    static const char *const known[] = {"INFO", "DATA", "BANK", "RATE", "NSF2", "VRC7"};
    for (size_t at = 0; is_chunk(chunks, at); at = next_chunk(chunks, at)) {
        char name[CTQ_NAME_SIZE];
        view_text(chunks, at + CHUNK_NAME, 4, name);
        bool may_pass = name[0] < 'A' || name[0] > 'Z';
        for (size_t i = 0; i < sizeof known / sizeof *known; i++)
            may_pass |= strcmp(name, known[i]) == 0;
        if (!may_pass)
            return ctq_fail(report,
                            "it cannot be played without its chunk \"%s\", which is unknown", name);
    }
    return true;
}

// Reads the next of a chunk's strings. An empty one, or "<?>" for unknown, leaves `out` as it is.
static void take_string(byte_view *chunk, char out[CTQ_NAME_SIZE]) {
    size_t size = 0;
    while (view_u8(*chunk, size))
        size++;
    if (size > 0 && !view_matches(*chunk, 0, "<?>"))
        view_text(*chunk, 0, size, out);
    *chunk = view_part(*chunk, size + 1, SIZE_MAX);
}

// A time below zero is not known.
static uint32_t milliseconds_at(byte_view chunk, uint32_t song) {
    uint32_t time = view_has(chunk, 4 * song, 4) ? view_le32(chunk, 4 * song) : 0;
    return time > INT32_MAX ? 0 : time;
}

// Each entry is a device and its level in hundredths of a dB.
static void read_mix(byte_view chunk, ctq_rig *rig) {
    for (size_t at = 0; view_has(chunk, at, MIX_ENTRY); at += MIX_ENTRY) {
        double level = 100 * pow(10, (int16_t)view_le16(chunk, at + 1) / 2000.0);
        for (uint32_t chip = 1; chip < rig->count; chip++)
            if (view_u8(chunk, at) ==
                FIRST_MIXED_EXPANSION + __builtin_ctz(rig->chips[chip].core->nsf_bit))
                rig->chips[chip].level = (uint8_t)fmin(level + 0.5, CTQ_MAX_LEVEL);
    }
}

static void read_metadata(byte_view chunks, nes_tune *tune) {
    byte_view credits = find_chunk(chunks, "auth");
    take_string(&credits, tune->program.title);
    take_string(&credits, tune->program.author);
    byte_view names = find_chunk(chunks, "tlbl");
    byte_view times = find_chunk(chunks, "time");
    byte_view fades = find_chunk(chunks, "fade");
    for (uint32_t song = 0; song < tune->program.song_count; song++) {
        take_string(&names, tune->songs[song].name);
        tune->songs[song].time = milliseconds_at(times, song);
        tune->songs[song].fade = milliseconds_at(fades, song);
    }
    byte_view playlist = find_chunk(chunks, "plst");
    if (playlist.size > 0 && view_u8(playlist, 0) < tune->program.song_count)
        tune->program.first_song = view_u8(playlist, 0);
    read_mix(find_chunk(chunks, "mixe"), &tune->program.rig);
}

// The two layouts.

static bool split_nsf(byte_view bytes, nsf_parts *parts, ctq_report *report) {
    if (bytes.size <= NSF_HEADER_SIZE)
        return ctq_fail_at(report, bytes.size, "the NSF ends before its code begins");
    const bool second_version = view_u8(bytes, NSF_VERSION) == 2;
    *parts = (nsf_parts){
        .load = view_le16(bytes, NSF_LOAD),
        .init = view_le16(bytes, NSF_INIT),
        .play = view_le16(bytes, NSF_PLAY),
        .microseconds = {view_le16(bytes, NSF_NTSC_SPEED), view_le16(bytes, NSF_PAL_SPEED)},
        .region = view_u8(bytes, NSF_REGION),
        .expansions = view_u8(bytes, NSF_EXPANSIONS),
        .features = second_version ? view_u8(bytes, NSF_FEATURES) : 0,
        .song_count = view_u8(bytes, NSF_SONGS),
        .first_song = (uint8_t)(view_u8(bytes, NSF_FIRST_SONG) - 1),
        .rom = view_part(bytes, NSF_HEADER_SIZE, SIZE_MAX),
    };
    if (view_le32(bytes, NSF_BANKS) || view_le32(bytes, NSF_BANKS + 4))
        parts->banks = view_part(bytes, NSF_BANKS, NES_SLOTS);
    // Old files have rubbish in the size, so in version 1 a named chunk must follow it.
    uint32_t size = view_le32(bytes, NSF_FEATURES) >> 8;
    byte_view rest = view_part(parts->rom, size, SIZE_MAX);
    if (size > 0 && (second_version || (view_u8(rest, CHUNK_NAME) >= 'A' &&
                                        view_has(rest, CHUNK_HEAD, view_le32(rest, 0))))) {
        parts->chunks = rest;
        parts->rom = view_part(parts->rom, 0, size);
    }
    return !(parts->features & NEEDS_METADATA) || check_chunks(parts->chunks, report);
}

static bool split_nsfe(byte_view bytes, nsf_parts *parts, ctq_report *report) {
    byte_view chunks = view_part(bytes, strlen(NSFE_SIGNATURE), SIZE_MAX);
    byte_view info = find_chunk(chunks, "INFO");
    *parts = (nsf_parts){
        .load = view_le16(info, INFO_LOAD),
        .init = view_le16(info, INFO_INIT),
        .play = view_le16(info, INFO_PLAY),
        .region = view_u8(info, INFO_REGION),
        .expansions = view_u8(info, INFO_EXPANSIONS),
        .features = view_u8(find_chunk(chunks, "NSF2"), 0),
        .song_count = info.size > INFO_SONGS ? view_u8(info, INFO_SONGS) : 1,
        .first_song = view_u8(info, INFO_FIRST_SONG),
        .banks = find_chunk(chunks, "BANK"),
        .rom = find_chunk(chunks, "DATA"),
        .chunks = chunks,
    };
    if (info.size < INFO_SONGS || parts->rom.size == 0)
        return ctq_fail(report, "the NSFe's %s chunk is missing or cut short",
                        info.size < INFO_SONGS ? "INFO" : "DATA");
    return check_chunks(chunks, report);
}

// The tune.

static bool refuse_expansions(uint8_t chips, ctq_report *report) {
    static const char *const names[] = {"VRC6",      "VRC7",       "FDS",  "MMC5",
                                        "Namco 163", "Sunsoft 5B", "VT02", "an unknown one"};
    char list[CTQ_NAME_SIZE] = "";
    for (uint32_t i = 0; i < 8; i++)
        if (chips >> i & 1)
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", list[0] ? ", " : "",
                     names[i]);
    return ctq_fail(report, "this NSF needs expansion sound that chiptrq does not have: %s", list);
}

static bool check_parts(const nsf_parts *parts, ctq_report *report) {
    if (parts->features & (USES_IRQ | INIT_STAYS | NO_PLAY))
        return ctq_fail(report, "this NSF2 needs IRQs or an init routine that never returns");
    if (parts->song_count == 0)
        return ctq_fail(report, "the NSF has no songs");
    if (parts->load < NES_ROM)
        return ctq_fail(report, "the NSF loads at $%04X, below the ROM at $8000", parts->load);
    size_t end = (size_t)parts->load - NES_ROM + parts->rom.size;
    if (parts->banks.size == 0 && end > ROM_SIZE)
        return ctq_fail(report, "the tune loads at $%04X and runs %zu bytes over the top of memory",
                        parts->load, end - ROM_SIZE);
    return true;
}

// The chunk has a bit for each region that suits, and then perhaps the one that is preferred.
static ctq_region region_of(const nsf_parts *parts) {
    byte_view chunk = find_chunk(parts->chunks, "regn");
    bool pal = (parts->region & (NSF_PAL | NSF_BOTH_REGIONS)) == NSF_PAL;
    if (chunk.size > 0)
        pal = chunk.size > 1 ? view_u8(chunk, 1) != CTQ_NTSC : !(view_u8(chunk, 0) >> CTQ_NTSC & 1);
    return pal ? CTQ_PAL : CTQ_NTSC;
}

static bool load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                 ctq_report *report) {
    (void)options;
    const bool has_header = view_matches(bytes, 0, NSF_SIGNATURE);
    nsf_parts parts = {0};
    if (!(has_header ? split_nsf : split_nsfe)(bytes, &parts, report))
        return false;
    uint8_t lacking = parts.expansions;
    for (uint32_t i = 0; ctq_core_at(i); i++)
        lacking &= (uint8_t)~ctq_core_at(i)->nsf_bit;
    if (lacking ? !refuse_expansions(lacking, report) : !check_parts(&parts, report))
        return false;
    uint32_t offset = parts.load % (uint32_t)(parts.banks.size ? NES_BANK_SIZE : ROM_SIZE);
    nes_tune *tune = nes_tune_new(region_of(&parts), offset, parts.rom, report);
    if (!tune)
        return false;
    file->program = &tune->program;
    nes_add_chips(tune, parts.expansions);
    if (has_header) {
        view_text(bytes, NSF_TITLE, NSF_TEXT_SIZE, tune->program.title);
        view_text(bytes, NSF_AUTHOR, NSF_TEXT_SIZE, tune->program.author);
    }
    tune->program.song_count = parts.song_count;
    tune->program.first_song = parts.first_song < parts.song_count ? parts.first_song : 0;
    tune->init = parts.init;
    tune->play = parts.play;
    byte_view rates = find_chunk(parts.chunks, "RATE");
    for (size_t region = CTQ_NTSC; region <= CTQ_PAL; region++)
        tune->microseconds[region] = view_has(rates, 2 * region, 2) ? view_le16(rates, 2 * region)
                                                                    : parts.microseconds[region];
    tune->switches_banks = parts.banks.size > 0;
    for (uint32_t slot = 0; slot < NES_SLOTS; slot++)
        tune->first_banks[slot] = view_u8(parts.banks, slot);
    read_metadata(parts.chunks, tune);
    return true;
}

const file_format format_nsf = {
    .name = "nsf",
    .title = "NES tune (NSF)",
    .extension = "nsf",
    .test = test,
    .load = load,
    .saves_programs = true,
    .save = nsf_write,
};
