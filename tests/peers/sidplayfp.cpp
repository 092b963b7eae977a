#include "tests/peers/sidplayfp.h"

#include <sidplayfp/SidConfig.h>
#include <sidplayfp/SidTune.h>
#include <sidplayfp/builders/residfp.h>
#include <sidplayfp/sidplayfp.h>

#include <cstring>
#include <memory>
#include <vector>

struct sid_peer {
    sid_peer(const uint8_t *bytes, size_t size) : tune(bytes, static_cast<uint32_t>(size)) {
    }
    ReSIDfpBuilder engine{"reSIDfp"};
    SidTune tune;
    sidplayfp player;
};

enum { SPARE_REGISTER = 0x1f, MISSED = 0xa5 };

// A KERNAL in which all that is missing slides down to a write to a spare SID register.
static void watch_kernal(sidplayfp &player) {
    enum { START = 0xe000, SIZE = 0x2000, NOP = 0xea };
    std::vector<uint8_t> rom(SIZE, NOP);
    auto put = [&rom](size_t address, std::vector<uint8_t> bytes) {
        std::memcpy(&rom[address - START], bytes.data(), bytes.size());
    };
    for (size_t address : {0xff40u, 0xfff4u}) // lda #MISSED; sta $d41f; jam
        put(address, {0xa9, MISSED, 0x8d, SPARE_REGISTER, 0xd4, 0x02});
    put(0xff48, {0x48, 0x8a, 0x48, 0x98, 0x48, 0x6c, 0x14, 0x03}); // saves A, X, Y; jmp ($0314)
    put(0xfffa, {0x00, 0xff, 0x00, 0xff, 0x48, 0xff});
    player.setRoms(rom.data());
}

sid_peer *sid_peer_open(const uint8_t *bytes, size_t size, const sid_peer_options *options) {
    auto peer = std::make_unique<sid_peer>(bytes, size);
    if (!peer->tune.getStatus())
        return nullptr;
    peer->tune.selectSong(options->song + 1);
    peer->engine.create(3);
    peer->engine.filter(true);

    if (options->watch_kernal)
        watch_kernal(peer->player);

    SidConfig config;
    config.sidEmulation = &peer->engine;
    config.frequency = options->rate;
    config.playback = SidConfig::MONO;
    config.samplingMethod =
        options->quick ? SidConfig::INTERPOLATE : SidConfig::RESAMPLE_INTERPOLATE;
    config.powerOnDelay = 0; // the default is random
    config.forceSidModel = options->model != nullptr;
    config.defaultSidModel = options->model && std::strcmp(options->model, "8580") == 0
                                 ? SidConfig::MOS8580
                                 : SidConfig::MOS6581;
    if (!peer->player.config(config) || !peer->player.load(&peer->tune))
        return nullptr;
    return peer.release();
}

void sid_peer_free(sid_peer *peer) {
    delete peer;
}

bool sid_peer_render(sid_peer *peer, int16_t *out, size_t count) {
    return peer->player.play(out, static_cast<uint32_t>(count)) == count;
}

bool sid_peer_registers(sid_peer *peer, uint32_t chip, uint8_t registers[32]) {
    return peer->player.getSidStatus(chip, registers);
}

bool sid_peer_missed_kernal(sid_peer *peer) {
    uint8_t registers[32];
    return sid_peer_registers(peer, 0, registers) && registers[SPARE_REGISTER] == MISSED;
}
