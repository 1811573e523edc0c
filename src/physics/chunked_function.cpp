#include "physics/chunked_function.hpp"

#include <algorithm>
#include <utility>

#include "physics/function_formulas.hpp"

namespace overwave {

ChunkedFunction::ChunkedFunction(FunctionPtr function) : function_(std::move(function)) {
  // A program has one time for all its points, so theirs go in as its one stored input.
  const Formula formula =
      formula_of(function_).where({{Variable::t, Formula::variable(Variable::cell)},
                                   {Variable::nx, 0},
                                   {Variable::ny, 0},
                                   {Variable::nz, 0}});
  if (formula->has_calls) return;
  FormulaCompiler compiler;
  program_ = compiler.compile(formula);
  uniforms_ = compiler.uniforms(0);
}

void ChunkedFunction::evaluate(const TimedPlaces& points, TimedPlaces::Numbers& values) const {
  if (!program_) {
    for (int n = 0; n < points.count; ++n)
      values[n] = function_->value(points.position(n), {}, points.t[n]);
    return;
  }
  const double* const inputs[]{points.x[0].data(), points.x[1].data(), points.x[2].data(),
                               points.t.data()};
  ChunkEvaluator& evaluator = ChunkEvaluator::of_thread();
  evaluator.start(program_->chunked.code(), uniforms_, points.count, ChunkEvaluator::all_inputs);
  std::copy_n(evaluator.run(inputs, ChunkEvaluator::all_inputs), points.count, values.begin());
}

}  // namespace overwave
