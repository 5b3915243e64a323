#include "basestation/schemes/schemes.h"

#include <array>

#include "basestation/schemes/granted/granted.h"
#include "basestation/schemes/packed/packed.h"
#include "basestation/schemes/peers/peers.h"

namespace cellbed {
namespace {

constexpr auto kSchemes = std::to_array<SchemeEntry>({
    {"fixed", make_scheme<Granted>},
    {"lcar", make_scheme<Peers>},
    {"first-fit", make_scheme<Packed>},
    {"mpa", make_scheme<Packed>},
    {"pack", make_scheme<Packed>},
    {"clique", make_scheme<Packed>},
});
static_assert(kSchemes.size() == kChannelPolicies.size());

/// The scheme until the settings arrive. It holds nothing, and says so to stations that have theirs
/// and want to borrow.
class Interim final : public Scheme {
 public:
  bool on_message(NodeId from, const Message& message, Context& context) override {
    if (const auto* query = std::get_if<LoanQuery>(&message)) {
      context.send(from, LoanOffer{query->attempt});
    } else if (const auto* claim = std::get_if<Claim>(&message)) {
      context.send(from, RevokeReply{claim->attempt, true});
    }
    return true;
  }

  bool has_begun() const override { return false; }
};

}  // namespace

std::span<const SchemeEntry> built_in_schemes() { return kSchemes; }

std::unique_ptr<Scheme> make_interim_scheme() { return std::make_unique<Interim>(); }

}  // namespace cellbed
