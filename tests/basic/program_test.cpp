#include "basic/rewrite.hpp"
#include "fixtures.hpp"

using namespace vz;
using namespace vz::test;

namespace {

Bytes three_lines(std::uint16_t base = 0x7AE9) {
    return assemble(lines({"CLS", "PRINT 1", "END"}), base);
}

} // namespace

TEST_CASE("lines are linked from the base and closed by a zero link") {
    CHECK(assemble(lines({"CLS", "END"}), 0x7AE9) ==
          Bytes{0xEF, 0x7A, 10, 0, 0x84, 0, 0xF5, 0x7A, 20, 0, 0x80, 0, 0, 0});
}

TEST_CASE("a walk finds the lines and the base and where the program ends") {
    Bytes bytes = three_lines(0x9000);
    bytes.push_back(0xC9);
    const basic::Program program = walk(bytes, vz_dialect());
    CHECK(program.sound());
    CHECK(program.base == 0x9000);
    CHECK(program.size == bytes.size() - 1);
    CHECK(program.line_at(5)->number == 10);
    CHECK(program.line_at(6)->number == 20);
    CHECK(program.line_at(20) == nullptr);
}

TEST_CASE("a program cut anywhere is not whole") {
    const Bytes bytes = three_lines();
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        const basic::Program program = walk(ByteView(bytes).first(size), vz_dialect());
        CHECK_FALSE(program.whole);
        CHECK(program.bad_links == 0);
    }
}

TEST_CASE("a bad link is counted and not followed") {
    Bytes bytes = three_lines();
    put_word(bytes, 0, 0x7AE9);
    const basic::Program program = walk(bytes, vz_dialect());
    CHECK(program.lines.size() == 3);
    CHECK(program.bad_links == 1);
}

TEST_CASE("salvage goes on after lost bytes that look like the program's end") {
    Bytes bytes = three_lines();
    std::fill_n(bytes.begin() + 6, 5, 0);
    CHECK(walk(bytes, vz_dialect()).lines.size() == 1);
    const basic::Program program = salvage(bytes, vz_dialect());
    REQUIRE(program.lines.size() == 2);
    CHECK(program.lines[1].number == 30);
    CHECK(program.whole);
}

TEST_CASE("renumbering follows every reference and nothing else") {
    auto program = lines({"IF A=10 THEN 20 ELSE 30", "{ON} X GOSUB 10, 20,,30:RUN 10", "GOTO 99:PRINT 10;\"GOTO 10\"",
                          "{RESUME} 0:IF {ERL}=20 THEN A=20:REM GOTO 10"});
    renumber(program, 5, 100, vz_dialect());
    CHECK(program[3].number == 305);
    CHECK(listed(program[0].text) == "IF A=10 THEN 105 ELSE 205");
    CHECK(listed(program[1].text) == "{ON} X GOSUB 5, 105,,205:RUN 5");
    CHECK(listed(program[2].text) == "GOTO 99:PRINT 10;\"GOTO 10\"");
    CHECK(listed(program[3].text) == "{RESUME} 0:IF {ERL}=105 THEN A=20:REM GOTO 10");
}

TEST_CASE("renumbering follows a jump whose THEN is a comma or is left out") {
    auto program = lines({"IF A(1,20)=10 OR NOT B,20ELSEIFINKEY$=\"\"10", "IF LEN(A$) 20", "IF A POKE 10,20",
                          "IF A,SOUND 10,20", "IF A THEN SET(1,2):PRINT A,10"});
    renumber(program, 1, 1, vz_dialect());
    CHECK(listed(program[0].text) == "IF A(1,20)=10 OR NOT B,2ELSEIFINKEY$=\"\"1");
    CHECK(listed(program[1].text) == "IF LEN(A$) 2");
    CHECK(listed(program[2].text) == "IF A POKE 10,20");
    CHECK(listed(program[3].text) == "IF A,SOUND 10,20");
    CHECK(listed(program[4].text) == "IF A THEN SET(1,2):PRINT A,10");
}

TEST_CASE("spaces go around keywords and into nothing that is kept as typed") {
    const auto spaced = [](std::string_view source) { return listed(with_spaces(stored(source), vz_dialect())); };
    CHECK(spaced("FORI=1TO9STEP-2:IFA$=\"X\"ANDLEN(B$)THENPRINTTAB(3)CHR$(I)ELSE10") ==
          "FOR I=1 TO 9 STEP -2:IF A$=\"X\" AND LEN(B$) THEN PRINT TAB(3) CHR$(I) ELSE 10");
    CHECK(spaced("DATAA,B:PRINT\"IFA\":REMFORI") == "DATAA,B:PRINT \"IFA\":REMFORI");
    CHECK(spaced("IF A THEN 10") == "IF A THEN 10");
}
