#include "planning/order_search.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <map>
#include <utility>

namespace cellbed {
namespace {

constexpr std::uint32_t kWordBits = 64;
constexpr std::uint64_t kAllBits = ~std::uint64_t{0};
constexpr double kAnyLoss = std::numeric_limits<double>::infinity();

}  // namespace

OrderSearch::OrderSearch(const Network& network, Worths worths, std::vector<CellId> order,
                         std::uint32_t carriers)
    : rivals_(network.size()),
      worths_(std::move(worths)),
      order_(std::move(order)),
      requests_(network.size()) {
  std::vector<std::map<CellId, std::uint32_t>> gaps(network.size());
  const auto keep_apart = [&](CellId a, CellId b, std::uint32_t gap) {
    gaps[index_of(a)][b] = gaps[index_of(b)][a] = gap;
  };
  for (const CellId cell : IdRange<CellId>{network.size()}) keep_apart(cell, cell, 1);
  for (const ConflictSet& set : network.conflicts) keep_apart(set.front(), set.back(), 1);
  for (const auto& [first, second, gap] : network.separations) keep_apart(first, second, gap);
  for (std::size_t cell = 0; cell < gaps.size(); ++cell) {
    for (const auto& [other, gap] : gaps[cell])
      rivals_[cell].push_back({static_cast<std::uint32_t>(index_of(other)), gap});
  }
  set_carriers(carriers);
}

void OrderSearch::set_carriers(std::uint32_t carriers) {
  carriers_ = carriers;
  words_ = carriers / kWordBits + 1;  // With a bit to spare, which is never barred.
  barred_.resize(rivals_.size() * words_);
  loss_ = serve(kAnyLoss);
  unserved_.swap(missed_);
}

void OrderSearch::step(double temperature) {
  const bool helps_one_unserved = !unserved_.empty() && random_.chance(0.5);
  const std::size_t from = helps_one_unserved ? unserved_[random_.below(unserved_.size())]
                                              : random_.below(order_.size());
  const std::size_t to = random_.below(helps_one_unserved ? from + 1 : order_.size());
  move(from, to);
  const double loss = serve(loss_ + temperature * random_.exponential());
  if (loss == kAnyLoss) return move(to, from);
  loss_ = loss;
  unserved_.swap(missed_);
}

Plan OrderSearch::plan() {
  Plan plan(rivals_.size());
  serve(kAnyLoss, &plan);
  return plan;
}

double OrderSearch::serve(double most_loss, Plan* plan) {
  std::ranges::fill(barred_, 0);
  std::ranges::fill(requests_, 0);
  missed_.clear();
  std::size_t marks = barred_.size() + order_.size();
  double loss = 0;
  for (std::size_t place = 0; place < order_.size() && loss <= most_loss; ++place) {
    const std::size_t cell = index_of(order_[place]);
    const std::uint32_t request = requests_[cell]++;
    const std::uint64_t* own = &barred_[cell * words_];
    std::uint32_t word = 0;
    while (own[word] == kAllBits) ++word;
    const std::uint32_t carrier = word * kWordBits + std::countr_one(own[word]);
    if (carrier == carriers_) {
      loss += worths_[cell][request];
      missed_.push_back(place);
      continue;
    }
    for (const Rival& rival : rivals_[cell]) bar(rival, carrier);
    marks += rivals_[cell].size();
    if (plan != nullptr) (*plan)[cell].push_back(id_at<Carrier>(carrier));
  }
  work_ += static_cast<double>(marks);
  return loss <= most_loss ? loss : kAnyLoss;
}

void OrderSearch::bar(const Rival& rival, std::uint32_t carrier) {
  const std::uint32_t first = carrier - std::min(carrier, rival.gap - 1);
  const std::uint32_t last = std::min(carrier + rival.gap, carriers_) - 1;
  std::uint64_t* words = &barred_[rival.cell * words_];
  std::uint64_t bits = kAllBits << (first % kWordBits);
  for (std::uint32_t word = first / kWordBits; word < last / kWordBits; ++word)
    words[word] |= std::exchange(bits, kAllBits);
  words[last / kWordBits] |= bits & (kAllBits >> (kWordBits - 1 - last % kWordBits));
}

void OrderSearch::move(std::size_t from, std::size_t to) {
  const auto at = [&](std::size_t place) {
    return order_.begin() + static_cast<std::ptrdiff_t>(place);
  };
  from > to ? std::rotate(at(to), at(from), at(from + 1))
            : std::rotate(at(from), at(from + 1), at(to + 1));
}

}  // namespace cellbed
