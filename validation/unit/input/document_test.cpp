#include "base/input/document.hpp"

#include "base/io/words.hpp"
#include "report/text/text.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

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
  const auto allowing = [&](const std::vector<std::string>& keys) {
    return thrown_by([&] { air.allow_only(keys); });
  };
  EXPECT_EQ(located_sentence(allowing({"rows", "speeds"})),
            "a.toml:5: air.speed: unknown key; did you mean speeds?");
  EXPECT_EQ(sentence(allowing({"a", "b", "c"})), "unknown key; the keys here are a, b and c");
  EXPECT_EQ(located_sentence(thrown_by([&] { return air.at("flow"); })),
            "a.toml:4: air.flow: missing; add it under [air]");
  EXPECT_THAT(thrown_by([&] { return air.at("speed").integer(1, 9); }),
              says("must_be_whole_number", {{"least", 1}, {"most", 9}}));
  EXPECT_THAT(thrown_by([&] { return air.at("rows").number(); }),
              AllOf(says("must_be_single_value"), is_at({"a.toml", 6, "air.rows"})));
}

TEST(Document, ErrorsShortenAKeyBetweenCharacters) {
  const Table root = Document::parse("\"" + std::string(199, 'a') + "°C\" = 1", "f").root();
  EXPECT_THAT(located_sentence(thrown_by([&] { root.allow_only({"b"}); })),
              testing::StartsWith("f:1: " + std::string(199, 'a') + "...: unknown key"));
}

TEST(Document, RefusesBadSyntaxWithItsLine) {
  const auto refused = [](const std::string& text) {
    return thrown_by([&] { return Document::parse(text, "a"); });
  };
  const auto hinting = [](const char* code) {
    return says("toml_syntax", {{"hint", Diagnostic(Code{code})}});
  };
  EXPECT_THAT(refused("a = 1\nd = 18 mm\n"),
              AllOf(says("toml_syntax", {{"text", "d = 18 mm"}}), is_at({"a", 2})));
  EXPECT_THAT(refused("d = 1,5"), hinting("use_decimal_point"));
  EXPECT_THAT(refused("d = “18 mm”"), hinting("use_straight_quotes"));
  EXPECT_THAT(refused("a = 1\nA = 2"), says("key_in_two_cases"));
  EXPECT_THAT(refused(R"(base = "..\cases\a.toml")"), hinting("use_forward_slashes"));
  const auto repeated = [](const std::string& part) {
    std::string text;
    for (int count = 0; count < 100000; ++count) {
      text += part;
    }
    return text;
  };
  for (const char* part : {"a.", "1.", "\",\".", "\",\".1.1."}) {
    EXPECT_THAT(refused(repeated(part) + "a = 1"), says("key_too_deep")) << part;
  }
  EXPECT_THAT(refused("a = [" + repeated("1.5,").substr(0, 8000) + "]"), says("accepted"));
  std::string keys;
  for (int key = 0; key <= 1000; ++key) {
    keys += std::to_string(key) + " = 1\n";
  }
  EXPECT_THAT(refused(keys), says("too_many_keys", {{"most", 1000}}));
  EXPECT_THAT(refused("a = " + std::string(100000, '[')), says("toml_syntax"));
  EXPECT_THAT(refused("a = " + std::string(40, '[') + std::string(40, ']')), says("nested_too_deep"));
}

TEST(Document, TakesPastedTextAndRefusesAnEmptyFile) {
  const TempFolder folder;
  EXPECT_EQ(Document::load(folder.write("a.toml", "rows\u00A0=\u00A0 2")).root().at("rows").number(), 2);
  EXPECT_THAT(thrown_by([&] { return Document::load(folder.write("b.toml", "\r\n")); }), says("empty_file"));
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
  EXPECT_THAT(thrown_by([&] { document.apply({"rows=4"}); }),
              says("ambiguous_key", {{"matches", alternatives({"tube.rows", "air.rows"})}}));
  EXPECT_THAT(thrown_by([&] { document.apply({"rows"}); }), says("not_a_setting"));
  EXPECT_THAT(thrown_by([&] { document.apply({"air.speed.x=1"}); }), says("key_below_value"));
  EXPECT_THAT(thrown_by([&] { document.apply({"dept=1"}, {"fin.depth"}); }),
              says("unknown_bare_key", {{"nearest", "depth"}}));
  document.apply({"speed=nan"});
  EXPECT_THAT(thrown_by([&] { return document.root().table("air").at("speed").number(); }),
              is_at({"--set speed=nan", 0, "air.speed"}));
}

TEST(Document, AnOverrideDisplacesItsRival) {
  Document document = Document::parse("a = 1\nb = 2", "f");
  const auto chosen = [&] { return document.root().one_of({"a", "b", "c"}); };
  EXPECT_THAT(thrown_by(chosen), AllOf(says("given_too", {{"other", "a"}}), is_at({"f", 2, "b"})));
  document = Document::parse("b = 2", "f");
  document.apply({"c=1"});
  EXPECT_EQ(chosen(), "c");
  document.apply({"a=1"});
  EXPECT_EQ(chosen(), "a");
}

}  // namespace
}  // namespace finflow
