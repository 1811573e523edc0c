#include "io/plot/stored_case.hpp"

#include "case/tables.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

StoredCase::Family read_family(const Entry& table) {
  StoredCase::Family family{table["name"].text(), table["type"].is_word("sphere"), {}};
  if (table["type"].is_word("box") && table["periodic"]) {
    for (const Entry& axis : table["periodic"].items())
      family.periodic[axis.choice({"x", "y", "z"})] = true;
  }
  return family;
}

void read_parts(const StoredResult& result, StoredCase& stored) {
  const Node document = parse_document(result.case_text(), result.path());
  CaseSpec spec;
  spec.domain.dimension = result.dimension();
  const Entry root(document, spec.parameters);
  if (const Entry title = root["title"]) stored.title = title.text();
  for (const Entry& table : root["grid"].items()) stored.families.push_back(read_family(table));
  read_parameters(root["parameters"], spec.parameters);
  if (const Entry omega = root["helmholtz"]["omega"]) stored.omega = omega.positive();
  // The built-in solutions take their frequency from the speed, which must then be one number.
  if (const Entry speed = root["domain"]["wave_speed"]; speed && root["exact"]["type"]) {
    spec.medium.speed = speed.positive();
  }
  if (root["incident"]["output"].is_word("scattered")) return;  // [exact] is the total field
  read_exact(root["exact"], spec);
  stored.exact = spec.exact;
}

}  // namespace

StoredCase read_stored_case(const StoredResult& result, std::vector<std::string>& warnings) {
  StoredCase stored;
  try {
    read_parts(result, stored);
  } catch (const InputError& error) {
    const std::string message = error.what();
    warnings.push_back(
        "no error is drawn, as the exact solution cannot be had from the stored case: " +
        message.substr(0, message.find('\n')));
  }
  return stored;
}

}  // namespace overwave
