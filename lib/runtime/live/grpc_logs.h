#pragma once

namespace cellbed {

/// gRPC calls routine events, such as a refused connection, errors. We say what they mean to us, so
/// its own lines go to our log at the debug level. Call it once, before gRPC starts.
void capture_grpc_logs();

}  // namespace cellbed
