// The readers of what drives a case and what listens to it, in the order that they are called.
#pragma once

#include "case/tables.hpp"
#include "physics/signals.hpp"

namespace overwave {

void read_helmholtz(const Entry& table, const Entry& time, CaseSpec& spec);

/// [forcing] and [[source]].
void read_excitation(const Entry& forcing, const Entry& sources, CaseSpec& spec);

void read_incident(const Entry& table, CaseSpec& spec);
void read_receivers(const Entry& list, CaseSpec& spec);

/// Adds the keys that `read_signal` reads.
Names with_signal_keys(Names keys);
Signal read_signal(const Entry& table, const CaseSpec& spec);

}  // namespace overwave
