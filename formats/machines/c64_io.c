#include "formats/machines/c64_io.h"

#include <string.h>

enum { BASIC_ROM = 0xa000, BASIC_END = 0xc000 };
enum { VIC = 0xd000, COLOUR_RAM = 0xd800, CIA_1 = 0xdc00, EXPANSION = 0xde00 };
enum { SID_SPAN = 0x20, LONGEST_INSTRUCTION = 3, RTI = 0x40 };

static uint64_t earlier(uint64_t one, uint64_t other) {
    return one < other ? one : other;
}

uint32_t c64_video_cycles(const c64 *machine) {
    return machine->timing.line_cycles * machine->timing.lines;
}

// Holds the processor up for the cycles that the VIC has taken since the last time.
static void yield_to_vic(c64 *machine) {
    vic *video = &machine->video;
    while (machine->base.processor.cycle >= video->steal_at) {
        machine->base.processor.cycle += video->steal_end - video->steal_at;
        machine->stolen += video->steal_end - video->steal_at;
        vic_aim_steal(video, video->steal_end);
    }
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
    if (reg >= SID_REGISTERS)
        return;
    sid->registers[reg] = value;
    if (sid->followed)
        sid_readback_write(&sid->voice_3, machine->base.processor.cycle, reg, value);
    host_write(&machine->base, chip, reg, value);
}

// The bus.

// A line of the port that is not an output floats high.
static uint8_t banks(const cpu *processor) {
    return processor->memory[C64_PORT] | (uint8_t)~processor->memory[C64_PORT_DIRECTION];
}

bool c64_kernal_is_in(const c64 *machine) {
    return banks(&machine->base.processor) & C64_HIRAM;
}

static bool chips_are_in(const cpu *processor) {
    return banks(processor) & C64_CHAREN && banks(processor) & (C64_LORAM | C64_HIRAM);
}

// The processor remembers that the NMI's line has fallen, even if the CIA lets it go at once.
static void follow_nmi(c64 *machine) {
    uint64_t now = machine->base.processor.cycle;
    uint64_t falls = machine->cias[1].interrupt_at;
    if (machine->nmi_at > now)
        machine->nmi_at = falls > now ? falls : CIA_NEVER;
}

// The next interrupt or stolen cycle may have moved.
static void end_run(cpu *processor) {
    processor->deadline = processor->cycle;
}

static uint8_t read_bus(cpu *processor, uint16_t address) {
    c64 *machine = (c64 *)host_of(processor);
    if (address >= KERNAL_START && c64_kernal_is_in(machine))
        return machine->kernal[address - KERNAL_START];
    if (address >= KERNAL_START || !chips_are_in(processor))
        return processor->memory[address];
    yield_to_vic(machine);
    if (address < C64_FIRST_SID)
        return vic_read(&machine->video, processor->cycle, address % VIC_REGISTERS);
    int chip = sid_at(machine, address);
    if (chip >= 0)
        return read_sid(machine, (uint32_t)chip, address % SID_SPAN);
    if (address < CIA_1)
        return machine->colours[address - COLOUR_RAM];
    if (address >= EXPANSION)
        return 0;
    uint8_t value = cia_read(&machine->cias[address >> 8 & 1], processor->cycle, address & 15);
    if (address % 16 == CIA_INTERRUPTS) {
        follow_nmi(machine);
        end_run(processor);
    }
    return value;
}

static void write_bus(cpu *processor, uint16_t address, uint8_t value) {
    c64 *machine = (c64 *)host_of(processor);
    if (!chips_are_in(processor)) {
        processor->memory[address] = value;
        return;
    }
    if (processor->cycle == machine->video.steal_at)
        machine->video.steal_at++; // only a read can be held up
    yield_to_vic(machine);
    int chip = sid_at(machine, address);
    if (chip >= 0) {
        write_sid(machine, (uint8_t)chip, address % SID_SPAN, value);
    } else if (address < C64_FIRST_SID) {
        vic_write(&machine->video, processor->cycle, address % VIC_REGISTERS, value);
        end_run(processor);
    } else if (address < CIA_1) {
        machine->colours[address - COLOUR_RAM] = value & 15;
    } else if (address < EXPANSION) {
        cia_write(&machine->cias[address >> 8 & 1], processor->cycle, address & 15, value);
        follow_nmi(machine);
        end_run(processor);
    }
}

