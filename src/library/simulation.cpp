#include "overwave/simulation.hpp"

#include "library/solver.hpp"
#include "library/spec_of.hpp"

namespace overwave {

Simulation::Simulation(const Case& wave_case, MPI_Comm communicator)
    : solver_(std::make_unique<Solver>(spec_of(wave_case), communicator)) {}

Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::step() { solver_->step(); }
bool Simulation::finished() const { return solver_->finished(); }
std::int64_t Simulation::steps_taken() const { return solver_->stepper().steps_taken(); }
double Simulation::time() const { return solver_->stepper().time(); }
double Simulation::dt() const { return solver_->discrete().plan.dt; }
Summary Simulation::summary() { return solver_->summary(); }

}  // namespace overwave
