// The schemes of <cellbed/infinite_networks.h>.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <cellbed/erlang.h>
#include <cellbed/infinite_networks.h>
#include <fmt/core.h>

#include "analysis/bisection.h"

namespace cellbed {
namespace {

/// Its range holds Poisson terms of any load, for as many channels as these.
using Wide = long double;
constexpr std::size_t kMostStripChannels = 200;
constexpr std::size_t kMostLayeredChannels = 80;  ///< The strip is solved for each split.

void require_channels(const InfiniteNetwork& network, std::size_t most) {
  if (network.channels > most)
    throw OutOfReach(fmt::format("it is computed for up to {} channels", most));
}

void require_strip(const InfiniteNetwork& network) {
  if (network.lattice != Lattice::strip)
    throw std::invalid_argument("this is known only for the strip");
}

std::vector<Wide> poisson_terms(double erlangs, std::size_t most) {
  std::vector<Wide> terms{1};
  for (std::size_t count = 1; count <= most; ++count)
    terms.push_back(terms.back() * erlangs / count);
  return terms;
}

template <class Scheme>
SplitScheme best_of_splits(const InfiniteNetwork& network, std::size_t outer_factor,
                           Scheme blocking_of) {
  SplitScheme best{{}, {2, 2}};
  for (std::size_t outer = 0; outer * outer_factor <= network.channels; ++outer) {
    const ZoneChannels channels{network.channels - outer * outer_factor, outer};
    const ZoneBlocking blocking = blocking_of(channels);
    if (blocking.overall(network.inner_share) <= best.blocking.overall(network.inner_share))
      best = {channels, blocking};
  }
  return best;
}

std::size_t reuse_factor(const InfiniteNetwork& network) {
  return network.lattice == Lattice::strip ? 2 : 3;
}
double inner_load(const InfiniteNetwork& network) { return network.inner_share * network.erlangs; }
double outer_load(const InfiniteNetwork& network) {
  return (1 - network.inner_share) * network.erlangs;
}

/// The paper's transfer matrix, with the inner calls summed out. Between outer calls a, b and c in
/// three cells in a row, the middle one has room for C - b - max(a, c) inner calls.
class PackedStrip {
 public:
  explicit PackedStrip(const InfiniteNetwork& network)
      : channels_(network.channels),
        outer_load_(outer_load(network)),
        outer_(poisson_terms(outer_load_, channels_)),
        inner_(poisson_terms(inner_load(network), channels_)),
        inner_within_(inner_),
        beyond_(channels_ + 1) {
    std::partial_sum(inner_.begin(), inner_.end(), inner_within_.begin());
    for (std::size_t b = 0; b <= channels_; ++b) beyond_[b].assign(channels_ - b + 1, 1);
  }

  ZoneBlocking blocking() {
    constexpr int kMostCells = 100'000;
    for (int cells = 0; cells < kMostCells && extend() > 1e-16L;) ++cells;
    Wide total = 0;
    Wide inner_full = 0;
    Wide carried = 0;
    for (std::size_t b = 0; b <= channels_; ++b) {
      Wide lower = 0;
      for (std::size_t c = 0; b + c <= channels_; ++c) {
        const Wide side = outer_[c] * beyond_[b][c];
        const Wide weight = outer_[b] * side * (2 * lower + side);  // The larger neighbour has c.
        lower += side;
        total += weight * inner_within_[channels_ - b - c];
        carried += weight * inner_within_[channels_ - b - c] * b;
        inner_full += weight * inner_[channels_ - b - c];
      }
    }
    return {static_cast<double>(inner_full / total),
            outer_load_ > 0 ? std::max(0.0, static_cast<double>(1 - carried / total / outer_load_))
                            : 0};
  }

