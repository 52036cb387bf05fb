// The solver's own heat and friction, shared out among the facets so that none is lost.
#include "postproc/local/drag.hpp"
#include "postproc/local/local_data.hpp"

namespace finflow {
namespace {

using enum mesh::Axis;
using mesh::Index;

// The facets that the cells of air in one plane touch. Cells are numbered with y fastest.
struct PlaneWalls {
  std::vector<WallFacet> facets{};
  std::vector<float> conductances{};  // of each from its cell [W/K]
  std::vector<int> firsts{};          // of each cell's facets, and one past the last
  std::vector<int> nearest{};         // to each cell, the nearest one that has facets

  void find_nearest(int across, int layers) {
    nearest.assign(firsts.size() - 1, -1);
    std::vector<int> reached;
    for (int cell = 0; cell < across * layers; ++cell) {
      if (firsts[cell] < firsts[cell + 1]) reached.push_back(nearest[cell] = cell);
    }
    // Along z first, since most loads away from the walls belong to the profile between two fins.
    for (const int sideways : {0, 1}) {
      for (std::size_t n = 0; n < reached.size(); ++n) {
        const int cell = reached[n];
        const int j = cell % across;
        for (const int next : {cell - across, cell + across, cell - (j > 0 ? sideways : 0),
                               cell + (j + 1 < across ? sideways : 0)}) {
          if (next < 0 || next >= across * layers || nearest[next] >= 0) continue;
          nearest[next] = nearest[cell];
          reached.push_back(next);
        }
      }
    }
  }

  // Adds a cell's load to `sum` of the nearest facets, in proportion to their conductances.
  template <class Sum>
  void deposit(int cell, double load, const Sum& sum) {
    if (load == 0 || facets.empty()) return;
    const int first = firsts[nearest[cell]];
    const int end = firsts[nearest[cell] + 1];
    double all = 0;
    for (int n = first; n < end; ++n) all += conductances[n];
    for (int n = first; n < end; ++n) sum(facets[n]) += static_cast<float>(load * conductances[n] / all);
  }
};

class WallLoads {
 public:
  WallLoads(const Case& coil, const solver::Model& model)
      : coil_(coil),
        model_(model),
        layout_(model.partition().layout()),
        owned_(model.partition().owned()),
        materials_(model.domain(), owned_),
        shapes_(model.domain(), materials_, owned_),
        conduction_(mesh::heat_conductances(model.domain(), model.partition(), coil.fluid.conductivity)),
        shortfall_(layout_),
        touch_(layout_),
        planes_(layout_.size[X]) {
    mesh::for_each_plane(layout_, [&](int i) {
      for (int j = 0; j < layout_.size[Y]; ++j) balance_column(i, j);
    });
    model.partition().exchange(shortfall_);
    mesh::for_each_plane(layout_, [&](int i) { add_facets(i); });
    model.partition().exchange(touch_);
    for (const mesh::Axis component : mesh::all_axes) add_friction(component);
  }

  [[nodiscard]] std::vector<WallFacet> facets() const {
    std::vector<WallFacet> all;
    for (const PlaneWalls& plane : planes_) all.insert(all.end(), plane.facets.begin(), plane.facets.end());
    return all;
  }

 private:
  [[nodiscard]] mesh::Counts cell_at(int i, int j, int k) const {
    return {owned_.begin[X] + i, owned_.begin[Y] + j, k};
  }
  [[nodiscard]] double share(Index place) const { return model_.temperature_share(model_.theta()[place]); }
  [[nodiscard]] double difference() const { return coil_.inlet_temperature - coil_.wall_temperature; }

  // The fall in temperature from the air to a wall, times the ratio of the conductivity between them.
  [[nodiscard]] double fall(double air, double wall) const {
    const solver::PropertyLaw& law = model_.problem().variation;
    return (air - wall) * (law ? law(std::clamp((air + wall) / 2, 0.0, 1.0)).conductivity : 1);
  }

  // Calls work(axis, side, next cell, its place, the link to it).
  template <class Work>
  void for_each_neighbour(const mesh::Counts& cell, Index place, const Work& work) const {
    for (const mesh::Axis axis : mesh::all_axes) {
      for (const int side : {-1, 1}) {
        const mesh::Counts next = mesh::shifted(cell, axis, side);
        const Index there = place + side * layout_.stride(axis);
        if (model_.grid()[axis].contains(next[axis]))
          work(axis, side, next, there, conduction_.link[axis][std::min(place, there)]);
      }
    }
  }

