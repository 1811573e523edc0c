#include "discrete/walls/linear_form.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {

void add(LinearForm& form, const LinearForm& more, double scale) {
  for (const Term& term : more) form.push_back({term.source, scale * term.weight});
}

void simplify(LinearForm& form) {
  std::stable_sort(form.begin(), form.end(),
                   [](const Term& a, const Term& b) { return a.source.key() < b.source.key(); });
  LinearForm merged;
  for (auto term = form.begin(); term != form.end();) {
    const Source source = term->source;
    double sum = 0;
    double size = 0;
    for (; term != form.end() && term->source.key() == source.key(); ++term) {
      sum += term->weight;
      size += std::abs(term->weight);
    }
    if (!(std::abs(sum) <= 1e-14 * size)) merged.push_back({source, sum});
  }
  form = std::move(merged);
}

}  // namespace overwave
