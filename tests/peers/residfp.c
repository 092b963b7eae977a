#include "tests/peers/residfp.h"

#include "chips/sid/registers.h"
#include "formats/psid/psid.h"
#include "tests/peers/sidplayfp.h"

#include <math.h>

static const double THUMP = 0.5;
static const double WINDOW = 0.05;

enum { MAX_LATE_MS = 24 };

static void *open_residfp(byte_view file, uint32_t song, const void *model) {
    sid_peer_options options = {.song = song, .rate = PEER_RATE, .model = model};
    sid_peer *playing = sid_peer_open(file.bytes, file.size, &options);
    if (!playing)
        peer_fail("reSIDfp", "the file was refused");
    return playing;
}

static void read_residfp(void *playing, int16_t *pairs, size_t count) {
    if (!sid_peer_render(playing, pairs, count))
        peer_fail("reSIDfp", "the tune stopped");
    for (size_t i = count; i-- > 0;)
        pairs[2 * i] = pairs[2 * i + 1] = pairs[i];
}

static void close_residfp(void *playing) {
    sid_peer_free(playing);
}

const peer peer_residfp = {"reSIDfp", open_residfp, read_residfp, close_residfp, NULL};

residfp_match residfp_compare(byte_view psid, uint32_t song, const char *model, double seconds) {
    peer players[2] = {peer_chiptrq, peer_residfp};
    signal_buffer whole[2];
    signal_buffer part[2];
    for (int i = 0; i < 2; i++) {
        players[i].options = model;
        whole[i] = peer_render(&players[i], psid, song, seconds, SIDE_LEFT);
        part[i] = signal_part(whole[i], THUMP, seconds);
    }
    residfp_match match = {measure_spectrum_gap(part[0], part[1], 60, 12600), -1};
    for (int late_ms = 0; late_ms <= MAX_LATE_MS; late_ms++) {
        signal_buffer theirs = signal_part(part[1], late_ms / 1000.0, seconds);
        match.contour = fmax(match.contour, measure_loudness_match(part[0], theirs, WINDOW));
    }
    signal_free(&whole[0]);
    signal_free(&whole[1]);
    return match;
}

enum { END_OF_FRAME = 0x80, END_OF_SCRIPT = 0xff, INIT = 0x1000, PLAY = 0x1009 };

static const uint8_t player[] = {
    0xa9, 0x28,       // init:  lda #<script
    0x85, 0xfb,       //        sta place
    0xa9, 0x10,       //        lda #>script
    0x85, 0xfc,       //        sta place+1
    0x60,             //        rts
    0xa0, 0x00,       // play:  ldy #0
    0xb1, 0xfb,       // next:  lda (place),y
    0x30, 0x0a,       //        bmi end
    0xaa,             //        tax
    0xc8,             //        iny
    0xb1, 0xfb,       //        lda (place),y
    0x9d, 0x00, 0xd4, //        sta $d400,x
    0xc8,             //        iny
    0xd0, 0xf2,       //        bne next
    0xc9, 0xff,       // end:   cmp #END_OF_SCRIPT
    0xf0, 0x0a,       //        beq done
    0x98,             //        tya
    0x38,             //        sec
    0x65, 0xfb,       //        adc place
    0x85, 0xfb,       //        sta place
    0x90, 0x02,       //        bcc done
    0xe6, 0xfc,       //        inc place+1
    0x60,             // done:  rts
};

void script_write(ctq_buffer *script, uint32_t reg, uint32_t value) {
    buffer_u8(script, reg);
    buffer_u8(script, value & 0xff);
}

void script_wait(ctq_buffer *script, uint32_t frames) {
    for (uint32_t frame = 0; frame < frames; frame++)
        buffer_u8(script, END_OF_FRAME);
}

ctq_buffer script_to_psid(ctq_buffer *script) {
    const uint16_t fields[] = {2, PSID_HEADER_SIZE, 0, INIT, PLAY, 1, 1};
    ctq_buffer file = {0};
    buffer_put(&file, "PSID", 4);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        buffer_be16(&file, fields[i]);
    buffer_extend(&file, PSID_FLAGS - file.size);
    buffer_be16(&file, PSID_PAL << PSID_CLOCK_SHIFT);
    buffer_extend(&file, PSID_HEADER_SIZE - file.size);
    buffer_le16(&file, INIT);
    buffer_put(&file, player, sizeof player);
    buffer_put(&file, script->bytes, script->size);
    buffer_u8(&file, END_OF_SCRIPT);
    if (file.failed || script->failed)
        peer_fail("script", "out of memory");
    ctq_buffer_free(script);
    return file;
}

