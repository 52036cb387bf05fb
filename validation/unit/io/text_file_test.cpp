#include "postproc/io/text_file.hpp"

#include <gmock/gmock.h>

#include "postproc/io/atomic_file.hpp"
#include "validation/support/files.hpp"
#include "validation/support/refusal.hpp"

namespace finflow::postproc {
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

TEST(AtomicFile, ReplacesTheFileAndLeavesNothingElse) {
  const test::TempFolder folder;
  write_file_atomically(folder.write("a.txt", "earlier and longer"), "later");
  EXPECT_EQ(test::read_file(folder / "a.txt"), "later");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(AtomicFile, AFailedWriteKeepsTheEarlierFile) {
  const test::TempFolder folder;
  const std::string file = folder.write("a.txt", "earlier");
  const auto too_long = [&] {
    const test::FileSizeLimit full_disk(10);
    write_file_atomically(file, std::string(100, 'x'));
  };
  EXPECT_THAT(refusal<std::system_error>(too_long), HasSubstr("cannot write " + file));
  EXPECT_EQ(test::read_file(file), "earlier");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

}  // namespace
}  // namespace finflow::postproc
