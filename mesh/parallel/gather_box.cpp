#include "mesh/parallel/gather_box.hpp"

#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {
namespace {

void copy_overlap(const Box& from_box, const std::vector<double>& from, const Box& to_box,
                  std::vector<double>& to) {
  const Box shared = overlap(from_box, to_box);
  if (shared.cells() == 0) return;
  for (int i = shared.begin[X]; i < shared.end[X]; ++i) {
    for (int k = shared.begin[Z]; k < shared.end[Z]; ++k) {
      std::copy_n(&from[place_in_box(from_box, i, shared.begin[Y], k)], shared.size(Y),
                  &to[place_in_box(to_box, i, shared.begin[Y], k)]);
    }
  }
}

}  // namespace

std::vector<double> owned_values(const Layout& layout, const Field<double>& field) {
  const Box box{{}, layout.size};
  std::vector<double> values(box.cells());
  for_each_cell(layout,
                [&](int i, int j, int k) { values[place_in_box(box, i, j, k)] = field[layout.at(i, j, k)]; });
  return values;
}

std::vector<double> gather_box(const Partition& partition, const std::vector<double>& owned,
                               const Box& wanted) {
  const int count = partition.rank_count();
  std::vector<double> values(wanted.cells());
  if (count == 1) {
    copy_overlap(partition.owned(), owned, wanted, values);
    return values;
  }
  std::vector<Box> wanted_by(count);
  MPI_Allgather(&wanted, sizeof(Box), MPI_BYTE, wanted_by.data(), sizeof(Box), MPI_BYTE, partition.ranks());

  std::vector<std::vector<double>> sent(count);
  std::vector<std::vector<double>> received(count);
  std::vector<MPI_Request> requests;
  for (int other = 0; other < count; ++other) {
    received[other].resize(overlap(wanted, partition.owned_by(other)).cells());
    if (!received[other].empty()) {
      MPI_Irecv(received[other].data(), static_cast<int>(received[other].size()), MPI_DOUBLE, other, Z,
                partition.ranks(), &requests.emplace_back());
    }
    const Box given = overlap(wanted_by[other], partition.owned());
    if (given.cells() == 0) continue;
    sent[other].resize(given.cells());
    copy_overlap(partition.owned(), owned, given, sent[other]);
    MPI_Isend(sent[other].data(), static_cast<int>(given.cells()), MPI_DOUBLE, other, Z, partition.ranks(),
              &requests.emplace_back());
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);

  for (int other = 0; other < count; ++other) {
    copy_overlap(overlap(wanted, partition.owned_by(other)), received[other], wanted, values);
  }
  return values;
}

}  // namespace finflow::mesh
