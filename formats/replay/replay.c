#include "formats/replay/replay.h"

#include "formats/machines/host.h"
#include "formats/replay/packer.h"
#include "formats/replay/sample_banks.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SONGS_POINTER = 6, LANE_COUNT = 8, LANE_BASES = 9, MAX_LANES = 33 }; // in the player
enum { BANK_SIZE = 0x1000, MAX_BANKS = 256 - 4, JITTER = 50 }; // calls may be off by 1 part in this

enum { MAX_REWRITES = 32 }; // of one register in one call

typedef struct {
    const replay_machine *machine;
    const ctq_file *file;
    uint32_t first; // of the file's songs
    bool seek_exact;
    replay *packed;
    size_t directory;   // the offset of the songs' pointers
    size_t entry;       // and of the next byte of their records
    size_t excess;      // bytes that did not fit
    bool differs;       // some lane never repeats exactly
    ctq_report remarks; // on this attempt
    lane_packer packer;
    sample_banks samples;
} packing;

static bool machine_takes(const replay_machine *machine, const ctq_core *core) {
    return core->replay && (core == machine->core || core->expands == machine->core);
}

static bool check_chips(const replay_machine *machine, const ctq_rig *rig, ctq_report *report) {
    bool fits = true;
    for (uint32_t i = 0; i < rig->count; i++) {
        const ctq_core *core = rig->chips[i].core;
        uint32_t before = 0;
        for (uint32_t other = 0; other < i; other++)
            before += rig->chips[other].core == core;
        if (!machine_takes(machine, core) || before >= machine->max_chips)
            fits = format_misfit(report, "chip %u (%s) does not fit", i + 1, ctq_core_name(core));
    }
    char names[CTQ_NAME_SIZE] = "";
    for (uint32_t i = 0; ctq_core_at(i); i++)
        if (machine_takes(machine, ctq_core_at(i)))
            snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s",
                     names[0] ? ", " : "", ctq_core_at(i)->name);
    return fits || ctq_fail(report, "%s holds only %s chips, and at most %u of a kind",
                            machine->name, names, machine->max_chips);
}

// The first call may come late, and does not count.
static bool find_period(const recording *take, uint32_t song, uint32_t *period,
                        ctq_report *report) {
    uint64_t time = 0;
    for (uint32_t i = 2; i < take->frame_count; i++)
        time += recording_frame(take, i).duration;
    *period = (uint32_t)(time / (take->frame_count > 2 ? take->frame_count - 2 : 1));
    for (uint32_t i = 2; i < take->frame_count; i++)
        if (llabs((long long)recording_frame(take, i).duration - *period) > *period / JITTER)
            return ctq_fail(report, "song %u changes its rate of calls, which the player cannot",
                            song);
    return true;
}

// A sample streamed through a register needs the time of each write, which the player does not
// keep.
static bool check_for_streaming(const recording *take, uint32_t song, ctq_report *report) {
    for (uint32_t i = 1; i < take->frame_count; i++) {
        ctq_frame frame = recording_frame(take, i);
        uint8_t counts[CTQ_MAX_CHIPS][REPLAY_CHIP_SPAN] = {0};
        for (uint32_t at = 0; at < frame.write_count; at++)
            if (++counts[frame.writes[at].chip][frame.writes[at].reg % REPLAY_CHIP_SPAN] >
                MAX_REWRITES)
                return ctq_fail(
                    report,
                    "song %u streams samples through register $%02X, which the player cannot", song,
                    frame.writes[at].reg);
    }
    return true;
}

static void put_entry(packing *job, uint32_t value, uint32_t size) {
    for (uint32_t i = 0; i < size; i++)
        job->packed->image.bytes[job->entry++] = (uint8_t)(value >> 8 * i);
}

// The chips in the order in which their lanes are played. With a window, the switches of the sample
// banks come first, as the last chip of the rig.
static uint32_t chip_in_turn(const packing *job, const ctq_rig *rig, uint32_t turn) {
    return job->machine->window ? (turn + rig->count - 1) % rig->count : turn;
}

