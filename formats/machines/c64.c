#include "formats/machines/c64.h"

#include "chips/list.h"
#include "chips/sid/clock.h"
#include "formats/machines/kernal.h"
#include "formats/machines/measure.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHORTEST_FRAME = 1000,  // cycles: interrupts that come faster play samples, not notes
    UNPACKING_SECONDS = 10, // that an RSID may work in silence
    SHORTEST_SONG = 10,     // seconds: see has_run_out
};

c64_timing c64_timing_of(ctq_region region) {
    return region == CTQ_PAL ? (c64_timing){SID_PAL_CLOCK, 63, 312, 0x4025}
                             : (c64_timing){SID_NTSC_CLOCK, 65, 263, 0x4295};
}

static uint64_t earlier(uint64_t one, uint64_t other) {
    return one < other ? one : other;
}

// The PSID rule: the most ROM that leaves the routine in sight.
static uint8_t banks_for(uint16_t routine) {
    return routine < 0xa000 ? 0x37 : routine < 0xd000 ? 0x36 : routine < 0xe000 ? 0x34 : 0x35;
}

static bool is_timed(const c64 *machine) {
    return machine->tune->timed_songs >> (machine->song < 31 ? machine->song : 31) & 1;
}

static void begin_routine(c64 *machine, uint16_t address, uint8_t argument) {
    cpu *processor = &machine->base.processor;
    processor->memory[C64_PORT] = banks_for(machine->tune->real ? 0 : address);
    processor->a = argument;
    processor->x = processor->y = 0;
    processor->p = machine->tune->real ? 0 : CPU_NO_IRQ;
    cpu_call(processor, address);
}

// Tunes with a play address, which we call.

// A routine that was ripped from an interrupt handler may still end as one.
static bool has_returned(const c64 *machine) {
    const cpu *processor = &machine->base.processor;
    return processor->pc == CPU_HOME || kernal_at_irq_exit(machine);
}

static void close_gates(c64 *machine, uint8_t chip) {
    for (uint32_t voice = 0; voice < SID_VOICES; voice++) {
        uint8_t reg = (uint8_t)(voice * SID_VOICE_REGISTERS + SID_CONTROL);
        host_write(&machine->base, chip, reg,
                   machine->sids[chip].registers[reg] & (uint8_t)~SID_GATE);
    }
}

// The BRK ending: a tune with no end mark runs off its data, and sooner or later into a BRK.
// Once it has played for a while, that is its end and no failure.
static bool has_run_out(c64 *machine, cpu_stop stop) {
    machine->over =
        stop == CPU_AT_BRK && machine->base.processor.cycle > SHORTEST_SONG * machine->timing.clock;
    for (uint32_t chip = 0; machine->over && chip < machine->base.source.rig.count; chip++)
        close_gates(machine, (uint8_t)chip);
    return machine->over;
}

static bool call(c64 *machine, uint16_t address, uint8_t argument, ctq_report *report) {
    cpu *processor = &machine->base.processor;
    uint64_t start = processor->cycle;
    begin_routine(machine, address, argument);
    while (!has_returned(machine)) {
        if (!kernal_stand_in(machine))
            return host_fail(&machine->base, CPU_JUMPED, report);
        if (processor->pc == CPU_HOME)
            break;
        processor->deadline = start + machine->timing.clock;
        if (processor->cycle >= processor->deadline)
            return host_fail(&machine->base, CPU_AT_DEADLINE, report);
        cpu_stop stop = cpu_run(processor);
        if (stop >= CPU_SPINNING)
            return has_run_out(machine, stop) || host_fail(&machine->base, stop, report);
    }
    machine->base.busy_cycles = (uint32_t)(processor->cycle - start);
    return true;
}

static uint64_t next_call(c64 *machine) {
    uint64_t now = machine->base.processor.cycle;
    uint64_t due = is_timed(machine) ? cia_next_underflow(&machine->cias[0], now, 1) : CIA_NEVER;
    return due != CIA_NEVER ? due
                            : now - now % c64_video_cycles(machine) + c64_video_cycles(machine);
}

static void wait_until(c64 *machine, uint64_t cycle) {
    if (machine->base.processor.cycle < cycle)
        machine->base.processor.cycle = cycle;
}

