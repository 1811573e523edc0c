// A case put together in code. The keys are those of a case file.
//
//   overwave::CaseBuilder builder("ring");
//   builder.set("domain.spacing", 0.05).set("time.end", 1).set("initial.u", "exp(-9 * x^2)");
//   builder.add_grid("ring", "annulus").set("radius", {0.5, 1.0}).set("boundary", "neumann");
//   const overwave::Case ring = builder.build();
#pragma once

#include <cstdint>
#include <deque>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "overwave/case.hpp"

namespace overwave {

/// What a key can hold: a flag, a number, text or an expression, or a list of these.
struct CaseValue {
  CaseValue(bool flag) : content(flag) {}
  CaseValue(double number) : content(number) {}
  template <class Whole, std::enable_if_t<std::is_integral_v<Whole>, int> = 0>
  CaseValue(Whole number) : content(static_cast<std::int64_t>(number)) {}
  CaseValue(const char* text) : content(std::string(text)) {}
  CaseValue(std::string text) : content(std::move(text)) {}
  CaseValue(std::initializer_list<CaseValue> items) : content(std::vector<CaseValue>(items)) {}
  /// From a container, such as a vector of points.
  template <class List, class = typename List::const_iterator>
  CaseValue(const List& items) : content(std::vector<CaseValue>(items.begin(), items.end())) {}

  std::variant<bool, std::int64_t, double, std::string, std::vector<CaseValue>> content;
};

/// The keys of one table.
class CaseTable {
 public:
  /// `key` may be dotted, as in "boundary.inner". A later value replaces an earlier one.
  CaseTable& set(std::string key, CaseValue value);

  /// Gives a key an array in memory, such as the samples "domain.wave_speed.values". The last axis
  /// of `shape` is x, and runs fastest through `values`.
  CaseTable& set_array(std::string key, std::vector<std::size_t> shape, std::vector<double> values);

 private:
  friend class CaseBuilder;
  Node tree() const;

  std::vector<std::pair<std::string, std::shared_ptr<const Node>>> settings_;
};

/// `set` gives the keys outside the lists of tables, such as "time.end". The tables that it hands
/// out last as long as it does. Nothing is checked before `build`.
class CaseBuilder : public CaseTable {
 public:
  /// `name` stands for the case in messages and names its output folder.
  explicit CaseBuilder(std::string name = "case") : name_(std::move(name)) {}

  /// Adds a table to the list "grid", "body", "source" or "receiver".
  CaseTable& add(std::string list);

  CaseTable& add_grid(const std::string& name, const std::string& type);
  CaseTable& add_grid(const std::string& name, UserMapping mapping);

  /// The case file that says the same, but for arrays. Errors give its line numbers.
  std::string toml() const;

  /// File names are relative to the working directory. Throws InputError.
  Case build() const;

 private:
  Node document() const;

  std::string name_;
  std::deque<std::pair<std::string, CaseTable>> tables_;
  UserMappings mappings_;
};

}  // namespace overwave
