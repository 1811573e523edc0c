#include "core/files/sound_file.hpp"

#include <fmt/format.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>

#include "core/vec3.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

using SoundHandle = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

/// libsndfile reads what is there, and only its log tells. A stream's header claims gigabytes.
bool is_cut_short(SNDFILE* file) {
  std::array<char, 8192> log{};
  sf_command(file, SFC_GET_LOG_INFO, log.data(), log.size() - 1);
  const char* line = std::strstr(log.data(), "\ndata : ");
  unsigned long long claimed = 0, found = 0;
  return line != nullptr &&
         std::sscanf(line, " data : %llu (should be %llu)", &claimed, &found) == 2 &&
         claimed > found + 1 && claimed < 2000000000;
}

}  // namespace

bool is_wav_name(const std::string& path) {
  std::string ending = std::filesystem::path(path).extension().string();
  for (char& letter : ending)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return ending == ".wav" || ending == ".wave";
}

Sound read_wav(const std::string& path, const std::string& origin) {
  constexpr sf_count_t most_samples = 20000000;
  const auto refusal = [&](const std::string& cause, const char* remedy) {
    return InputError(origin, fmt::format(R"(the file "{}" {})", path, cause), remedy);
  };
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored))
    throw refusal("is not there", "File names are relative to the case file.");
  SF_INFO info{};
  const SoundHandle file(sf_open(path.c_str(), SFM_READ, &info), sf_close);
  if (!file)
    throw refusal(fmt::format("does not open as sound: {}", sf_strerror(nullptr)),
                  "Save it again as WAV.");
  if (info.frames < 2 || info.frames > most_samples / info.channels)
    throw refusal(fmt::format("holds {} frames", info.frames),
                  "Give from 2 to 20 million samples.");
  Sound sound{info.samplerate, info.channels, std::vector<double>(info.frames * info.channels)};
  if (is_cut_short(file.get()) ||
      sf_readf_double(file.get(), sound.samples.data(), info.frames) != info.frames ||
      !std::all_of(sound.samples.begin(), sound.samples.end(),
                   [](double value) { return std::isfinite(value); }))
    throw refusal("is cut short, or holds a sample that is not finite", "Save it again as WAV.");
  return sound;
}

void write_wav(const std::string& path, const Sound& sound) {
  SF_INFO info{0, sound.rate, sound.channels, SF_FORMAT_WAV | SF_FORMAT_PCM_32, 0, 0};
  const SoundHandle file(sf_open(path.c_str(), SFM_WRITE, &info), sf_close);
  const auto count = static_cast<sf_count_t>(sound.samples.size());
  if (!file || sf_write_double(file.get(), sound.samples.data(), count) != count) {
    throw RunError(path, fmt::format("cannot write: {}", sf_strerror(file.get())),
                   "Free some space, or choose another folder with -o.");
  }
}

std::vector<double> resample(const std::vector<double>& samples, int channels, double step) {
  const auto frames = static_cast<std::int64_t>(samples.size() / channels);
  const double coarser = std::max(step, 1.0), cutoff = 0.9 / coarser, reach = 40 * coarser;
  const auto count = static_cast<std::int64_t>(static_cast<double>(frames - 1) / step + 1e-9) + 1;
  std::vector<double> result(count * channels);
  for (std::int64_t frame = 0; frame < count; ++frame) {
    const double place = static_cast<double>(frame) * step;
    const std::int64_t last = std::min(frames - 1, static_cast<std::int64_t>(place + reach));
    for (auto n = static_cast<std::int64_t>(std::max(0.0, std::ceil(place - reach))); n <= last;
         ++n) {
      const double apart = pi * (static_cast<double>(n) - place), c = std::cos(apart / reach);
      const double nuttall = 0.211536 + c * (0.44958 + c * (0.288464 + c * 0.050416));
      const double weight = nuttall * (apart == 0 ? cutoff : std::sin(cutoff * apart) / apart);
      for (int channel = 0; channel < channels; ++channel)
        result[frame * channels + channel] += weight * samples[n * channels + channel];
    }
  }
  return result;
}

}  // namespace overwave
