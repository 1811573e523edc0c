#pragma once

// WAV files, and the change of rate that they need.

#include <string>
#include <vector>

namespace overwave {

struct Sound {
  int rate = 0;  ///< frames a unit of time
  int channels = 1;
  std::vector<double> samples;  ///< frame after frame, from -1 to 1
};

/// libsndfile writes no more.
inline constexpr int most_channels = 1024;

bool is_wav_name(const std::string& path);

/// Throws InputError, naming `origin`, for a file that is not whole and finite.
Sound read_wav(const std::string& path, const std::string& origin);

/// As 32-bit integers. Throws RunError.
void write_wav(const std::string& path, const Sound& sound);

/// Frames that lie `step` of the given ones apart, from the first. A windowed sinc passes 80% of
/// the band that both rates hold, to 1e-4, and stops all that would alias.
std::vector<double> resample(const std::vector<double>& samples, int channels, double step);

}  // namespace overwave
