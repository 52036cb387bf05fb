#include "base/input/document.hpp"

#include <gmock/gmock.h>

#include "base/io/words.hpp"
#include "validation/support/files.hpp"
#include "validation/support/refusal.hpp"

namespace finflow {
namespace {

using test::refusal;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

TEST(NearestWord, MendsSlipsAndNeverNamesAnotherQuantity) {
  const std::vector<std::string> known{"tube_diameter",     "collar_diameter",
                                       "inlet_temperature", "wet_bulb_temperature",
                                       "fins_per_inch",     "fin_pitch",
                                       "fin_height",        "fan_efficiency",
                                       "tubes_per_row",     "max_air_pressure_drop",
                                       "max_tube_length",   "tube_wall_thickness",
                                       "humidity_ratio",    "fin_conductivity",
                                       "max_rows"};
  const std::vector<std::pair<std::string, std::string>> slips{{"tube_diamter", "tube_diameter"},
                                                               {"Tube-Dia", "tube_diameter"},
                                                               {"inlet_temp", "inlet_temperature"},
                                                               {"finpicth", "fin_pitch"},
                                                               {"fin_hieght", "fin_height"},
                                                               {"fin_per_inch", "fins_per_inch"},
                                                               {"wall_thickness", "tube_wall_thickness"},
                                                               {"wet_bulb", "wet_bulb_temperature"}};
  for (const auto& [typed, meant] : slips) EXPECT_EQ(nearest_word(typed, known).value_or(typed), meant);
  for (const char* other :
       {"tube_inner_diameter", "fin_diameter", "diameter", "outlet_temperature", "dry_bulb_temperature",
        "fins_per_foot", "fins_per_cm", "fin_efficiency", "fin_weight", "tubes", "air_pressure",
        "tube_length", "min_rows", "fin_conductance", "tube_pitch", "min_air_pressure_drop", "", "_"}) {
    EXPECT_EQ(nearest_word(other, known).value_or(""), "") << other;
  }
}

Document sample_document() {
  return Document::parse(R"([tube]
rows = 3
Length = "2 m"
[air]
speed = 2.5
rows = [1, 2]
[[series]]
name = "a"
[[series]]
name = "b"
)",
                         "a.toml");
}

TEST(Document, ReadsValuesListsAndTablesInOrder) {
  const Table root = sample_document().root();
  EXPECT_THAT(root.keys(), ElementsAre("tube", "air", "series"));
  EXPECT_EQ(root.table("TUBE").at("length").number(Quantity::length), 2);
  EXPECT_EQ(root.table("air").at("rows").items().at(1).integer(1, 9), 2);
  EXPECT_EQ(root.at("series").items().at(1).table().at("name").place().line, 10);
  EXPECT_TRUE(root.table("absent").keys().empty());
}

TEST(Document, ErrorsNameFileLineKeyAndFix) {
  const Table air = sample_document().root().table("air");
  EXPECT_EQ(refusal([&] {
              air.allow_only({"rows", "speeds"});
            }),
            "a.toml:5: air.speed: unknown key; did you mean speeds?");
  EXPECT_EQ(refusal([&] { return air.at("flow"); }), "a.toml:4: air.flow: missing; add it under [air]");
  EXPECT_THAT(refusal([&] { return air.at("speed").integer(1, 9); }), HasSubstr("whole number from 1 to 9"));
  EXPECT_THAT(refusal([&] { return air.at("rows").number(); }),
              StartsWith("a.toml:6: air.rows: must be a single"));
}

TEST(Document, RefusesBadSyntaxWithItsLine) {
  const auto refused = [](const std::string& text) {
    return refusal([&] { return Document::parse(text, "a"); });
  };
  EXPECT_THAT(refused("a = 1\nd = 18 mm\n"), StartsWith("a:2: cannot read `d = 18 mm`"));
  EXPECT_THAT(refused("d = 1,5"), HasSubstr("decimal point"));
  EXPECT_THAT(refused("d = “18 mm”"), HasSubstr("straight quotes"));
  EXPECT_THAT(refused("a = 1\nA = 2"), HasSubstr("given twice"));
  EXPECT_THAT(refused(R"(base = "..\cases\a.toml")"), HasSubstr("write a path with /"));
  const auto repeated = [](const std::string& part) {
    std::string text;
    for (int count = 0; count < 100000; ++count) {
      text += part;
    }
    return text;
  };
  for (const char* part : {"a.", "1.", "\",\".", "\",\".1.1."}) {
    EXPECT_THAT(refused(repeated(part) + "a = 1"), HasSubstr("nested")) << part;
  }
  EXPECT_EQ(refused("a = [" + repeated("1.5,").substr(0, 8000) + "]"), "accepted");
  std::string keys;
  for (int key = 0; key <= 1000; ++key) {
    keys += std::to_string(key) + " = 1\n";
  }
  EXPECT_THAT(refused(keys), HasSubstr("more than 1000 keys"));
  EXPECT_THAT(refused("a = " + std::string(100000, '[')), HasSubstr("nested"));
}

TEST(Document, TakesPastedTextAndRefusesAnEmptyFile) {
  const test::TempFolder folder;
  EXPECT_EQ(Document::load(folder.write("a.toml", "rows\u00A0=\u00A0 2")).root().at("rows").number(), 2);
  EXPECT_THAT(refusal([&] { return Document::load(folder.write("b.toml", "\r\n")); }), HasSubstr("is empty"));
}

TEST(Document, OverridesLeaveTheOriginalAlone) {
  const Document base = sample_document();
  Document copy = base;
  copy.apply({"tube.length=5/8 in", "speed = \"4 m/s\"", "air.rows=[7]", "depth=9"}, {"fin.depth"});
  copy.erase("tube.rows");
  EXPECT_DOUBLE_EQ(copy.root().table("tube").at("length").number(Quantity::length), 0.015875);
  EXPECT_EQ(copy.root().table("air").at("speed").number(Quantity::velocity), 4);
  EXPECT_EQ(copy.root().table("air").at("rows").items().size(), 1);
  EXPECT_EQ(copy.root().table("fin").at("depth").number(), 9);
  EXPECT_THAT(copy.root().table("tube").keys(), ElementsAre("length"));
  EXPECT_EQ(base.root().table("air").at("speed").number(), 2.5);
  EXPECT_TRUE(base.root().table("tube").has("rows"));
}

TEST(Document, ABadOverrideIsBlamedAndNotTheFile) {
  Document document = sample_document();
  EXPECT_THAT(refusal([&] { document.apply({"rows=4"}); }), HasSubstr("write tube.rows or air.rows"));
  EXPECT_THAT(refusal([&] { document.apply({"rows"}); }), HasSubstr("not key=value"));
  EXPECT_THAT(refusal([&] { document.apply({"air.speed.x=1"}); }), HasSubstr("no keys below"));
  EXPECT_THAT(refusal([&] { document.apply({"dept=1"}, {"fin.depth"}); }), HasSubstr("did you mean depth?"));
  document.apply({"speed=nan"});
  EXPECT_THAT(refusal([&] { return document.root().table("air").at("speed").number(); }),
              StartsWith("--set speed=nan: air.speed: "));
}

TEST(Document, AnOverrideDisplacesItsRival) {
  Document document = Document::parse("a = 1\nb = 2", "f");
  const auto chosen = [&] { return document.root().one_of({"a", "b", "c"}); };
  EXPECT_EQ(refusal(chosen), "f:2: b: a is given too; keep one of them");
  document = Document::parse("b = 2", "f");
  document.apply({"c=1"});
  EXPECT_EQ(chosen(), "c");
  document.apply({"a=1"});
  EXPECT_EQ(chosen(), "a");
}

}  // namespace
}  // namespace finflow
