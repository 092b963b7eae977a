#include "drivers/ntrq/drums.h"

#include <math.h>
#include <string.h>

#include "chips/2a03/dpcm.h"

enum {
    FADE_BITS = 160, // each drum returns to the centre over its last 5 ms
    CLAP_GAP = 330,  // 10 ms from one hand to the next
    NOISE_SEED = 0x2a03,
    FIRST_BYTE = 0xf5, // of the kit: NTRQ reads it as the end of slot 3F, so it is as in NTRQ's
};

// A sine that falls in pitch as it dies away. Levels are steps of the 7-bit DAC; times are the
// milliseconds in which a value falls to 1/e.
typedef struct {
    float level, decay;
    float from_hz, to_hz, glide;
} drum_tone;

typedef struct {
    float level, decay;
    float hz;  // the centre of its band
    int hands; // further strikes, for a clap
} drum_noise;

typedef struct {
    const char *name;
    size_t blocks;
    drum_tone tones[2];
    drum_noise noise;
} drum;

// A one-bit delta moves two steps at a time, so only low tones can be loud.
static const drum drums[DRUM_COUNT] = {
    {"round kick", 3, {{62, 70, 190, 56, 6}}, {0, 1, 0, 0}},
    {"tight snare", 9, {{30, 22, 260, 185, 8}, {10, 15, 340, 330, 8}}, {26, 42, 3600, 0}},
    {"long clap", 31, {{0, 1, 0, 0, 1}}, {70, 75, 1100, 3}},
    {"cowbell", 20, {{13, 85, 540, 540, 1}, {10, 65, 805, 805, 1}}, {8, 4, 2500, 0}},
    {"click", 1, {{22, 6, 480, 450, 4}, {8, 4, 1650, 1650, 1}}, {0, 1, 0, 0}},
    {"punch kick", 7, {{62, 75, 250, 54, 14}}, {14, 2, 2500, 0}},
    {"fat snare", 11, {{46, 24, 250, 170, 10}, {8, 20, 290, 275, 8}}, {28, 52, 2600, 0}},
    {"long snare", 22, {{42, 30, 270, 190, 10}, {8, 24, 330, 310, 8}}, {28, 100, 3000, 0}},
    {"dry kick", 7, {{58, 36, 170, 62, 11}}, {16, 4, 1400, 0}},
    {"low snare", 9, {{54, 30, 215, 150, 14}}, {24, 42, 2000, 0}},
    {"high snare", 9, {{46, 26, 270, 200, 12}}, {26, 40, 2800, 0}},
    {"rim shot", 3, {{20, 13, 470, 420, 5}, {9, 8, 1150, 1100, 5}}, {14, 6, 3000, 0}},
    {"tom", 9, {{54, 65, 205, 128, 30}, {7, 20, 310, 230, 30}}, {10, 10, 1500, 0}},
    {"short clap", 10, {{0, 1, 0, 0, 1}}, {64, 40, 1400, 2}},
    {"snare and clap", 11, {{48, 28, 235, 165, 12}}, {34, 46, 1500, 2}},
    // One cycle in the 392 bits that a looped block plays.
    {"bass wave",
     1,
     {{44, INFINITY, 84.55F, 84.55F, 1}, {10, INFINITY, 169.1F, 169.1F, 1}},
     {0, 1, 0, 0}},
};

// A two-pole resonator: struck once it rings as a sine, and fed with noise it is a band-pass.
typedef struct {
    float band, low;
} resonator;

typedef struct {
    resonator ring;
    float level, decay;
    float turn, last_turn, glide; // radians a bit
} tone_state;

static float per_bit(float milliseconds) {
    return expf(-1000.0F / (milliseconds * (float)dpcm_rate_hz(CTQ_NTSC, DPCM_TOP_RATE)));
}

static float radians(float hz) {
    return 6.2831853F * hz / (float)dpcm_rate_hz(CTQ_NTSC, DPCM_TOP_RATE);
}

static float resonate(resonator *r, float input, float turn, float damping) {
    r->low += turn * r->band;
    r->band += turn * (input - r->low - damping * r->band);
    return r->low;
}

static tone_state strike(const drum_tone *tone) {
    return (tone_state){
        .ring.band = 1,
        .level = tone->level,
        .decay = tone->level > 0 ? per_bit(tone->decay) : 0,
        .turn = radians(tone->from_hz),
        .last_turn = radians(tone->to_hz),
        .glide = tone->level > 0 ? per_bit(tone->glide) : 0,
    };
}

static float ring(tone_state *tone) {
    if (tone->level < 0.01F) {
        return 0;
    }
    tone->level *= tone->decay;
    tone->turn = tone->last_turn + (tone->turn - tone->last_turn) * tone->glide;
    return tone->level * resonate(&tone->ring, 0, tone->turn, 0);
}

static float white_noise(uint32_t *seed) {
    *seed = *seed * 1664525U + 1013904223U;
    return (float)(*seed >> 16) / 32768.0F - 1;
}

const char *drum_name(int slot) {
    return drums[slot].name;
}

size_t drum_size(int slot) {
    return drums[slot].blocks * DPCM_BLOCK;
}

void drum_synthesise(int slot, uint8_t *out) {
    const drum *recipe = &drums[slot];
    const int bits = (int)(drum_size(slot) - DPCM_UNPLAYED) * 8;
    const float fade_bits = isinf(recipe->tones[0].decay) ? 1 : FADE_BITS;
    const float noise_turn = radians(recipe->noise.hz);
    const float noise_decay = per_bit(recipe->noise.decay);
    const float hand_decay = per_bit(4);
    tone_state tones[2] = {strike(&recipe->tones[0]), strike(&recipe->tones[1])};
    resonator band = {0};
    uint32_t seed = NOISE_SEED + (uint32_t)slot;
    float noise = 0;
    int level = 0;

    memset(out, DPCM_SILENCE, drum_size(slot));
    memset(out, 0, (size_t)bits / 8);
    for (int bit = 0; bit < bits; bit++) {
        int hand = bit / CLAP_GAP;
        if (bit % CLAP_GAP == 0 && hand <= recipe->noise.hands) {
            noise = recipe->noise.level;
        }
        noise *= hand < recipe->noise.hands ? hand_decay : noise_decay;
        resonate(&band, white_noise(&seed), noise_turn, 0.8F);
        float wanted = ring(&tones[0]) + ring(&tones[1]) + noise * band.band;
        float left = (float)(bits - 1 - bit);
        if (left < fade_bits) {
            wanted *= left / fade_bits;
        }
        int up = slot == 0 && bit < 8 ? FIRST_BYTE >> bit & 1 : wanted > (float)level;
        out[bit / 8] |= (uint8_t)(up << bit % 8);
        level += up ? DPCM_STEP : -DPCM_STEP;
    }
}
