#include "base/io/text_file.hpp"

#include <gmock/gmock.h>

#include "base/io/atomic_file.hpp"
#include "base/io/json_limits.hpp"
#include "validation/support/files.hpp"
#include "validation/support/refusal.hpp"

namespace finflow {
namespace {

using namespace std::string_literals;
using test::refusal;
using testing::HasSubstr;

TEST(TextFile, EveryEncodingGivesTheSameText) {
  for (const std::string& bytes :
       {"t=x°\n"s, "\xEF\xBB\xBFt=x°\r\n"s, "t=x\xB0\r"s, "\xFF\xFEt\0=\0x\0\xB0\0\r\0\n\0"s,
        "\xFE\xFF\0t\0=\0x\0\xB0\0\n"s, "t\0=\0x\0\xB0\0\n\0"s, "\0t\0=\0x\0\xB0\0\n"s}) {
    EXPECT_EQ(decode_text(bytes, "a.toml"), "t=x°\n");
  }
}

TEST(TextFile, Windows1252IsNotTakenForLatin1) { EXPECT_EQ(decode_text("\x80 \x96", "a.csv"), "€ –"); }

TEST(TextFile, DropsTheMarksOfJoinedFilesAndOfDos) {
  EXPECT_EQ(decode_text("\uFEFFa\n\uFEFFb\n\x1A", "a.csv"), "a\nb\n");
}

TEST(TextFile, KeepsEmptyLines) { EXPECT_EQ(decode_text("a\r\n\r\nb\n\nc\r\r", "a"), "a\n\nb\n\nc\n\n"); }

TEST(TextFile, RefusesBinaryAndBrokenUtf16) {
  for (const std::string& bytes : {"PK\3\4\0\0"s, "\xFF\xFEt\0="s}) {
    EXPECT_THAT(refusal([&] { return decode_text(bytes, "a.xlsx"); }),
                HasSubstr("a.xlsx: this is not a text"));
  }
}

TEST(TextFile, NamesWhatStopsTheReading) {
  const test::TempFolder folder;
  const std::string file = folder.write("a.txt", "12345");
  EXPECT_EQ(read_text_file(file, 5), "12345");
  EXPECT_THAT(refusal([&] { return read_text_file(file, 4); }), HasSubstr("larger than the limit"));
  EXPECT_THAT(refusal([&] { return read_text_file(folder / "b.txt", 9); }), HasSubstr("No such file"));
  EXPECT_THAT(refusal([&] { return read_text_file(folder.path(), 9); }), HasSubstr("Is a directory"));
}

TEST(JsonLimits, CountLevelsAndKeysOutsideStringsOnly) {
  const auto refused = [](const std::string& text) {
    return refusal([&] { require_json_within_limits(text, "a.json"); });
  };
  EXPECT_EQ(refused(std::string(20, '[') + R"("\")" + std::string(2000, '[') + std::string(2000, ':')),
            "accepted");
  EXPECT_THAT(refused("\n" + std::string(21, '[')), HasSubstr("a.json:2: nested more than 20"));
  std::string keys = "{";
  for (int key = 0; key < 1000; ++key) keys += R"("a": {"b": 1},)";
  EXPECT_EQ(refused(keys), "accepted");
  EXPECT_THAT(refused(keys + R"("a": 1)"), HasSubstr("more than 1000 keys"));
}

TEST(InputError, ShortensWhatItQuotes) {
  EXPECT_EQ(InputError({.key = std::string(199, 'a') + "°C"}, "unknown").what(),
            std::string(199, 'a') + "...: unknown");
}

TEST(AtomicFile, ReplacesTheFileAndLeavesNothingElse) {
  const test::TempFolder folder;
  write_file_atomically(folder.write("a.txt", "earlier and longer"), "later");
  EXPECT_EQ(test::read_file(folder / "a.txt"), "later");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(AtomicFile, AFailedWriteKeepsTheEarlierFilesOfItsSet) {
  const test::TempFolder folder;
  const std::string file = folder.write("a.txt", "earlier");
  const auto too_long = [&] {
    const test::FileSizeLimit full_disk(10);
    StagedFiles staged;
    staged.add_main(file, "later");
    staged.add(folder / "b.txt", std::string(100, 'x'));
    staged.publish();
  };
  EXPECT_THAT(refusal<std::system_error>(too_long), HasSubstr("cannot write " + folder / "b.txt"));
  EXPECT_EQ(test::read_file(file), "earlier");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

}  // namespace
}  // namespace finflow