static bool call_init(host *base, ctq_report *report) {
    c64 *machine = (c64 *)base;
    host_write(base, 0, SID_MODE_VOLUME, SID_VOLUME); // as every PSID player leaves it
    if (!call(machine, machine->tune->init, machine->song, report))
        return false;
    wait_until(machine, next_call(machine));
    // The music starts when it does in libsidplayfp, whose first raster IRQ comes at once.
    uint64_t waited = base->processor.cycle - (is_timed(machine) ? 0 : c64_video_cycles(machine));
    if (machine->tune->starts_late)
        base->lead_in = (uint32_t)earlier(waited, base->clock / 2);
    return true;
}

// A call that overruns its time finds the next interrupt waiting.
static bool call_play(host *base, ctq_report *report) {
    c64 *machine = (c64 *)base;
    uint64_t due = next_call(machine);
    if (!machine->over && !call(machine, machine->tune->play, 0, report))
        return false;
    if (base->processor.cycle < due)
        wait_until(machine, next_call(machine));
    return true;
}

// Tunes that install their own interrupt. Each IRQ begins a frame.

static bool irq_is_due(c64 *machine) {
    return !(machine->base.processor.p & CPU_NO_IRQ) && c64_irq_held(machine);
}

// A program that has played may go on to wait for ever; that is how its music ends.
static bool hangs(c64 *machine) {
    const c64_tune *tune = machine->tune;
    machine->has_played |= c64_gate_is_open(machine);
    if (tune->real && machine->has_played && !machine->init_returned)
        return false;
    uint64_t patience =
        (tune->real && !machine->has_played ? UNPACKING_SECONDS : 1) * machine->timing.clock;
    return machine->base.processor.cycle - machine->sign_of_life > patience;
}

// Takes an interrupt, or else runs on until the next may come.
static bool advance(c64 *machine, uint64_t limit, ctq_report *report) {
    cpu *processor = &machine->base.processor;
    if (c64_nmi_edge(machine)) {
        kernal_enter_nmi(machine);
    } else if (irq_is_due(machine)) {
        kernal_enter_irq(machine);
    } else {
        uint64_t deadline = earlier(limit, earlier(c64_next_irq(machine), c64_next_nmi(machine)));
        processor->deadline = deadline;
        cpu_stop stop = processor->pc == CPU_HOME ? CPU_SPINNING : c64_run(machine);
        if (stop > CPU_SPINNING)
            return host_fail(&machine->base, stop, report);
        if (stop == CPU_RETURNED && !machine->init_returned) {
            machine->init_returned = true;
            processor->p &= (uint8_t)~CPU_NO_IRQ;
        }
        if (stop == CPU_SPINNING && !irq_is_due(machine)) {
            wait_until(machine, deadline);
            if (machine->init_returned && processor->pc == CPU_HOME)
                machine->sign_of_life = processor->cycle;
        }
    }
    if (!kernal_stand_in(machine))
        return host_fail(&machine->base, CPU_JUMPED, report);
    return !hangs(machine) || host_fail(&machine->base, CPU_AT_DEADLINE, report);
}

// Init need not return: the set-up is over when the tune's own handler is about to run, or, in a
// tune that has none, when a note has begun.
static bool run_init(host *base, ctq_report *report) {
    c64 *machine = (c64 *)base;
    cpu *processor = &base->processor;
    if (!machine->tune->real && !is_timed(machine))
        c64_use_raster_irq(machine);
    host_write(base, 0, SID_MODE_VOLUME, SID_VOLUME);
    begin_routine(machine, machine->tune->init, machine->song);
    while (!irq_is_due(machine) && processor->cycle < machine->timing.clock) {
        if (machine->has_played && !machine->init_returned &&
            processor->cycle > 2 * c64_video_cycles(machine))
            break;
        if (!advance(machine, processor->cycle + c64_video_cycles(machine), report))
            return false;
    }
    return true;
}

