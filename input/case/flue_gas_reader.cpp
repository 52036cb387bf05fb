#include "input/case/flue_gas_reader.hpp"

#include <algorithm>
#include <cmath>

#include "base/io/words.hpp"

namespace finflow {

std::optional<FlueGas> read_flue_gas(const Table& table, bool has_fluid) {
  const std::optional<Value> given = table.find("composition");
  if (!given) return std::nullopt;
  if (has_fluid) given->fail("composition_beside_fluid"_code);
  if (!given->is_table()) given->fail("composition_needs_shares"_code);
  const Table shares = given->table();
  const std::vector<std::string> known(FlueGas::species.begin(), FlueGas::species.end());
  // The nearest name would be another gas.
  for (const std::string& name : shares.keys()) {
    if (std::ranges::count(known, lower_case(name), lower_case) == 0)
      shares.at(name).fail("unknown_gas"_code, {{"known", enumeration(known)}});
  }
  FlueGas gas;
  double sum = 0;
  for (std::size_t i = 0; i < gas.shares.size(); ++i) {
    if (const auto share = shares.find(FlueGas::species[i])) sum += gas.shares[i] = share->non_negative();
  }
  constexpr double rounding_and_traces = 0.01001;
  if (std::abs(sum - 1) > rounding_and_traces)
    given->fail("composition_not_whole"_code, {{"sum", sum, Shown::percent}});
  for (double& share : gas.shares) share /= sum;
  return gas;
}

Record flue_gas_record(const std::optional<FlueGas>& gas) {
  Record record;
  for (std::size_t i = 0; i < FlueGas::species.size(); ++i)
    record.emplace_back(lower_case(FlueGas::species[i]) + "_mole_fraction",
                        gas ? Datum(gas->shares[i]) : Datum());
  return record;
}

}  // namespace finflow
