#pragma once

#include <cstdint>
#include <vector>

#include "base/random.h"
#include "model/geometry/network.h"
#include "model/spectrum.h"

namespace cellbed {

/// Plans under separations. Requests for a carrier are served in some order, each with the lowest
/// that the earlier ones leave its cell. So every order gives a valid plan, and the search anneals
/// the order.
class OrderSearch {
 public:
  /// What is lost if a cell's first, second, … request goes unserved.
  using Worths = std::vector<std::vector<double>>;

  /// `order` has each cell once for each of its worths. Only conflicts between pairs count.
  OrderSearch(const Network& network, Worths worths, std::vector<CellId> order,
              std::uint32_t carriers);

  void set_carriers(std::uint32_t carriers);

  /// Tries one change, and may keep one that loses about `temperature` more.
  void step(double temperature);

  double loss() const { return loss_; }
  Plan plan();

  /// So far, in marks on the spectrum.
  double work() const { return work_; }

 private:
  struct Rival {
    std::uint32_t cell = 0;
    std::uint32_t gap = 0;
  };

  /// Gives up, and returns infinity, once more than `most_loss` is lost.
  double serve(double most_loss, Plan* plan = nullptr);
  void bar(const Rival& rival, std::uint32_t carrier);
  void move(std::size_t from, std::size_t to);

  std::vector<std::vector<Rival>> rivals_;  ///< A cell is its own rival too.
  Worths worths_;
  std::vector<CellId> order_;
  std::uint32_t carriers_ = 0;
  std::size_t words_ = 0;              ///< For each cell in
  std::vector<std::uint64_t> barred_;  ///< this, which has a bit for each carrier.
  std::vector<std::uint32_t> requests_;
  std::vector<std::size_t> unserved_;  ///< Places in the order that was kept,
  std::vector<std::size_t> missed_;    ///< and in the one being tried.
  double loss_ = 0;
  double work_ = 0;
  Random random_{1, Stream::planning};
};

}  // namespace cellbed
