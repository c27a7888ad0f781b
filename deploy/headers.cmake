# The C++ headers that are installed. Each is a promise to users: one may be added here, but never moved
# or removed. tests/released/ has the list of each release.
readonce_headers(daemon/catalog failure.h)
readonce_headers(daemon/cftp composite_map.h gap_watch.h into_and_from_past.h meter.h model.h pilot.h
  read_once.h)
readonce_headers(daemon/library sampler.h)
readonce_headers(entropy bit_stream.h byte_reader.h conditioning.h dossier.h driver.h driver_parts.h
  file.h seeded_tap.h sha256.h signals_blocked.h source.h source_class.h source_record.h source_set.h
  source_spec.h stall_watch.h status_macros.h supply.h tap.h waiter.h)
readonce_headers(entropy/captures capture.h capture_reader.h ledger.h ledger_format.h)
readonce_headers(entropy/draws by_weight.h categorical.h coin_run.h coins.h continuous.h deposit.h
  extended.h geometric.h lazy_uniform.h poisson.h poisson_slots.h)
readonce_headers(entropy/drivers cpu.h device.h device_class.h kernel.h)
readonce_headers(entropy/formats base64.h decoded_reader.h integer_range.h layout.h line_decoder.h
  line_pattern.h lines.h numeral_code.h text_encoding.h timestamp.h utf8.h)
readonce_headers(entropy/health block_counts.h cutoffs.h monitor.h pattern_counts.h pattern_tests.h
  pattern_verdicts.h regularities.h repeat_finder.h surprise.h tested_reader.h wide_samples.h)
