// The registers that the older drivers write, read back as the standard driver's values.

#include "lib/player/move/hearing.h"

#include "chips/list.h"
#include "chips/sid/envelope.h"
#include "chips/sid/registers.h"
#include "chips/sn76489/registers.h"

#include <math.h>
#include <string.h>

static double pitch_of(double hz) {
    enum { A_4 = 57 };
    return A_4 + 12 * log2(fmax(hz, 1) / 440);
}

static heard_voice hear_2a03(heard_chip *chip) {
    enum { TRIANGLE = 2, NOISE, DPCM, ENABLE = 0x15 };
    const uint16_t *own = &chip->registers[4 * (size_t)chip->voice];
    double period = (own[2] | (own[3] & 7) << 8) + 1;
    heard_voice heard = {.pitch = pitch_of(chip->wiring.clock / (16 * period)),
                         .level = (own[0] & 15) / 15.0,
                         .values = {(int16_t)(own[0] >> 6), UNHEARD}};
    if (chip->voice == TRIANGLE) {
        heard.pitch -= 12;
        heard.level = (own[0] & 0x7f) != 0;
        heard.values[0] = UNHEARD;
    } else if (chip->voice == NOISE) {
        heard.pitch = 15 - (own[2] & 15);
        heard.values[0] = (int16_t)(own[2] >> 7);
    } else if (chip->voice == DPCM) {
        heard.values[0] = (int16_t)(own[0] >> 6 & 1); // it loops
        heard.values[1] = (int16_t)(own[0] & 15);
    }
    heard.level *= chip->registers[ENABLE] >> chip->voice & 1;
    return heard;
}

// NTRQ has the sweep unit carry a pulse's period into its next high byte, to spare a click.
static void follow_2a03(heard_chip *chip, uint8_t reg) {
    enum { PULSES = 2, FRAME_COUNTER = 0x17, CLOCK_NOW = 0x80, SWEEP_ON = 0x80, SHORTER = 0x08 };
    uint16_t *own = &chip->registers[4 * (size_t)chip->voice];
    if (reg != FRAME_COUNTER || !(chip->registers[reg] & CLOCK_NOW) || chip->voice >= PULSES ||
        !(own[1] & SWEEP_ON))
        return;
    own[3] = (own[3] + (own[1] & SHORTER ? 7 : 1)) & 7;
}

static heard_voice hear_sn76489(heard_chip *chip) {
    enum { HISS, BASS, TUNED_HISS, BUZZ, WHITE = 0x04, RATE_OF_TONE_3 = 0x03, C_5 = 60 };
    const uint16_t *own = &chip->registers[2 * (size_t)chip->voice];
    heard_voice heard = {.pitch = pitch_of(chip->wiring.clock / (32 * fmax(own[0], 1))),
                         .level = own[1] < PSG_OFF ? pow(10, own[1] / -10.0) : 0,
                         .values = {UNHEARD}};
    if (2 * chip->voice != PSG_NOISE)
        return heard;
    if ((own[0] & 3) == RATE_OF_TONE_3) {
        double period = fmax(chip->registers[PSG_TONE_3], 1);
        double steps = chip->wiring.model == PSG_SEGA ? 16 : 15;
        heard.pitch = pitch_of(chip->wiring.clock / (32 * period * steps));
        heard.is_shared = true;
        heard.values[0] = own[0] & WHITE ? TUNED_HISS : BASS;
    } else {
        heard.pitch = C_5 - 12 * (own[0] & 3);
        heard.values[0] = own[0] & WHITE ? HISS : BUZZ;
    }
    return heard;
}

static sid_envelope envelope_of(const heard_chip *chip) {
    sid_envelope envelope;
    _Static_assert(sizeof envelope <= sizeof chip->memory, "the envelope is kept there");
    memcpy(&envelope, chip->memory, sizeof envelope);
    if (!envelope.period)
        sid_envelope_init(&envelope);
    return envelope;
}

// A gate may shut and open again within a call.
static void follow_sid(heard_chip *chip, uint8_t reg) {
    sid_envelope envelope = envelope_of(chip);
    if (reg / SID_VOICE_REGISTERS == chip->voice)
        sid_envelope_write(&envelope, reg % SID_VOICE_REGISTERS, (uint8_t)chip->registers[reg]);
    memcpy(chip->memory, &envelope, sizeof envelope);
}

static double sid_level(heard_chip *chip) {
    enum { PARTS = 8 }; // the shortest envelope is over well within a call
    sid_envelope envelope = envelope_of(chip);
    uint8_t peak = 0;
    for (uint32_t part = 0; part < PARTS; part++) {
        sid_envelope_run(&envelope, chip->cycles / PARTS);
        peak = envelope.level > peak ? envelope.level : peak;
    }
    memcpy(chip->memory, &envelope, sizeof envelope);
    return peak / 255.0;
}

static heard_voice hear_sid(heard_chip *chip) {
    enum { RING = 0x10, SYNC = 0x20 };
    const uint16_t *all = chip->registers;
    const uint16_t *own = &all[SID_VOICE_REGISTERS * (size_t)chip->voice];
    int control = own[SID_CONTROL] & SID_TEST ? own[SID_CONTROL] & SID_GATE : own[SID_CONTROL];
    int width = (own[SID_WIDTH_HIGH] & 15) << 4 | own[SID_WIDTH_LOW] >> 4;
    bool filtered = all[SID_RESONANCE_ROUTING] >> chip->voice & 1;
    double frequency = own[SID_FREQUENCY_LOW] | own[SID_FREQUENCY_HIGH] << 8;
    return (heard_voice){
        .pitch = pitch_of(frequency * chip->wiring.clock / (1 << 24)),
        .level = sid_level(chip) * (control >> 4 != 0),
        .is_warming = !(control & SID_WAVEFORMS),
        .is_shared = all[SID_RESONANCE_ROUTING] & SID_ROUTING & ~(1 << chip->voice),
        .is_let_go = !(control & SID_GATE),
        .values = {(int16_t)(control >> 4 | (control & SID_RING ? RING : 0) |
                             (control & SID_SYNC ? SYNC : 0)),
                   (int16_t)(width ? width : UNHEARD),
                   (int16_t)(filtered ? all[SID_CUTOFF_HIGH] : UNHEARD),
                   (int16_t)(filtered ? all[SID_RESONANCE_ROUTING] >> 4 : UNHEARD),
                   (int16_t)(filtered ? all[SID_MODE_VOLUME] >> 4 & 7 : UNHEARD), 0,
                   (int16_t)(own[SID_ATTACK_DECAY] >> 4), (int16_t)(own[SID_ATTACK_DECAY] & 15),
                   (int16_t)(own[SID_SUSTAIN_RELEASE] >> 4),
                   (int16_t)(own[SID_SUSTAIN_RELEASE] & 15)}};
}

const hearing *hearing_of(const ctq_core *core) {
    static const hearing hearings[] = {
        {&core_2a03, {"TIMBRE", "RATE"}, false, hear_2a03, follow_2a03},
        {&core_sn76489, {"TIMBRE"}, false, hear_sn76489, NULL},
        {&core_sid,
         {"TIMBRE", "PULSE", "CUTOFF", "RESONANCE", "ROUTING", "WAVE", "ATTACK", "DECAY", "SUSTAIN",
          "RELEASE"},
         true,
         hear_sid,
         follow_sid},
    };
    for (size_t i = 0; i < sizeof hearings / sizeof *hearings; i++)
        if (hearings[i].core == core)
            return &hearings[i];
    return NULL;
}