// A PSID that strays under a ROM expects its own bytes there.
static bool is_psid_data(const c64_tune *tune, uint32_t first, uint32_t last) {
    return !tune->real && last >= tune->load && first < tune->end;
}

void c64_io_reset(c64 *machine) {
    cpu *processor = &machine->base.processor;
    processor->read = read_bus;
    processor->write = write_bus;
    processor->memory[C64_PORT_DIRECTION] = 0x2f;
    memset(processor->traps + (BASIC_ROM >> 8), CPU_TRAP_JUMP, (BASIC_END - BASIC_ROM) >> 8);
    memset(processor->traps + (VIC >> 8), CPU_TRAP_READ | CPU_TRAP_WRITE | CPU_TRAP_JUMP,
           (KERNAL_START - VIC) >> 8);
    for (uint32_t page = KERNAL_START; page < CPU_MEMORY_SIZE; page += 0x100)
        processor->traps[page >> 8] =
            CPU_TRAP_JUMP | (is_psid_data(machine->tune, page, page + 0xff) ? 0 : CPU_TRAP_READ);
    kernal_reset(machine->kernal, processor->memory, machine->tune->program.region == CTQ_PAL);
    vic_reset(&machine->video, machine->timing.line_cycles, machine->timing.lines);
    cia_reset(&machine->cias[0]);
    cia_reset(&machine->cias[1]);
    uint16_t latch = machine->timing.kernal_latch;
    machine->cias[0].timers[0] = (cia_timer){latch, latch, .control = 1};
    cia_write(&machine->cias[0], 0, CIA_INTERRUPTS, 0x81);
    machine->nmi_at = CIA_NEVER;
}

void c64_use_raster_irq(c64 *machine) {
    cia_write(&machine->cias[0], 0, CIA_INTERRUPTS, 0x7f);
    vic_write(&machine->video, 0, VIC_CONTROL, 0x1b);
    vic_write(&machine->video, 0, VIC_RASTER, 0);
    vic_write(&machine->video, 0, VIC_RAISED, 1);
    vic_write(&machine->video, 0, VIC_ENABLED, 1);
}

// Running.

// The processor fetches from RAM alone, so an instruction that is elsewhere is lent to that.
static cpu_stop run_lent(cpu *processor, const uint8_t *instruction, size_t size) {
    uint8_t *place = processor->memory + processor->pc;
    uint8_t beneath[LONGEST_INSTRUCTION];
    memcpy(beneath, place, size);
    memcpy(place, instruction, size);
    uint8_t traps = processor->traps[processor->pc >> 8];
    uint8_t *page = &processor->traps[processor->pc >> 8];
    *page = traps & (uint8_t)~CPU_TRAP_READ;
    processor->deadline = processor->cycle + 1;
    cpu_stop stop = cpu_run(processor);
    *page = traps;
    memcpy(place, beneath, size);
    return stop;
}

// The CIA jump: sample players point the NMI at a JMP made of a CIA's timers, which takes out the
// jitter. They end on an RTI in the serial register, whose idle read acknowledges the interrupt.
static cpu_stop run_in_cia(cpu *processor) {
    uint8_t instruction[LONGEST_INSTRUCTION] = {0};
    uint32_t size = 0;
    for (; size < (instruction[0] == RTI ? 2 : LONGEST_INSTRUCTION); size++) {
        processor->cycle++;
        instruction[size] = read_bus(processor, (uint16_t)(processor->pc + size));
    }
    processor->cycle -= size;
    return run_lent(processor, instruction, size);
}

static cpu_stop run_anywhere(c64 *machine) {
    cpu *processor = &machine->base.processor;
    uint16_t pc = processor->pc;
    if (pc < BASIC_ROM)
        return cpu_run(processor);
    if (pc >= CIA_1 && pc < EXPANSION && chips_are_in(processor))
        return run_in_cia(processor);
    bool in_kernal = pc >= KERNAL_START && c64_kernal_is_in(machine);
    if (in_kernal && machine->kernal[pc - KERNAL_START] != KERNAL_MISSING)
        return run_lent(processor, &machine->kernal[pc - KERNAL_START],
                        earlier(LONGEST_INSTRUCTION, CPU_MEMORY_SIZE - (uint32_t)pc));
    bool in_basic = pc < BASIC_END && c64_kernal_is_in(machine) && banks(processor) & C64_LORAM;
    if ((in_kernal || in_basic) && !is_psid_data(machine->tune, pc, pc))
        return CPU_JAMMED;
    return cpu_run(processor);
}

