#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace cellbed {

/// Specialised for each enum that users see in text: its names, in the order of its values.
template <class Enum>
inline constexpr std::nullptr_t kNames = nullptr;

template <class... Text>
constexpr auto names(Text... each) {
  return std::array<std::string_view, sizeof...(Text)>{each...};
}

template <class Enum>
concept Named = requires {
  kNames<Enum>.size();
};

template <Named Enum>
constexpr std::string_view name(Enum value) {
  return kNames<Enum>.at(static_cast<std::size_t>(value));
}

template <Named Enum>
constexpr std::optional<Enum> named(std::string_view text) {
  const auto found = std::ranges::find(kNames<Enum>, text);
  if (found == kNames<Enum>.end()) return std::nullopt;
  return static_cast<Enum>(found - kNames<Enum>.begin());
}

}  // namespace cellbed
