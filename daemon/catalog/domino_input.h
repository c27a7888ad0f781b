// Checks that the region in a domino model's message has a tiling.
#ifndef READONCE_DAEMON_CATALOG_DOMINO_INPUT_H_
#define READONCE_DAEMON_CATALOG_DOMINO_INPUT_H_

#include <memory>

#include "absl/status/statusor.h"
#include "daemon/models/lattices/board.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

// A rectangle's or a diamond's cells are not listed until Build(), so that
// memory limits can be checked first.
struct DominoInput {
  int32_t rows = 0;
  int32_t columns = 0;
  int32_t aztec = 0;  // This is 0 for any other region.
  std::shared_ptr<const models::Board> region = nullptr;

  models::Board Build() const {
    if (region != nullptr) return *region;
    return aztec > 0 ? models::Board::Aztec(aztec)
                     : models::Board::Rectangle(rows, columns);
  }
};

// Errors are INVALID_ARGUMENT.
absl::StatusOr<DominoInput> CheckDomino(const v1::Domino& message);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_DOMINO_INPUT_H_
