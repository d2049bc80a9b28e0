#include "signal/splitter.hpp"

#include <algorithm>

namespace vz::signal {
namespace {

constexpr int ample_rate = 44100;

} // namespace

Splitter::Splitter(int rate, int channels, int channel)
    : channels_(channels), channel_(channel), frames_per_sample_(std::max(1, rate / ample_rate)),
      rate_(static_cast<double>(rate) / frames_per_sample_) {}

FloatView Splitter::take(FloatView interleaved) {
    if (channels_ == 1 && frames_per_sample_ == 1) {
        return interleaved;
    }
    samples_.resize(interleaved.size() / channels_ / frames_per_sample_ + 1);
    const float share = 1.0F / static_cast<float>(frames_per_sample_);
    float sum = sum_;
    std::size_t count = 0;
    for (std::size_t at = channel_; at < interleaved.size(); at += channels_) {
        sum += interleaved[at];
        if (++summed_ == frames_per_sample_) {
            samples_[count++] = sum * share;
            sum = 0;
            summed_ = 0;
        }
    }
    sum_ = sum;
    return FloatView(samples_).first(count);
}

} // namespace vz::signal