// The player, with room for the songs' records.
static bool lay_out(packing *job, ctq_report *report) {
    const replay_machine *machine = job->machine;
    replay *packed = job->packed;
    ctq_rig rig = packed->rig;
    if (machine->window)
        rig.chips[rig.count++].core = &sample_bank_switches;
    uint32_t lanes = 0;
    for (uint32_t chip = 0; chip < rig.count; chip++)
        lanes += rig.chips[chip].core->replay->lane_count;
    if (lanes > MAX_LANES)
        return ctq_fail(report, "the chips need %u lanes; the player has %d", lanes, MAX_LANES);
    job->directory = view_le16(machine->player, SONGS_POINTER) - (size_t)machine->start;
    size_t size = job->directory + packed->song_count * (4 + 3 * lanes);
    if (machine->window && size > BANK_SIZE)
        return ctq_fail(report, "the list of songs does not fit by %zu bytes", size - BANK_SIZE);
    packed->image.size = 0;
    uint8_t *bytes = buffer_extend(&packed->image, machine->window ? BANK_SIZE : size);
    if (!bytes)
        return ctq_fail_memory(report);
    memcpy(bytes, machine->player.bytes, machine->player.size);
    bytes[LANE_COUNT] = (uint8_t)lanes;
    uint8_t *base = bytes + LANE_BASES;
    for (uint32_t turn = 0; turn < rig.count; turn++) {
        const ctq_core *core = rig.chips[chip_in_turn(job, &rig, turn)].core;
        for (uint32_t i = 0; i < core->replay->lane_count; i++, base++) {
            uint16_t address = core_address_of(core, core->replay->lanes[i].base);
            if (machine->window)
                base[MAX_LANES] = (uint8_t)(address >> 8);
            *base =
                (uint8_t)(machine->window ? address
                                          : turn * REPLAY_CHIP_SPAN + core->replay->lanes[i].base);
        }
    }
    job->samples.count = 0;
    job->entry = job->directory + 2 * packed->song_count;
    job->packer.address = machine->window ? machine->window : machine->start + (uint32_t)size;
    return true;
}

static void flush_packer(packing *job, size_t size) {
    buffer_put(&job->packed->image, job->packer.bytes.bytes, size);
    if (job->machine->window)
        buffer_extend(&job->packed->image, (BANK_SIZE - size % BANK_SIZE) % BANK_SIZE);
    packer_clear(&job->packer);
}

// An address, and the bank to switch in for it: three bytes in the image.
typedef uint32_t far_address;
enum { FAR_SIZE = 3 };

// Packs a lane, or a part of one, in a fresh window if it must. Leaves `start` 0 if it is too large
// for any.
static bool add_lane(packing *job, const lane *cut, far_address *start) {
    const uint32_t bank = (uint32_t)(job->packed->image.size / BANK_SIZE);
    const size_t offset = job->packer.bytes.size;
    if (!packer_add(&job->packer, cut))
        return false;
    if (job->machine->window)
        buffer_u8(&job->packer.bytes, bank); // for its GO_TO
    if (job->machine->window && job->packer.bytes.size > job->machine->room) {
        flush_packer(job, offset);
        *start = 0;
        return offset == 0 || add_lane(job, cut, start);
    }
    *start = bank << 16 | (uint16_t)(job->packer.address + offset);
    return !job->packer.bytes.failed;
}

// `link` is an offset in the image, or past its end in what the packer has still to add to it.
static void set_link(packing *job, size_t link, far_address target) {
    ctq_buffer *image = &job->packed->image;
    uint8_t *bytes =
        link < image->size ? image->bytes + link : job->packer.bytes.bytes + (link - image->size);
    for (uint32_t i = 0; i < FAR_SIZE && !image->failed; i++)
        bytes[i] = (uint8_t)(target >> 8 * i);
}

