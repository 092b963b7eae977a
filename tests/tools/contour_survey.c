// Compares the loudness of the first song of each SID file with libsidplayfp's, and prints the
// path, a tab, and the contour or why there is none. tests/formats/machines/hvsc.py runs it.
//
//     contour_survey CACHE FILE...
//
// libsidplayfp takes most of the time, so its levels are kept in the folder CACHE.

#include "chiptrq/player.h"
#include "formats/psid/psid.h"
#include "lib/base/repeat.h"
#include "src/files/disk.h"
#include "tests/peers/sidplayfp.h"

#include <math.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RATE = 48000, BLOCK = 480, SECONDS = 20, BLOCKS = SECONDS * RATE / BLOCK };
// In blocks of 10 ms. The peer starts with a thump, and up to a few frames late or early.
enum { WINDOW = 5, THUMP = 100, MAX_OFFSET = 25 };
enum { QUIETEST_SWING = 64, FEWEST_LOUD_BLOCKS = 50 }; // for a tune to count as sounding

typedef struct {
    float power[BLOCKS];
    uint32_t loud_blocks;
} levels;

static void add_block(levels *heard, uint32_t block, const int16_t *samples, size_t step) {
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        sum += samples[i * step];
        squares += samples[i * step] * samples[i * step];
    }
    heard->power[block] = (float)(squares / BLOCK);
    double swing = sqrt(fabs(squares / BLOCK - sum / BLOCK * sum / BLOCK));
    heard->loud_blocks += block >= THUMP && swing > QUIETEST_SWING;
}

static void record_peer(sid_peer *peer, const char *path) {
    levels heard = {0};
    int16_t samples[BLOCK];
    for (uint32_t block = 0; peer && block < BLOCKS; block++) {
        if (!sid_peer_render(peer, samples, BLOCK) || sid_peer_missed_kernal(peer)) {
            heard.loud_blocks = 0;
            break;
        }
        add_block(&heard, block, samples, 1);
    }
    FILE *out = fopen(path, "wb");
    if (out) {
        fwrite(&heard, sizeof heard, 1, out);
        fclose(out);
    }
}

static bool read_levels(const char *path, levels *heard) {
    FILE *kept = fopen(path, "rb");
    bool read = kept && fread(heard, sizeof *heard, 1, kept) == 1;
    if (kept)
        fclose(kept);
    return read;
}

// A few tunes crash the library, so it plays in a process of its own.
static bool hear_peer(const char *cache, byte_view bytes, levels *heard) {
    uint32_t hash = 0;
    for (size_t i = 0; i < bytes.size; i++)
        hash = repeat_mark(hash, bytes.bytes[i]);
    char path[4096];
    snprintf(path, sizeof path, "%s/%08x-%zu", cache, hash, bytes.size);
    if (read_levels(path, heard))
        return true;
    uint32_t first = view_be16(bytes, PSID_FIRST_SONG);
    sid_peer_options options = {
        .song = first ? first - 1 : 0, .rate = RATE, .quick = true, .watch_kernal = true};
    sid_peer *peer = sid_peer_open(bytes.bytes, bytes.size, &options);
    if (fork() == 0) {
        record_peer(peer, path);
        _exit(0);
    }
    wait(NULL);
    sid_peer_free(peer);
    return read_levels(path, heard);
}

static bool hear_ours(const ctq_buffer *bytes, levels *heard, ctq_report *report) {
    ctq_file file = {0};
    ctq_player *player = ctq_file_load(&file, bytes->bytes, bytes->size, NULL, report)
                             ? ctq_player_new(&file, ctq_file_first_song(&file), RATE, report)
                             : NULL;
    int16_t pairs[2 * BLOCK];
    uint32_t block = 0;
    for (;
         player && block < BLOCKS && ctq_player_read_16(player, pairs, BLOCK, report) != CTQ_FAILED;
         block++)
        add_block(heard, block, pairs, 2);
    ctq_player_free(player);
    ctq_file_free(&file);
    return block == BLOCKS;
}

static double window_rms(const float *power) {
    double sum = 0;
    for (uint32_t i = 0; i < WINDOW; i++)
        sum += power[i];
    return sqrt(sum / WINDOW);
}

static double contour_at(const levels *ours, const levels *theirs, int offset) {
    double count = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_yy = 0, sum_xy = 0;
    for (int block = THUMP; block + WINDOW + MAX_OFFSET <= BLOCKS; block += WINDOW) {
        double x = window_rms(ours->power + block + offset);
        double y = window_rms(theirs->power + block);
        count++;
        sum_x += x;
        sum_y += y;
        sum_xx += x * x;
        sum_yy += y * y;
        sum_xy += x * y;
    }
    double spread = (count * sum_xx - sum_x * sum_x) * (count * sum_yy - sum_y * sum_y);
    return spread > 0 ? (count * sum_xy - sum_x * sum_y) / sqrt(spread) : 0;
}

static bool is_basic(const ctq_buffer *bytes) {
    return view_be16(buffer_view(bytes), PSID_FLAGS) & PSID_BASIC;
}

static void compare(const char *cache, const char *path) {
    ctq_report report = {0};
    ctq_buffer bytes = {0};
    levels theirs = {0};
    levels ours = {0};
    if (!disk_read(path, &bytes, &report) || is_basic(&bytes) ||
        !hear_peer(cache, buffer_view(&bytes), &theirs) ||
        theirs.loud_blocks < FEWEST_LOUD_BLOCKS) {
        printf("%s\tno peer\n", path);
    } else if (!hear_ours(&bytes, &ours, &report)) {
        printf("%s\tfailed\t%s\n", path, report.error);
    } else if (ours.loud_blocks == 0) {
        printf("%s\tfailed\tit is silent\n", path);
    } else {
        int best = -MAX_OFFSET;
        for (int offset = best; offset <= MAX_OFFSET; offset++)
            if (contour_at(&ours, &theirs, offset) > contour_at(&ours, &theirs, best))
                best = offset;
        printf("%s\t%.3f\t%d ms late\n", path, contour_at(&ours, &theirs, best), best * 10);
    }
    fflush(stdout);
    ctq_buffer_free(&bytes);
}

int main(int count, char **words) {
    for (int i = 2; i < count; i++)
        compare(words[1], words[i]);
    return 0;
}
