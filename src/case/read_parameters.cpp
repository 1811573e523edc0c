#include <fmt/format.h>

#include <algorithm>

#include "case/expression_names.hpp"
#include "case/tables.hpp"
#include "core/limits.hpp"

namespace overwave {
namespace {

void check_parameter_name(const Entry& parameter) {
  const std::string& name = parameter.key();
  if (!is_identifier(name) || name.size() > limits::name_length) {
    parameter.fail(
        "cannot be used in expressions",
        fmt::format("Name it with up to {} letters, digits and _, starting with a letter.",
                    limits::name_length));
  }
  if (contains({"x", "y", "z", "t", "pi"}, name)) {
    parameter.fail("hides a name that expressions already have", "Rename the parameter.");
  }
}

/// Evaluates what `parameter` refers to, then itself. `waiting` are those that led here.
void evaluate(const Entry& table, const Entry& parameter, Names& waiting, Parameters& values) {
  const std::string& name = parameter.key();
  if (const auto first = std::find(waiting.begin(), waiting.end(), name); first != waiting.end()) {
    parameter.fail(
        fmt::format("depends on itself: {} -> {}", fmt::join(first, waiting.end(), " -> "), name),
        "Give one of these a value that does not need the others.");
  }
  if (parameter.is(Node::Kind::text)) {
    waiting.push_back(name);
    for (const std::string& used : scan_expression(parameter.text(), parameter.origin()).values) {
      if (values.count(used) != 0 || used == "pi") continue;
      if (table[used]) {
        evaluate(table, table[used], waiting, values);
      } else {
        // This one is about to be refused. Let the message suggest any parameter, read yet or not.
        for (const Entry& other : table.members()) values.emplace(other.key(), 0);
        break;
      }
    }
    waiting.pop_back();
  }
  const double value = parameter.number();
  values[name] = value;
}

}  // namespace

void read_parameters(const Entry& table, Parameters& parameters) {
  const std::vector<Entry> members = table.members();
  if (members.size() > limits::parameters) {
    table.fail(
        fmt::format("has {} entries, and the limit is {}", members.size(), limits::parameters),
        "Write some of the values where they are used.");
  }
  for (const Entry& member : members) check_parameter_name(member);
  Names waiting;
  for (const Entry& member : members) {
    if (parameters.count(member.key()) == 0) evaluate(table, member, waiting, parameters);
  }
}

}  // namespace overwave
