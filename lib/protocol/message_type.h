#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace cellbed {

/// The name of a type of message, such as "offer_request". It is a plain value, so that an event
/// can hold one, and it needs no escaping in JSON, XML or a shell.
class MessageType {
 public:
  static constexpr std::size_t kLongest = 32;
  static constexpr std::string_view kRule = "1 to 32 letters, digits, dots, hyphens or underscores";

  MessageType() = default;

  /// A name against the rule does not compile.
  consteval explicit MessageType(const char* text) : MessageType(parse(text).value()) {}

  static constexpr std::optional<MessageType> parse(std::string_view text) {
    if (text.empty() || text.size() > kLongest || !std::ranges::all_of(text, is_allowed))
      return std::nullopt;
    MessageType type;
    std::ranges::copy(text, type.letters_.begin());
    return type;
  }

  friend std::string_view name(const MessageType& type) {
    return {type.letters_.begin(), std::ranges::find(type.letters_, '\0')};
  }

  auto operator<=>(const MessageType&) const = default;

 private:
  static constexpr bool is_allowed(char letter) {
    return ('a' <= letter && letter <= 'z') || ('A' <= letter && letter <= 'Z') ||
           ('0' <= letter && letter <= '9') || letter == '.' || letter == '-' || letter == '_';
  }

  std::array<char, kLongest> letters_{};
};

}  // namespace cellbed
