#include <algorithm>
#include <cmath>

#include <absl/strings/match.h>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "input/site_list.h"

namespace cellbed {
namespace {

using nlohmann::json;

constexpr int kDeepestJson = 32;
constexpr auto kOtherShapes =
    names("LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection");

const json& member(const json& object, const char* key) {
  static const json kNothing;
  const auto found = object.find(key);
  return found == object.end() ? kNothing : *found;
}

std::string property(const json& feature, const std::string& name) {
  const json& properties = member(feature, "properties");
  if (!properties.is_object()) return "";
  for (const auto& entry : properties.items()) {
    if (absl::EqualsIgnoreCase(entry.key(), name))
      return entry.value().is_string() ? entry.value().get<std::string>() : entry.value().dump();
  }
  return "";
}

class FeatureReader {
 public:
  explicit FeatureReader(const SiteSelection& selection) : sieve(selection) {}

  /// Each feature is dropped once it has been read, so a large file takes little memory.
  void read(std::string_view text) {
    const json rest = json::parse(
        text,
        [this](int depth, json::parse_event_t event, const json& value) {
          if (depth > kDeepestJson)
            throw InputError(fmt::format("it is nested deeper than the limit of {}", kDeepestJson));
          if (event != json::parse_event_t::object_end || !value.contains("geometry")) return true;
          ++features_;
          if (sieve.lets_through([&](const std::string& name) { return property(value, name); }))
            add(member(value, "geometry"), {property(value, "name"), property(value, "id")});
          return false;
        },
        true, true);
    if (rest.contains("coordinates")) {
      add(rest, {});
    } else if (features_ == 0 && !rest.contains("features")) {
      throw InputError(
          "it is JSON but not GeoJSON, since nothing in it has a geometry; save it as GeoJSON or "
          "CSV");
    }
  }

  SiteSieve sieve;

 private:
  void add(const json& geometry, const SiteLabels& labels) {
    const json& type = member(geometry, "type");
    const json& coordinates = member(geometry, "coordinates");
    const bool is_other_shape =
        type.is_string() && std::ranges::count(kOtherShapes, type.get<std::string>()) > 0;
    if (geometry.is_null() || is_other_shape || (coordinates.is_array() && coordinates.empty())) {
      sieve.add(std::nullopt);
    } else if (type == "Point") {
      add_point(coordinates, labels);
    } else if (type == "MultiPoint" && coordinates.is_array()) {
      for (const json& point : coordinates) add_point(point, labels);
    } else {
      throw InputError(
          fmt::format("feature {}: GeoJSON has no geometry {}", features_, in_quotes(type.dump())));
    }
  }

  void add_point(const json& point, const SiteLabels& labels) {
    const bool is_pair =
        point.is_array() && point.size() >= 2 && point[0].is_number() && point[1].is_number();
    if (!is_pair || std::abs(point[0].get<double>()) > 180 || std::abs(point[1].get<double>()) > 90)
      throw InputError(fmt::format("feature {}: expected [longitude, latitude] in degrees, not {}",
                                   features_, in_quotes(point.dump())));
    sieve.add(Site{point[1], point[0]}, labels);
  }

  std::size_t features_ = 0;
};

}  // namespace

SiteList read_geojson(std::string_view text, const SiteSelection& selection,
                      const std::string& source, Problems& problems) {
  if (!(selection.latitude + selection.longitude + selection.position).empty())
    throw InputError(
        "GeoJSON has its positions in the geometry, so network.columns does not apply");
  FeatureReader reader(selection);
  const auto line_at = [&](std::size_t start) {
    const std::string_view line = text.substr(start, text.find('\n', start) - start);
    return line.substr(line.starts_with('\x1E') ? 1 : 0);
  };
  try {
    // A sequence has a whole feature on each line.
    if (!json::accept(line_at(0))) {
      reader.read(text);
    } else {
      for (std::size_t start = 0; start < text.size();
           start = std::min(text.find('\n', start), text.size()) + 1) {
        if (line_at(start).find_first_not_of(" \t") != std::string_view::npos)
          reader.read(line_at(start));
      }
    }
  } catch (const json::exception& error) {
    const std::string_view reason = error.what();
    throw InputError(
        fmt::format("it is not valid JSON: {:.200}", reason.substr(reason.find(' ') + 1)));
  }
  return reader.sieve.finish("GeoJSON's points", {source}, problems);
}

}  // namespace cellbed