static bool run_frame(host *base, ctq_report *report) {
    c64 *machine = (c64 *)base;
    cpu *processor = &base->processor;
    uint64_t start = processor->cycle;
    uint64_t limit = start + c64_video_cycles(machine);
    while (processor->cycle < start + SHORTEST_FRAME || !irq_is_due(machine)) {
        if (processor->cycle >= limit) {
            bool irq_comes = !(processor->p & CPU_NO_IRQ) &&
                             c64_next_irq(machine) < start + machine->timing.clock / 2;
            if (!irq_comes || limit > start + machine->timing.clock / 2)
                break;
            limit = c64_next_irq(machine);
        }
        if (!advance(machine, limit, report))
            return false;
    }
    return true;
}

// The program.

static ctq_source *open_song(const ctq_program *program, uint32_t song, ctq_report *report) {
    const c64_tune *tune = (const c64_tune *)program;
    c64_timing timing = c64_timing_of(program->region);
    c64 *machine = (c64 *)host_new(sizeof *machine, program, song, timing.clock, report);
    if (!machine)
        return NULL;
    machine->base.set_up = tune->play ? call_init : run_init;
    machine->base.play = tune->play ? call_play : run_frame;
    machine->base.processor.has_decimal = true;
    machine->tune = tune;
    machine->timing = timing;
    machine->song = (uint8_t)song;
    kernal_reset(machine);
    c64_io_reset(machine);
    memcpy(machine->base.processor.memory + tune->load, tune->memory + tune->load,
           tune->end - tune->load);
    return &machine->base.source;
}

static bool sid_sounds(const uint8_t *registers) {
    for (uint32_t i = 0; i < SID_VOICES; i++) {
        const uint8_t *voice = registers + i * SID_VOICE_REGISTERS;
        bool runs = (voice[SID_FREQUENCY_LOW] || voice[SID_FREQUENCY_HIGH]) &&
                    voice[SID_CONTROL] & SID_WAVEFORMS;
        if (runs && (voice[SID_CONTROL] & (SID_GATE | SID_TEST)) == SID_GATE &&
            voice[SID_SUSTAIN_RELEASE] >> 4)
            return registers[SID_MODE_VOLUME] & SID_VOLUME;
    }
    return false;
}

static bool measure_song(const ctq_program *program, uint32_t song, ctq_length *length,
                         ctq_report *report) {
    // Pulse and filter sweeps often run on across the loop, so they do not count.
    static const measure_rules rules = {
        .melody = {0xff, 0xff, 0,    0,    0xff, 0xff, 0xff, 0xff, 0xff, 0,   0,
                   0xff, 0xff, 0xff, 0xff, 0xff, 0,    0,    0xff, 0xff, 0xff},
        .rhythm = {[4] = 1, [11] = 1, [18] = 1},
        .volume_register = SID_MODE_VOLUME,
        .volume_bits = SID_VOLUME,
        .sounds = sid_sounds,
    };
    return measure(program, song, &rules, length, report);
}

static void free_tune(ctq_program *program) {
    free(program);
}

void c64_tune_set_sid(c64_tune *tune, uint32_t index, uint16_t address, const char *model) {
    ctq_region region = tune->program.region;
    tune->sids[index] = address;
    tune->program.rig.chips[index] =
        host_wiring(&core_sid, model, c64_timing_of(region).clock, region);
    tune->program.rig.count = index + 1;
}

c64_tune *c64_tune_new(uint16_t load, byte_view bytes, ctq_report *report) {
    size_t room = CPU_MEMORY_SIZE - (size_t)load;
    if (bytes.size == 0) {
        ctq_fail(report, "the tune is empty");
        return NULL;
    }
    if (bytes.size > room) {
        ctq_fail(report, "the tune loads at $%04X and runs %zu bytes over the top of memory", load,
                 bytes.size - room);
        return NULL;
    }
    c64_tune *tune = calloc(1, sizeof *tune);
    if (!tune) {
        ctq_fail_memory(report);
        return NULL;
    }
    tune->program = (ctq_program){.song_count = 1,
                                  .region = CTQ_PAL,
                                  .open = open_song,
                                  .measure = measure_song,
                                  .free = free_tune};
    tune->load = load;
    tune->end = load + (uint32_t)bytes.size;
    tune->init = load;
    tune->play = (uint16_t)(load + 3);
    memcpy(tune->memory + load, bytes.bytes, bytes.size);
    c64_tune_set_sid(tune, 0, C64_FIRST_SID, "6581");
    return tune;
}
