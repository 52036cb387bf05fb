#include "postproc/output/vtk_fields.hpp"

#include "validation/support/test.hpp"
#include "validation/unit/run/stored_fields.hpp"

namespace finflow {
namespace {

using testing::ElementsAreArray;

const mesh::Box whole_box{.end = {4, 3, 2}};

// Each value tells its cell apart from all others.
Snapshot numbered_snapshot(const mesh::Box& box) {
  Snapshot fields;
  fields.faces = {{{-1, 0, 0.5, 2, 7}, {0, 0.1, 0.3, 0.4}, {0, 1e-4, 1e-3}}};
  fields.owned = box;
  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    for (int y = box.begin[1]; y < box.end[1]; ++y) {
      for (int x = box.begin[0]; x < box.end[0]; ++x) {
        const auto number = static_cast<float>(100 * x + 10 * y + z);
        fields.velocity.insert(fields.velocity.end(), {number, -number, number / 2});
        fields.pressure.push_back(number + 1);
        fields.temperature.push_back(300 + 1e-9 * number);
        fields.region.push_back(static_cast<Region>(y));
        fields.air_fraction.push_back(number / 512);
      }
    }
  }
  return fields;
}

void write_pieces(const TempFolder& folder, const std::vector<mesh::Box>& pieces) {
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    stage_field_piece(folder.path(), static_cast<int>(piece), numbered_snapshot(pieces[piece]));
  }
  stage_field_index(folder.path(), pieces);
  publish_fields(folder.path(), pieces);
}

void expect_whole_fields(const TempFolder& folder) {
  const Snapshot expected = numbered_snapshot(whole_box);
  auto stored = test::read_fields(folder / "fields.pvtr");
  EXPECT_EQ(stored.faces, expected.faces);
  EXPECT_THAT(stored.arrays["velocity"], ElementsAreArray(expected.velocity));
  EXPECT_THAT(stored.arrays["pressure"], ElementsAreArray(expected.pressure));
  EXPECT_EQ(stored.arrays["temperature"], expected.temperature);
  EXPECT_THAT(stored.arrays["air_fraction"], ElementsAreArray(expected.air_fraction));
  EXPECT_EQ(stored.arrays["region"].at(8), 2);
}

TEST(VtkFields, PiecesJoinIntoTheWholeAndLeaveNoStaleOnes) {
  const TempFolder folder;
  folder.write("fields_notes.vtr", "the user's own");
  write_pieces(folder, {{{0, 0, 0}, {1, 3, 2}}, {{1, 0, 0}, {4, 2, 2}}, {{1, 2, 0}, {4, 3, 2}}});
  expect_whole_fields(folder);
  write_pieces(folder, {whole_box});
  expect_whole_fields(folder);
  EXPECT_FALSE(std::filesystem::exists(folder / "fields_1.vtr"));
  remove_fields(folder.path());
  EXPECT_TRUE(std::filesystem::exists(folder / "fields_notes.vtr"));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(VtkFields, AFullDiskKeepsTheEarlierFields) {
  const TempFolder folder;
  write_pieces(folder, {whole_box});
  const std::uintmax_t size = std::filesystem::file_size(folder / "fields_0.vtr");
  for (const std::uintmax_t room : {100UL, size - 200, size - 1}) {
    const auto on_full_disk = [&] {
      const test::FileSizeLimit limit(room);
      write_pieces(folder, {whole_box});
    };
    EXPECT_THAT(thrown_by<Error>(on_full_disk), HasCode("cannot_write_file")) << room;
  }
  expect_whole_fields(folder);
}

TEST(VtkFields, AnEmptyPieceIsLeftOut) {
  const TempFolder folder;
  write_pieces(folder, {mesh::Box{}, whole_box});
  expect_whole_fields(folder);
  EXPECT_FALSE(std::filesystem::exists(folder / "fields_0.vtr"));
}

TEST(VtkFields, TheFinKeepsItsTrianglesAndTemperatures) {
  const TempFolder folder;
  const FinSurface fin{{0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3, 4, 0, 3, 0, 5, 3},
                       {301, 302, 303, 304, 305, 306}};
  stage_fin_surface(folder.path(), fin);
  write_pieces(folder, {whole_box});
  const FinSurface stored = test::read_fin_surface(folder / "fields_fin.vtp");
  EXPECT_EQ(stored.points, fin.points);
  EXPECT_EQ(stored.temperature, fin.temperature);
}

}  // namespace
}  // namespace finflow