  // What a column of metal conducts away is what it truly takes from the air. That differs from what its
  // links bring where air passes through the cells of a formed fin.
  void balance_column(int i, int j) {
    double missing = 0;
    double links = 0;
    for (int k = 0; k < layout_.size[Z]; ++k) {
      const Index place = layout_.at(i, j, k);
      if (conduction_.wall[place] == mesh::no_unknown || materials_.fluid(cell_at(i, j, k))) continue;
      const double own = share(place);
      missing += conduction_.wall[place] * (own - model_.temperature_share(model_.wall_theta(i)));
      for_each_neighbour(cell_at(i, j, k), place, [&](auto, int, const auto& next, Index there, double link) {
        const bool is_air = materials_.fluid(next);
        missing -= link * (is_air ? fall(share(there), own) : share(there) - own);
        links += is_air ? link : 0;
      });
    }
    for (int k = 0; k < layout_.size[Z] && links > 0; ++k)
      shortfall_[layout_.at(i, j, k)] = static_cast<float>(missing / links);
  }

  // Returns the heat that found no facet [W].
  double add_facets_of_cell(int i, const mesh::Counts& cell, Index place) {
    PlaneWalls& plane = planes_[i];
    double stray = 0;
    const auto add = [&](const std::vector<Quad>& quads, double conductance, double drop, double wall,
                         bool is_fin) {
      double area = 0;
      for (const Quad& quad : quads) area += area_of(quad);
      const double heat = conductance * drop * difference();
      if (quads.empty()) stray += heat;
      for (const Quad& quad : quads) {
        const double part = area_of(quad) / area;
        plane.facets.push_back(
            {.corners = quad,
             .area = static_cast<float>(part * area),
             .heat = static_cast<float>(part * heat),
             .temperature = static_cast<float>(coil_.wall_temperature + wall * difference()),
             .plane = cell[X],
             .is_fin = is_fin});
        touch_[place] += plane.conductances.emplace_back(part * conductance);
      }
    };
    std::vector<Quad> tubes;
    for_each_neighbour(cell, place,
                       [&](mesh::Axis axis, int side, const auto& next, Index there, double link) {
                         if (materials_.fluid(next)) return;
                         if (materials_.conductivity(next) == mesh::isothermal) {
                           std::ranges::copy(shapes_.face(cell, axis, side), std::back_inserter(tubes));
                         } else if (link > 0) {
                           add(shapes_.face(cell, axis, side), link,
                               fall(share(place), share(there)) + shortfall_[there], share(there), true);
                         }
                       });
    if (conduction_.wall[place] > 0) {
      std::ranges::copy(shapes_.tubes_in(cell), std::back_inserter(tubes));
      const double wall = model_.temperature_share(model_.wall_theta(i));
      add(tubes, conduction_.wall[place], fall(share(place), wall), wall, false);
    }
    return stray;
  }

  void add_facets(int i) {
    PlaneWalls& plane = planes_[i];
    std::vector<double> strays;
    for (int k = 0; k < layout_.size[Z]; ++k) {
      for (int j = 0; j < layout_.size[Y]; ++j) {
        const Index place = layout_.at(i, j, k);
        plane.firsts.push_back(static_cast<int>(plane.facets.size()));
        const bool is_air = conduction_.wall[place] != mesh::no_unknown && materials_.fluid(cell_at(i, j, k));
        strays.push_back(is_air ? add_facets_of_cell(i, cell_at(i, j, k), place) : 0);
      }
    }
    plane.firsts.push_back(static_cast<int>(plane.facets.size()));
    plane.find_nearest(layout_.size[Y], layout_.size[Z]);
    for (int cell = 0; cell < std::ssize(strays); ++cell)
      plane.deposit(cell, strays[cell], [](WallFacet& facet) -> float& { return facet.heat; });
  }

  // A velocity lies between two cells, which share its friction by how much wall they touch.
  void add_friction(mesh::Axis component) {
    mesh::Field<float> forces = wall_friction(model_, component);
    const CoreLines core = core_lines(coil_.surface, model_.grid());
    for (int i = 0; i < layout_.size[X] && component == X; ++i) {
      if (!core.has_shear(owned_.begin[X] + i)) std::fill_n(forces.plane(i), layout_.plane, 0.0F);
    }
    model_.partition().exchange(forces);
    const Index step = layout_.stride(component);
    mesh::for_each_cell(layout_, [&](int i, int j, int k) {
      const Index place = layout_.at(i, j, k);
      const auto part = [&](Index other) {
        const double both = touch_[place] + touch_[other];
        return both > 0 ? touch_[place] / both : 0.5;
      };
      planes_[i].deposit(k * layout_.size[Y] + j,
                         forces[place] * part(place + step) + forces[place - step] * part(place - step),
                         [=](WallFacet& facet) -> float& { return facet.friction[component]; });
    });
  }

  const Case& coil_;
  const solver::Model& model_;
  const mesh::Layout& layout_;
  const mesh::Box& owned_;
  mesh::Materials materials_;
  WallShapes shapes_;
  mesh::Conductances conduction_;
  mesh::Field<float> shortfall_;  // what a column's links lack, as a fall in temperature
  mesh::Field<float> touch_;      // the conductance from a cell to its facets [W/K]
  std::vector<PlaneWalls> planes_;
};

}  // namespace

std::vector<WallFacet> loaded_walls(const Case& coil, const solver::Model& model) {
  return WallLoads(coil, model).facets();
}

}  // namespace finflow
