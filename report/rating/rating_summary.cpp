#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "report/rating/rating_output.hpp"

namespace finflow {
namespace {

// Reads a rating's JSON out as text.
class RatingText {
 public:
  RatingText(const nlohmann::ordered_json& rating, const Display& display)
      : rating_(rating), display_(display) {}

  [[nodiscard]] bool has(const char* key) const { return !rating_.at(key).is_null(); }
  [[nodiscard]] double number(const char* key) const { return rating_.at(key).get<double>(); }
  [[nodiscard]] std::string word(const char* key) const { return rating_.at(key).get<std::string>(); }
  [[nodiscard]] std::string shown(const char* key, Shown as) const { return display_.text(number(key), as); }
  [[nodiscard]] std::string shown(const char* key) const { return shown(key, shown_key(key).as); }

  void line(const std::string& name, const std::string& value, const std::string& note = "") {
    text += note.empty() ? fmt::format("  {:<21}{}\n", name, value)
                         : fmt::format("  {:<21}{:<{}} {}\n", name, value, display_.is_us() ? 20 : 15, note);
  }

  std::string text;

 private:
  const nlohmann::ordered_json& rating_;
  Display display_;
};

// "4 of 19 tubes and 1 of 20".
std::string shared_out(long tubes, long groups) {
  const long larger = tubes % groups;
  return fmt::format("{} of {} tubes and {} of {}", groups - larger, tubes / groups, larger,
                     tubes / groups + 1);
}

void describe_coil(RatingText& out) {
  out.text = fmt::format("Rows {:g}, tubes per row {:.4g}, length {}; face {}, air side {}",
                         out.number("rows"), out.number("tubes_per_row"), out.shown("tube_length_m"),
                         out.shown("face_area_m2"), out.shown("air_side_area_m2"));
  if (out.has("passes")) {
    const auto is_whole = [&](const char* key) {
      return std::abs(std::remainder(out.number(key), 1)) < 1e-9;
    };
    const long tubes = std::lround(out.number("rows") * out.number("tubes_per_row"));
    if (!is_whole("tubes_per_row") || is_whole("passes") == is_whole("circuits")) {
      out.text += fmt::format("; passes {:g}, circuits {:.4g}", out.number("passes"), out.number("circuits"));
    } else {
      const char* given = is_whole("passes") ? "passes" : "circuits";
      out.text += fmt::format("; {} {:g}: {}", given, out.number(given),
                              shared_out(tubes, std::lround(out.number(given))));
    }
  }
  out.text += ".\n";
}

void describe_heat(RatingText& out) {
  const bool wet = out.number("wet_share") > 0;
  out.line("heat rate", out.shown("heat_rate_w"),
           wet ? "by the enthalpy method" : "by effectiveness and NTU");
  if (wet) {
    out.line("  sensible", out.shown("sensible_heat_w"));
    out.line("  latent", out.shown("latent_heat_w"));
    out.line("condensate", out.shown("condensate_kg_s", Shown::condensate),
             fmt::format("{:.0f} % of the fin area is wet", 100 * out.number("wet_share")));
  } else {
    out.line("", out.shown("heat_rate_lmtd_w"),
             out.has("lmtd_k") ? fmt::format("by LMTD {} and correction {}", out.shown("lmtd_k"),
                                             out.shown("lmtd_correction"))
                               : "by LMTD");
  }
  out.line("air out", out.shown("air_outlet_temperature_k"), "in at " + out.shown("air_inlet_temperature_k"));
  if (out.number("air_inlet_humidity_ratio") > 0) {
    out.line("  wet bulb", out.shown("air_outlet_wet_bulb_k"), "in at " + out.shown("air_inlet_wet_bulb_k"));
    if (out.has("air_outlet_relative_humidity")) {
      out.line("  humidity", out.shown("air_outlet_humidity_ratio", Shown::humidity_ratio),
               fmt::format("{:.0f} % relative; in at {}", 100 * out.number("air_outlet_relative_humidity"),
                           out.shown("air_inlet_humidity_ratio", Shown::humidity_ratio)));
    }
  }
  if (out.has("water_outlet_temperature_k")) {
    out.line("water out", out.shown("water_outlet_temperature_k"),
             "in at " + out.shown("water_inlet_temperature_k"));
    out.line("  wall of the bore",
             out.shown("coldest_bore_temperature_k") + " to " + out.shown("hottest_bore_temperature_k"));
  }
  out.line("UA", out.shown("ua_w_k"),
           fmt::format("{}NTU {}, effectiveness {}", wet ? "if dry; " : "", out.shown("ntu"),
                       out.shown("effectiveness")));
}

void describe_water(RatingText& out) {
  out.line("water flow", out.shown("water_volume_flow_m3_s"), out.shown("water_mass_flow_kg_s"));
  std::string name = out.word("water_fluid");
  std::ranges::replace(name, '-', ' ');
  if (out.has("water_concentration")) {
    out.line("  liquid",
             fmt::format("{:g} % {} by mass, which freezes at {}", 100 * out.number("water_concentration"),
                         name, out.shown("water_freezing_point_k")));
  } else if (!out.has("water_freezing_point_k")) {
    out.line("  liquid", "of the given properties; freezing and boiling are not checked");
  }
  out.line("water pressure drop", out.shown("water_pressure_drop_pa"),
           "at " + out.shown("water_velocity_m_s"));
  const double re = out.number("water_re");
  out.line("water-side h", out.shown("water_h_w_m2k"),
           "Re " + out.shown("water_re") +
               (re < tube_laminar_re     ? ", laminar"
                : re < tube_turbulent_re ? ", transitional"
                                         : ""));
}

void describe_sides(RatingText& out) {
  out.line("air flow", out.shown("air_volume_flow_m3_s"),
           out.shown("air_mass_flow_kg_s") + ", at " + out.shown("air_pressure_pa"));
  out.line("air pressure drop", out.shown("air_pressure_drop_pa"), "at " + out.shown("face_velocity_m_s"));
  out.line("fan power", out.shown("fan_power_w"));
  if (out.has("water_re")) describe_water(out);
  out.line("air-side h", out.shown("h_w_m2k"),
           fmt::format("Re {}, j {}, f {}, dry fin efficiency {:.3f}", out.shown("re"), out.shown("j"),
                       out.shown("f_fanning"), out.number("fin_efficiency")));
  const auto percent = [&](const char* key) { return 100 * out.number(key) * out.number("ua_w_k"); };
  out.line(
      "resistance",
      fmt::format(
          "air side {:.1f} %, contact {:.1f} %, wall {:.1f} %, fouling inside {:.1f} %, tube side {:.1f} %",
          percent("air_resistance_k_w"), percent("contact_resistance_k_w"), percent("wall_resistance_k_w"),
          percent("water_fouling_resistance_k_w"), percent("water_resistance_k_w")));
  const std::string heat = out.word("correlation");
  const std::string friction = out.word("friction_correlation");
  out.line("correlation", heat + (friction == heat ? "" : "; f by " + friction) +
                              (out.has("wet_correlation") ? "; wet by " + out.word("wet_correlation") : ""));
  out.line("  its uncertainty", out.word("correlation_uncertainty"));
  if (out.has("heat_rate_uncertainty_w"))
    out.line("  in the heat rate", "+/- " + out.shown("heat_rate_uncertainty_w"));
  if (out.has("air_pressure_drop_uncertainty_pa"))
    out.line("  in the air's drop", "+/- " + out.shown("air_pressure_drop_uncertainty_pa"));
}

}  // namespace

std::string rating_summary(const nlohmann::ordered_json& rating, const Display& display) {
  RatingText out(rating, display);
  if (out.has("heat_rate_w")) {
    describe_coil(out);
    describe_heat(out);
    describe_sides(out);
  } else {
    out.text = "NOT CONVERGED: there is no result.\n";
  }
  for (const nlohmann::ordered_json& warning : rating.at("warnings")) {
    out.text += "Warning: " + display.restated(warning.get<std::string>()) + "\n";
  }
  return out.text;
}

}  // namespace finflow
