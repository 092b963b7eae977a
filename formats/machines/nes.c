#include "formats/machines/nes.h"

#include "chips/2a03/dpcm.h"
#include "chips/list.h"
#include "formats/machines/host.h"
#include "formats/machines/measure.h"

#include <stdlib.h>
#include <string.h>

enum { RAM_SIZE = 0x800, PPU = 0x2000, APU = 0x4000, BANK_REGISTERS = 0x5ff8, WORK_RAM = 0x6000 };
enum { DMC_RATE = 0x10, DMC_LENGTH = 0x13, SPRITE_DMA = 0x14, STATUS = 0x15, FRAME_COUNTER = 0x17 };
enum { DMC_LOOPS = 0x40, DMC_ON = 0x10, VBLANK = 0x80, FIRST_SAMPLE_SLOT = 4 };
enum { MICROSECONDS = 1000000, NO_BANK = -1 };

typedef struct {
    host base;
    const nes_tune *tune;
    uint64_t period; // between calls, in millionths of a cycle
    uint64_t owed;   // what the last frames fell short by, likewise
    int banks[NES_SLOTS];
    int uploaded[NES_SLOTS];
    uint8_t apu[FRAME_COUNTER + 1];
    uint64_t sample_end; // the cycle
} nes;

static uint32_t nes_clock(ctq_region region) {
    return region == CTQ_PAL ? APU_PAL_CLOCK : APU_NTSC_CLOCK;
}

uint32_t nes_video_half_cycles(ctq_region region) {
    return region == CTQ_PAL ? 66495 : 59561;
}

static uint8_t *slot_memory(nes *machine, uint32_t slot) {
    return machine->base.processor.memory + NES_ROM + slot * NES_BANK_SIZE;
}

// Banks are copied in, which keeps every read from ROM a plain one.
static void switch_bank(nes *machine, uint32_t slot, uint8_t bank) {
    if (machine->banks[slot] == bank)
        return;
    machine->banks[slot] = bank;
    if (bank < machine->tune->bank_count)
        memcpy(slot_memory(machine, slot), machine->tune->rom + bank * NES_BANK_SIZE,
               NES_BANK_SIZE);
    else
        memset(slot_memory(machine, slot), 0, NES_BANK_SIZE);
}

static void upload_changes(nes *machine, uint32_t first_slot) {
    host *base = &machine->base;
    for (uint32_t slot = first_slot; slot < NES_SLOTS; slot++) {
        if (machine->uploaded[slot] != machine->banks[slot])
            base->uploads[base->upload_count++] =
                (ctq_upload){0, slot * NES_BANK_SIZE, NES_BANK_SIZE, slot_memory(machine, slot)};
        machine->uploaded[slot] = machine->banks[slot];
    }
}

// The sound is made further down the stream, but a driver may ask whether a sample is playing.
static void time_sample(nes *machine, bool on) {
    uint64_t now = machine->base.processor.cycle;
    uint32_t bits = (machine->apu[DMC_LENGTH] * 16u + 1) * 8;
    uint8_t region = machine->base.source.rig.chips[0].region;
    uint32_t cycles = bits * dpcm_bit_cycles[region][machine->apu[DMC_RATE] & DPCM_TOP_RATE];
    if (!on)
        machine->sample_end = 0;
    else if (machine->sample_end <= now)
        machine->sample_end = machine->apu[DMC_RATE] & DMC_LOOPS ? UINT64_MAX : now + cycles;
}

static uint8_t read_bus(cpu *processor, uint16_t address) {
    const nes *machine = (nes *)host_of(processor);
    if (address < PPU)
        return processor->memory[address % RAM_SIZE];
    if (address < APU)
        return VBLANK; // for code that still waits for the picture
    if (address == APU + STATUS)
        return (machine->apu[STATUS] & 15) | (processor->cycle < machine->sample_end ? DMC_ON : 0);
    return (uint8_t)(address >> 8); // open bus
}

static void write_bus(cpu *processor, uint16_t address, uint8_t value) {
    nes *machine = (nes *)host_of(processor);
    if (address < PPU) {
        processor->memory[address % RAM_SIZE] = value;
    } else if (address >= APU && address <= APU + FRAME_COUNTER) {
        uint8_t reg = (uint8_t)(address - APU);
        machine->apu[reg] = value;
        if (reg == STATUS)
            time_sample(machine, value & DMC_ON);
    } else if (address >= BANK_REGISTERS && address < WORK_RAM && machine->tune->switches_banks) {
        switch_bank(machine, address - BANK_REGISTERS, value);
    }
    if (address >= APU)
        host_write_address(&machine->base, address, value);
}

static void begin_routine(host *base, uint16_t address) {
    cpu_call(&base->processor, address);
    base->processor.p = CPU_NO_IRQ;
    base->in_routine = true;
    base->busy_cycles = 0;
}

// Runs the routine until it returns, or for a slice.
static bool run_routine(host *base, ctq_report *report) {
    cpu *processor = &base->processor;
    uint64_t start = processor->cycle;
    cpu_stop stop;
    do {
        processor->deadline = start + base->slice;
        stop = cpu_run(processor);
    } while (stop == CPU_UNMASKED);
    if (stop > CPU_SPINNING)
        return host_fail(base, stop, report);
    if (stop == CPU_SPINNING && processor->cycle < start + base->slice)
        processor->cycle = start + base->slice;
    base->busy_cycles += (uint32_t)(processor->cycle - start);
    base->in_routine = stop != CPU_RETURNED;
    base->setting_up &= base->in_routine;
    return true;
}

