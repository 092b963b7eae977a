#include "formats/machines/c64_io.h"

#include <string.h>

enum { VIC = 0xd000, COLOUR_RAM = 0xd800, CIA_1 = 0xdc00, EXPANSION = 0xde00, IO_END = 0xe000 };
enum { VIC_CONTROL = 0x11, VIC_RASTER = 0x12, VIC_RAISED = 0x19, VIC_ENABLED = 0x1a };
enum { SID_SPAN = 0x20, LONGEST_INSTRUCTION = 3 };
// Cycles that we otherwise pass over: one for the CIA to pull its line, two for the processor to
// notice, and two until it fetches the jump's last byte.
enum { TIMER_JUMP_LAG = 5 };

// The VIC.

uint32_t c64_video_cycles(const c64 *machine) {
    return machine->timing.line_cycles * machine->timing.lines;
}

static void aim_raster(c64 *machine) {
    uint32_t line = machine->vic[VIC_RASTER] | (machine->vic[VIC_CONTROL] & 0x80u) << 1;
    uint64_t now = machine->base.processor.cycle;
    uint64_t due = now - now % c64_video_cycles(machine) + line * machine->timing.line_cycles;
    if (due <= now)
        due += c64_video_cycles(machine);
    machine->raster_due = line < machine->timing.lines ? due : CIA_NEVER;
}

static bool raster_interrupts(c64 *machine) {
    if (machine->base.processor.cycle >= machine->raster_due) {
        machine->raster_raised = true;
        aim_raster(machine);
    }
    return machine->raster_raised && machine->vic[VIC_ENABLED] & 1;
}

static uint8_t read_vic(c64 *machine, uint8_t reg) {
    uint64_t line =
        machine->base.processor.cycle / machine->timing.line_cycles % machine->timing.lines;
    bool interrupts = raster_interrupts(machine);
    switch (reg) {
    case VIC_CONTROL:
        return (uint8_t)((machine->vic[reg] & 0x7f) | (line >> 1 & 0x80));
    case VIC_RASTER:
        return (uint8_t)line;
    case VIC_RAISED:
        return (uint8_t)(0x70 | interrupts << 7 | machine->raster_raised);
    case VIC_ENABLED:
        return machine->vic[reg] | 0xf0;
    default:
        return machine->vic[reg];
    }
}

static void write_vic(c64 *machine, uint8_t reg, uint8_t value) {
    raster_interrupts(machine);
    machine->vic[reg] = value;
    if (reg == VIC_RAISED && value & 1)
        machine->raster_raised = false;
    if (reg == VIC_CONTROL || reg == VIC_RASTER)
        aim_raster(machine);
}

// The SIDs.

// The first SID is mirrored wherever in its kilobyte no other one sits. -1 if none is there.
static int sid_at(const c64 *machine, uint16_t address) {
    for (uint32_t i = 1; i < machine->base.source.rig.count; i++)
        if (address / SID_SPAN == machine->tune->sids[i] / SID_SPAN)
            return (int)i;
    return address >= C64_FIRST_SID && address < COLOUR_RAM ? 0 : -1;
}

// Few tunes read voice 3, so it is followed only from the first read on.
static uint8_t read_sid(c64 *machine, uint32_t chip, uint8_t reg) {
    c64_sid *sid = &machine->sids[chip];
    uint64_t cycle = machine->base.processor.cycle;
    if (reg != SID_OSC3 && reg != SID_ENV3)
        return reg >= SID_REGISTERS && reg < SID_OSC3 ? 0xff : sid->bus;
    if (!sid->followed) {
        sid_readback_init(&sid->voice_3, machine->base.source.rig.chips[chip].model);
        for (uint32_t i = 0; i < SID_REGISTERS; i++)
            sid_readback_write(&sid->voice_3, 0, (uint8_t)i, sid->registers[i]);
        sid->followed = true;
    }
    return sid_readback_read(&sid->voice_3, cycle, reg);
}

static void write_sid(c64 *machine, uint8_t chip, uint8_t reg, uint8_t value) {
    c64_sid *sid = &machine->sids[chip];
    sid->bus = value;
    machine->sign_of_life = machine->base.processor.cycle;
    if (reg >= SID_REGISTERS)
        return;
    sid->registers[reg] = value;
    if (sid->followed)
        sid_readback_write(&sid->voice_3, machine->base.processor.cycle, reg, value);
    host_write(&machine->base, chip, reg, value);
}

bool c64_gate_is_open(const c64 *machine) {
    for (uint32_t voice = 0; voice < SID_VOICES; voice++)
        if (machine->sids[0].registers[voice * SID_VOICE_REGISTERS + SID_CONTROL] & SID_GATE)
            return true;
    return false;
}

// The bus.

