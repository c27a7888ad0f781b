// The classes of source, from the one that promises least about its bits to the
// one that promises most. docs/sources.md says what each promises.
#ifndef READONCE_ENTROPY_SOURCE_CLASS_H_
#define READONCE_ENTROPY_SOURCE_CLASS_H_

namespace readonce::entropy {

enum class SourceClass {
  kPublic = -1,
  kReplay = 1,
  kPseudorandom,
  kKernel,
  kHardwareSeeded,
  kPhysical,
};

inline const char* NameOf(SourceClass source_class) {
  switch (source_class) {
    case SourceClass::kPublic:
      return "public";
    case SourceClass::kReplay:
      return "replay";
    case SourceClass::kPseudorandom:
      return "pseudorandom";
    case SourceClass::kKernel:
      return "kernel";
    case SourceClass::kHardwareSeeded:
      return "hardware-seeded generator";
    case SourceClass::kPhysical:
      return "physical";
  }
  return "unknown";
}

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SOURCE_CLASS_H_