// Packs a lane that is too large for a window in parts, each of which goes on to the next.
static bool add_in_parts(packing *job, const lane *cut, size_t link) {
    const uint32_t end = cut->loop.start + cut->loop.period;
    far_address loop = 0;
    for (uint32_t from = 0, size = end / 2; from < end;) {
        const uint32_t limit = from < cut->loop.start ? cut->loop.start : end;
        const uint32_t to = limit - from < size ? limit : from + size;
        lane part;
        far_address start = 0;
        bool added = lane_part(cut, from, to, &part) && add_lane(job, &part, &start);
        lane_free(&part);
        if (!added || job->packed->image.failed)
            return false;
        if (!start) {
            size = (to - from) / 2; // never 0, since one frame always fits
            continue;
        }
        set_link(job, link, start);
        link = job->packed->image.size + job->packer.bytes.size - FAR_SIZE;
        loop = from == cut->loop.start ? start : loop;
        from = to;
    }
    set_link(job, link, loop);
    return true;
}

static bool place_lane(packing *job, const lane *cut, ctq_report *report) {
    far_address start = 0;
    if (!add_lane(job, cut, &start))
        return ctq_fail_memory(report);
    put_entry(job, start, FAR_SIZE);
    return start || !job->machine->window || add_in_parts(job, cut, job->entry - FAR_SIZE) ||
           ctq_fail_memory(report);
}

static bool pack_lanes(packing *job, uint32_t song, const recording *take, uint32_t chip,
                       ctq_report *report) {
    const core_replay *rules = take->rig.chips[chip].core->replay;
    bool named = false; // a control lane takes other lanes' writes, so it is blamed only alone
    for (uint32_t i = 0; i < rules->lane_count; i++) {
        lane cut;
        bool placed = lane_cut(&cut, take, chip, &rules->lanes[i], job->seek_exact, report) &&
                      place_lane(job, &cut, report);
        lane_free(&cut);
        if (!placed)
            return false;
        if (!cut.exact && job->seek_exact && take->length.ending == CTQ_LOOPS &&
            !(named && cut.kind->type == LANE_CONTROL)) {
            ctq_note(&job->remarks, "song %u: %s differs on every pass", job->first + song,
                     cut.kind->name);
            named = job->differs = true;
        }
        if (job->packed->frames[song] < cut.loop.start + cut.loop.period + 1)
            job->packed->frames[song] = cut.loop.start + cut.loop.period + 1;
    }
    return true;
}

// The lanes so far go first, since they have been told their banks.
static bool place_samples(packing *job, recording *take, ctq_report *report) {
    if (!job->machine->window)
        return true;
    if (recording_has_samples(take))
        flush_packer(job, job->packer.bytes.size);
    return sample_banks_place(&job->samples, take, &job->packed->image) || ctq_fail_memory(report);
}

static bool pack_song(packing *job, uint32_t song, ctq_report *report) {
    const replay_machine *machine = job->machine;
    replay *packed = job->packed;
    recording *take = recording_new(job->file, job->first + song, report);
    if (take && take->uneven)
        recording_explain_unevenness(job->first + song, &job->remarks);
    bool done = take && check_for_streaming(take, job->first + song, report) &&
                find_period(take, job->first + song, &packed->periods[song], report) &&
                (!machine->latch || machine->latch(&take->rig, packed->periods[song],
                                                   &packed->latches[song], report)) &&
                place_samples(job, take, report);
    if (done) {
        size_t record = job->entry;
        job->entry = job->directory + 2 * song;
        put_entry(job, machine->start + (uint32_t)record, 2);
        job->entry = record;
        put_entry(job, packed->latches[song], 2);
        memcpy(packed->rig.chips, take->rig.chips, packed->rig.count * sizeof(ctq_wiring));
        packed->frames[song] = 0;
        for (uint32_t turn = 0; done && turn < take->rig.count; turn++)
            done = pack_lanes(job, song, take, chip_in_turn(job, &take->rig, turn), report);
    }
    recording_free(take);
    return done;
}

static bool pack(packing *job, ctq_report *report) {
    const replay_machine *machine = job->machine;
    job->excess = 0;
    job->differs = false;
    job->remarks.note_count = 0;
    if (!lay_out(job, report))
        return false;
    for (uint32_t song = 0; song < job->packed->song_count; song++)
        if (!pack_song(job, song, report))
            return false;
    flush_packer(job, job->packer.bytes.size);
    size_t room = machine->window ? (size_t)MAX_BANKS * BANK_SIZE : machine->room;
    if (job->packed->image.size > room)
        job->excess += job->packed->image.size - room;
    return !job->packed->image.failed || ctq_fail_memory(report);
}