 private:
  /// Adds a cell to the strip. Returns the largest relative change.
  Wide extend() {
    std::vector<std::vector<Wide>> next = beyond_;
    for (std::size_t b = 0; b <= channels_; ++b) {
      const std::size_t room = channels_ - b;
      Wide larger = 0;
      for (std::size_t a = room + 1; a-- > 0;) {
        next[a][b] = larger;
        larger += inner_within_[room - a] * outer_[a] * beyond_[b][a];
      }
      Wide smaller = 0;
      for (std::size_t a = 0; a <= room; ++a)
        next[a][b] += inner_within_[room - a] * (smaller += outer_[a] * beyond_[b][a]);
    }
    // In overload, full and empty cells alternate. A geometric mean damps that.
    const Wide scale = next[0][0];
    Wide change = 0;
    for (std::size_t a = 0; a <= channels_; ++a) {
      for (std::size_t b = 0; a + b <= channels_; ++b) {
        const Wide ratio = std::sqrt(next[a][b] / scale / beyond_[a][b]);
        change = std::max(change, std::abs(ratio - 1));
        beyond_[a][b] *= ratio;
      }
    }
    return change;
  }

  std::size_t channels_;
  double outer_load_;
  std::vector<Wide> outer_;
  std::vector<Wide> inner_;
  std::vector<Wide> inner_within_;

  /// [a][b]: the weight of all beyond a cell with a outer calls, but for the next one's b.
  std::vector<std::vector<Wide>> beyond_;
};

}  // namespace

SplitScheme best_fixed_split(const InfiniteNetwork& network) {
  return best_of_splits(network, reuse_factor(network), [&](ZoneChannels channels) {
    return ZoneBlocking{erlang_b(inner_load(network), channels.inner),
                        erlang_b(outer_load(network), channels.outer)};
  });
}

SplitScheme best_split_with_borrowing(const InfiniteNetwork& network) {
  require_channels(network, kMostStripChannels);
  const std::vector<Wide> inner = poisson_terms(inner_load(network), network.channels);
  const std::vector<Wide> outer = poisson_terms(outer_load(network), network.channels);
  return best_of_splits(network, reuse_factor(network), [&](ZoneChannels channels) {
    Wide total = 0;
    Wide cell_full = 0;
    Wide outer_full = 0;
    for (std::size_t n = 0; n <= channels.outer; ++n) {
      const std::size_t room = channels.inner + channels.outer - n;
      for (std::size_t m = 0; m <= room; ++m) {
        total += outer[n] * inner[m];
        if (m == room) cell_full += outer[n] * inner[m];
        if (m == room || n == channels.outer) outer_full += outer[n] * inner[m];
      }
    }
    return ZoneBlocking{static_cast<double>(cell_full / total),
                        static_cast<double>(outer_full / total)};
  });
}

SplitScheme best_split_into_layers(const InfiniteNetwork& network) {
  require_strip(network);
  require_channels(network, kMostLayeredChannels);
  return best_of_splits(network, 1, [&](ZoneChannels channels) {
    return ZoneBlocking{erlang_b(inner_load(network), channels.inner),
                        exact_packing({Lattice::strip, outer_load(network), channels.outer}).outer};
  });
}

ZoneBlocking exact_packing(const InfiniteNetwork& network) {
  require_strip(network);
  require_channels(network, kMostStripChannels);
  return PackedStrip(network).blocking();
}

/// Each clique blocks independently. An inner call needs two of them, and an outer call four, or
/// only two if there are no inner regions to tell them apart.
ZoneBlocking erlang_fixed_point(const InfiniteNetwork& network) {
  require_strip(network);
  const double cliques = network.inner_share > 0 ? 4 : 2;
  const double full = last_true(0, 1, 1e-13, [&](double blocking) {
    const double open = 1 - blocking;
    return blocking < erlang_b(inner_load(network) * open +
                                   2 * outer_load(network) * std::pow(open, cliques - 1),
                               network.channels);
  });
  return {-std::expm1(2 * std::log1p(-full)), -std::expm1(cliques * std::log1p(-full))};
}

StripAsymptotes asymptotes(const InfiniteNetwork& network) {
  require_strip(network);
  const double rho = network.erlangs / static_cast<double>(network.channels);
  const double alpha = network.inner_share;
  if ((2 - alpha) * rho <= 1) return {};
  const double inner = std::min(alpha * rho, 1.0);
  // The root of αρG + 2(1 - α)ρG² = 1, in a form that also holds at α = 1.
  const double g = 2 / (alpha * rho + std::sqrt(alpha * alpha * rho * rho + 8 * (1 - alpha) * rho));
  return {1 - (inner + (1 - inner) / 2) / rho, 1 - 1 / ((2 - alpha) * rho),
          1 - alpha * g - (1 - alpha) * g * g};
}

}  // namespace cellbed
