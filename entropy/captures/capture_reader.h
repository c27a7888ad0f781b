// Reads captures so that no byte is ever used twice, by reserving bytes in the
// ledger before they are read.
#ifndef READONCE_ENTROPY_CAPTURES_CAPTURE_READER_H_
#define READONCE_ENTROPY_CAPTURES_CAPTURE_READER_H_

#include <memory>

#include "entropy/byte_reader.h"
#include "entropy/captures/capture.h"
#include "entropy/source_record.h"

namespace readonce::entropy {

// Checks the captures whole, which spends none of them, and returns their
// unspent bytes. Each byte is marked spent on disk before it is handed out; the
// destructor gives back what was marked but never read.
ReaderOr OpenCaptures(const CaptureOptions& options,
                      const std::shared_ptr<SourceRecord>& record,
                      Waiter& waiter);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_CAPTURES_CAPTURE_READER_H_
