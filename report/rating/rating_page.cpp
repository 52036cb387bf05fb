#include "report/rating/rating_page.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "base/io/words.hpp"
#include "input/case/surface_reader.hpp"
#include "report/rating/rating_output.hpp"

namespace finflow {
namespace {

Measure as_temperature(double si) { return {si, Shown::temperature}; }
Measure as_heat(double si) { return {si, Shown::heat_rate}; }
Measure as_percent(double share) { return {share, Shown::percent}; }

const char* leaving_stream(const RatingCase& rated) {
  return rated.air.is_air() ? "Leaving air" : "Leaving gas";
}

// "; passes 8, circuits 12", or where the tubes do not divide evenly, "; circuits 5: 4 of 19 tubes and 1 of
// 20".
Text circuitry_text(const Coil& coil) {
  constexpr double rounding = 1e-9;
  const auto is_whole = [](double count) { return std::abs(std::remainder(count, 1)) < rounding; };
  const bool whole_passes = is_whole(coil.pass_count());
  if (!is_whole(coil.tubes_per_row) || whole_passes == is_whole(coil.circuit_count()))
    return {"; passes {:6}, circuits {}", coil.pass_count(), coil.circuit_count()};
  const long tubes = std::lround(coil.tubes());
  const long groups = std::lround(whole_passes ? coil.pass_count() : coil.circuit_count());
  const long larger = tubes % groups;
  return {"; {?passes|circuits} {}: {} of {} tubes and {} of {}",
          whole_passes,
          groups,
          groups - larger,
          tubes / groups,
          larger,
          tubes / groups + 1};
}

// "72 % N2, 3 % O2, ... by moles"
Text composition_text(const FlueGas& gas) {
  Text text;
  const char* separator = "";
  for (std::size_t i = 0; i < gas.shares.size(); ++i) {
    if (gas.shares[i] > 0)
      text += {"{}{} {}", std::exchange(separator, ", "), as_percent(gas.shares[i]), FlueGas::species[i]};
  }
  return text + " by moles";
}

Text coil_in_one_line(const RatingCase& rated) {
  const Coil& coil = rated.coil;
  return Text("Rows {}, tubes per row {}, length {}; face {}, air side {}", coil.surface.rows,
              coil.tubes_per_row, Measure{coil.tube_length, Shown::length},
              Measure{coil.face_area(), Shown::area}, Measure{coil.air_side_area(), Shown::area}) +
         (rated.tubes.water_mass_flow ? circuitry_text(coil) : Text()) + ".";
}

Facts heat_facts(const Appraisal& appraisal) {
  const Rating& rating = appraisal.rating;
  Facts facts{"Heat"};
  auto& rows = facts.rows;
  if (const auto& lmtd = appraisal.lmtd) {
    rows.emplace_back("heat rate", as_heat(rating.heat_rate), "by effectiveness and NTU");
    rows.emplace_back(
        "", as_heat(lmtd->heat_rate),
        lmtd->correction
            ? Text("by LMTD {} and correction {}",
                   Measure{lmtd->log_mean_difference, Shown::temperature_difference}, lmtd->correction)
            : "by LMTD");
  } else {
    rows.emplace_back("heat rate", as_heat(rating.heat_rate), "by the enthalpy method");
    rows.emplace_back("  sensible", as_heat(rating.sensible_heat));
    rows.emplace_back("  latent", as_heat(rating.latent_heat()));
    rows.emplace_back("condensate", Measure{rating.condensate, Shown::condensate},
                      Text("{:.0f} of the fin area is wet, with a wet fin efficiency of {:.3f}",
                           as_percent(rating.wet_share), rating.wet_fin_efficiency));
  }
  rows.emplace_back(
      "UA", Measure{rating.ua, Shown::conductance},
      Text("{?if dry; |}NTU {}, effectiveness {}", rating.wet_share > 0, rating.ntu(), rating.effectiveness));
  return facts;
}

Facts leaving_air_facts(const Appraisal& appraisal) {
  const Rating& rating = appraisal.rating;
  const MoistAir inlet = appraisal.rated.air.inlet;
  Facts facts{leaving_stream(appraisal.rated)};
  auto& rows = facts.rows;
  rows.emplace_back("air out", as_temperature(rating.air_outlet.temperature),
                    Text("in at {}", as_temperature(inlet.temperature)));
  if (inlet.humidity_ratio > 0) {
    const auto relative = appraisal.outlet_relative_humidity;
    rows.emplace_back("  wet bulb", as_temperature(appraisal.outlet_wet_bulb),
                      Text("in at {}", as_temperature(appraisal.inlet_wet_bulb)));
    rows.emplace_back("  humidity", Measure{rating.air_outlet.humidity_ratio, Shown::humidity_ratio},
                      (relative ? Text("{:.0f} relative; ", as_percent(*relative)) : Text()) +
                          Text("in at {}", Measure{inlet.humidity_ratio, Shown::humidity_ratio}));
  }
  if (const auto& gas = appraisal.rated.air.flue_gas) {
    const double dew = gas->water_dew_point(appraisal.rated.air.pressure);
    rows.emplace_back(
        "  coldest fin root", as_temperature(rating.fin_roots.coldest),
        dew > 0 ? Text("water condenses below {}, and acids sooner", as_temperature(dew)) : Text());
  }
  rows.emplace_back("air pressure drop", Measure{rating.air_pressure_drop, Shown::air_pressure_drop},
                    Text("at {}", Measure{appraisal.rated.face_velocity(), Shown::air_velocity}));
  rows.emplace_back("fan power", Measure{rating.fan_power, Shown::fan_power},
                    Text("at an efficiency of {}", as_percent(appraisal.rated.air.fan_efficiency)));
  return facts;
}

Facts leaving_liquid_facts(const Appraisal& appraisal) {
  const Rating& rating = appraisal.rating;
  const std::optional<WaterFlow>& water = rating.streams.water;
  if (!water) return {};
  const char* regime = water->re < tube_laminar_re     ? ", laminar"
                       : water->re < tube_turbulent_re ? ", transitional"
                                                       : "";
  return {"Leaving liquid",
          {{"water out",
            as_temperature(rating.water_outlet_temperature),
            {"in at {}", as_temperature(appraisal.rated.tubes.temperature)}},
           {"  wall of the bore",
            Text("{} to {}", as_temperature(rating.bore.coldest), as_temperature(rating.bore.hottest))},
           {"water pressure drop",
            Measure{water->pressure_drop, Shown::liquid_pressure_drop},
            {"at {}", Measure{water->velocity, Shown::liquid_velocity}}},
           {"water-side h",
            Measure{water->h, Shown::heat_transfer_coefficient},
            {"Re {}{}", water->re, regime}}}};
}

Facts air_side_facts(const Appraisal& appraisal) {
  const Rating& rating = appraisal.rating;
  const TubeResistances& inner = rating.streams.inner;
  const auto share = [&](double resistance) { return as_percent(resistance * rating.ua); };
  return {"Air side",
          {{"air-side h",
            Measure{rating.h, Shown::heat_transfer_coefficient},
            {"Re {}, j {}, f {}, dry fin efficiency {:.3f}", rating.streams.point.re, rating.j,
             rating.f_fanning, appraisal.fin_efficiency}},
           {"resistance",
            Text("air side {:.1f}", share(rating.air_resistance)),
            {"contact {:.1f}, wall {:.1f}, fouling inside {:.1f}, tube side {:.1f}", share(inner.contact),
             share(inner.wall), share(inner.fouling), share(inner.film)}}}};
}

// The summary and the data sheet share these. An indented name belongs to the row above it.
std::vector<Facts> result_facts(const Appraisal& appraisal) {
  return {heat_facts(appraisal), leaving_air_facts(appraisal), leaving_liquid_facts(appraisal),
          air_side_facts(appraisal)};
}

Facts flow_facts(const RatingCase& rated) {
  Facts facts;
  facts.rows.emplace_back("air flow", Measure{rated.air_volume_flow(), Shown::air_volume_flow},
                          Text("{}, at {}", Measure{rated.air_mass_flow(), Shown::mass_flow},
                               Measure{rated.air.pressure, Shown::absolute_pressure}));
  if (rated.air.gas)
    facts.rows.emplace_back("  gas", "not air, but of the constant properties under [fluid]");
  if (const auto& gas = rated.air.flue_gas) facts.rows.emplace_back("  flue gas", composition_text(*gas));
  if (!rated.tubes.water_mass_flow) return facts;
  facts.rows.emplace_back("water flow", Measure{rated.water_volume_flow().value(), Shown::liquid_volume_flow},
                          Measure{*rated.tubes.water_mass_flow, Shown::mass_flow});
  if (const Liquid& liquid = rated.tubes.liquid; liquid.is_glycol()) {
    std::string name = liquid.name();
    std::ranges::replace(name, '-', ' ');
    facts.rows.emplace_back(
        "  liquid", Text("{:6} {} by mass, which freezes at {}", as_percent(liquid.concentration), name,
                         as_temperature(liquid.min_temperature())));
  } else if (!liquid.freezing_point()) {
    facts.rows.emplace_back("  liquid", "of the given properties; freezing and boiling are not checked");
  }
  return facts;
}

constexpr const char* band_scope =
    "The bands cover the air side's j and f alone, and not the tube side, fouling, contact or an uneven "
    "flow.";

Text band_sentence(const char* name, const Band& band, Measure rated) {
  if (!band.ends) return {"There is no band for the {} of a real coil, since {}.", name, band.basis};
  const auto [low, high] = *band.ends;
  return {"Expect the {} of a real coil to be {/ to } ({:+.0f!} to {:+.0f}). That rests on {}.",
          name,
          Datum(std::vector{low, high}, rated.as),
          as_percent((low - rated.si) / std::abs(rated.si)),
          as_percent((high - rated.si) / std::abs(rated.si)),
          band.basis};
}

void add_bands(Page& page, const Appraisal& appraisal) {
  const Rating& rating = appraisal.rating;
  page.paragraph(band_sentence("heat rate", appraisal.heat_rate_band, as_heat(rating.heat_rate)));
  page.paragraph(band_sentence("air pressure drop", appraisal.air_pressure_drop_band,
                               {rating.air_pressure_drop, Shown::air_pressure_drop}));
}

constexpr const char* no_error_bars =
    "larger, and not known, since a warning bears on j or f, or the fins are wet";

bool withholds_error_bars(const Appraisal& appraisal) {
  return (appraisal.air_side.heat.value().doubts.j_error && !appraisal.heat_rate_error) ||
         (appraisal.air_side.friction.value().doubts.f_error && !appraisal.air_pressure_drop_error);
}

Facts source_facts(const Appraisal& appraisal) {
  const Rating& rating = appraisal.rating;
  Text names = rating.heat_correlation;
  if (rating.friction_correlation != rating.heat_correlation)
    names += {"; f by {}", rating.friction_correlation};
  if (!rating.wet_correlation.empty()) names += {"; wet by {}", rating.wet_correlation};
  Facts facts{"", {{"correlation", names}, {"  its uncertainty", air_side_uncertainty(appraisal)}}};
  if (const auto error = appraisal.heat_rate_error)
    facts.rows.emplace_back("  in the heat rate", Text("+/- {}", as_heat(*error)));
  if (const auto error = appraisal.air_pressure_drop_error)
    facts.rows.emplace_back("  in the air's drop", Text("+/- {}", Measure{*error, Shown::air_pressure_drop}));
  if (withholds_error_bars(appraisal)) facts.rows.emplace_back("  in this rating", no_error_bars);
  return facts;
}

Facts construction_facts(const RatingCase& rated) {
  const Coil& coil = rated.coil;
  Facts facts{"Coil",
              {{"Rows", coil.surface.rows},
               {"Tubes in each row", coil.tubes_per_row},
               {"Face height", Measure{coil.face_height(), Shown::length}},
               {"Finned length", Measure{coil.tube_length, Shown::length}},
               {"Face area", Measure{coil.face_area(), Shown::area}},
               {"Air-side area", Measure{coil.air_side_area(), Shown::area}}}};
  if (rated.tubes.water_mass_flow) {
    facts.rows.insert(facts.rows.end(), {{"Circuits", coil.circuit_count()},
                                         {"Passes", coil.pass_count()},
                                         {"Arrangement", coil.counterflow ? "counterflow" : "parallel"}});
  }
  const TubeSide& side = coil.tube_side;
  if (side.wall_conductivity)
    facts.rows.emplace_back("Tube conductivity", Measure{*side.wall_conductivity, Shown::conductivity});
  facts.rows.insert(facts.rows.end(),
                    {{"Contact resistance", Measure{side.contact_resistance, Shown::area_resistance}},
                     {"Fouling outside", Measure{coil.air_fouling, Shown::area_resistance}},
                     {"Fouling inside", Measure{side.fouling_resistance, Shown::area_resistance}}});
  return facts;
}

Facts tube_and_fin_facts(const mesh::SurfaceDimensions& surface, const Display& display) {
  Record record;
  for (const Entry& entry : surface_record(surface)) {
    if (entry.name != "rows") record.emplace_back(entry.name == "type" ? "fins" : entry.name, entry.datum);
    if (entry.name == "fin_pitch_m" && display.is_us())
      record.emplace_back("fins_per_inch", 1 / display.number(surface.fin_pitch, Shown::small_length));
  }
  return facts_of("Tubes and fins", record);
}

Facts entering_air_facts(const Appraisal& appraisal) {
  const RatingCase& rated = appraisal.rated;
  Facts facts{
      rated.air.is_air() ? "Entering air" : "Entering gas",
      {{"Volume flow", Measure{rated.air_volume_flow(), Shown::air_volume_flow}},
       {"Face velocity", Measure{rated.face_velocity(), Shown::air_velocity}},
       {"Mass flow", Measure{rated.air_mass_flow(), Shown::mass_flow}},
       {rated.air.is_air() ? "Dry bulb" : "Temperature", as_temperature(rated.air.inlet.temperature)}}};
  if (const double humidity = rated.air.inlet.humidity_ratio; humidity > 0) {
    facts.rows.emplace_back("Wet bulb", as_temperature(appraisal.inlet_wet_bulb));
    facts.rows.emplace_back("Humidity ratio", Measure{humidity, Shown::humidity_ratio});
  }
  if (rated.air.gas) facts.rows.emplace_back("Gas", "of given properties");
  if (const auto& gas = rated.air.flue_gas) {
    for (std::size_t i = 0; i < gas->shares.size(); ++i) {
      if (gas->shares[i] > 0)
        facts.rows.emplace_back(std::string(FlueGas::species[i]) + " by moles", as_percent(gas->shares[i]));
    }
  }
  facts.rows.emplace_back("Absolute pressure", Measure{rated.air.pressure, Shown::absolute_pressure});
  return facts;
}

Facts tube_supply_facts(const RatingCase& rated) {
  const TubeSupply& tubes = rated.tubes;
  if (!tubes.water_mass_flow) return {"In the tubes", {{"Temperature", as_temperature(tubes.temperature)}}};
  Facts facts{"In the tubes", {{"Liquid", tubes.liquid.name()}}};
  if (tubes.liquid.is_glycol()) {
    facts.rows.emplace_back("Concentration by mass", as_percent(tubes.liquid.concentration));
    facts.rows.emplace_back("Freezing point", as_temperature(tubes.liquid.min_temperature()));
  }
  facts.rows.emplace_back("Volume flow",
                          Measure{rated.water_volume_flow().value(), Shown::liquid_volume_flow});
  facts.rows.emplace_back("Mass flow", Measure{*tubes.water_mass_flow, Shown::mass_flow});
  facts.rows.emplace_back("Entering temperature", as_temperature(tubes.temperature));
  return facts;
}

std::vector<KeyFigure> rating_key_figures(const Appraisal& appraisal) {
  const RatingCase& rated = appraisal.rated;
  const Rating& rating = appraisal.rating;
  std::vector<KeyFigure> figures{
      {"Heat rate", as_heat(rating.heat_rate), appraisal.heat_rate_error.value_or(NAN),
       rating.wet_share > 0 ? Text("sensible {}", as_heat(rating.sensible_heat)) : "all sensible"},
      {leaving_stream(rated),
       as_temperature(rating.air_outlet.temperature),
       NAN,
       {"enters at {}", as_temperature(rated.air.inlet.temperature)}},
      {rated.air.is_air() ? "Air pressure drop" : "Gas pressure drop",
       {rating.air_pressure_drop, Shown::air_pressure_drop},
       appraisal.air_pressure_drop_error.value_or(NAN),
       {"at {}", Measure{rated.face_velocity(), Shown::air_velocity}}}};
  if (const auto& water = rating.streams.water) {
    figures.push_back({"Leaving liquid",
                       as_temperature(rating.water_outlet_temperature),
                       NAN,
                       {"enters at {}", as_temperature(rated.tubes.temperature)}});
    figures.push_back({"Liquid pressure drop",
                       {water->pressure_drop, Shown::liquid_pressure_drop},
                       NAN,
                       {"at {}", Measure{water->velocity, Shown::liquid_velocity}}});
  }
  return figures;
}

void add_data_sheet(Page& page, const Appraisal& appraisal) {
  std::vector<Facts> groups = coil_facts(appraisal, page.display);
  page.in(ShownIn::report);
  if (appraisal.rating.converged) {
    page.key_figures(rating_key_figures(appraisal));
    add_bands(page, appraisal);
    page.warnings(appraisal.rating.warnings);
    page.note(air_side_source(appraisal) +
              (appraisal.heat_rate_error
                   ? " The error bars cover the numerical error of that source, and not the physical model."
                   : "") +
              (appraisal.heat_rate_band.ends || appraisal.air_pressure_drop_band.ends
                   ? Text(" {}", band_scope)
                   : Text()) +
              " These figures are calculated, and not measured.");
    for (Facts& group : result_facts(appraisal)) {
      for (Fact& fact : group.rows) fact.name = spoken_name(std::string(trimmed(fact.name)));
      groups.push_back(group);
    }
  } else {
    page.failure("There is no result.", "This rating did not converge.");
    page.warnings(appraisal.rating.warnings);
  }
  page.facts(groups);
}

}  // namespace

Page PageOpening::page(const std::string& kind, const Text& subtitle) const {
  Page opened(display, kind, title, subtitle);
  opened.in(ShownIn::summary).notices("Note", notes);
  if (!lead.empty()) opened.paragraph(lead);
  return opened.in(ShownIn::both);
}

Page rating_page(const PageOpening& opening, const Appraisal& appraisal) {
  const RatingCase& rated = appraisal.rated;
  Page page = opening.page("Coil data sheet", {"A coil that {?cools|heats} the air, {} high and {} long",
                                               rated.tubes.temperature < rated.air.inlet.temperature,
                                               Measure{rated.coil.face_height(), Shown::length},
                                               Measure{rated.coil.tube_length, Shown::length}});
  add_rating_summary(page, appraisal);
  add_data_sheet(page, appraisal);
  return page;
}

void add_rating_summary(Page& page, const Appraisal& appraisal) {
  page.in(ShownIn::summary);
  if (appraisal.rating.converged) {
    std::vector<Facts> groups = result_facts(appraisal);
    groups.insert(groups.begin() + 1, flow_facts(appraisal.rated));
    groups.push_back(source_facts(appraisal));
    for (Facts& group : groups) group.title.clear();
    page.paragraph(coil_in_one_line(appraisal.rated));
    page.facts(groups);
    add_bands(page, appraisal);
  } else {
    page.failure("NOT CONVERGED:", "there is no result.");
  }
  page.warnings(appraisal.rating.warnings);
}

std::vector<Facts> coil_facts(const Appraisal& appraisal, const Display& display) {
  const RatingCase& rated = appraisal.rated;
  return {construction_facts(rated), tube_and_fin_facts(rated.coil.surface, display),
          entering_air_facts(appraisal), tube_supply_facts(rated)};
}

Text air_side_source(const Appraisal& appraisal) {
  const Rating& rating = appraisal.rating;
  const auto file_name = [](const std::filesystem::path& path) { return path.filename().string(); };
  Text text("The air side is by {}", file_name(rating.heat_correlation));
  if (const auto& named = appraisal.rated.air_side.heat) text += {" ({})", named->source};
  if (rating.friction_correlation != rating.heat_correlation)
    text += {", with f by {}", file_name(rating.friction_correlation)};
  if (!rating.wet_correlation.empty()) text += {", and wet fins are by {}", rating.wet_correlation};
  text += Text(". Its uncertainty: ") + air_side_uncertainty(appraisal) + ".";
  return withholds_error_bars(appraisal) ? text + Text(" That of this rating is {}.", no_error_bars) : text;
}

std::string sizing_lead(SizedDimension dimension) {
  return std::string("The smallest ") + (dimension == SizedDimension::water_flow ? "water flow" : "coil") +
         " that meets the duty and the limits:";
}

Page no_size_page(const PageOpening& opening, SizedDimension dimension, const Diagnostic& reason) {
  Page page = opening.page();
  page.failure(dimension == SizedDimension::water_flow ? "NO SUCH FLOW:" : "NO SUCH COIL:", {"{}.", reason});
  return page;
}

}  // namespace finflow
