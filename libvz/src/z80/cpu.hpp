// A Zilog NMOS Z80 with its memory: every opcode, the undocumented flags and exact T-states.
#pragma once

#include "z80/state.hpp"

#include <optional>

namespace vz::z80 {

enum class Stop {
    deadline, ///< Time is up, or a device called end_run().
    address,  ///< PC is at a stop (Memory::set_stop), and that instruction has not run.
};

/// A plain value: a copy carries on exactly as the original would. Memory is reached with no call, and only ports
/// and mapped devices go through Devices, so the instruction set is compiled once for all boards.
class Cpu {
public:
    Registers& regs() { return state_.regs; }
    const Registers& regs() const { return state_.regs; }
    Memory& memory() { return state_.memory; }
    const Memory& memory() const { return state_.memory; }
    Ticks now() const { return state_.now; }

    /// Adds T-states to every M1 cycle.
    void set_m1_wait(int ticks) { state_.fetch_ticks = plain_fetch_ticks + ticks; }

    /// Runs whole instructions until now() reaches the deadline, or PC a stop. Each visit to a stop is reported once:
    /// the next run begins with that instruction, unless PC has been moved.
    Stop run(Devices& devices, Ticks deadline);
    /// Takes an interrupt if one is due, or else runs one instruction. It passes over stops.
    void step(Devices& devices);
    /// For a device: makes run() return when the present instruction is over.
    void end_run();

    /// The request stands until it is withdrawn or taken. A device may make one at any time, even while acknowledging.
    void request_interrupt(bool requested = true);
    void request_nmi();

    /// What CALL and RET do, in no time: for entering a routine of the ROM, or standing in for one.
    void enter(Word routine, Word return_address);
    void leave();

private:
    void execute_instruction();
    void wait_in_halt(Ticks deadline);
    bool take_due_interrupt();

    State state_;
    Ticks deadline_ = 0;
    std::optional<Word> reported_stop_;
    bool interrupt_requested_ = false;
    bool nmi_requested_ = false;
};

} // namespace vz::z80
