#include "formats/machines/c64.h"

#include "chips/list.h"
#include "chips/sid/clock.h"
#include "formats/machines/c64_io.h"
#include "formats/machines/measure.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHORTEST_FRAME = 1000, // cycles: interrupts that come faster play samples, not notes
    SHORTEST_SONG = 10,    // seconds: see has_run_out
    NMI_DEPTH = 5,         // bytes on the stack, for a call and an NMI within it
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
    return machine->tune->timed_songs >> earlier(machine->base.song, 31) & 1;
}

static uint64_t own_cycles(const c64 *machine) {
    return machine->base.processor.cycle - machine->stolen;
}

static void begin_routine(c64 *machine, uint16_t address, uint8_t argument) {
    cpu *processor = &machine->base.processor;
    processor->memory[C64_PORT] = banks_for(machine->tune->real ? 0 : address);
    processor->a = argument;
    processor->x = processor->y = 0;
    processor->p = machine->tune->real ? 0 : CPU_NO_IRQ;
    cpu_call_nested(processor, address);
    machine->base.in_routine = true;
    machine->call_began = own_cycles(machine);
}

static void begin_init(c64 *machine) {
    if (!machine->tune->real && !is_timed(machine))
        c64_use_raster_irq(machine);
    host_write(&machine->base, 0, SID_MODE_VOLUME, SID_VOLUME); // as every PSID player leaves it
    machine->base.processor.s = 0xff;
    begin_routine(machine, machine->tune->init, (uint8_t)machine->base.song);
}

static bool fail(const c64 *machine, cpu_stop stop, ctq_report *report) {
    bool needs_rom = stop == CPU_JAMMED && c64_needs_rom(machine);
    return host_fail(&machine->base, needs_rom ? CPU_JUMPED : stop, report);
}

// Tunes with a play address, which we call.

