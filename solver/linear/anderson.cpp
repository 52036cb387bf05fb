#include "solver/linear/anderson.hpp"

// Too small to gain from vectors, and GCC 12 warns falsely inside Eigen's AVX-512 code.
#define EIGEN_DONT_VECTORIZE
#include <Eigen/Cholesky>

#include "solver/petsc/petsc.hpp"

namespace finflow::solver {

Anderson::Anderson(const Partition& partition, std::vector<Unknown> unknowns, int depth,
                   std::vector<Scalar> scalars)
    : partition_(partition),
      unknowns_(std::move(unknowns)),
      scalars_(std::move(scalars)),
      slots_(depth),
      gram_(slots_.size() * slots_.size()) {
  for (Slot& slot : slots_) {
    slot.scalar_change.resize(scalars_.size());
    for (const Unknown& unknown : unknowns_) {
      slot.step_change.push_back(unknown.measured ? PackedField(partition.layout()) : PackedField());
      slot.target_change.emplace_back(partition.layout());
    }
  }
}

double Anderson::extrapolate(const std::vector<float>& weights) {
  const Profiled stage(Phase::acceleration);
  const std::vector<double> products = measure(weights);
  if (slots_.empty()) return products.back();
  const int depth = static_cast<int>(slots_.size());
  const int next_slot = filled_ < depth ? filled_ : (newest_ + 1) % depth;
  const std::vector<float> shares = mixing(products);
  move(shares, weights, next_slot);
  move_scalars(shares, next_slot);
  newest_ = next_slot;
  filled_ = std::min(filled_ + 1, depth);
  return products.back();
}

// Completes the newest step change. Returns its product with each slot's, then the step's with each slot's,
// then the step's with itself.
std::vector<double> Anderson::measure(const std::vector<float>& weights) {
  const Layout& layout = partition_.layout();
  const std::size_t count = 2 * filled_ + 1;
  std::vector<double> by_plane(count * layout.size[X]);
  for_each_plane(layout, [&](int i) {
    double* sums = &by_plane[count * i];
    const float weight = weights[partition_.owned().begin[X] + i];
    for (std::size_t u = 0; u < unknowns_.size(); ++u) {
      if (!unknowns_[u].measured) continue;
      const float* step = unknowns_[u].step->plane(i);
      sums[count - 1] +=
          sum_over_values(layout.plane, [=](int n) { return (weight * step[n]) * (weight * step[n]); });
      if (filled_ == 0) continue;
      thread_local mesh::Scratch scratch;
      float* newest = scratch.floats(layout.plane);
      PackedField& kept = slots_[newest_].step_change[u];
      for_each_value(layout.plane,
                     [=, before = kept.plane(i)](int n) { newest[n] = weight * step[n] - before(n); });
      kept.store(i, newest);
      for (int slot = 0; slot < filled_; ++slot) {
        const auto other = slots_[slot].step_change[u].plane(i);
        sums[slot] += sum_over_values(layout.plane, [=](int n) { return newest[n] * other(n); });
        sums[filled_ + slot] +=
            sum_over_values(layout.plane, [=](int n) { return weight * step[n] * other(n); });
      }
    }
  });
  std::vector<double> products(count);
  for (std::size_t entry = 0; entry < by_plane.size(); ++entry) products[entry % count] += by_plane[entry];
  partition_.sum(products);
  return products;
}

// The least-squares share of each slot.
std::vector<float> Anderson::mixing(const std::vector<double>& products) {
  const std::size_t depth = slots_.size();
  const auto used = static_cast<std::size_t>(filled_);
  for (std::size_t slot = 0; slot < used; ++slot) {
    gram_[newest_ * depth + slot] = gram_[slot * depth + newest_] = products[slot];
  }
  if (used == 0) return {};
  // A bounded size gives types that no other file instantiates with other settings.
  constexpr int deepest = 31;
  using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::DontAlign, deepest, deepest>;
  using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::DontAlign, deepest, 1>;
  Matrix gram = Eigen::Map<const Matrix>(gram_.data(), std::ssize(slots_), filled_).topRows(filled_);
  // Keeps nearly parallel changes from amplifying round-off.
  constexpr double ridge = 1e-5;
  gram.diagonal() *= 1 + ridge;
  const Vector shares = gram.ldlt().solve(Eigen::Map<const Vector>(&products[used], filled_));
  return {shares.data(), shares.data() + used};
}

void Anderson::move(const std::vector<float>& shares, const std::vector<float>& weights, int next_slot) {
  const Layout& layout = partition_.layout();
  const int count = layout.plane;
  mesh::for_each_slab(layout, 0, layout.size[X], [&](int begin, int end) {
    thread_local mesh::Scratch scratch;
    float* added = scratch.floats(std::size_t{2} * count);
    float* unpacked = added + count;
    for (int i = begin; i < end; ++i) {
      for (std::size_t u = 0; u < unknowns_.size(); ++u) {
        const float* step = unknowns_[u].step->plane(i);
        std::fill_n(added, count, 0.0F);
        for (int slot = 0; slot < filled_; ++slot) {
          PackedField& change = slots_[slot].target_change[u];
          if (slot == newest_) {
            for_each_value(count, [=, begun = change.plane(i)](int n) { unpacked[n] = begun(n) + step[n]; });
            change.store(i, unpacked);
          }
          for_each_value(count, [=, share = shares[slot], whole = change.plane(i)](int n) {
            added[n] -= share * whole(n);
          });
        }
        for_each_value(count, [=, value = unknowns_[u].value->plane(i)](int n) { value[n] += added[n]; });
        slots_[next_slot].target_change[u].store(i, added);
        if (!unknowns_[u].measured) continue;
        for_each_value(count, [=, weight = weights[partition_.owned().begin[X] + i]](int n) {
          unpacked[n] = weight * step[n];
        });
        slots_[next_slot].step_change[u].store(i, unpacked);
      }
    }
  });
}

void Anderson::move_scalars(const std::vector<float>& shares, int next_slot) {
  for (std::size_t s = 0; s < scalars_.size(); ++s) {
    if (filled_ > 0) slots_[newest_].scalar_change[s] += *scalars_[s].step;
    double added = 0;
    for (int slot = 0; slot < filled_; ++slot) added -= shares[slot] * slots_[slot].scalar_change[s];
    *scalars_[s].value += added;
    slots_[next_slot].scalar_change[s] = added;
  }
}

}  // namespace finflow::solver
