#include "formats/machines/host.h"

#include "lib/player/core.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

host *host_of(cpu *processor) {
    return (host *)((char *)processor - offsetof(host, processor));
}

ctq_wiring host_wiring(const ctq_core *core, const char *model, uint32_t clock, ctq_region region) {
    ctq_wiring wiring = {.core = core, .clock = clock, .region = (uint8_t)region, .level = 100};
    for (uint8_t i = 0; model && ctq_core_model(core, i); i++)
        if (strcmp(ctq_core_model(core, i), model) == 0)
            wiring.model = i;
    return wiring;
}

static bool make_room(host *machine) {
    uint32_t capacity = machine->write_capacity * 2 + 64;
    ctq_write *grown = realloc(machine->writes, capacity * sizeof *grown);
    if (!grown)
        return ctq_fail_memory(&machine->failure);
    machine->writes = grown;
    machine->write_capacity = capacity;
    return true;
}

void host_write(host *machine, uint8_t chip, uint8_t reg, uint8_t value) {
    if (machine->write_count == machine->write_capacity && !make_room(machine))
        return;
    uint64_t cycles = machine->processor.cycle - machine->frame_cycle;
    machine->writes[machine->write_count++] =
        (ctq_write){(uint32_t)(cycles * machine->cycle_time >> 32), chip, reg, value};
}

void host_write_address(host *machine, uint16_t address, uint8_t value) {
    const ctq_rig *rig = &machine->source.rig;
    for (uint32_t chip = 0; chip < rig->count; chip++) {
        int32_t reg = core_register_at(rig->chips[chip].core, address);
        if (reg >= 0)
            host_write(machine, (uint8_t)chip, (uint8_t)reg, value);
    }
}

bool host_fail(const host *machine, cpu_stop stop, ctq_report *report) {
    const cpu *processor = &machine->processor;
    char place[48] = "init routine";
    if (machine->calls > 1)
        snprintf(place, sizeof place, "play call %llu", (unsigned long long)machine->calls - 2);
    unsigned opcode = processor->memory[processor->pc];
    unsigned pc = processor->pc;
    switch (stop) {
    case CPU_JAMMED:
        return ctq_fail(report, "%s: the 6502 jams on opcode $%02X at $%04X", place, opcode, pc);
    case CPU_UNSTABLE:
        return ctq_fail(report, "%s: unstable 6502 opcode $%02X at $%04X", place, opcode, pc);
    case CPU_AT_BRK:
        return ctq_fail(report, "%s: the 6502 runs into a BRK at $%04X", place, pc);
    case CPU_JUMPED:
        return ctq_fail(report, "%s: the tune needs the C64's %s ROM, which it enters at $%04X",
                        place, pc < 0xe000 ? "BASIC" : "KERNAL", pc);
    default:
        return ctq_fail(report, "%s: the 6502 code does not return within a second; it is at $%04X",
                        place, pc);
    }
}

// Whole seconds apart, so that it neither drifts nor overflows.
static uint64_t time_at(const host *machine, uint64_t cycle) {
    return cycle / machine->clock * CTQ_SECOND +
           cycle % machine->clock * CTQ_SECOND / machine->clock;
}

static ctq_status next(ctq_source *source, ctq_frame *frame, ctq_report *report) {
    host *machine = (host *)source;
    bool first = machine->calls++ == 0;
    machine->write_count = 0;
    machine->upload_count = 0;
    machine->frame_cycle = machine->processor.cycle - (machine->calls == 2 ? machine->lead_in : 0);
    if (!machine->failure.error[0])
        (first ? machine->set_up : machine->play)(machine, &machine->failure);
    *frame = (ctq_frame){0};
    if (machine->failure.error[0]) {
        ctq_fail(report, "%s", machine->failure.error);
        return CTQ_FAILED;
    }
    uint64_t time =
        time_at(machine, machine->processor.cycle) - time_at(machine, machine->frame_cycle);
    frame->duration = first ? 0 : (uint32_t)(time < CTQ_SECOND ? time : CTQ_SECOND);
    for (uint32_t i = machine->write_count; i > 0; i--) {
        if (!first && machine->writes[i - 1].time <= frame->duration)
            break;
        machine->writes[i - 1].time = frame->duration;
    }
    frame->writes = machine->writes;
    frame->write_count = machine->write_count;
    frame->uploads = machine->uploads;
    frame->upload_count = machine->upload_count;
    return CTQ_PLAYING;
}

static void free_host(ctq_source *source) {
    free(((host *)source)->writes);
    free(source);
}

host *host_new(size_t size, const ctq_program *program, uint32_t song, uint32_t clock,
               ctq_report *report) {
    if (song >= program->song_count) {
        ctq_fail(report, "there is no song %u; the last is %u", song, program->song_count - 1);
        return NULL;
    }
    host *machine = calloc(1, size);
    if (!machine) {
        ctq_fail_memory(report);
        return NULL;
    }
    machine->source = (ctq_source){.rig = program->rig, .next = next, .free = free_host};
    for (uint32_t i = 0; i < program->rig.count; i++) {
        machine->source.rig.chips[i].clock = clock;
        machine->source.rig.chips[i].region = (uint8_t)program->region;
    }
    machine->clock = clock;
    machine->cycle_time = (CTQ_SECOND << 32) / clock;
    return machine;
}

const uint8_t *host_memory(const ctq_source *source) {
    return ((const host *)source)->processor.memory;
}

uint32_t host_busy_cycles(const ctq_source *source) {
    return ((const host *)source)->busy_cycles;
}