// A routine that was ripped from an interrupt handler may still end as one. An NMI's handler that
// does so has more on the stack.
static bool has_returned(const c64 *machine) {
    const cpu *processor = &machine->base.processor;
    uint8_t depth = (uint8_t)((machine->in_play ? machine->interrupted.s : 0xff) - processor->s);
    return processor->pc == CPU_HOME ||
           (kernal_ends_irq(processor->pc) && c64_kernal_is_in(machine) &&
            (depth < NMI_DEPTH || !machine->cias[1].enabled));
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

static uint64_t next_call(c64 *machine) {
    uint64_t now = machine->base.processor.cycle;
    uint64_t due = is_timed(machine) ? cia_next_underflow(&machine->cias[0], now, 1) : CIA_NEVER;
    return due != CIA_NEVER ? due
                            : now - now % c64_video_cycles(machine) + c64_video_cycles(machine);
}

// Calls come as interrupts do, so an init that never returns gets them once it unmasks those.
static bool may_call(const c64 *machine) {
    return !machine->in_play && !(machine->base.processor.p & CPU_NO_IRQ);
}

static void begin_play(c64 *machine) {
    const cpu *now = &machine->base.processor;
    machine->interrupted =
        (c64_context){now->pc, now->a, now->x, now->y, now->s, now->p, now->memory[C64_PORT]};
    machine->in_play = true;
    begin_routine(machine, machine->tune->play, 0);
}

static void end_routine(c64 *machine) {
    host *base = &machine->base;
    cpu *processor = &base->processor;
    c64_context back = machine->interrupted;
    if (!machine->in_play || machine->over)
        back = (c64_context){.pc = CPU_HOME, .s = 0xff};
    processor->pc = back.pc;
    processor->a = back.a;
    processor->x = back.x;
    processor->y = back.y;
    processor->s = back.s;
    processor->p = back.p;
    machine->in_play = false;
    base->in_routine = base->setting_up = back.pc != CPU_HOME;
    if (base->in_routine)
        processor->memory[C64_PORT] = back.port;
    base->busy_cycles = (uint32_t)(own_cycles(machine) - machine->call_began);
}

// Runs until the next call is due and can be made, or for a slice. A call that overruns its time
// finds the next one waiting.
static bool run_to_call(c64 *machine, uint64_t due, ctq_report *report) {
    host *base = &machine->base;
    const cpu *processor = &base->processor;
    uint64_t limit = processor->cycle + base->slice;
    while (processor->cycle < limit && !(processor->cycle >= due && may_call(machine))) {
        bool waits = !machine->in_play && processor->cycle < due;
        cpu_stop stop = c64_advance(machine, waits ? earlier(due, limit) : limit);
        if (stop > CPU_SPINNING && !has_run_out(machine, stop))
            return fail(machine, stop, report);
        bool rests = stop == CPU_SPINNING && may_call(machine);
        if (stop > CPU_SPINNING || (base->in_routine && (rests || has_returned(machine)))) {
            end_routine(machine);
            due = processor->cycle < due ? next_call(machine) : due;
            limit = due > limit ? due : limit;
        }
    }
    return true;
}

static bool call_init(host *base, ctq_report *report) {
    c64 *machine = (c64 *)base;
    if (base->processor.cycle == 0)
        begin_init(machine);
    if (!run_to_call(machine, UINT64_MAX, report))
        return false;
    // The music starts when it does in libsidplayfp, whose first raster IRQ comes at once.
    if (machine->tune->starts_late)
        base->lead_in =
            (uint32_t)base->processor.cycle - (is_timed(machine) ? 0 : c64_video_cycles(machine));
    return true;
}

static bool call_play(host *base, ctq_report *report) {
    c64 *machine = (c64 *)base;
    uint64_t due = next_call(machine);
    if (may_call(machine) && !machine->over)
        begin_play(machine);
    return run_to_call(machine, due, report);
}

// Tunes that install their own interrupt. Each IRQ begins a frame.

// Init need not return. A jump to itself that waits for interrupts is as good.
static bool advance(c64 *machine, uint64_t limit, ctq_report *report) {
    cpu *processor = &machine->base.processor;
    cpu_stop stop = c64_advance(machine, limit);
    if (stop == CPU_RETURNED && !machine->init_returned) {
        machine->init_returned = true;
        processor->p &= (uint8_t)~CPU_NO_IRQ;
    }
    if (processor->pc == CPU_HOME || (stop == CPU_SPINNING && !(processor->p & CPU_NO_IRQ)))
        machine->base.in_routine = false;
    return stop <= CPU_SPINNING || fail(machine, stop, report);
}

// The set-up is over when the first IRQ is about to be taken.
static bool run_init(host *base, ctq_report *report) {
    c64 *machine = (c64 *)base;
    const cpu *processor = &base->processor;
    if (processor->cycle == 0)
        begin_init(machine);
    uint64_t limit = processor->cycle + base->slice;
    while (!c64_irq_is_due(machine) && processor->cycle < limit)
        if (!advance(machine, limit, report))
            return false;
    base->setting_up = !c64_irq_is_due(machine);
    if (processor->cycle > 2 * c64_video_cycles(machine))
        base->lead_in = (uint32_t)processor->cycle;
    return true;
}

static bool run_frame(host *base, ctq_report *report) {
    c64 *machine = (c64 *)base;
    cpu *processor = &base->processor;
    uint64_t start = processor->cycle;
    uint64_t limit = start + c64_video_cycles(machine);
    // An RSID is one program, which has sounded if any part of it has.
    base->in_routine = !(machine->tune->real && base->song_sounded);
    base->setting_up &= !machine->init_returned;
    while (processor->cycle < start + SHORTEST_FRAME || !c64_irq_is_due(machine)) {
        if (processor->cycle >= limit) {
            uint64_t irq = c64_next_irq(machine);
            if (processor->p & CPU_NO_IRQ || irq > start + base->slice)
                break;
            limit = irq;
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
    c64_io_reset(machine);
    memcpy(machine->base.processor.memory + tune->load, tune->memory + tune->load,
           tune->end - tune->load);
    return &machine->base.source;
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
                                  .measure = measure,
                                  .free = free_tune};
    tune->load = load;
    tune->end = load + (uint32_t)bytes.size;
    tune->init = load;
    tune->play = (uint16_t)(load + 3);
    memcpy(tune->memory + load, bytes.bytes, bytes.size);
    c64_tune_set_sid(tune, 0, C64_FIRST_SID, "6581");
    return tune;
}