enum { NOTE_FRAMES = 12, RESTART_FRAMES = 2, SWEEP_FRAMES = 48 };

static uint32_t pick(uint32_t *seed, uint32_t limit) {
    *seed = *seed * 1664525 + 1013904223;
    return (*seed >> 16) % limit;
}

// One frame of a voice: an optional hard restart, a frame of noise, the note, its release.
static void play_voice(ctq_buffer *script, uint32_t voice, uint32_t frame, uint32_t seed) {
    static const uint8_t controls[] = {0x40, 0x40, 0x40, 0x20, 0x20, 0x10,
                                       0x50, 0x80, 0x14, 0x42, 0x60, 0x30};
    uint32_t first = voice * SID_VOICE_REGISTERS;
    uint32_t age = (frame + voice * NOTE_FRAMES / 2) % NOTE_FRAMES;
    seed = (seed * 1000 + (frame + voice * NOTE_FRAMES / 2) / NOTE_FRAMES) * 2654435761U +
           voice * 40503;
    pick(&seed, 1);
    uint32_t control = controls[pick(&seed, sizeof controls)];
    uint32_t frequency = (uint32_t)(900 * exp2(1.3 * voice + pick(&seed, 20) / 12.0));
    uint32_t width = 0x100 + pick(&seed, 0x400) + 0x30 * age;
    bool restarts = pick(&seed, 4) > 0;
    bool drum = pick(&seed, 3) == 0;
    uint32_t attack_decay = pick(&seed, 3) << 4;
    attack_decay |= 3 + pick(&seed, 7);
    uint32_t sustain_release = (3 + pick(&seed, 13)) << 4;
    sustain_release |= 2 + pick(&seed, 9);

    if (age == 0) {
        script_write(script, first + SID_ATTACK_DECAY, attack_decay);
        script_write(script, first + SID_SUSTAIN_RELEASE, sustain_release);
    } else if (age == NOTE_FRAMES - RESTART_FRAMES && restarts) {
        script_write(script, first + SID_ATTACK_DECAY, 0x0f);
        script_write(script, first + SID_SUSTAIN_RELEASE, 0);
    }
    if (age == 1 && drum) {
        control = SID_NOISE;
        frequency = 0xc000;
    }
    script_write(script, first + SID_FREQUENCY_LOW, frequency + 7 * age);
    script_write(script, first + SID_FREQUENCY_HIGH, (frequency + 7 * age) >> 8);
    script_write(script, first + SID_WIDTH_LOW, width);
    script_write(script, first + SID_WIDTH_HIGH, width >> 8);
    script_write(script, first + SID_CONTROL, control | (age < NOTE_FRAMES * 2 / 3 ? SID_GATE : 0));
}

ctq_buffer script_medley(uint32_t seed, uint32_t frames) {
    static const uint8_t modes[] = {0x10, 0x10, 0x30, 0x20, 0x10, 0x50, 0x40};
    static const uint8_t routings[] = {0xf1, 0xf1, 0x83, 0xf5, 0x42, 0xa7};
    ctq_buffer script = {0};
    uint32_t filter_seed = seed;
    for (uint32_t frame = 0; frame < frames; frame++) {
        for (uint32_t voice = 0; voice < SID_VOICES; voice++)
            play_voice(&script, voice, frame, seed);
        if (frame % SWEEP_FRAMES == 0) {
            script_write(&script, SID_MODE_VOLUME,
                         modes[pick(&filter_seed, sizeof modes)] | SID_VOLUME);
            script_write(&script, SID_RESONANCE_ROUTING,
                         routings[pick(&filter_seed, sizeof routings)]);
        }
        script_write(&script, SID_CUTOFF_HIGH, 8 + 3 * (SWEEP_FRAMES - frame % SWEEP_FRAMES));
        script_wait(&script, 1);
    }
    return script_to_psid(&script);
}
