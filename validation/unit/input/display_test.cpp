// Expected factors are those of NIST Special Publication 811, appendix B.
#include "base/units/display.hpp"

#include "base/diagnostic/error.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

TEST(Display, HasTheFactorsOfNist) {
  using enum Shown;
  const Display us("us");
  for (const auto& [as, si_per_unit] : {std::pair{small_length, 0.0254},
                                        {altitude, 0.3048},
                                        {area, 9.290304e-2},
                                        {volume, 2.831685e-2},
                                        {air_pressure_drop, 249.0889},
                                        {liquid_pressure_drop, 2989.067},
                                        {absolute_pressure, 6894.757},
                                        {air_velocity, 5.08e-3},
                                        {air_volume_flow, 4.719474e-4},
                                        {liquid_volume_flow, 6.309020e-5},
                                        {mass_flow, 1.259979e-4},
                                        {heat_rate, 0.2930711},
                                        {fan_power, 745.6999},
                                        {heat_flux, 3.154591},
                                        {resistance, 1.895634},
                                        {conductance, 1 / 1.895634},
                                        {heat_transfer_coefficient, 5.678263},
                                        {area_resistance, 0.1761102},
                                        {conductivity, 1.730735},
                                        {density, 16.01846},
                                        {viscosity, 4.133789e-4},
                                        {specific_heat, 4186.8}}) {
    EXPECT_NEAR(us.number(si_per_unit, as), 1, 1e-6) << us.unit(as);
  }
  EXPECT_EQ(us.text(373.15, temperature), "212.00 F");
  EXPECT_EQ(us.text(5, temperature_difference), "9 F");
  EXPECT_EQ(Display().text(0.0125, small_length), "12.5 mm");
  EXPECT_THROW(Display("metric"), InputError);
}

TEST(Display, KnowsTheQuantityOfAKey) {
  using enum Shown;
  for (const auto& [key, as] : {std::pair{"fin_pitch_m", small_length},
                                {"tube_length_m", length},
                                {"altitude_m", altitude},
                                {"lmtd_k", temperature_difference},
                                {"water_inlet_temperature_k", temperature},
                                {"fan_power_w", fan_power},
                                {"water_heat_rate_w", heat_rate},
                                {"air_pressure_drop_pa", air_pressure_drop},
                                {"water_pressure_drop_pa", liquid_pressure_drop},
                                {"pressure_pa", absolute_pressure},
                                {"face_velocity_m_s", air_velocity},
                                {"water_velocity_m_s", liquid_velocity},
                                {"water_volume_flow_m3_s", liquid_volume_flow},
                                {"fins_per_m", number}}) {
    EXPECT_EQ(shown_key(key).as, as) << key;
  }
}

}  // namespace
}  // namespace finflow