// Exact loops cost up to a few more passes, so they are the first thing given up.
static bool pack_to_fit(packing *job, ctq_report *report) {
    job->seek_exact = true;
    if (!pack(job, report))
        return false;
    if (job->excess) {
        job->seek_exact = false;
        if (!pack(job, report))
            return false;
        ctq_note(&job->remarks, "to fit, every pass of the loop is a copy of the first");
    }
    if (job->excess && job->packed->song_count > 1)
        ctq_note(report, "all %u songs were packed; one alone may fit", job->packed->song_count);
    if (job->excess)
        return ctq_fail(report, "the music does not fit %s, by %zu bytes", job->machine->name,
                        job->excess);
    for (uint32_t i = 0; i < job->remarks.note_count; i++)
        ctq_note(report, "%s", job->remarks.notes[i]);
    if (job->differs)
        recording_explain_difference(report);
    return true;
}

static bool choose_songs(packing *job, const ctq_save_options *options, ctq_report *report) {
    replay *packed = job->packed;
    bool one = options->one_song;
    job->first = one ? options->song : 0;
    packed->song_count = one ? 1 : ctq_file_song_count(job->file);
    packed->first_song = one ? 0 : ctq_file_first_song(job->file);
    packed->rig = ctq_file_rig(job->file);
    return packed->song_count <= REPLAY_MAX_SONGS ||
           ctq_fail(report, "%u songs; the player holds %d", packed->song_count, REPLAY_MAX_SONGS);
}

replay *replay_new(const replay_machine *machine, const ctq_file *file,
                   const ctq_save_options *options, ctq_report *report) {
    replay *packed = calloc(1, sizeof *packed);
    packing *job = calloc(1, sizeof *job);
    bool done = false;
    if (packed && job) {
        job->machine = machine;
        job->file = file;
        job->packed = packed;
        done = choose_songs(job, options, report) && check_chips(machine, &packed->rig, report) &&
               pack_to_fit(job, report);
        packer_clear(&job->packer);
    } else {
        ctq_fail_memory(report);
    }
    free(job);
    if (done)
        return packed;
    replay_free(packed);
    return NULL;
}

void replay_free(replay *packed) {
    if (packed)
        ctq_buffer_free(&packed->image);
    free(packed);
}

// Raises `worst` to the most cycles that the calls of one video frame take.
static bool time_song(const replay *packed, const ctq_file *file, uint32_t song,
                      uint32_t video_cycles, uint32_t *worst, ctq_report *report) {
    ctq_source *source = ctq_file_open(file, song, report);
    if (!source)
        return false;
    uint64_t call_cycles =
        (uint64_t)packed->periods[song] * source->rig.chips[0].clock / CTQ_SECOND + 1;
    uint32_t calls = (uint32_t)(video_cycles * 0.98 / (double)call_cycles) + 1;
    ctq_frame frame;
    bool playing = source->next(source, &frame, report) != CTQ_FAILED;
    for (uint32_t i = 0, sum = 0; playing && i < packed->frames[song] + calls; i++) {
        playing = source->next(source, &frame, report) != CTQ_FAILED;
        sum = (i % calls ? sum : 0) + host_busy_cycles(source);
        *worst = sum > *worst ? sum : *worst;
        if (host_busy_cycles(source) > call_cycles)
            ctq_note(report, "song %u calls the player faster than it can always keep up with",
                     song);
    }
    ctq_source_free(source);
    return playing;
}

bool replay_note_cost(const replay *packed, const file_format *format, byte_view bytes, size_t size,
                      uint32_t video_cycles, ctq_report *report) {
    ctq_file file = {0};
    uint32_t worst = 0;
    bool played = format->load(&file, bytes, &(ctq_load_options){0}, report);
    for (uint32_t song = 0; played && song < packed->song_count; song++)
        played = time_song(packed, &file, song, video_cycles, &worst, report);
    ctq_file_free(&file);
    if (played)
        ctq_note(report, "%zu bytes; at worst %u cycles a frame, %u%% of its %u", size, worst,
                 (worst * 100 + video_cycles - 1) / video_cycles, video_cycles);
    return played;
}
