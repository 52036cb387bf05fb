#include "base/io/text_file.hpp"

#include "base/io/atomic_file.hpp"
#include "base/io/words.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

using namespace std::string_literals;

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
  EXPECT_THAT(thrown_by([] { return decode_text("PK\3\4\0\0"s, "a.xlsx"); }),
              AllOf(says("office_file_as_text"), is_at({"a.xlsx"})));
  EXPECT_THAT(thrown_by([] { return decode_text("\xFF\xFEt\0="s, "a.csv"); }),
              AllOf(says("not_a_text_file"), is_at({"a.csv"})));
}

TEST(TextFile, NamesWhatStopsTheReading) {
  const TempFolder folder;
  const std::string file = folder.write("a.txt", "12345");
  EXPECT_EQ(read_text_file(file, 5), "12345");
  EXPECT_THAT(thrown_by([&] { return read_text_file(file, 4); }), says("file_too_large"));
  EXPECT_THAT(thrown_by([&] { return read_text_file(folder / "b.txt", 9); }),
              says("cannot_read_file", {{"reason", "No such file or directory"}}));
  EXPECT_THAT(thrown_by([&] { return read_text_file(folder.path(), 9); }),
              says("cannot_read_file", {{"reason", "Is a directory"}}));
}

TEST(JsonLimits, CountLevelsAndKeysOutsideStringsOnly) {
  const auto refused = [](const std::string& text) {
    return thrown_by([&] { require_json_within_limits(text, "a.json"); });
  };
  EXPECT_THAT(refused(std::string(20, '[') + R"("\")" + std::string(2000, '[') + std::string(2000, ':')),
              says("accepted"));
  EXPECT_THAT(refused("\n" + std::string(21, '[')),
              AllOf(says("nested_too_deep", {{"most", 20}}), is_at({"a.json", 2})));
  std::string keys = "{";
  for (int key = 0; key < 1000; ++key) keys += R"("a": {"b": 1},)";
  EXPECT_THAT(refused(keys), says("accepted"));
  EXPECT_THAT(refused(keys + R"("a": 1)"), says("too_many_keys", {{"most", 1000}}));
}

TEST(Words, AreCutBetweenCharacters) {
  EXPECT_EQ(beginning_of("20 °C", 4), "20 °");
  EXPECT_EQ(beginning_of("20 °C", 9), "20 °C");
}

TEST(AtomicFile, ReplacesTheFileAndLeavesNothingElse) {
  const TempFolder folder;
  write_file_atomically(folder.write("a.txt", "earlier and longer"), "later");
  EXPECT_EQ(read_file(folder / "a.txt"), "later");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(AtomicFile, AFailedWriteKeepsTheEarlierFilesOfItsSet) {
  const TempFolder folder;
  const std::string file = folder.write("a.txt", "earlier");
  const auto too_long = [&] {
    const test::FileSizeLimit full_disk(10);
    StagedFiles staged;
    staged.add_main(file, "later");
    staged.add(folder / "b.txt", std::string(100, 'x'));
    staged.publish();
  };
  EXPECT_THAT(thrown_by<Error>(too_long),
              says("cannot_write_file", {{"file", folder / "b.txt"}, {"reason", "File too large"}}));
  EXPECT_EQ(read_file(file), "earlier");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

}  // namespace
}  // namespace finflow
