#pragma once

#include "input/field.h"
#include "model/spectrum.h"

namespace cellbed {

Spectrum read_spectrum(const Field& field);

/// Complains of one that is past the limits on a network of so many cells.
void check_spectrum_size(const Field& field, const Spectrum& spectrum, std::size_t cells);

}  // namespace cellbed
