// The blocks of one save. No sum covers a block's number, so it is judged by its confidence, its neighbours and the
// time.
#pragma once

#include "machines/z9001/heard_block.hpp"

#include <algorithm>
#include <utility>

namespace vz::machines::z9001 {

struct PlacedBlock {
    enum class Number { heard, inferred, doubtful };

    HeardBlock heard;
    /// Its number, counted on past FF. That of a final block is where the time puts it.
    std::size_t index = 0;
    bool is_final = false;
    std::size_t lost_before = 0; ///< How many blocks fit into the time since the one before; many if there was none.
    Number number = Number::heard;
};

/// In order of time, and never empty.
using Save = std::vector<PlacedBlock>;

/// Whether its last block can be the file's last.
bool may_be_whole(const Save& save);

/// Sorts blocks into saves, in order of time.
class SaveSorter {
public:
    void add(HeardBlock block);
    /// Ends the save that is under way if nothing that belongs to it can start after `seconds`.
    void wait_until(double seconds);

    std::vector<Save> take() { return std::exchange(finished_, {}); }
    std::optional<double> busy_since() const;

private:
    void place(HeardBlock block, const HeardBlock* next);
    bool continues(PlacedBlock& block, std::uint8_t number) const;
    void finish();

    std::optional<HeardBlock> waiting_; ///< For the next, whose number bears on its own.
    Save save_;
    std::vector<Save> finished_;
};

/// When its leader starts.
inline double start_of(const HeardBlock& block) {
    return std::max(0.0, block.time.start_seconds - block.leader_seconds);
}

} // namespace vz::machines::z9001
