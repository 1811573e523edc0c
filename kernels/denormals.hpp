#pragma once

#if defined(__SSE2__) && !defined(__CUDACC__) && !defined(__HIP__)
#define OVERWAVE_HAS_MXCSR
#endif

namespace overwave {

/// While it lives, this thread takes denormal numbers as zero. The tails of a pulse are full of
/// them, and they slow an x86 core many times over; GPUs and ARM cores handle them at full speed.
class FlushDenormals {
#ifdef OVERWAVE_HAS_MXCSR
 public:
  FlushDenormals() : saved_(__builtin_ia32_stmxcsr()) { __builtin_ia32_ldmxcsr(saved_ | flush); }
  ~FlushDenormals() { __builtin_ia32_ldmxcsr(saved_); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
  static constexpr unsigned flush = 0x8040;  // flush-to-zero and denormals-are-zero
  unsigned saved_;
#endif
};

}  // namespace overwave
