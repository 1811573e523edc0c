#pragma once

namespace overwave::app {

/// From now on SIGTERM, SIGINT and SIGUSR1 only ask for a stop. Another SIGINT, two seconds or
/// more after the first, ends the process.
void catch_stop_signals();

bool stop_signal_caught();

}  // namespace overwave::app
