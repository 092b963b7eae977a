#include "formats/psid/psid.h"

#include "chips/list.h"
#include "formats/replay/replay.h"

#include <stdlib.h>
#include <string.h>

enum { MEMORY_TOP = 0xd000, TIMED_BITS = 32 };

static const uint8_t player[] = {
#include "formats/replay/player_c64.inc"
};

static uint32_t video_cycles(const ctq_rig *rig) {
    c64_timing timing = c64_timing_of((ctq_region)rig->chips[0].region);
    return timing.line_cycles * timing.lines;
}

static uint64_t cycles_of(const ctq_rig *rig, uint32_t period) {
    uint64_t clock = c64_timing_of((ctq_region)rig->chips[0].region).clock;
    return (period * clock + CTQ_SECOND / 2) / CTQ_SECOND;
}

static bool latch_for(const ctq_rig *rig, uint32_t period, uint16_t *latch, ctq_report *report) {
    uint64_t cycles = cycles_of(rig, period);
    *latch = llabs((long long)cycles - video_cycles(rig)) <= 1 ? 0 : (uint16_t)(cycles - 1);
    if (cycles > UINT16_MAX + 1u || cycles <= UINT8_MAX + 1u)
        return ctq_fail(report, "the C64's timer cannot call the player %.1f times a second",
                        (double)CTQ_SECOND / period);
    return true;
}

static uint32_t flags_for(const ctq_rig *rig) {
    uint32_t flags = (uint32_t)(rig->chips[0].region == CTQ_PAL ? PSID_PAL : PSID_NTSC)
                     << PSID_CLOCK_SHIFT;
    for (uint32_t i = 0; i < rig->count; i++) {
        bool is_8580 = strcmp(ctq_core_model(&core_sid, rig->chips[i].model), "8580") == 0;
        flags |= (uint32_t)(is_8580 ? PSID_8580 : PSID_6581) << (PSID_MODEL_SHIFT + 2 * i);
    }
    return flags;
}

static void put_header(const ctq_file *file, const replay *packed, ctq_buffer *out) {
    uint32_t timed = 0;
    for (uint32_t song = 0; song < packed->song_count && song < TIMED_BITS; song++)
        timed |= (uint32_t)(packed->latches[song] != 0) << song;
    buffer_put(out, "PSID", 4);
    buffer_be16(out, 1 + packed->rig.count); // each later version has room for one more SID
    buffer_be16(out, PSID_HEADER_SIZE);
    buffer_be16(out, 0);
    buffer_be16(out, PSID_PLAYER + REPLAY_INIT);
    buffer_be16(out, PSID_PLAYER + REPLAY_PLAY);
    buffer_be16(out, packed->song_count);
    buffer_be16(out, packed->first_song + 1);
    buffer_be32(out, timed);
    psid_put_text(out, ctq_file_title(file));
    psid_put_text(out, ctq_file_author(file));
    psid_put_text(out, "<?>"); // the collection's word for an unknown release
    buffer_be16(out, flags_for(&packed->rig));
    buffer_be16(out, 0); // a host may put its own code wherever the tune is not
    for (uint32_t i = 1; i < C64_MAX_SIDS; i++)
        buffer_u8(out, i < packed->rig.count ? (C64_FIRST_SID + i * REPLAY_CHIP_SPAN) >> 4 : 0);
}

bool psid_write(const ctq_file *file, const ctq_save_options *options, size_t more, ctq_buffer *out,
                ctq_report *report) {
    const replay_machine machine = {
        .name = "a C64",
        .core = &core_sid,
        .max_chips = C64_MAX_SIDS,
        .player = {player, sizeof player},
        .start = PSID_PLAYER,
        .room = MEMORY_TOP - PSID_PLAYER,
        .latch = latch_for,
    };
    replay *packed = replay_new(&machine, file, options, report);
    if (!packed)
        return false;
    size_t start = out->size;
    put_header(file, packed, out);
    buffer_le16(out, PSID_PLAYER);
    buffer_put(out, packed->image.bytes, packed->image.size);
    byte_view bytes = view_part(buffer_view(out), start, SIZE_MAX);
    bool written = out->failed ? ctq_fail_memory(report)
                               : replay_note_cost(packed, &format_psid, bytes, bytes.size + more,
                                                  video_cycles(&packed->rig), report);
    if (written)
        ctq_note(report, "the tune takes $%04X-$%04zX and $FB-$FE; init is $%04X and play $%04X",
                 PSID_PLAYER, PSID_PLAYER + packed->image.size - 1, PSID_PLAYER + REPLAY_INIT,
                 PSID_PLAYER + REPLAY_PLAY);
    replay_free(packed);
    return written;
}
