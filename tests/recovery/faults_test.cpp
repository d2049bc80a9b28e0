#include "helpers/catch.hpp"
#include "recovery/faults.hpp"
#include "recovery/fixtures.hpp"

using namespace vz;
using namespace vz::recovery;
using namespace vz::test;

TEST_CASE("clear bytes beside unclear ones are listed only where many bits must be wrong") {
    const auto faults_with = [](Confidence confidence) {
        SoftBytes bytes = sure(some_bytes(200));
        for (std::size_t index = 20; index <= 120; index += 10) {
            bytes[index].confidence[0] = confidence;
        }
        return faults_in(bytes, 0, BitOrder::lowest_first);
    };
    CHECK(faults_with(6).size() == 11);
    const std::vector<Fault> dense = faults_with(1);
    REQUIRE(dense.size() == 1);
    CHECK(dense.front().offset == 16);
    CHECK(dense.front().length == 109);
}
