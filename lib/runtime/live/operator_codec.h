#pragma once

#include "protocol/history.h"
#include "protocol/plans.h"
#include "protocol/steering.h"

namespace cellbed {

namespace v1 {
class HistoryReply;
class HistoryRequest;
class PlansReply;
class PlansRequest;
class SteerReply;
class SteerRequest;
class StoredPlan;
}  // namespace v1

// What an operator or an observer asks of a node, to and from Protobuf. Decoding throws
// MalformedMessage.

void encode(const StoredPlan& plan, v1::StoredPlan& out);
StoredPlan decode(const v1::StoredPlan& wire);

void encode(const PlansRequest& request, v1::PlansRequest& out);
PlansRequest decode(const v1::PlansRequest& wire);

void encode(const PlansReply& reply, v1::PlansReply& out);
PlansReply decode(const v1::PlansReply& wire);

void encode(const Steering& steering, v1::SteerRequest& out);
Steering decode(const v1::SteerRequest& wire);

void encode(const SteerReply& reply, v1::SteerReply& out);
SteerReply decode(const v1::SteerReply& wire);

void encode(const HistoryRequest& request, v1::HistoryRequest& out);
HistoryRequest decode(const v1::HistoryRequest& wire);

void encode(const HistoryReply& reply, v1::HistoryReply& out);
HistoryReply decode(const v1::HistoryReply& wire);

}  // namespace cellbed
