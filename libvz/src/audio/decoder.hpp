// One library's way from the bytes of an audio file to its samples.
#pragma once

#include "audio/samples.hpp"
#include "support/input.hpp"

namespace vz::audio {

class Decoder : public Samples {
public:
    /// The usual suffix.
    virtual std::string format() const = 0;
    /// How many frames the file says that it holds, if that is to be believed.
    virtual std::optional<std::int64_t> promised_frames() const = 0;
    /// The file holds floats, so read() may give values that are huge or not finite.
    virtual bool may_be_wild() const = 0;
    /// What is wrong with its header.
    virtual std::optional<Message> complaint() const { return std::nullopt; }
};

/// Both throw Error::Kind::input, with the cause and then the `advice`, for what they cannot read.
std::unique_ptr<Decoder> open_with_sndfile(std::unique_ptr<Input> input, const std::string& advice);
std::unique_ptr<Decoder> open_with_mpg123(std::unique_ptr<Input> input, const std::string& advice);

} // namespace vz::audio
