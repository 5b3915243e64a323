#include "basestation/schemes/granted/granted.h"

namespace cellbed {

Granted::Granted(StationCore& core, Retunes& retunes)
    : core_(core),
      revocations_(core, retunes, [this](std::span<const Carrier> carriers, Context& context) {
        on_given_up(carriers, context);
      }) {}

void Granted::restore(const Record& record, Context& context) {
  if (const auto* grants = std::get_if<StoredGrants>(&record))
    on_grant({grants->carriers, grants->epoch}, context);
}

bool Granted::on_message(NodeId from, const Message& message, Context& context) {
  if (from != NodeId::controller) return true;
  if (const auto* grant = std::get_if<Grant>(&message)) {
    on_grant(*grant, context);
  } else if (const auto* vacate = std::get_if<Vacate>(&message)) {
    if (accepts_revoke(vacate->epoch, vacate->carriers, context))
      revocations_.vacate(from, *vacate);
  } else if (const auto* drain = std::get_if<Drain>(&message)) {
    if (accepts_revoke(drain->epoch, drain->carriers, context))
      revocations_.drain(drain->epoch, drain->carriers);
  } else if (const auto* barrier = std::get_if<Barrier>(&message)) {
    // A drain of nothing is answered as soon as the station is at rest.
    if (accepts_revoke(barrier->epoch, {}, context)) revocations_.drain(barrier->epoch, {});
  }
  return true;
}

void Granted::on_link_down(NodeId peer, Context& /*context*/) { revocations_.on_link_down(peer); }

void Granted::on_grant(Grant grant, Context& context) {
  if (grant.epoch < epoch_) return;
  epoch_ = grant.epoch;
  has_begun_ = true;
  std::erase_if(grant.carriers, [&](Carrier carrier) { return !core_.is_in_spectrum(carrier); });
  on_granted(grant.carriers, context);
  revocations_.on_grant(grant);
}

bool Granted::accepts_revoke(Epoch epoch, std::span<const Carrier> carriers, Context& context) {
  if (epoch <= epoch_) return false;
  epoch_ = epoch;
  on_revoking(carriers, context);
  return true;
}

void Granted::on_granted(std::span<const Carrier> carriers, Context& context) {
  for (const Carrier carrier : carriers) core_.pool.add(carrier);
  save(context);
}

void Granted::on_given_up(std::span<const Carrier> /*carriers*/, Context& context) {
  save(context);
}

void Granted::save(Context& context) const {
  context.store(StoredGrants{core_.shared_carriers(), epoch_});
}

}  // namespace cellbed
