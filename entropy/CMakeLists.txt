readonce_library(entropy
  SOURCES
    bit_stream.cc
    byte_reader.cc
    captures/capture.cc
    captures/capture_reader.cc
    captures/ledger.cc
    captures/ledger_format.cc
    conditioning.cc
    direct_supply.cc
    draws/categorical.cc
    draws/continuous.cc
    draws/lazy_uniform.cc
    draws/poisson_slots.cc
    driver_parts.cc
    drivers/cpu.cc
    drivers/cpu_arm.cc
    drivers/cpu_x86.cc
    drivers/device.cc
    formats/base64.cc
    formats/decoded_reader.cc
    formats/dump.cc
    formats/events.cc
    formats/headed_lists.cc
    formats/layout.cc
    formats/lines.cc
    formats/numeral_code.cc
    formats/numerals.cc
    formats/text_encoding.cc
    formats/timestamp.cc
    health/block_counts.cc
    health/cutoffs.cc
    health/monitor.cc
    health/repeat_finder.cc
    health/tested_reader.cc
    pumped_supply.cc
    seeded_tap.cc
    source.cc
    source_set.cc
    source_spec.cc
    supply.cc
  USES
    absl::int128 absl::statusor absl::str_format absl::strings absl::time
    Boost::headers OpenSSL::Crypto Threads::Threads)
set_source_files_properties(health/block_counts.cc health/repeat_finder.cc
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