// The chip starts as the NSF specification has it.
static void begin_init(nes *machine) {
    host *base = &machine->base;
    for (uint32_t address = APU; address < APU + SPRITE_DMA; address++)
        write_bus(&base->processor, (uint16_t)address, 0);
    write_bus(&base->processor, APU + STATUS, 0);
    write_bus(&base->processor, APU + STATUS, 0x0f);
    write_bus(&base->processor, APU + FRAME_COUNTER, 0x40);
    base->processor.a = (uint8_t)base->song;
    base->processor.x = base->source.rig.chips[0].region == CTQ_PAL;
    begin_routine(base, machine->tune->init);
}

static bool call_init(host *base, ctq_report *report) {
    nes *machine = (nes *)base;
    if (!base->in_routine)
        begin_init(machine);
    bool ran = run_routine(base, report);
    base->upload_count = 0;
    for (uint32_t slot = 0; slot < NES_SLOTS; slot++)
        machine->uploaded[slot] = NO_BANK;
    upload_changes(machine, 0);
    return ran;
}

static bool call_play(host *base, ctq_report *report) {
    nes *machine = (nes *)base;
    uint64_t end = base->processor.cycle;
    if (!base->in_routine) {
        machine->owed += machine->period;
        end += machine->owed / MICROSECONDS;
        machine->owed %= MICROSECONDS;
        begin_routine(base, machine->tune->play);
    }
    bool ran = run_routine(base, report);
    if (base->processor.cycle < end)
        base->processor.cycle = end;
    upload_changes(machine, FIRST_SAMPLE_SLOT);
    return ran;
}

// A header cannot name the video rate exactly, so its nearest figure stands for it.
static uint64_t period_of(const nes_tune *tune) {
    ctq_region region = tune->program.region;
    uint64_t video = nes_video_half_cycles(region) * (uint64_t)MICROSECONDS / 2;
    uint64_t asked = tune->microseconds[region] * (uint64_t)nes_clock(region);
    bool is_video = llabs((long long)asked - (long long)video) < nes_clock(region);
    return is_video || tune->microseconds[region] < NES_SHORTEST_PERIOD ? video : asked;
}

// A voice holds if its length counter is halted and its volume is not zero.
static bool apu_sounds(const uint8_t *registers) {
    for (uint32_t voice = 0; voice < 4; voice++) {
        uint8_t control = registers[voice * 4];
        bool holds = voice == 2 ? control > 0x80 : control & 0x20 && (control & 0x1f) != 0x10;
        if (holds && registers[STATUS] >> voice & 1)
            return true;
    }
    return false;
}

static const listener_rules rules[] = {
    {
        .core = &core_2a03,
        .melody = {0x3f, 0, 0xff, 7, 0x3f, 0, 0xff, 7,    0xff,           0, 0xff, 7,
                   0x3f, 0, 0x8f, 0, 0x4f, 0, 0xff, 0xff, [STATUS] = 0x1f},
        .rhythm = {[0] = 15, [4] = 15, [8] = 0x7f, [12] = 15, [STATUS] = DMC_ON},
        .volume_register = STATUS,
        .volume_bits = 0x1f,
        .sample_register = DMC_RATE + 1,
        .sounds = apu_sounds,
    },
    {0},
};

static ctq_source *open_song(const ctq_program *program, uint32_t song, ctq_report *report) {
    const nes_tune *tune = (const nes_tune *)program;
    nes *machine =
        (nes *)host_new(sizeof *machine, program, song, nes_clock(program->region), rules, report);
    if (!machine)
        return NULL;
    cpu *processor = &machine->base.processor;
    machine->base.set_up = call_init;
    machine->base.play = call_play;
    machine->tune = tune;
    machine->period = period_of(tune);
    processor->read = read_bus;
    processor->write = write_bus;
    memset(processor->traps + (RAM_SIZE >> 8), CPU_TRAP_READ | CPU_TRAP_WRITE,
           (WORK_RAM - RAM_SIZE) >> 8);
    memset(processor->traps + (NES_ROM >> 8), CPU_TRAP_WRITE, (CPU_MEMORY_SIZE - NES_ROM) >> 8);
    for (uint32_t slot = 0; slot < NES_SLOTS; slot++) {
        machine->banks[slot] = NO_BANK;
        switch_bank(machine, slot, tune->switches_banks ? tune->first_banks[slot] : (uint8_t)slot);
    }
    return &machine->base.source;
}

static void free_tune(ctq_program *program) {
    free(program);
}

nes_tune *nes_tune_new(ctq_region region, uint32_t offset, byte_view bytes, ctq_report *report) {
    size_t banks = (offset + bytes.size + NES_BANK_SIZE - 1) / NES_BANK_SIZE;
    if (banks > NES_MAX_BANKS) {
        ctq_fail(report, "the tune has %zu banks; an NSF can reach %d", banks, NES_MAX_BANKS);
        return NULL;
    }
    nes_tune *tune = calloc(1, sizeof *tune + banks * NES_BANK_SIZE);
    if (!tune) {
        ctq_fail_memory(report);
        return NULL;
    }
    tune->program = (ctq_program){
        .song_count = 1,
        .region = region,
        .rig = {{host_wiring(&core_2a03, NULL, nes_clock(region), region)}, 1},
        .open = open_song,
        .measure = measure,
        .free = free_tune,
    };
    tune->bank_count = (uint32_t)banks;
    memcpy(tune->rom + offset, bytes.bytes, bytes.size);
    return tune;
}