static bool chips_are_in(const cpu *processor) {
    uint8_t port = processor->memory[C64_PORT];
    return port & C64_CHAREN && port & (C64_LORAM | C64_HIRAM);
}

static uint8_t read_io(cpu *processor, uint16_t address) {
    c64 *machine = (c64 *)host_of(processor);
    if (!chips_are_in(processor))
        return processor->memory[address];
    int chip = sid_at(machine, address);
    if (chip >= 0)
        return read_sid(machine, (uint32_t)chip, address % SID_SPAN);
    if (address < C64_FIRST_SID)
        return read_vic(machine, address % VIC_REGISTERS);
    if (address < CIA_1 || address >= EXPANSION)
        return 0;
    uint8_t value = cia_read(&machine->cias[address >> 8 & 1], processor->cycle, address & 15);
    machine->nmi_held &= cia_interrupts(&machine->cias[1], processor->cycle);
    return value;
}

static void write_io(cpu *processor, uint16_t address, uint8_t value) {
    c64 *machine = (c64 *)host_of(processor);
    int chip = sid_at(machine, address);
    if (!chips_are_in(processor)) {
        processor->memory[address] = value;
    } else if (chip >= 0) {
        write_sid(machine, (uint8_t)chip, address % SID_SPAN, value);
    } else {
        if (address < C64_FIRST_SID)
            write_vic(machine, address % VIC_REGISTERS, value);
        else if (address >= CIA_1 && address < EXPANSION)
            cia_write(&machine->cias[address >> 8 & 1], processor->cycle, address & 15, value);
        processor->deadline = processor->cycle; // the next interrupt may have moved
    }
}

// The CIA jump: sample players point the NMI at a JMP made of a CIA's timers, or end it on an RTI
// kept in the serial register. The processor fetches from RAM, so the bytes are lent to that.
cpu_stop c64_run(c64 *machine) {
    cpu *processor = &machine->base.processor;
    if (processor->pc < CIA_1 || processor->pc >= EXPANSION || !chips_are_in(processor))
        return cpu_run(processor);
    if (processor->pc % 16 == CIA_TIMER_A)
        processor->cycle += TIMER_JUMP_LAG;
    uint8_t *place = processor->memory + processor->pc;
    uint8_t beneath[LONGEST_INSTRUCTION];
    memcpy(beneath, place, sizeof beneath);
    for (uint32_t i = 0; i < LONGEST_INSTRUCTION; i++)
        place[i] = read_io(processor, (uint16_t)(processor->pc + i));
    processor->deadline = processor->cycle + 1;
    cpu_stop stop = cpu_run(processor);
    memcpy(place, beneath, sizeof beneath);
    return stop;
}

void c64_io_reset(c64 *machine) {
    cpu *processor = &machine->base.processor;
    processor->read = read_io;
    processor->write = write_io;
    for (uint32_t page = VIC >> 8; page < IO_END >> 8; page++)
        processor->traps[page] = CPU_TRAP_READ | CPU_TRAP_WRITE | CPU_TRAP_JUMP;
    const cia_timer stopped = {.latch = 0xffff, .count = 0xffff};
    uint16_t latch = machine->timing.kernal_latch;
    machine->cias[0] = (cia){.timers = {{latch, latch, .control = 1}, stopped}, .enabled = 1};
    machine->cias[1] = (cia){.timers = {stopped, stopped}};
    write_vic(machine, VIC_CONTROL, 0x9b);
    write_vic(machine, VIC_RASTER, 0x37);
}

// Interrupts.

void c64_use_raster_irq(c64 *machine) {
    machine->cias[0].enabled = 0;
    write_vic(machine, VIC_CONTROL, 0x1b);
    write_vic(machine, VIC_RASTER, 0);
    write_vic(machine, VIC_ENABLED, 1);
}

bool c64_irq_held(c64 *machine) {
    return raster_interrupts(machine) ||
           cia_interrupts(&machine->cias[0], machine->base.processor.cycle);
}

bool c64_nmi_edge(c64 *machine) {
    bool before = machine->nmi_held;
    machine->nmi_held = cia_interrupts(&machine->cias[1], machine->base.processor.cycle);
    return machine->nmi_held && !before;
}

static uint64_t next_from(cia *chip, uint64_t cycle) {
    return cia_next_underflow(chip, cycle, chip->enabled);
}

uint64_t c64_next_irq(c64 *machine) {
    raster_interrupts(machine);
    uint64_t timer = next_from(&machine->cias[0], machine->base.processor.cycle);
    return machine->vic[VIC_ENABLED] & 1 && machine->raster_due < timer ? machine->raster_due
                                                                        : timer;
}

uint64_t c64_next_nmi(c64 *machine) {
    return next_from(&machine->cias[1], machine->base.processor.cycle);
}