// The processor heeds a line that was down before the last cycle of an instruction.
static uint64_t heeded_at(uint64_t falls) {
    return falls == UINT64_MAX ? falls : falls + 1;
}

uint64_t c64_next_irq(const c64 *machine) {
    if (machine->tune->play)
        return UINT64_MAX;
    return heeded_at(earlier(machine->video.interrupt_at, machine->cias[0].interrupt_at));
}

bool c64_irq_is_due(const c64 *machine) {
    const cpu *processor = &machine->base.processor;
    return !(processor->p & CPU_NO_IRQ) && c64_next_irq(machine) <= processor->cycle;
}

static uint16_t handler_at(c64 *machine, uint16_t vector) {
    cpu *processor = &machine->base.processor;
    return (uint16_t)(read_bus(processor, vector) | read_bus(processor, vector + 1) << 8);
}

// A BRK is a mistake, unless a tune that has the machine to itself has set a handler for it.
static bool takes_brk(c64 *machine) {
    cpu *processor = &machine->base.processor;
    uint16_t handler =
        cpu_word(processor, c64_kernal_is_in(machine) ? KERNAL_USER_BRK : KERNAL_IRQ_VECTOR);
    if (!machine->tune->real || handler < machine->tune->load || handler >= machine->tune->end)
        return false;
    processor->pc += 2;
    cpu_interrupt(processor, handler_at(machine, KERNAL_IRQ_VECTOR), CPU_BREAK);
    return true;
}

static cpu_stop run_until(c64 *machine, uint64_t limit) {
    cpu *processor = &machine->base.processor;
    uint64_t irq = c64_next_irq(machine);
    limit = earlier(limit, heeded_at(machine->nmi_at));
    limit = irq > processor->cycle ? earlier(limit, irq) : limit;
    processor->deadline = earlier(limit, machine->video.steal_at);
    cpu_stop stop = processor->pc == CPU_HOME ? CPU_SPINNING : run_anywhere(machine);
    if (stop == CPU_SPINNING && processor->cycle < limit) {
        processor->cycle = limit;
        if (limit >= machine->video.steal_at)
            vic_aim_steal(&machine->video, limit + 1);
    }
    return stop == CPU_AT_BRK && takes_brk(machine) ? CPU_AT_DEADLINE : stop;
}

// A handler may begin at address 0, where the processor would otherwise be taken to wait.
static cpu_stop enter_handler(c64 *machine, uint16_t vector) {
    cpu *processor = &machine->base.processor;
    cpu_interrupt(processor, handler_at(machine, vector), 0);
    processor->deadline = processor->cycle + 1;
    return processor->pc == CPU_HOME ? cpu_run(processor) : CPU_AT_DEADLINE;
}

cpu_stop c64_advance(c64 *machine, uint64_t limit) {
    cpu *processor = &machine->base.processor;
    cpu_stop stop;
    if (heeded_at(machine->nmi_at) <= processor->cycle) {
        machine->nmi_at = CIA_NEVER;
        follow_nmi(machine);
        stop = enter_handler(machine, KERNAL_NMI_VECTOR);
    } else if (c64_irq_is_due(machine)) {
        stop = enter_handler(machine, KERNAL_IRQ_VECTOR);
    } else {
        stop = run_until(machine, limit);
    }
    yield_to_vic(machine);
    return stop;
}

// A copy of the KERNAL in RAM jams where the stand-in does.
bool c64_needs_rom(const c64 *machine) {
    const cpu *processor = &machine->base.processor;
    if (processor->pc >= KERNAL_START)
        return c64_kernal_is_in(machine) ||
               (processor->memory[processor->pc] == KERNAL_MISSING &&
                cpu_word(processor, processor->pc + 1) == KERNAL_MISSING * 0x101);
    return processor->pc >= BASIC_ROM && processor->pc < BASIC_END && c64_kernal_is_in(machine) &&
           banks(processor) & C64_LORAM;
}
