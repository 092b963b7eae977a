#include "formats/replay/sample_banks.h"

#include "formats/machines/nes.h"
#include "lib/player/core.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_SLOT = 4 }; // $C000

static const lane_kind lane = {"the choice of samples",
                               LANE_SPAN(FIRST_SLOT, NES_SLOTS - FIRST_SLOT), LANE_WRITES};

const ctq_core sample_bank_switches = {
    .addresses = (const core_addresses[]){{NES_BANK_REGISTERS, 0, NES_SLOTS}, {0}},
    .replay = &(const core_replay){.lanes = &lane, .lane_count = 1},
};

typedef struct {
    sample_banks *placed;
    ctq_buffer *image;
    ctq_buffer writes;
    uint8_t switches; // their place in the rig
    uint8_t memory[RECORDING_MEMORY_SIZE];
    uint8_t registers[UINT8_MAX + 1];
    uint8_t mapped[NES_SLOTS]; // 0, the player's bank, for none
} banking;

static bool bank_holds(const banking *job, uint8_t bank, uint32_t start, uint32_t end) {
    byte_view bytes = view_part(buffer_view(job->image),
                                (size_t)bank * NES_BANK_SIZE + start % NES_BANK_SIZE, end - start);
    return bank != 0 && bytes.size == end - start &&
           memcmp(bytes.bytes, job->memory + start, bytes.size) == 0;
}

// Switches in a bank that has these bytes of memory, which lie in one slot. Past the last bank the
// image is too large, and the caller says so.
static void map_bytes(banking *job, uint32_t start, uint32_t end) {
    const uint32_t slot = start / NES_BANK_SIZE;
    sample_banks *placed = job->placed;
    if (!bank_holds(job, job->mapped[slot], start, end)) {
        uint32_t at = 0;
        while (at < placed->count && !bank_holds(job, placed->banks[at], start, end))
            at++;
        if (at == placed->count && job->image->size >= (size_t)NES_MAX_BANKS * NES_BANK_SIZE)
            return;
        if (at == placed->count) {
            placed->banks[placed->count++] = (uint8_t)(job->image->size / NES_BANK_SIZE);
            buffer_put(job->image, job->memory + slot * NES_BANK_SIZE, NES_BANK_SIZE);
        }
        job->mapped[slot] = placed->banks[at];
    }
    buffer_put(&job->writes, &(ctq_write){0, job->switches, (uint8_t)slot, job->mapped[slot]},
               sizeof(ctq_write));
}

// Where the memory changes, each frame that writes to the chip asks for the sample that is playing.
static void map_frame(banking *job, const recording *take, uint32_t chip, uint32_t index) {
    const ctq_frame frame = recording_frame(take, index);
    uint32_t count;
    const recorded_upload *uploads = recording_uploads(take, index, &count);
    for (uint32_t i = 0; i < count; i++)
        memcpy(job->memory + uploads[i].address, take->upload_bytes.bytes + uploads[i].offset,
               uploads[i].size);
    for (uint32_t i = 0; i < frame.write_count; i++)
        if (frame.writes[i].chip == chip)
            job->registers[frame.writes[i].reg] = (uint8_t)frame.writes[i].value;
    uint32_t start;
    uint32_t end;
    if (frame.write_count + count == 0 ||
        !take->rig.chips[chip].core->samples->in_use(job->registers, &start, &end))
        return;
    for (uint32_t stop; start < end && start < RECORDING_MEMORY_SIZE; start = stop) {
        stop = (start / NES_BANK_SIZE + 1) * NES_BANK_SIZE;
        map_bytes(job, start, stop < end ? stop : end);
    }
}

static void map_song(banking *job, recording *take, uint32_t chip) {
    const recorded_samples samples = recording_samples(take, chip);
    const bool changes = take->uploads.size > 0;
    memcpy(job->memory, samples.memory, sizeof job->memory);
    for (uint32_t slot = FIRST_SLOT; slot < NES_SLOTS; slot++)
        if (samples.reached >> slot & 1)
            map_bytes(job, slot * NES_BANK_SIZE, (slot + 1) * NES_BANK_SIZE);
    recorded_frame *frames = (void *)take->frames.bytes;
    for (uint32_t i = 0, first = 0; i < take->frame_count; i++) {
        if (changes)
            map_frame(job, take, chip, i);
        ctq_frame frame = recording_frame(take, i);
        buffer_put(&job->writes, frame.writes, frame.write_count * sizeof(ctq_write));
        frames[i].first_write = first;
        first = (uint32_t)(job->writes.size / sizeof(ctq_write));
        frames[i].write_count = first - frames[i].first_write;
    }
    ctq_buffer_free(&take->writes);
    take->writes = job->writes;
}

bool sample_banks_place(sample_banks *placed, recording *take, ctq_buffer *image) {
    const uint32_t chips = take->rig.count++;
    take->rig.chips[chips] = (ctq_wiring){.core = &sample_bank_switches};
    banking *job = calloc(1, sizeof *job);
    if (!job)
        return false;
    job->placed = placed;
    job->image = image;
    job->switches = (uint8_t)chips;
    for (uint32_t chip = 0; chip < chips; chip++) // at most one has samples
        if (recording_samples(take, chip).reached)
            map_song(job, take, chip);
    free(job);
    return !take->writes.failed && !image->failed;
}
