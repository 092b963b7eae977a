// Bank 0 is the replay player. The banks of lanes and of DPCM samples follow, song by song.

#include "formats/nsf/nsf.h"

#include "chips/list.h"
#include "formats/replay/replay.h"

enum { LANE_WINDOW = 0x9000, LANE_SLOTS = 3, NANOSECONDS = 1000 };

static const uint8_t player[] = {
#include "formats/replay/player_nes.inc"
};

static uint32_t microseconds_of(const replay *packed, uint32_t song) {
    return (packed->periods[song] + NANOSECONDS / 2) / NANOSECONDS;
}

static bool check_rates(const replay *packed, ctq_report *report) {
    bool fits = true;
    for (uint32_t song = 1; song < packed->song_count; song++)
        if (microseconds_of(packed, song) != microseconds_of(packed, 0))
            fits = format_misfit(report, "song %u has %.1f calls a second, and song 0 has %.1f",
                                 song, (double)CTQ_SECOND / packed->periods[song],
                                 (double)CTQ_SECOND / packed->periods[0]);
    if (!fits)
        ctq_fail(report, "an NSF plays all its songs at one rate; convert these one at a time");
    if (microseconds_of(packed, 0) > UINT16_MAX || microseconds_of(packed, 0) < NES_SHORTEST_PERIOD)
        return ctq_fail(report, "an NSF cannot call its player %.1f times a second",
                        (double)CTQ_SECOND / packed->periods[0]);
    return fits;
}

static void put_text(ctq_buffer *out, const char *text) {
    buffer_text(out, text[0] ? text : "<?>", NSF_TEXT_SIZE - 1, 0);
    buffer_u8(out, 0);
}

static void put_file(const ctq_file *file, const replay *packed, ctq_buffer *out) {
    const uint8_t banks[NES_SLOTS] = {0,
                                      1}; // any bank but 0 marks the file as one that switches them
    uint32_t expansions = 0;
    for (uint32_t chip = 0; chip < packed->rig.count; chip++)
        expansions |= packed->rig.chips[chip].core->nsf_bit;
    buffer_put(out, NSF_SIGNATURE, NSF_VERSION);
    buffer_u8(out, 1);
    buffer_u8(out, packed->song_count);
    buffer_u8(out, packed->first_song + 1);
    buffer_le16(out, NES_ROM);
    buffer_le16(out, NES_ROM + REPLAY_INIT);
    buffer_le16(out, NES_ROM + REPLAY_PLAY);
    put_text(out, ctq_file_title(file));
    put_text(out, ctq_file_author(file));
    put_text(out, "");
    buffer_le16(out, microseconds_of(packed, 0));
    buffer_put(out, banks, NES_SLOTS);
    buffer_le16(out, microseconds_of(packed, 0));
    buffer_u8(out, packed->rig.chips[0].region == CTQ_PAL ? NSF_PAL : 0);
    buffer_u8(out, expansions);
    buffer_extend(out, NSF_HEADER_SIZE - NSF_FEATURES);
    buffer_put(out, packed->image.bytes, packed->image.size);
}

bool nsf_write(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
               ctq_report *report) {
    const replay_machine machine = {
        .name = "an NSF",
        .core = &core_2a03,
        .max_chips = 1,
        .player = {player, sizeof player},
        .start = NES_ROM,
        .window = LANE_WINDOW,
        .room = LANE_SLOTS * NES_BANK_SIZE,
    };
    replay *packed = replay_new(&machine, file, options, report);
    bool written = packed && check_rates(packed, report);
    if (written) {
        size_t start = out->size;
        put_file(file, packed, out);
        byte_view bytes = view_part(buffer_view(out), start, SIZE_MAX);
        uint32_t video_cycles = nes_video_half_cycles((ctq_region)packed->rig.chips[0].region) / 2;
        written =
            out->failed || packed->image.failed
                ? ctq_fail_memory(report)
                : replay_note_cost(packed, &format_nsf, bytes, bytes.size, video_cycles, report);
    }
    replay_free(packed);
    return written;
}
